"""Revisions, their differences, and copies of a project."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import OWNERS
from analyses.differences import differences_between
from analyses.models import Revision
from analyses.text import NAME_LENGTH
from analyses.web.api import ObjectView, ProjectView
from analyses.web.queries import checked_query, id_field
from methods.api.projects import ProjectSerializer
from methods.services.project_copies import copy_project
from methods.services.revisions import approve_revision, create_revision, current_content


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    created_by = serializers.CharField(source="created_by.username", read_only=True)
    approved_by = serializers.CharField(source="approved_by.username", read_only=True, allow_null=True)

    class Meta:
        model = Revision
        read_only_fields = ["project", "created_at", "approved_at"]
        fields = ["id", "name", "note", "created_by", "approved_by", *read_only_fields]
        validators: list[Any] = []  # the service checks the name, under the project's lock


class RevisionContentSerializer(RevisionSerializer):
    content = serializers.DictField(
        read_only=True, help_text="`project`, `factors`, `extra_columns`, and `rows` with their scores and actions."
    )

    class Meta(RevisionSerializer.Meta):
        fields = [*RevisionSerializer.Meta.fields, "content"]


class RevisionLineSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class RevisionDifferenceSerializer(serializers.Serializer[Any]):
    subject = serializers.ChoiceField(["project", "factor", "failure_mode"])
    change = serializers.ChoiceField(["added", "removed", "changed"])
    code = serializers.CharField()
    name = serializers.CharField()
    lines = RevisionLineSerializer(many=True)


class RevisionQuerySerializer(serializers.Serializer[Any]):
    to = id_field(required=False, help_text="Another revision of the project; by default, the worksheet as it is now.")


class ProjectCopySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=NAME_LENGTH)
    ratings = serializers.BooleanField(default=True, help_text="The panel's aggregates become agreed ratings.")
    actions = serializers.BooleanField(default=False)


class Revisions(ProjectView):
    serializer_class = RevisionSerializer

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(self.project.revisions.defer("content").select_related("created_by", "approved_by"))

    @extend_schema(responses={201: RevisionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Keeps the worksheet as it is now. A revision can be neither changed nor deleted."""
        return self.reply(create_revision(self.project, request.user, **self.validated(RevisionSerializer)), 201)


class OneRevision(ObjectView):
    queryset = Revision.objects.all()
    serializer_class = RevisionContentSerializer

    def get(self, request: Request, revision_id: int) -> Response:
        return self.reply(self.object)


class Approval(ObjectView):
    queryset = Revision.objects.defer("content")
    serializer_class = RevisionSerializer
    write_roles = OWNERS

    @extend_schema(request=None)
    def post(self, request: Request, revision_id: int) -> Response:
        return self.reply(approve_revision(self.object, request.user))


class RevisionDifferences(ObjectView):
    queryset = Revision.objects.all()
    serializer_class = RevisionDifferenceSerializer

    @extend_schema(parameters=[RevisionQuerySerializer], responses=RevisionDifferenceSerializer(many=True))
    def get(self, request: Request, revision_id: int) -> Response:
        project, to = self.object.project, checked_query(request, RevisionQuerySerializer).get("to")
        other = None if to is None else project.revisions.filter(pk=to).first()
        if to is not None and other is None:
            raise ValidationError({"to": "This project has no such revision."})
        content = other.content if other else current_content(project)
        return self.reply_page(differences_between(self.object.content, content))


class ProjectCopies(ProjectView):
    serializer_class = ProjectSerializer

    @extend_schema(request=ProjectCopySerializer, responses={201: ProjectSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Starts a project of your own from this one's factors, scales and rows."""
        return self.reply(copy_project(self.project, request.user, **self.validated(ProjectCopySerializer)), 201)


urlpatterns = [
    path("projects/<int:project_id>/revisions/", Revisions.as_view(), name="revisions"),
    path("projects/<int:project_id>/copies/", ProjectCopies.as_view(), name="project-copies"),
    path("revisions/<int:revision_id>/", OneRevision.as_view(), name="revision"),
    path("revisions/<int:revision_id>/approve/", Approval.as_view(), name="approve-revision"),
    path("revisions/<int:revision_id>/differences/", RevisionDifferences.as_view(), name="revision-differences"),
]
