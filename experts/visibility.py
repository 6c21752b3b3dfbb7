"""Who may read whose ratings and judgments."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from django.db.models import Q, QuerySet

from analyses.models import Factor, FailureMode, Project
from analyses.scales import crisp_of
from experts.models import Judgment, Rating, Round
from experts.selectors import latest_opinions

Given = TypeVar("Given", Rating, Judgment)
# Among fewer, an expert could tell from the spread what the other one said.
FEWEST_FOR_SPREAD = 3


class Said(NamedTuple):
    """A rating as people read it. `crisp` is None for “can't judge”."""

    words: str
    crisp: float | None
    reason: str

    @classmethod
    def of(cls, rating: Rating, factor: Factor) -> "Said":
        return cls(rating.words(factor.scale), rating.crisp, rating.reason)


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
    for (row_id, factor_id), voices in latest_opinions(failure_mode__in=failure_mode_ids).items():
        if len(voices) >= FEWEST_FOR_SPREAD and factor_id in keys:
            spread.setdefault(row_id, {})[keys[factor_id]] = sorted(crisp_of(voice.triangle) for voice in voices)
    return spread


def own_ratings(round: Round, user: Any, factors: Sequence[Factor]) -> list[tuple[FailureMode, list[Said | None]]]:
    """Each failure mode that the user rated in the round, with what they said for each factor."""
    given = round.ratings.filter(expert__user=user, failure_mode__deleted_at=None).select_related("failure_mode")
    ordered = given.order_by("failure_mode__position", "failure_mode_id")
    return [(row, by_factor(ratings, factors)) for row, ratings in groupby(ordered, attrgetter("failure_mode"))]


def by_factor(ratings: Iterable[Rating], factors: Sequence[Factor]) -> list[Said | None]:
    """One expert's ratings of one failure mode, in the order of `factors`."""
    given = {rating.factor_id: rating for rating in ratings}
    return [Said.of(given[factor.pk], factor) if factor.pk in given else None for factor in factors]
