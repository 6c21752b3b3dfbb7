from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import project_for
from analyses.web.pagination import page_of
from methods.charts.comparison import agreement_chart
from methods.charts.prism import distribution_chart, profile_chart, rpn_chart
from methods.charts.risk_map import map_chart
from methods.dashboards.choices import read_choices
from methods.dashboards.risks import REMEDIES
from methods.engines.prism import AGGREGATION
from methods.snapshots import project_snapshot
from methods.studies.grid import STATISTICS, TITLES, grid_figures
from methods.studies.prism import PrismView
from methods.studies.queries import RiskMapQuery

GROUPS = {"all": "All", "over": "Reach the threshold", "hidden": "Hidden risks"}


@require_safe
def risk_map(request: HttpRequest, project_id: int) -> HttpResponse:
    context = _context(request, project_id)
    if view := context.get("view"):
        context["maps"] = [(partial, map_chart(partial)) for partial in view.maps]
        context["banded"] = any(side.span > 1 for partial in view.maps for side in (partial.x, partial.y))
    return render(request, "prism/risk_map.html", context)


@require_safe
def prism(request: HttpRequest, project_id: int) -> HttpResponse:
    context = _context(request, project_id) | _study()
    if view := context.get("view"):
        context |= {
            "drivers": [
                (partial, len(view.groups[partial.key]), " or ".join(REMEDIES[key] for key in partial.key))
                for partial in view.maps
            ],
            "rpn_chart": rpn_chart(view.rows, view.params),
            "profile_chart": profile_chart(view.profile(), view.params["threshold"], view.ceiling),
        }
    return render(request, "prism/prism.html", context)


def _context(request: HttpRequest, project_id: int) -> dict[str, Any]:
    """`view` is there only if PRISM applies and some row is rated."""
    project = project_for(request.user, project_id)
    choices, problems = read_choices(request.GET, RiskMapQuery)
    context = {"project": project, "choices": choices, "problems": problems, "aggregation": AGGREGATION}
    try:
        view = PrismView.of(project_snapshot(project), choices)
    except ValidationError as error:
        return context | {"refusal": " ".join(error.messages)}
    if not view.rows:
        return context
    page = page_of(request, view.listed(choices), 50)
    return context | {
        "view": view,
        "hidden_codes": view.codes("hidden"),
        "groups": [(key, title, len(view.groups[key])) for key, title in GROUPS.items()],
        "cell": view.cell(choices.get("cell", "")),
        "page": page,
        "rows": view.advised(page),
    }


def _study() -> dict[str, Any]:
    study = grid_figures()
    titles = [TITLES[key] for key in study["functions"]]
    scales = [f"{TITLES[scale['function']]}, {scale['steps']}" for scale in study["scales"]]
    among_prism = [*study["srd_among_prism"], None]
    kept = [
        study["scale_spearman"][i][j]
        for i, full in enumerate(study["scales"])
        for j, short in enumerate(study["scales"])
        if full["steps"] == 10 and full["function"] == short["function"]
    ]
    return {
        "study": study,
        "titles": titles,
        "scale_titles": scales,
        "least_kept": min(kept),
        "statistics": [(title, [one[name] for one in study["statistics"]]) for name, title in STATISTICS.items()],
        "distributions": [
            (title, distribution_chart(title, **one)) for title, one in zip(titles, study["distributions"], strict=True)
        ],
        "rho": list(zip(titles, study["spearman"], strict=True)),
        "distances": [
            *zip(titles, study["pairwise_srd"], strict=True),
            ("Mean of PRISM’s three *", among_prism),
            ("Mean of six functions *", study["srd"]),
        ],
        "scale_rho": [*zip(scales, study["scale_spearman"], strict=True), ("SRD from the mean *", study["scale_srd"])],
        "scale_chart": agreement_chart(scales, study["scale_spearman"], lowest=0.88),
    }


urlpatterns = [
    path("projects/<int:project_id>/risk-map/", risk_map, name="risk-map"),
    path("projects/<int:project_id>/prism/", prism, name="prism"),
]
