"""What the panel has said, from closed rounds only: no open rating can reach a ranking through here."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Max

from analyses.models import Project
from analyses.scales import Triangle
from experts.models import Judgment, Rating


class Voice(NamedTuple):
    expert_id: int
    triangle: Triangle
    term: str


def latest_opinions(
    project: Project, failure_mode_id: int | None = None, *, among: Collection[int] | None = None
) -> dict[tuple[int, int], list[Voice]]:
    """By (failure mode id, factor id): the ratings from the last closed round in which anyone rated that cell."""
    ratings = Rating.objects.filter(round__project=project, round__closed_at__isnull=False, middle__isnull=False)
    if failure_mode_id is not None:
        ratings = ratings.filter(failure_mode_id=failure_mode_id)
    if among is not None:
        ratings = ratings.filter(failure_mode_id__in=among)
    fields = ("failure_mode_id", "factor_id", "round_id", "expert_id", "low", "middle", "high", "term")
    rows = ratings.order_by("-round__closed_at", "-round_id", "expert_id").values_list(*fields)
    voices: dict[tuple[int, int], list[Voice]] = {}
    latest: dict[tuple[int, int], int] = {}
    for row_id, factor_id, round_id, expert_id, low, middle, high, term in rows:
        cell = row_id, factor_id
        if latest.setdefault(cell, round_id) == round_id:
            voices.setdefault(cell, []).append(Voice(expert_id, (low, middle, high), term))
    return voices


def latest_judgments(project: Project) -> list[Judgment]:
    """The pairwise judgments of the last closed round that has any."""
    closed = Judgment.objects.filter(round__project=project, round__closed_at__isnull=False)
    last = closed.aggregate(last=Max("round__closed_at"))["last"]
    return list(closed.filter(round__closed_at=last).select_related("a", "b")) if last else []
