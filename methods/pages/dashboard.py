"""A project's dashboard, the lists behind its numbers, and one failure mode."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import object_for, project_for
from analyses.models import FailureMode
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.web.pagination import page_of
from methods.charts import dashboard as charts
from methods.dashboards.choices import (
    DashboardChoices,
    ItemChoice,
    MethodChoice,
    RiskChoices,
    page_choices,
    page_register,
    selected,
)
from methods.dashboards.findings import findings, overdue_link
from methods.dashboards.overview import Overview
from methods.dashboards.profile import Profile
from methods.dashboards.progress import STAGES, progress
from methods.dashboards.register import NO_ITEM, SELECTIONS, Register

TOPS = (3, 5, 10, 20)
MOST_ITEM_CHOICES = 300


@require_safe
def dashboard(request: HttpRequest, project_id: int) -> HttpResponse:
    project, choices = project_for(request.user, project_id), page_choices(request, DashboardChoices)
    register = page_register(request, project, choices)
    overview = Overview(register, choices["top"])
    context = _context(register) | {
        "overview": overview,
        "findings": findings(overview),
        "tops": sorted({*TOPS, overview.top}),
        "lists": {show: register.selection(show) for show in ("severe", "unrated", "no_action")},
        "overdue_url": overdue_link(overview),
    }
    if register.by_rpn:
        context["pareto_chart"] = charts.pareto_chart(register, overview.pareto)
        context["pareto_bars"] = [(bar, charts.pareto_link(register, bar)) for bar in overview.pareto.bars]
        if [item.item for item in overview.items] != [NO_ITEM]:
            context["item_chart"] = charts.item_chart(register, overview.items)
            context["page"] = page_of(request, overview.items, 50)
        if overview.progress.rows:
            context["progress_chart"] = charts.progress_chart(overview.progress.rows)
    return render(request, "dashboards/dashboard.html", context)


@require_safe
def risks(request: HttpRequest, project_id: int) -> HttpResponse:
    project, choices = project_for(request.user, project_id), page_choices(request, RiskChoices)
    register = page_register(request, project, choices)
    found, filters = selected(register, choices)
    offered = [show for show in SELECTIONS if show == choices["show"] or register.selection(show)]
    context = {
        "choices": choices,
        "heading": register.heading(choices["show"]),
        "filters": filters,
        "shows": {show: register.heading(show) for show in offered},
        "page": page_of(request, found),
    }
    return render(request, "dashboards/risks.html", _context(register) | context)


@require_safe
def before_and_after(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    register = page_register(request, project, page_choices(request, ItemChoice))
    figures = progress(register)
    context = {"progress": figures, "page": page_of(request, figures.rows)}
    return render(request, "dashboards/before_and_after.html", _context(register) | context)


@require_safe
def failure_mode(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id)
    profile = Profile(page_register(request, row.project, page_choices(request, MethodChoice)), row)
    texts = [(title, getattr(row, field)) for field, title in TEXT_COLUMNS.items() if field != "name"]
    texts += [(title, row.extra.get(title)) for title in row.project.extra_columns]
    context = {
        "row": row,
        "profile": profile,
        "risk": profile.risk,
        "texts": [(title, text) for title, text in texts if text],
        "actions": row.actions.select_related("assignee"),
        "chart": charts.standings_chart(profile.standings) if any(s.rank for s in profile.standings) else None,
    }
    return render(request, "dashboards/failure_mode.html", _context(profile.register) | context)


def _context(register: Register) -> dict[str, Any]:
    assessment = register.assessment
    items = sorted({risk.item for risk in assessment.risks}, key=str.casefold)
    return {
        "project": register.project,
        "register": register,
        "assessment": assessment,
        "factors": assessment.snapshot.factors,
        "methods": assessment.quick_methods(),
        "item_choices": list(dict.fromkeys([*items[:MOST_ITEM_CHOICES], *filter(None, [register.item])])),
        "stages": STAGES,
    }


urlpatterns = [
    path("projects/<int:project_id>/", dashboard, name="dashboard"),
    path("projects/<int:project_id>/risks/", risks, name="risks"),
    path("projects/<int:project_id>/before-and-after/", before_and_after, name="before-and-after"),
    path("failure-modes/<int:failure_mode_id>/", failure_mode, name="failure-mode"),
]
