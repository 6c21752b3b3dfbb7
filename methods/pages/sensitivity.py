from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.views.decorators.http import require_safe

from analyses.access import project_for
from analyses.web.pagination import page_of
from methods.charts.sensitivity import sweep_chart
from methods.dashboards.choices import ignored, read_choices
from methods.engines import METHODS, Snapshot
from methods.snapshots import project_snapshot
from methods.studies.queries import WEIGHTED, SensitivityQuery
from methods.studies.sensitivity import Sensitivity, change_at, percentages


@require_safe
def sensitivity(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    choices, problems = read_choices(request.GET, SensitivityQuery)
    context = {
        "project": project,
        "choices": choices,
        "problems": problems,
        "methods": [METHODS[key] for key in WEIGHTED],
    }
    try:
        study = _study(project_snapshot(project), choices, problems)
        context |= _shown(request, project_id, study) if len(study.ranks) else {}
    except ValidationError as error:
        context["refusal"] = " ".join(error.messages)
    return render(request, "comparison/sensitivity.html", context)


def _study(snapshot: Snapshot, choices: dict[str, Any], problems: list[str]) -> Sensitivity:
    """Weights that do not fit, as in a link made before a factor was added, give way to the default ones."""
    try:
        return Sensitivity(snapshot, choices)
    except ValidationError as error:
        if "weights" not in error.message_dict:
            raise
        problems.append(ignored("weights", error.messages[0]))
        return Sensitivity(snapshot, choices | {"weights": {"method": "roc"}})


def _shown(request: HttpRequest, project_id: int, study: Sensitivity) -> dict[str, Any]:
    page = page_of(request, study.order, 25)
    rows = study.rows(page.object_list)
    spans = study.figures["ranges"] if len(study.ranks) > study.top else []
    chosen = {"method": study.method.key, "weights.method": "manual"}
    weights = {f"weights.values.{key}": round(weight, 10) for key, weight in study.figures["weights"].items()}
    return {
        "study": study,
        "figures": study.figures,
        "page": page,
        "rows": [row | {"moved": row["default_rank"] - row["rank"]} for row in rows],
        "ranges": [_described(span, study.top) for span in spans],
        "ranking_url": f"{reverse('ranking', args=[project_id])}?{urlencode(chosen | weights)}",
    }


def _described(span: dict[str, Any], top: int) -> dict[str, Any]:
    return span | {
        "percent": percentages(span),
        "below": change_at(span["low"]),
        "above": change_at(span["high"]),
        "chart": sweep_chart(span, top),
    }


urlpatterns = [path("projects/<int:project_id>/sensitivity/", sensitivity, name="sensitivity")]
