"""The change log, and the deleted rows."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.api.failure_modes import FailureModeSerializer
from analyses.models import Change, FailureMode
from analyses.services.restoring import restore_failure_mode
from analyses.web.api import ObjectView, ProjectView, with_etag
from analyses.web.queries import checked_query, id_field


class ChangeSerializer(serializers.ModelSerializer[Change]):
    user = serializers.CharField(source="user.username")
    before = serializers.DictField(help_text="The fields that differ, as they were.")
    after = serializers.DictField(help_text="The same, as they became.")

    class Meta:
        model = Change
        fields = ["id", "at", "user", "event", "subject", "failure_mode", "before", "after", "request_id"]


class ChangeQuerySerializer(serializers.Serializer[Any]):
    failure_mode = id_field(required=False, help_text="Only this row's history, with that of its actions.")


class Changes(ProjectView):
    serializer_class = ChangeSerializer

    @extend_schema(parameters=[ChangeQuerySerializer], responses=ChangeSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The newest first."""
        query = checked_query(request, ChangeQuerySerializer)
        if query and not self.project.failure_modes.filter(pk=query["failure_mode"]).exists():
            raise ValidationError({"failure_mode": "This project has no such failure mode."})
        return self.reply_page(self.project.changes.filter(**query).select_related("user"))


class DeletedFailureModes(ProjectView):
    serializer_class = FailureModeSerializer

    @extend_schema(responses=FailureModeSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(self.project.failure_modes.exclude(deleted_at=None))


class Restore(ObjectView):
    queryset = FailureMode.objects.all()
    serializer_class = FailureModeSerializer

    @extend_schema(request=None)
    def post(self, request: Request, failure_mode_id: int) -> Response:
        """Brings a deleted row back. If another row has taken its code, it gets a new one."""
        return with_etag(self.reply(restore_failure_mode(self.object, request.user)))


urlpatterns = [
    path("projects/<int:project_id>/changes/", Changes.as_view(), name="changes"),
    path("projects/<int:project_id>/deleted-failure-modes/", DeletedFailureModes.as_view(), name="deleted-rows"),
    path("failure-modes/<int:failure_mode_id>/restore/", Restore.as_view(), name="restore-failure-mode"),
]
