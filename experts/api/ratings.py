"""What experts answer in a round, and what the meeting agrees afterwards."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import EVERYONE
from analyses.web.api import RatingField
from analyses.web.queries import id_field
from experts.api.rounds import RoundView
from experts.importance import IMPORTANCE
from experts.models import Expert
from experts.seats import require_seat
from experts.services.agreements import agree
from experts.services.ratings import MAX_CELLS, REASON_LENGTH, save_judgments, save_ratings
from experts.visibility import readable

AS_USER = OpenApiParameter("user", int, description="Refuses with 403 unless the caller has this user id.")
MINE = OpenApiParameter("mine", bool, description="Only the caller's own, even once the round is closed.")


class CellSerializer(serializers.Serializer[Any]):
    failure_mode = id_field()
    factor = serializers.CharField()


class GivenRatingSerializer(CellSerializer):
    value = RatingField(allow_null=True, help_text="Null is “can't judge”.")
    reason = serializers.CharField(max_length=REASON_LENGTH, required=False, allow_blank=True)


class ExpertRatingSerializer(serializers.Serializer[Any]):
    expert = serializers.CharField(help_text="The expert's name on the panel.")
    expert_id = serializers.IntegerField()
    failure_mode = serializers.IntegerField(source="failure_mode_id")
    factor = serializers.CharField(source="factor.key")
    value = RatingField(allow_null=True)
    triangle = serializers.ListField(child=serializers.FloatField(), allow_null=True)
    reason = serializers.CharField()


class GivenJudgmentSerializer(serializers.Serializer[Any]):
    a = serializers.CharField(help_text="The key of the factor that matters more.")
    b = serializers.CharField()
    term = serializers.ChoiceField(list(IMPORTANCE), allow_null=True, help_text="How much more; null withdraws it.")


class ExpertJudgmentSerializer(serializers.Serializer[Any]):
    expert = serializers.CharField()
    expert_id = serializers.IntegerField()
    a = serializers.CharField(source="a.key")
    b = serializers.CharField(source="b.key")
    term = serializers.CharField()
    triangle = serializers.ListField(child=serializers.FloatField())


class SavedAnswersSerializer(serializers.Serializer[Any]):
    saved = serializers.IntegerField()


class NewAgreementSerializer(CellSerializer):
    value = RatingField()
    reason = serializers.CharField(max_length=REASON_LENGTH)


class AgreementSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    failure_mode = serializers.IntegerField(source="failure_mode_id")
    factor = serializers.CharField(source="factor.key")
    words = serializers.CharField(help_text="The agreed rating as it read at the time.")
    reason = serializers.CharField()
    user = serializers.CharField(source="user.username")
    at = serializers.DateTimeField()


class AnswersView(RoundView):
    write_roles = EVERYONE  # the seat decides

    def seat(self) -> Expert:
        user = self.request.user
        # Ratings that waited in a browser must not be saved for whoever has signed in there since.
        if self.request.query_params.get("user", str(user.pk)) != str(user.pk):
            raise PermissionDenied("These ratings belong to another user than the one who is signed in.")
        return require_seat(self.object.project, user)

    def reply_readable(self, given: Any) -> Response:
        given = readable(given, self.object.project, self.request.user)
        if self.request.query_params.get("mine", "").lower() in ("true", "1"):
            given = given.filter(expert__user=self.request.user)
        return self.reply_page(given.select_related("expert"))


class Ratings(AnswersView):
    serializer_class = ExpertRatingSerializer

    @extend_schema(parameters=[MINE], responses=ExpertRatingSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        """Your own while the round is open. Once it is closed, an owner or editor gets everyone's."""
        return self.reply_readable(self.object.ratings.prefetch_related("factor"))

    @extend_schema(parameters=[AS_USER], request=GivenRatingSerializer(many=True), responses=SavedAnswersSerializer)
    def put(self, request: Request, round_id: int) -> Response:
        """Adds or changes the listed cells, all or none, and keeps your others."""
        seat, cells = self.seat(), self.validated(GivenRatingSerializer, many=True, max_length=MAX_CELLS)
        return Response({"saved": save_ratings(self.object, seat, cells)})


class Judgments(AnswersView):
    serializer_class = ExpertJudgmentSerializer

    @extend_schema(parameters=[MINE], responses=ExpertJudgmentSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        """As blind as the ratings."""
        return self.reply_readable(self.object.judgments.select_related("a", "b"))

    @extend_schema(parameters=[AS_USER], request=GivenJudgmentSerializer(many=True), responses=SavedAnswersSerializer)
    def put(self, request: Request, round_id: int) -> Response:
        """Adds or changes the listed pairs, and keeps your others."""
        seat, pairs = self.seat(), self.validated(GivenJudgmentSerializer, many=True, max_length=1000)
        return Response({"saved": save_judgments(self.object, seat, pairs)})


class Agreements(RoundView):
    serializer_class = AgreementSerializer

    @extend_schema(responses=AgreementSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        return self.reply_page(self.object.agreements.select_related("factor", "user"))

    @extend_schema(request=NewAgreementSerializer, responses={201: AgreementSerializer})
    def post(self, request: Request, round_id: int) -> Response:
        """Writes an agreed rating into the worksheet, with its reason. The round must be closed."""
        cell = self.validated(NewAgreementSerializer)
        return self.reply(agree(self.object, request.user, [cell], cell["reason"])[0], 201)


urlpatterns = [
    path("rounds/<int:round_id>/ratings/", Ratings.as_view(), name="ratings"),
    path("rounds/<int:round_id>/judgments/", Judgments.as_view(), name="judgments"),
    path("rounds/<int:round_id>/agreements/", Agreements.as_view(), name="agreements"),
]
