"""What the panel has said, from closed rounds only: no open rating can reach a ranking through here."""

from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.db.models import Max

from analyses.models import Project
from analyses.scales import Triangle
from experts.models import Judgment, Rating


class Voice(NamedTuple):
    expert_id: int
    triangle: Triangle
    term: str


def latest_opinions(**among: Any) -> dict[tuple[int, int], list[Voice]]:
    """By (failure mode id, factor id): the ratings from the last closed round in which anyone rated that cell.

    The keywords filter the ratings, as in `round__project=project`.
    """
    closed = Rating.objects.filter(round__closed_at__isnull=False, middle__isnull=False, **among)
    fields = ("failure_mode_id", "factor_id", "round_id", "expert_id", "low", "middle", "high", "term")
    oldest_first = closed.order_by("round__closed_at", "round_id", "failure_mode_id", "factor_id", "expert_id")
    return {
        (row_id, factor_id): [Voice(given[3], given[4:7], given[7]) for given in ratings]
        for (row_id, factor_id, _), ratings in groupby(oldest_first.values_list(*fields), itemgetter(0, 1, 2))
    }


def latest_judgments(project: Project) -> list[Judgment]:
    """The pairwise judgments of the last closed round that has any."""
    closed = Judgment.objects.filter(round__project=project, round__closed_at__isnull=False)
    last = closed.aggregate(last=Max("round__closed_at"))["last"]
    return list(closed.filter(round__closed_at=last).select_related("a", "b")) if last else []
