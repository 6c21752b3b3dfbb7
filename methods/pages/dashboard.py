from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import object_for, project_for
from analyses.models import FailureMode


@require_safe
def dashboard(request: HttpRequest, project_id: int) -> HttpResponse:
    return render(request, "dashboards/dashboard.html", {"project": project_for(request.user, project_id)})


@require_safe
def failure_mode(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id)
    return render(request, "dashboards/failure_mode.html", {"project": row.project, "row": row})


urlpatterns = [
    path("projects/<int:project_id>/", dashboard, name="dashboard"),
    path("failure-modes/<int:failure_mode_id>/", failure_mode, name="failure-mode"),
]
