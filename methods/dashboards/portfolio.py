"""Each of a user's projects in a few figures, from a fixed number of queries."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.core.cache import cache
from django.db.models import Count

from analyses.access import projects_of
from analyses.models import Action, Project
from experts.models import Round
from methods.dashboards.risks import Risk, assess
from methods.engines import Snapshot
from methods.snapshots import rating_snapshots

CACHE_SECONDS = 7 * 24 * 3600


@dataclass
class Tally:
    """What follows from a project's ratings alone, and so holds until its `data_version` rises.

    Where nothing is rated, the high and hidden risks are unknown rather than none.
    """

    failure_modes: int = 0
    unrated: int = 0
    basis: str | None = None
    high_ids: frozenset[int | None] | None = None
    hidden: int | None = None
    top_risk: Risk | None = None

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Tally":
        assessment = assess(snapshot)
        risks, result = assessment.risks, assessment.results[assessment.basis]
        if not len(result.rated):
            return cls(len(risks), len(risks))
        return cls(
            failure_modes=len(risks),
            unrated=len(risks) - len(result.rated),
            basis=assessment.basis,
            high_ids=frozenset(r.id for r in risks if r.level == "high") if "high" in assessment.levels else None,
            hidden=sum(risk.hidden for risk in risks) if "prism" in assessment.results else None,
            top_risk=risks[result.rated[result.order[0]]],
        )


@dataclass
class Entry:
    project: Project
    tally: Tally
    high: int | None
    no_action: int | None
    overdue_actions: int
    open_rounds: list[Round] = field(default_factory=list)


# What `show` keeps and `sort` puts first: a title, and the figure.
FIGURES = {
    "high": ("High risks", lambda entry: entry.high or 0),
    "hidden": ("Hidden risks", lambda entry: entry.tally.hidden or 0),
    "no_action": ("High risks with no action", lambda entry: entry.no_action or 0),
    "overdue": ("Overdue actions", lambda entry: entry.overdue_actions),
    "rounds": ("Rounds in progress", lambda entry: len(entry.open_rounds)),
}
ORDERS = {"changed": "Last change", "name": "Name"} | {key: title for key, (title, _) in FIGURES.items()}


def portfolio(user: Any) -> list[Entry]:
    """The last changed project first."""
    projects = list(projects_of(user))
    ids, tallies = [project.pk for project in projects], _tallies(projects)
    actions = Action.objects.live().filter(failure_mode__project__in=ids).order_by()
    acted_on = set(actions.exclude(status=Action.Status.CANCELLED).values_list("failure_mode_id", flat=True))
    overdue = dict(actions.overdue().values_list("failure_mode__project_id").annotate(Count("id")))
    rounds = defaultdict(list)
    for open_round in Round.objects.filter(project__in=ids, closed_at=None):
        rounds[open_round.project_id].append(open_round)
    entries = []
    for project in projects:
        tally = tallies[project.pk]
        high, idle = (None, None) if tally.high_ids is None else (len(tally.high_ids), len(tally.high_ids - acted_on))
        entries.append(Entry(project, tally, high, idle, overdue.get(project.pk, 0), rounds[project.pk]))
    return entries


def chosen(entries: list[Entry], q: str = "", show: str = "", sort: str = "") -> list[Entry]:
    found = [entry for entry in entries if q.casefold() in f"{entry.project.name} {entry.project.reference}".casefold()]
    if show:
        found = list(filter(FIGURES[show][1], found))
    if sort == "name":
        return sorted(found, key=lambda entry: entry.project.name.casefold())
    return sorted(found, key=FIGURES[sort][1], reverse=True) if sort in FIGURES else found


def _tallies(projects: list[Project]) -> dict[int, Tally]:
    """A project has one cache entry, which names the version that it was computed for."""
    keys = {project.pk: f"portfolio:{project.pk}" for project in projects}
    versions = {project.pk: (project.created_at, project.data_version) for project in projects}
    cached = cache.get_many(keys.values())
    known = {pk: cached[key][1] for pk, key in keys.items() if key in cached and cached[key][0] == versions[pk]}
    fresh = {pk: Tally() for pk in keys if pk not in known}
    fresh |= {pk: Tally.of(snapshot) for pk, snapshot in rating_snapshots(list(fresh))}
    cache.set_many({keys[pk]: (versions[pk], tally) for pk, tally in fresh.items()}, CACHE_SECONDS)
    return known | fresh
