from typing import Any

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.models import FailureMode
from analyses.models.failure_modes import CODE_LENGTH, TEXT_COLUMNS
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode, update_failure_mode
from analyses.web.api import IF_MATCH, ObjectView, ProjectView, RatingField, expected_version, with_etag


class FailureModeSerializer(serializers.ModelSerializer[FailureMode]):
    code = serializers.CharField(max_length=CODE_LENGTH, required=False, help_text="The next free FMn by default.")
    ratings = serializers.DictField(
        child=RatingField(allow_null=True), required=False, help_text="The agreed ratings by factor key; null for none."
    )
    extra = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)

    factor_keys: list[str] = []  # read once for a whole page of rows

    class Meta:
        model = FailureMode
        fields = ["id", "project", "code", *TEXT_COLUMNS, "ratings", "extra", "version"]
        read_only_fields = ["project", "version"]
        validators: list[Any] = []  # the service checks codes, under the project's lock

    def to_representation(self, row: FailureMode) -> dict[str, Any]:
        self.factor_keys = self.factor_keys or list(row.project.factors.values_list("key", flat=True))
        ratings = {key: row.ratings.get(key) for key in self.factor_keys}
        return super().to_representation(row) | {"ratings": ratings}


class FailureModes(ProjectView):
    serializer_class = FailureModeSerializer

    @extend_schema(responses=FailureModeSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(self.project.failure_modes.live())

    @extend_schema(responses={201: FailureModeSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        row = create_failure_mode(self.project, request.user, self.validated(FailureModeSerializer))
        return with_etag(self.reply(row, 201))


class OneFailureMode(ObjectView):
    queryset = FailureMode.objects.live()
    serializer_class = FailureModeSerializer

    def get(self, request: Request, failure_mode_id: int) -> Response:
        return with_etag(self.reply(self.object))

    @extend_schema(parameters=[IF_MATCH], responses={200: FailureModeSerializer, 412: OpenApiTypes.OBJECT})
    def patch(self, request: Request, failure_mode_id: int) -> Response:
        """Changes only the fields, factors and other columns that the body names."""
        values = self.validated(FailureModeSerializer, partial=True)
        return with_etag(self.reply(update_failure_mode(self.object, request.user, values, expected_version(request))))

    @extend_schema(parameters=[IF_MATCH], responses={204: None, 412: OpenApiTypes.OBJECT})
    def delete(self, request: Request, failure_mode_id: int) -> Response:
        delete_failure_mode(self.object, request.user, expected_version(request))
        return Response(status=204)


urlpatterns = [
    path("projects/<int:project_id>/failure-modes/", FailureModes.as_view(), name="failure-modes"),
    path("failure-modes/<int:failure_mode_id>/", OneFailureMode.as_view(), name="failure-mode"),
]
