from typing import Any

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.models import FailureMode
from analyses.web.api import IF_MATCH, ApiView, ObjectView, ProjectView, RatingField, expected_version, with_etag
from analyses.web.queries import checked_query
from methods.engines.repairability import GRADES
from methods.services.repairability import grades_of, set_grades, without_index


class RepairabilityGradeSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    group = serializers.CharField()
    title = serializers.CharField()
    weight = serializers.FloatField()
    low = serializers.CharField(help_text="What a grade of 1 means.")
    high = serializers.CharField(help_text="What a grade of 10 means.")


class RepairabilityGradesSerializer(serializers.Serializer[Any]):
    grades = serializers.DictField(child=serializers.FloatField(), help_text="All twelve by key, each from 1 to 10.")


class RepairabilitySerializer(serializers.ModelSerializer[FailureMode]):
    index = RatingField(source="ratings.RI", allow_null=True, default=None)
    grades = serializers.SerializerMethodField(help_text="Empty where the index was typed or imported.")

    class Meta:
        model = FailureMode
        fields = ["id", "code", "name", "index", "grades", "version"]

    @extend_schema_field(serializers.DictField(child=serializers.FloatField()))
    def get_grades(self, row: FailureMode) -> dict[str, float]:
        return grades_of(row)


class RepairabilityQuerySerializer(serializers.Serializer[Any]):
    missing = serializers.BooleanField(default=False, help_text="Only the rows with no agreed index.")


class Grades(ApiView):
    serializer_class = RepairabilityGradeSerializer

    @extend_schema(responses=RepairabilityGradeSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The twelve grades. The index is their weighted sum, divided by 10."""
        return self.reply_page(GRADES)


class ProjectRepairability(ProjectView):
    serializer_class = RepairabilitySerializer

    @extend_schema(parameters=[RepairabilityQuerySerializer], responses=RepairabilitySerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        missing = checked_query(request, RepairabilityQuerySerializer)["missing"]
        return self.reply_page(without_index(self.project) if missing else self.project.failure_modes.live())


class RowRepairability(ObjectView):
    queryset = FailureMode.objects.live()
    serializer_class = RepairabilitySerializer

    def get(self, request: Request, failure_mode_id: int) -> Response:
        return with_etag(self.reply(self.object))

    @extend_schema(
        request=RepairabilityGradesSerializer,
        parameters=[IF_MATCH],
        responses={200: RepairabilitySerializer, 412: OpenApiTypes.OBJECT},
    )
    def put(self, request: Request, failure_mode_id: int) -> Response:
        """Stores the grades, and their index as the agreed RI rating."""
        grades = self.validated(RepairabilityGradesSerializer)["grades"]
        return with_etag(self.reply(set_grades(self.object, request.user, grades, expected_version(request))))


urlpatterns = [
    path("repairability-grades/", Grades.as_view(), name="repairability-grades"),
    path("projects/<int:project_id>/repairability/", ProjectRepairability.as_view(), name="repairability-list"),
    path("failure-modes/<int:failure_mode_id>/repairability/", RowRepairability.as_view(), name="repairability"),
]
