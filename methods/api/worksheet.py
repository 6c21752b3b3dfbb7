"""What the worksheet needs from the methods: its computed columns, and applying a re-rating."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.api.actions import ActionSerializer
from analyses.models import Action
from analyses.web.api import IF_MATCH, ObjectView, ProjectView, expected_version, with_etag
from analyses.web.queries import checked_query, id_field
from methods.services.re_ratings import apply_to_worksheet
from methods.worksheet_scores import worksheet_scores


class RowScoresSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    panel = serializers.DictField(
        child=serializers.FloatField(), help_text="The panel's mean, for each factor with no agreed rating."
    )
    rpn = serializers.FloatField(allow_null=True)
    priority = serializers.ChoiceField(["H", "M", "L"], allow_null=True)
    severe_but_low = serializers.BooleanField(help_text="Low priority despite a severity of 9 or 10.")
    prism = serializers.FloatField(allow_null=True)
    hidden = serializers.BooleanField(help_text="Over the PRISM threshold, though not over the RPN threshold.")
    rpn_after = serializers.FloatField(allow_null=True, help_text="With the re-ratings of the row's actions.")
    priority_after = serializers.ChoiceField(["H", "M", "L"], allow_null=True)


class WorksheetScoresSerializer(serializers.Serializer[Any]):
    not_applicable = serializers.DictField(child=serializers.CharField(), help_text="Why a column is empty.")
    rows = RowScoresSerializer(many=True)


class ScoresQuerySerializer(serializers.Serializer[Any]):
    failure_mode = serializers.ListField(child=id_field(), required=False, max_length=200, help_text="Only these rows.")


class WorksheetScores(ProjectView):
    @extend_schema(parameters=[ScoresQuerySerializer], responses=WorksheetScoresSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """RPN, action priority and PRISM of every row, each with its method's defaults."""
        wanted = set(checked_query(request, ScoresQuerySerializer).get("failure_mode", ()))
        if self.project.failure_modes.filter(pk__in=wanted).count() < len(wanted):
            raise ValidationError({"failure_mode": "This project has no such failure mode."})
        scores, not_applicable = worksheet_scores(self.project)
        rows = [{"id": pk, **row} for pk, row in scores.items() if not wanted or pk in wanted]
        return Response({"not_applicable": not_applicable, "rows": rows})


class ApplyReRating(ObjectView):
    queryset = Action.objects.live()
    via = "failure_mode__project"
    serializer_class = ActionSerializer

    @extend_schema(request=None, parameters=[IF_MATCH], responses={200: ActionSerializer, 412: OpenApiTypes.OBJECT})
    def post(self, request: Request, action_id: int) -> Response:
        """Makes a done action's re-rating the row's agreed rating."""
        return with_etag(self.reply(apply_to_worksheet(self.object, request.user, expected_version(request))))


urlpatterns = [
    path("projects/<int:project_id>/worksheet/scores/", WorksheetScores.as_view(), name="worksheet-scores"),
    path("actions/<int:action_id>/apply/", ApplyReRating.as_view(), name="apply-action"),
]
