from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ObjectView, ProjectView
from methods import engines
from methods.engines.errors import printable
from methods.engines.simulation import settings_schema
from methods.models import Run
from methods.result_schema import RESULT
from methods.services.runs import cancel_run, start_run

PARAMS = {"anyOf": [{"title": key, **method.schema()} for key, method in engines.METHODS.items()]}


@extend_schema_field(PARAMS, component_name="RunParams")
class ParamsField(serializers.JSONField):
    """This and the next pass their value on as it came: the engine judges it."""


@extend_schema_field(settings_schema(), component_name="SimulationSettings")
class SimulationField(serializers.JSONField):
    pass


@extend_schema_field(RESULT, component_name="RunResult")
class ResultField(serializers.JSONField):
    pass


class NewRunSerializer(serializers.Serializer[Any]):
    method = serializers.ChoiceField(list(engines.METHODS))
    params = ParamsField(required=False, allow_null=True, help_text="The method's own; any may be left out.")
    simulation = SimulationField(required=False, allow_null=True, help_text="Leave it out for a plain ranking.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        # A misplaced `draws` or `weights` must not give a ranking that quietly ignores it.
        if unknown := [name for name in self.initial_data if name not in self.fields]:
            message = "Unknown here. It may belong inside `params` or `simulation`."
            raise serializers.ValidationError({printable(unknown[0]): message})
        return values


class ListedRunSerializer(serializers.ModelSerializer[Run]):
    params = ParamsField(help_text="With the defaults filled in.")
    simulation = SimulationField(allow_null=True, help_text="With its seed; null for a plain ranking.")
    status = serializers.ChoiceField(Run.Status.choices)
    progress = serializers.FloatField(min_value=0, max_value=1)
    waiting = serializers.CharField(
        source="get_waiting_for_display", allow_blank=True, help_text="Why it is not moving, if it is not."
    )
    error = serializers.CharField(allow_blank=True, help_text="Why it failed, if it did.")
    stale = serializers.BooleanField(source="is_stale", help_text="The worksheet or its ratings have changed since.")
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = Run
        fields = ["id", "project", "method", "params", "simulation", "status", "progress", "waiting", "error", "stale"]
        fields += ["created_by", "created_at", "finished_at"]
        read_only_fields = ["project", "method", "created_at", "finished_at"]


class RunSerializer(ListedRunSerializer):
    result = ResultField(allow_null=True, help_text="Null until the run is done.")

    class Meta(ListedRunSerializer.Meta):
        fields = [*ListedRunSerializer.Meta.fields, "result"]


class Runs(ProjectView):
    serializer_class = ListedRunSerializer

    @extend_schema(responses=ListedRunSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """Newest first, without their results."""
        return self.reply_page(self.project.runs.light().select_related("created_by"))

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """A quick ranking comes back done. Ask again for a simulation or a heavy ranking until it has ended."""
        run = start_run(self.project, request.user, **self.validated(NewRunSerializer))
        return Response(RunSerializer(run).data, status=201)


class RunView(ObjectView):
    queryset = Run.objects.defer("snapshot").select_related("created_by")
    serializer_class = RunSerializer


class OneRun(RunView):
    def get(self, request: Request, run_id: int) -> Response:
        return self.reply(self.object)


class CancelRun(RunView):
    @extend_schema(request=None)
    def post(self, request: Request, run_id: int) -> Response:
        """A run that has already ended stays as it is."""
        return self.reply(cancel_run(self.object, request.user))


urlpatterns = [
    path("projects/<int:project_id>/runs/", Runs.as_view(), name="runs"),
    path("runs/<int:run_id>/", OneRun.as_view(), name="run"),
    path("runs/<int:run_id>/cancel/", CancelRun.as_view(), name="cancel-run"),
]
