"""Sorts a closed round's cells into those to discuss, the undisputed, and those that the meeting has agreed."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from rest_framework import serializers

from analyses.models import Action, Factor, FailureMode
from analyses.scales import RatingValue
from analyses.wording import named
from experts.models import Agreement, Rating, Round
from experts.services.rounds import require_closed
from experts.visibility import Said
from methods import engines
from methods.engines.disagreement import METHOD_KEYS, Disagreement, Stakes, disagreements
from methods.engines.numeric import round_half_up
from methods.engines.parameters import LABELS
from methods.errors import engine_errors
from methods.snapshots import round_snapshot

DEFAULT_TOP = 5


class MeetingChoices(serializers.Serializer[Any]):
    method = serializers.ChoiceField(
        METHOD_KEYS, required=False, help_text="What orders the top. By default action priority, else PRISM."
    )
    top = serializers.IntegerField(min_value=1, max_value=100, default=DEFAULT_TOP)


@dataclass(frozen=True)
class Cell:
    """One factor of one failure mode that the panel rated. `disagreement` is None where it is of one mind."""

    row: FailureMode
    factor: Factor
    ratings: list[Rating]
    mean: float
    disagreement: Disagreement | None
    top: int

    @property
    def stakes(self) -> Stakes | None:
        return self.disagreement.stakes if self.disagreement else None

    @property
    def opinions(self) -> list[tuple[Any, Said]]:
        """Highest first, and last those who could not judge."""
        said = [(rating.expert, Said.of(rating, self.factor)) for rating in self.ratings]
        return sorted(said, key=lambda one: (one[1].crisp is None, -(one[1].crisp or 0)))

    @property
    def in_worksheet(self) -> str | None:
        value = self.row.ratings.get(self.factor.key)
        return None if value is None else self.factor.scale.describe(value)

    def aggregate(self, whole: bool = False) -> RatingValue:
        """The term that everyone gave, or else the weighted mean."""
        given = {(rating.term, rating.triangle) for rating in self.ratings if rating.triangle}
        scale = self.factor.scale
        for level in scale.terms:
            if given == {(level.key, level.triangle)}:
                return level.key
        return max(int(round_half_up(self.mean)), scale.steps[0]) if whole else self.mean

    def consequence(self) -> str:
        if self.disagreement is None:
            return "The panel is of one mind."
        if self.stakes is None:
            why = "lacks another rating" if self.factor.is_classic else "is not ranked by this factor here"
            return f"What this changes cannot be told, because {named(self.row.code)} {why}."
        stakes, changes = self.stakes, []
        if stakes.priority_steps and stakes.priorities:
            changes.append("whether the action priority is {} or {}".format(*map(LABELS.get, stakes.priorities)))
        last, first = stakes.ranks
        if stakes.changes_top:
            ranks = f"ranks from {first} to {last}" if first < last else f"may tie for rank {first}"
            changes.append(f"who is in the top {self.top} ({named(self.row.code)} {ranks})")
        if not changes:
            return "No opinion changes a decision."
        subject = f"With the other disputes on {named(self.row.code)}, this" if self.disagreement.together else "This"
        return f"{subject} decides {', and '.join(changes)}."


def _agreements_since(round: Round) -> dict[tuple[int, int], Agreement]:
    """The latest for each cell. A later meeting's count too, or accepting this round's mean would undo them."""
    since = Agreement.objects.filter(round__project=round.project, round__closed_at__gte=round.closed_at)
    latest: dict[tuple[int, int], Agreement] = {}
    for one in since.select_related("user").order_by("-at", "id"):
        latest.setdefault((one.failure_mode_id, one.factor_id), one)
    return latest


class Agenda:
    """Each disputed rating is tried at its lowest and highest opinion, with all others at the round's mean."""

    def __init__(self, round: Round, method: str = "", top: int = DEFAULT_TOP) -> None:
        require_closed(round)
        self.round, self.top = round, top
        self.factors = {factor.pk: factor for factor in round.project.factors.all()}
        self.rows = {row.pk: row for row in round.failure_modes.filter(deleted_at=None)}
        experts = {expert.pk: expert for expert in round.project.experts.all()}
        self.ratings: dict[tuple[int, int], list[Rating]] = defaultdict(list)
        for rating in round.ratings.filter(failure_mode__deleted_at=None).order_by("expert_id"):
            if rating.failure_mode_id in self.rows and rating.factor_id in self.factors:
                rating.expert, rating.factor = experts[rating.expert_id], self.factors[rating.factor_id]
                self.ratings[rating.failure_mode_id, rating.factor_id].append(rating)
        self.agreements = {cell: one for cell, one in _agreements_since(round).items() if self._in_worksheet(*cell)}
        self.re_rated = self._re_rated() - self.agreements.keys()
        self.snapshot = round_snapshot(round, self._reopened)
        self.method = engines.METHODS[method or self._default_method()]

    def _in_worksheet(self, row_id: int, factor_id: int) -> bool:
        return (
            row_id in self.rows
            and factor_id in self.factors
            and self.factors[factor_id].key in self.rows[row_id].ratings
        )

    def _re_rated(self) -> set[tuple[int, int]]:
        """The cells that an action has re-rated since. The round's opinions are of the time before it."""
        applied = Action.objects.filter(failure_mode__project=self.round.project, applied_at__gt=self.round.closed_at)
        return {
            (row_id, factor.pk)
            for row_id, ratings in applied.values_list("failure_mode_id", "ratings_after")
            for factor in self.factors.values()
            if factor.key in ratings and self._in_worksheet(row_id, factor.pk)
        }

    @cached_property
    def _reopened(self) -> dict[int, list[str]]:
        """The factor keys, by failure mode id, that someone rated and the meeting has yet to agree."""
        reopened = defaultdict(list)
        for (row_id, factor_id), ratings in self.ratings.items():
            settled = (row_id, factor_id) in self.agreements or (row_id, factor_id) in self.re_rated
            if not settled and any(rating.triangle for rating in ratings):
                reopened[row_id].append(self.factors[factor_id].key)
        return reopened

    def _default_method(self) -> str:
        return "prism" if engines.why_not(self.snapshot, "action_priority") else "action_priority"

    @cached_property
    def _unsettled(self) -> list[Cell]:
        snapshot, reopened = self.snapshot, self._reopened
        mask = np.array(
            [[key in reopened.get(pk or 0, ()) for pk in snapshot.ids] for key in snapshot.keys], dtype=bool
        )
        with engine_errors():
            found = {(one.row, one.factor): one for one in disagreements(snapshot, mask, self.method.key, self.top)}
        unanimous = [(row, j) for row, j in np.argwhere(mask.T).tolist() if (row, j) not in found]
        means, factors = engines.ratings_in_use(snapshot).crisp, {f.key: f for f in self.factors.values()}
        cells = []
        for position, j in [*found, *unanimous]:
            row, factor = self.rows[snapshot.ids[position] or 0], factors[snapshot.keys[j]]
            ratings, mean = self.ratings[row.pk, factor.pk], float(means[j, position])
            cells.append(Cell(row, factor, ratings, mean, found.get((position, j)), self.top))
        return cells

    @cached_property
    def disputed(self) -> list[Cell]:
        """Most consequential first."""
        return [cell for cell in self._unsettled if cell.disagreement and cell.disagreement.matters]

    @cached_property
    def undisputed(self) -> list[Cell]:
        return [cell for cell in self._unsettled if not (cell.disagreement and cell.disagreement.matters)]

    @cached_property
    def agreed(self) -> list[tuple[Cell, Agreement]]:
        """Each cell with its agreement, the latest first."""
        return [
            (
                Cell(self.rows[row], self.factors[factor], self.ratings.get((row, factor), []), np.nan, None, self.top),
                one,
            )
            for (row, factor), one in self.agreements.items()
        ]

    @property
    def unrated(self) -> int:
        """The cells on which nobody gave a rating and nothing is agreed."""
        return len(self.rows) * len(self.factors) - len(self._unsettled) - len(self.agreed) - len(self.re_rated)
