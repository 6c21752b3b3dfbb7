from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import project_for
from analyses.models import Project
from analyses.web.pagination import page_of
from methods.charts.comparison import LINEAR_RANKS, MOST_LINES, agreement_chart, bump_chart, srd_chart
from methods.dashboards.choices import read_choices
from methods.engines import METHODS
from methods.models import Run
from methods.snapshots import project_snapshot
from methods.studies.comparison import Comparison
from methods.studies.entries import choose
from methods.studies.queries import MOST_RUNS, ComparisonQuery

OFFERED_RUNS = 20
GROUPS = {"all": "All", "agreed": "In every top", "disputed": "Disputed"}
SHORT_LIST = 5
# The figure, its heading, what it means, and its lowest value.
MATRICES = (
    ("spearman", "How alike the places are", "Spearman’s rho: 1 is the same order, 0 unrelated, −1 the reverse.", -1),
    ("kendall", "How often pairs keep their order", "Kendall’s tau-b: 1 is always, −1 never. It allows for ties.", -1),
    ("top_overlap", "How much of the top is shared", "1 is the same failure modes, 0 none in common.", 0),
)


@require_safe
def comparison(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    choices, problems = read_choices(request.GET, ComparisonQuery)
    snapshot = project_snapshot(project)
    choice = choose(project, snapshot, choices["methods"], choices["runs"])
    asked = choices["methods"] or choices["runs"] or len(choice.entries) < 2
    context = {
        "project": project,
        "choices": choices,
        "problems": problems + (choice.reasons if asked else []),
        "passed_over": [] if asked else choice.reasons,
        "methods": METHODS,
        "entries": choice.entries,
        "chosen": [entry.key for entry in choice.entries],
        "runs": _offered_runs(project, choices["runs"]),
        "most_runs": MOST_RUNS,
        "has_rows": any(len(entry.ranks) for entry in choice.entries),
        "deleted": {pk for entry in choice.entries if entry.run for pk in entry.snapshot.ids} - set(snapshot.ids),
    }
    if len(choice.entries) > 1:
        compared = Comparison(choice.entries, snapshot, choices["top"])
        context |= {"figures": compared.figures} | (_shown(request, compared, choices) if len(compared) > 1 else {})
    return render(request, "comparison/comparison.html", context)


def _offered_runs(project: Project, chosen: list[int]) -> list[Run]:
    done = project.runs.filter(status=Run.Status.DONE)
    latest = list(done.values_list("pk", flat=True)[:OFFERED_RUNS])
    return list(done.filter(pk__in=latest + chosen).light())


def _shown(request: HttpRequest, compared: Comparison, choices: dict[str, Any]) -> dict[str, Any]:
    figures, titles = compared.figures, compared.titles
    page = page_of(request, compared.listed(choices["show"], choices["order"]), 50)
    rows = compared.rows(page.object_list)
    named = rows[:LINEAR_RANKS] or compared.rows(compared.listed("all")[:LINEAR_RANKS])
    return {
        "sentences": compared.sentences(),
        "short_lists": [
            (key, title, compared.rows(compared.listed(key)[:SHORT_LIST]), len(figures[key]))
            for key, title in (("agreed", "Every ranking agrees on"), ("disputed", "They disagree on"))
            if figures[key] and len(compared) > compared.top
        ],
        "page": page,
        "rows": [row | {"titled_ranks": list(zip(titles, row["ranks"], strict=True))} for row in rows],
        "groups": [(key, title, len(compared.listed(key))) for key, title in GROUPS.items()],
        "bump_chart": bump_chart(titles, compared.ranks, named, compared.top),
        "thinned_to": MOST_LINES if len(compared) > MOST_LINES else None,
        "matrices": [
            {
                "title": title,
                "help": words,
                "chart": agreement_chart(titles, figures[key], lowest),
                "lines": list(zip(titles, figures[key], strict=True)),
            }
            for key, title, words, lowest in MATRICES
        ],
        "srd_chart": srd_chart(titles, figures["srd"], figures["srd_random"]),
        "rankings": [
            {"entry": entry} | {name: figures[name][i] for name in ("srd", "srd_random", "ties", "dominance")}
            for i, entry in enumerate(compared.entries)
        ],
    }


urlpatterns = [path("projects/<int:project_id>/comparison/", comparison, name="comparison")]
