from typing import Any

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import EVERYONE, Roles
from analyses.action_values import ACTION_FIELDS
from analyses.models import Action, FailureMode
from analyses.selectors.actions import FILTERS, actions_assigned_to, actions_of, narrowed
from analyses.services.actions import create_action, delete_action, require_fields, update_action
from analyses.web.api import IF_MATCH, ApiView, ObjectView, ProjectView, RatingField, expected_version, with_etag
from analyses.web.queries import checked_query


class ActionSerializer(serializers.ModelSerializer[Action]):
    project = serializers.IntegerField(source="failure_mode.project_id", read_only=True)
    description = serializers.CharField()
    assignee = serializers.CharField(
        source="assignee.username",
        read_only=True,
        allow_null=True,
        help_text="The username, where `owner` is a member's username or full name.",
    )
    overdue = serializers.BooleanField(source="is_overdue", read_only=True)
    ratings_after = serializers.DictField(
        child=RatingField(allow_null=True), required=False, help_text="The re-rating by factor key; null clears one."
    )
    ratings_before = serializers.DictField(
        child=RatingField(), read_only=True, help_text="The row's ratings in use when the re-rating was applied."
    )

    class Meta:
        model = Action
        read_only_fields = ["failure_mode", "applied_at", "version"]
        fields = [
            *("id", "project", *ACTION_FIELDS, "assignee", "overdue", "ratings_after", "ratings_before"),
            *read_only_fields,
        ]


class ActionQuerySerializer(serializers.Serializer[Any]):
    filter = serializers.ChoiceField(list(FILTERS), default="all")


class ActionList(ApiView):
    serializer_class = ActionSerializer

    def reply_actions(self, actions: Any) -> Response:
        return self.reply_page(narrowed(actions, checked_query(self.request, ActionQuerySerializer)["filter"]))


listed = extend_schema(parameters=[ActionQuerySerializer], responses=ActionSerializer(many=True))


class MyActions(ActionList):
    @listed
    def get(self, request: Request) -> Response:
        """The actions assigned to you, in all your projects."""
        return self.reply_actions(actions_assigned_to(request.user))


class ProjectActions(ActionList, ProjectView):
    @listed
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_actions(actions_of(self.project))


class RowActions(ActionList, ObjectView):
    queryset = FailureMode.objects.live()

    @listed
    def get(self, request: Request, failure_mode_id: int) -> Response:
        return self.reply_actions(self.object.actions.all())

    @extend_schema(responses={201: ActionSerializer})
    def post(self, request: Request, failure_mode_id: int) -> Response:
        return with_etag(self.reply(create_action(self.object, request.user, self.validated(ActionSerializer)), 201))


class OneAction(ObjectView):
    queryset = Action.objects.live()
    via = "failure_mode__project"
    serializer_class = ActionSerializer

    @property
    def roles(self) -> Roles:
        return EVERYONE if self.request.method == "PATCH" else super().roles

    def get(self, request: Request, action_id: int) -> Response:
        return with_etag(self.reply(self.object))

    @extend_schema(parameters=[IF_MATCH], responses={200: ActionSerializer, 412: OpenApiTypes.OBJECT})
    def patch(self, request: Request, action_id: int) -> Response:
        """An expert may change the status, evidence and re-rating of an action that is assigned to them."""
        require_fields(self.object, request.user)
        values = self.validated(ActionSerializer, partial=True)
        require_fields(self.object, request.user, values)
        return with_etag(self.reply(update_action(self.object, request.user, values, expected_version(request))))

    @extend_schema(parameters=[IF_MATCH], responses={204: None, 412: OpenApiTypes.OBJECT})
    def delete(self, request: Request, action_id: int) -> Response:
        delete_action(self.object, request.user, expected_version(request))
        return Response(status=204)


urlpatterns = [
    path("my-actions/", MyActions.as_view(), name="my-actions"),
    path("projects/<int:project_id>/actions/", ProjectActions.as_view(), name="actions"),
    path("failure-modes/<int:failure_mode_id>/actions/", RowActions.as_view(), name="failure-mode-actions"),
    path("actions/<int:action_id>/", OneAction.as_view(), name="action"),
]
