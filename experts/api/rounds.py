from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.models import FailureMode
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.row_values import MAX_ROWS
from analyses.text import NAME_LENGTH
from analyses.web.api import ApiView, BoundedList, ObjectView, ProjectView
from experts.models import Round
from experts.progress import progress_in, tasks_of, with_size
from experts.services.rounds import close_round, open_round
from experts.visibility import previous_spread


class NewRoundSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_blank=True)
    failure_modes = BoundedList(
        child=serializers.IntegerField(), max_length=MAX_ROWS, required=False, help_text="Ids; all by default."
    )
    shows_previous = serializers.BooleanField(required=False, help_text="Show the last spread, without names.")


class RoundSerializer(serializers.ModelSerializer[Round]):
    name = serializers.CharField(source="__str__")
    is_open = serializers.BooleanField()
    size = serializers.IntegerField(help_text="The number of failure modes.")

    class Meta:
        model = Round
        fields = ["id", "project", "number", "name", "is_open", "size", "shows_previous", "opened_at", "closed_at"]


class RoundProgressSerializer(serializers.Serializer[Any]):
    expert = serializers.CharField()
    expert_id = serializers.IntegerField(source="expert.pk", allow_null=True)
    on_panel = serializers.BooleanField()
    answered = serializers.IntegerField(help_text="Cells rated or marked “can't judge”.")
    asked = serializers.IntegerField()
    finished = serializers.BooleanField()
    pairs_compared = serializers.IntegerField()


class RatingTaskSerializer(serializers.Serializer[Any]):
    round = RoundSerializer()
    answered = serializers.IntegerField()
    asked = serializers.IntegerField()


class RoundRowSerializer(serializers.ModelSerializer[FailureMode]):
    previous = serializers.DictField(
        child=serializers.ListField(child=serializers.FloatField()),
        help_text="By factor key, the sorted ratings of the last closed round, if this open round shows them.",
    )

    class Meta:
        model = FailureMode
        fields = ["id", "code", *TEXT_COLUMNS, "previous"]


class RoundView(ObjectView):
    queryset = Round.objects.all()
    object: Round


def _sized(round: Round) -> Round:
    return with_size(Round.objects.filter(pk=round.pk)).get()


class Rounds(ProjectView):
    serializer_class = RoundSerializer

    @extend_schema(responses=RoundSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(with_size(self.project.rounds.all()))

    @extend_schema(request=NewRoundSerializer, responses={201: RoundSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        return self.reply(_sized(open_round(self.project, request.user, **self.validated(NewRoundSerializer))), 201)


class OneRound(RoundView):
    serializer_class = RoundSerializer

    def get(self, request: Request, round_id: int) -> Response:
        return self.reply(_sized(self.object))


class CloseRound(RoundView):
    serializer_class = RoundSerializer

    @extend_schema(request=None)
    def post(self, request: Request, round_id: int) -> Response:
        return self.reply(_sized(close_round(self.object, request.user)))


class RoundProgress(RoundView):
    serializer_class = RoundProgressSerializer

    @extend_schema(responses=RoundProgressSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        return self.reply_page(progress_in(self.object))


class RoundRows(RoundView):
    serializer_class = RoundRowSerializer

    @extend_schema(responses=RoundRowSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        rows: Any = self.paginate_queryset(self.object.failure_modes.filter(deleted_at=None))
        spread = previous_spread(self.object, [row.pk for row in rows])
        for row in rows:
            row.previous = spread.get(row.pk, {})
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


class MyRounds(ApiView):
    serializer_class = RatingTaskSerializer

    @extend_schema(responses=RatingTaskSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The open rounds in which you are on the panel."""
        return self.reply_page(tasks_of(request.user))


urlpatterns = [
    path("projects/<int:project_id>/rounds/", Rounds.as_view(), name="rounds"),
    path("rounds/<int:round_id>/", OneRound.as_view(), name="round"),
    path("rounds/<int:round_id>/close/", CloseRound.as_view(), name="close-round"),
    path("rounds/<int:round_id>/progress/", RoundProgress.as_view(), name="round-progress"),
    path("rounds/<int:round_id>/failure-modes/", RoundRows.as_view(), name="round-failure-modes"),
    path("my-rounds/", MyRounds.as_view(), name="my-rounds"),
]
