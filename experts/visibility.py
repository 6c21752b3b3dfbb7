"""Who may read whose ratings and judgments. Every page and route that shows one by name starts here."""

from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from analyses.models import Project
from experts.models import Judgment, Rating, Round
from experts.selectors import latest_opinions

Given = TypeVar("Given", Rating, Judgment)
# Among fewer, an expert could tell from the spread what the other one said.
FEWEST_FOR_SPREAD = 3


def readable(given: QuerySet[Given], project: Project, user: Any) -> QuerySet[Given]:
    """The user's own, and for an owner or editor everyone's from closed rounds."""
    own = Q(expert__user=user)
    return given.filter(own | Q(round__closed_at__isnull=False) if project.can_edit else own)


def previous_spread(round: Round, failure_mode_ids: list[int]) -> dict[int, dict[str, list[float]]]:
    """By failure mode and factor key, the crisp ratings last given in a closed round, sorted so as to name nobody."""
    if not (round.shows_previous and round.is_open):
        return {}
    keys = dict(round.project.factors.values_list("id", "key"))
    spread: dict[int, dict[str, list[float]]] = {}
    for (row_id, factor_id), voices in latest_opinions(round.project, among=failure_mode_ids).items():
        if len(voices) >= FEWEST_FOR_SPREAD and factor_id in keys:
            spread.setdefault(row_id, {})[keys[factor_id]] = sorted(sum(voice.triangle) / 3 for voice in voices)
    return spread
