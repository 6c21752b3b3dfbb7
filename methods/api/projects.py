from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import OWNERS, Roles, projects_of
from analyses.models import Project, Role
from analyses.services.projects import delete_project, update_project
from analyses.web.api import ApiView, ProjectView
from methods.examples import EXAMPLES, start_project


class ProjectSerializer(serializers.ModelSerializer[Project]):
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours.")
    extra_columns = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Project
        read_only_fields = ["credit", "data_version", "created_at", "changed_at"]
        fields = ["id", "name", "reference", "description", "role", "extra_columns", *read_only_fields]


class NewProjectSerializer(ProjectSerializer):
    example = serializers.ChoiceField(list(EXAMPLES), required=False, help_text="Start from this case study.")

    class Meta(ProjectSerializer.Meta):
        fields = ["name", "reference", "description", "example"]


class Projects(ApiView):
    serializer_class = ProjectSerializer

    @extend_schema(responses=ProjectSerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.reply_page(projects_of(request.user).order_by("id"))

    @extend_schema(request=NewProjectSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        return self.reply(start_project(request.user, **self.validated(NewProjectSerializer)), 201)


class OneProject(ProjectView):
    serializer_class = ProjectSerializer

    @property
    def roles(self) -> Roles:
        return OWNERS if self.request.method == "DELETE" else super().roles

    def get(self, request: Request, project_id: int) -> Response:
        return self.reply(self.project)

    def patch(self, request: Request, project_id: int) -> Response:
        return self.reply(update_project(self.project, request.user, **self.validated(ProjectSerializer, partial=True)))

    def delete(self, request: Request, project_id: int) -> Response:
        delete_project(self.project, request.user)
        return Response(status=204)


urlpatterns = [
    path("projects/", Projects.as_view(), name="projects"),
    path("projects/<int:project_id>/", OneProject.as_view(), name="project"),
]
