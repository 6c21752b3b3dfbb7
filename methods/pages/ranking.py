"""Rankings of current data, stored runs, and why a row has its rank."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_safe

from analyses.access import EDITORS, EVERYONE, object_for, project_for
from analyses.models import Project
from analyses.web.forms import errors_as_messages, form_page
from analyses.web.pagination import page_of
from methods import engines
from methods.charts.outranking import outranking_drawing
from methods.charts.ranking import membership_chart, score_chart
from methods.models import Run
from methods.parameter_form import ParameterForm
from methods.rankings import Ranking
from methods.services.runs import start_run
from methods.snapshots import project_snapshot

RECENT_RUNS = 6


@form_page
def ranking(request: HttpRequest, project_id: int) -> HttpResponse:
    storing = request.method == "POST"
    project = project_for(request.user, project_id, EDITORS if storing else EVERYONE)
    form = _form(project, request.POST if storing else request.GET)
    context: dict[str, Any] = {}
    if form.is_valid():
        current = Ranking(form.snapshot, form.method, form.params)
        if storing:
            with errors_as_messages(request):
                return redirect(start_run(project, request.user, form.method.key, form.params))
        elif not current.is_heavy:
            why_url = f"{reverse('why', args=[project.pk])}?{_choices(request)}&"
            context = _result(request, project, current, why_url)
    return _page(request, project, form, context)


@require_safe
def run(request: HttpRequest, run_id: int) -> HttpResponse:
    stored = object_for(Run.objects.select_related("created_by"), request.user, run_id)
    shown, project = Ranking.of_run(stored), stored.project
    context: dict[str, Any] = {"run": stored}
    if stored.result:
        context |= _result(request, project, shown, f"{reverse('run-why', args=[stored.pk])}?")
    snapshot = project_snapshot(project) if stored.is_stale else shown.snapshot
    return _page(request, project, ParameterForm(snapshot, stored.method, initial=stored.params), context)


@require_safe
def runs(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    page = page_of(request, project.runs.light().select_related("created_by"))
    return render(request, "ranking/runs.html", {"project": project, "page": page, "methods": engines.METHODS})


@require_safe
def why(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    form = _form(project, request.GET)
    back_url = f"{reverse('ranking', args=[project.pk])}?{_choices(request)}"
    current = Ranking(form.snapshot, form.method, form.params) if form.is_valid() else None
    if current is None or current.is_heavy:
        return redirect(back_url)  # which says what is wrong, or how to run it
    return _why(request, project, current, back_url)


@require_safe
def run_why(request: HttpRequest, run_id: int) -> HttpResponse:
    stored = object_for(Run.objects.all(), request.user, run_id)
    if not stored.result:
        return redirect(stored)
    return _why(request, stored.project, Ranking.of_run(stored), stored.get_absolute_url())


def _form(project: Project, data: QueryDict) -> ParameterForm:
    method = data.get("method") or "rpn"
    if method not in engines.METHODS:
        raise Http404
    return ParameterForm(project_snapshot(project), method, data)


def _choices(request: HttpRequest) -> str:
    choices = request.GET.copy()
    for name in ("page", "code"):
        choices.pop(name, None)
    return choices.urlencode()


def _page(request: HttpRequest, project: Project, form: ParameterForm, context: dict[str, Any]) -> HttpResponse:
    recent = project.runs.light().filter(simulation__isnull=True)[:RECENT_RUNS]
    shared = {"project": project, "parameters": form, "method": form.method, "methods": engines.METHODS, "runs": recent}
    return render(request, "ranking/ranking.html", shared | context)


def _result(request: HttpRequest, project: Project, shown: Ranking, why_url: str) -> dict[str, Any]:
    if not shown.rows:
        return {"ranking": shown}
    page = page_of(request, shown.rows)
    live = project.failure_modes.live().filter(pk__in=[row["id"] for row in page])
    context = {
        "ranking": shown,
        "page": page,
        "live_ids": set(live.values_list("pk", flat=True)),
        "why_url": why_url,
        "memberships": _memberships(shown),
        "opinions": shown.opinions(page) if project.can_edit else [],
    }
    # The graph takes ranking again, so a heavy run's page draws it only on request.
    if ("graph" in request.GET or not shown.is_heavy) and (graph := shown.outranking()):
        return context | {"outranking": outranking_drawing(graph)}
    return context | {"chart": score_chart(shown.method, shown.rows, shown.params.get("threshold"))}


def _memberships(shown: Ranking, code: str | None = None) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    def whole_ratings(plot: dict[str, Any]) -> list[tuple[float, ...]]:
        lines = zip(plot["x"], *(curve["y"] for curve in plot["curves"]), strict=True)
        return [line for line in lines if line[0] == int(line[0])]

    return [(plot | {"lines": whole_ratings(plot)}, membership_chart(plot)) for plot in shown.memberships(code)]


def _why(request: HttpRequest, project: Project, shown: Ranking, back_url: str) -> HttpResponse:
    code = request.GET.get("code", "")
    context = {"project": project, "method": shown.method, "run": shown.run, "code": code, "back_url": back_url}
    try:
        context["steps"] = shown.explanation(code, show_experts=project.can_edit)
    except engines.MethodError as error:
        context["error"] = getattr(error, "message", str(error))
    else:
        context["row"] = next(row for row in shown.rows if row["code"] == code)
        context["memberships"] = _memberships(shown, code)
    return render(request, "ranking/why.html", context)


urlpatterns = [
    path("projects/<int:project_id>/ranking/", ranking, name="ranking"),
    path("projects/<int:project_id>/ranking/why/", why, name="why"),
    path("projects/<int:project_id>/runs/", runs, name="runs"),
    path("runs/<int:run_id>/", run, name="run"),
    path("runs/<int:run_id>/why/", run_why, name="run-why"),
]
