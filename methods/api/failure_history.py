from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.models import FailureMode
from analyses.services.failure_history import record_period, set_failure_counts
from analyses.sheets.counts import MAX_COUNT
from analyses.sheets.limits import MAX_ROWS
from analyses.web.api import IF_MATCH, BoundedList, ObjectView, ProjectView, expected_version, with_etag
from analyses.web.queries import id_field
from methods.failure_rates import pareto, with_occurrence_rates


class FailureCountSerializer(serializers.Serializer[Any]):
    period = serializers.CharField(error_messages={"blank": "Every period needs a name."})
    count = serializers.IntegerField(min_value=0, max_value=MAX_COUNT)


class FailureCountsSerializer(serializers.Serializer[FailureMode]):
    counts = BoundedList(child=FailureCountSerializer(), max_length=MAX_ROWS)
    version = serializers.IntegerField(read_only=True)

    def to_representation(self, row: FailureMode) -> dict[str, Any]:
        counts = [{"period": period, "count": count} for period, count in row.failure_counts]
        return {"counts": counts, "version": row.version}


class PeriodCountSerializer(serializers.Serializer[Any]):
    failure_mode = id_field()
    count = serializers.IntegerField(min_value=0, max_value=MAX_COUNT, allow_null=True, help_text="Null removes it.")


class FailurePeriodSerializer(serializers.Serializer[Any]):
    period = serializers.CharField(error_messages={"blank": "Every period needs a name."})
    counts = BoundedList(child=PeriodCountSerializer(), max_length=MAX_ROWS)


class FailurePeriodSavedSerializer(serializers.Serializer[Any]):
    changed = serializers.IntegerField(help_text="How many failure modes changed.")


class FailureRateSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="The failure mode's.")
    code = serializers.CharField()
    name = serializers.CharField()
    periods = serializers.IntegerField()
    total = serializers.IntegerField()
    mean = serializers.FloatField()
    share = serializers.FloatField()
    cumulative_share = serializers.FloatField()
    rates = serializers.ListField(child=serializers.FloatField(), help_text="λ for Low, Medium and High.")
    own_rates = serializers.BooleanField(help_text="False where `probabilistic_fuzzy` keeps its shared rates.")


class FailureHistory(ProjectView):
    serializer_class = FailureRateSerializer

    @extend_schema(responses=FailureRateSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The Pareto table: the rows with a history, the most frequent first."""
        page = self.paginate_queryset(pareto(self.project)) or []
        return self.get_paginated_response(self.get_serializer(with_occurrence_rates(page), many=True).data)

    @extend_schema(request=FailurePeriodSerializer, responses=FailurePeriodSavedSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Records one period for the failure modes listed. Their other periods stay."""
        body = self.validated(FailurePeriodSerializer)
        counts = {entry["failure_mode"]: entry["count"] for entry in body["counts"]}
        if len(counts) < len(body["counts"]):
            raise ValidationError({"counts": "A failure mode is listed twice."})
        return Response({"changed": record_period(self.project, request.user, body["period"], counts)})


class FailureCounts(ObjectView):
    queryset = FailureMode.objects.live()
    serializer_class = FailureCountsSerializer

    def get(self, request: Request, failure_mode_id: int) -> Response:
        return with_etag(self.reply(self.object))

    @extend_schema(parameters=[IF_MATCH], responses={200: FailureCountsSerializer, 412: OpenApiTypes.OBJECT})
    def put(self, request: Request, failure_mode_id: int) -> Response:
        """Replaces the failure mode's whole history."""
        counts = [(entry["period"], entry["count"]) for entry in self.validated(FailureCountsSerializer)["counts"]]
        return with_etag(self.reply(set_failure_counts(self.object, request.user, counts, expected_version(request))))


urlpatterns = [
    path("projects/<int:project_id>/failure-history/", FailureHistory.as_view(), name="failure-history"),
    path("failure-modes/<int:failure_mode_id>/failure-counts/", FailureCounts.as_view(), name="failure-counts"),
]
