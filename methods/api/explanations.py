"""What lies behind a stored run: why a row has its rank, the outranking graph, and the fuzzy labels."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ObjectView, RatingField
from methods.errors import engine_errors
from methods.models import Run
from methods.rankings import Ranking


class StepLineSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    values = serializers.ListField(child=RatingField(allow_null=True))


class StepSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    text = serializers.CharField()
    columns = serializers.ListField(child=serializers.CharField())
    rows = StepLineSerializer(many=True)


class CurveSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    y = serializers.ListField(child=serializers.FloatField())


class MembershipPlotSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    x = serializers.ListField(child=serializers.FloatField())
    curves = CurveSerializer(many=True)
    rating = serializers.FloatField(allow_null=True, help_text="The row's place on x.")


class ExplanationSerializer(serializers.Serializer[Any]):
    steps = StepSerializer(many=True)
    memberships = MembershipPlotSerializer(many=True)


class GraphNodeSerializer(serializers.Serializer[Any]):
    level = serializers.IntegerField()
    codes = serializers.ListField(child=serializers.CharField(), help_text="Rows that outrank each other.")


class OutrankingSerializer(serializers.Serializer[Any]):
    nodes = GraphNodeSerializer(many=True)
    edges = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField()), help_text="Positions in `nodes`, riskier first."
    )
    incomparable = serializers.ListField(child=serializers.ListField(child=serializers.IntegerField()))
    levels = serializers.IntegerField()
    rows_left_out = serializers.IntegerField()


class RankingView(ObjectView):
    queryset = Run.objects.all()

    @property
    def ranking(self) -> Ranking:
        if not self.object.result:
            raise ValidationError({"status": f"The run has no result: it is {self.object.status}."})
        return Ranking.of_run(self.object)


class Explanation(RankingView):
    serializer_class = ExplanationSerializer

    @extend_schema(parameters=[OpenApiParameter("code", str, required=True, description="The failure mode's code.")])
    def get(self, request: Request, run_id: int) -> Response:
        """The method's intermediate values in its paper's order. Only owners and editors see each expert's rating."""
        ranking, code = self.ranking, request.query_params.get("code", "")
        with engine_errors("code"):
            steps = ranking.explanation(code, show_experts=self.object.project.can_edit)
        return self.reply({"steps": steps, "memberships": ranking.memberships(code)})


class Outranking(RankingView):
    serializer_class = OutrankingSerializer

    def get(self, request: Request, run_id: int) -> Response:
        """The riskiest part of an ELECTRE run's graph."""
        graph = self.ranking.outranking()
        if graph is None:
            raise ValidationError({"method": "Only an ELECTRE run with rated rows has an outranking graph."})
        return self.reply(graph)


urlpatterns = [
    path("runs/<int:run_id>/explanation/", Explanation.as_view(), name="explanation"),
    path("runs/<int:run_id>/outranking/", Outranking.as_view(), name="outranking"),
]
