"""Which of a panel's disagreements would change a decision: a row's action priority, or who is in the top k."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .action_priority import priorities
from .numeric import Array, defuzzify, exceeds
from .panel import Ballots
from .problem import Problem
from .registry import METHODS
from .running import why_not
from .snapshot import SOD, Snapshot

# These score a row from its own S, O and D and never fall as one rises, so the two ends of a range tell all.
METHOD_KEYS = ("action_priority", "prism", "rpn")


@dataclass(frozen=True)
class Stakes:
    """What becomes of a row at the mildest and at the riskiest opinion. `priorities` is None off the 1–10 scale."""

    priorities: tuple[str, str] | None
    ranks: tuple[int, int]
    changes_top: bool

    @property
    def priority_steps(self) -> int:
        mildest, riskiest = self.priorities or "LL"
        return "LMH".index(riskiest) - "LMH".index(mildest)

    @property
    def changes(self) -> int:
        return self.priority_steps + self.changes_top


@dataclass(frozen=True)
class Disagreement:
    """`row` and `factor` are positions in the snapshot.

    `stakes` is None if they cannot be told: the factor is not S, O or D, or the row lacks a rating. With `together`,
    none of the row's disagreements changes anything alone, and the stakes are those of all of them at once.
    """

    row: int
    factor: int
    low: float
    high: float
    stakes: Stakes | None
    together: bool = False

    @property
    def matters(self) -> bool:
        return self.stakes is None or self.stakes.changes > 0


def disagreements(snapshot: Snapshot, unsettled: Array, method: str, top: int) -> list[Disagreement]:
    """Among the cells that the (factors, rows) mask `unsettled` marks, most consequential first."""
    problem = Problem.of(snapshot, METHODS[method], None)
    low, high = _ranges(snapshot, problem.ratings.crisp, unsettled)
    differs, rated = exceeds(high, low), problem.matrix.rows
    ends = [
        problem.method.view(problem.matrix.with_ratings(end[: len(SOD), rated]), problem.params).crisp
        for end in (low, high)
    ]
    alone = [_stakes(problem, ends, np.arange(len(SOD)) == factor, top) for factor in range(len(SOD))]
    at_once = _stakes(problem, ends, np.ones(len(SOD), dtype=bool), top)
    place = {row: i for i, row in enumerate(rated.tolist())}
    found = []
    for row, factor in np.argwhere(differs.T).tolist():
        stakes, together = None, False
        if factor < len(SOD) and (i := place.get(row)) is not None:
            together = at_once[i].changes > 0 and not any(of_factor[i].changes for of_factor in alone)
            stakes = at_once[i] if together else alone[factor][i]
        found.append(Disagreement(row, factor, float(low[factor, row]), float(high[factor, row]), stakes, together))
    return sorted(found, key=_consequence, reverse=True)


def _ranges(snapshot: Snapshot, in_use: Array, unsettled: Array) -> tuple[Array, Array]:
    """The lowest and highest opinion that counts; the rating in use where there is nothing to settle."""
    low, high = in_use.copy(), in_use.copy()
    for factor in range(len(snapshot.factors)):
        ballots = Ballots.of(snapshot, factor)
        low[factor, ballots.rows], high[factor, ballots.rows] = ballots.range_of(defuzzify(ballots.triangles))
    return np.where(unsettled, low, in_use), np.where(unsettled, high, in_use)


def _stakes(problem: Problem, ends: list[Array], moved: Array, top: int) -> list[Stakes]:
    """For each rated row, with its `moved` factors at either end and all else at the rating in use."""
    matrix, method, count = problem.matrix, problem.method, len(problem.matrix)
    if not count:
        return []
    variants = [np.where(moved[:, None], end, matrix.crisp) for end in ends]
    # Ranking all three versions of every row in one list puts them in one order, tie-break included.
    everything = matrix.with_ratings(np.concatenate([matrix.crisp, *variants], axis=1))
    own, mildest, riskiest = method.ranks(method.score(everything, problem.params)).reshape(3, count)
    ordered = np.sort(own)

    def rank_among_others(place: Array) -> Array:
        return 1 + np.searchsorted(ordered, place) - (own < place)

    def place_of_other(nth: int) -> Array:
        padded = np.concatenate([[-np.inf], ordered, np.full(nth + 1, np.inf)])
        return np.where(own <= padded[nth], padded[nth + 1], padded[nth])

    last, first = rank_among_others(mildest), rank_among_others(riskiest)
    # A row that stays in the top can still push out another, with which it shared the last place.
    edge = place_of_other(top)
    pushes_out = (mildest == edge) & (riskiest < edge) & (place_of_other(top - 1) < edge)
    changes_top = ((first <= top) & (last > top)) | pushes_out
    letters: list[Any] = [None] * count
    if not why_not(matrix.snapshot, "action_priority"):
        letters = list(zip(*(priorities(*variant).tolist() for variant in variants), strict=True))
    return list(map(Stakes, letters, zip(last.tolist(), first.tolist(), strict=True), changes_top.tolist()))


def _consequence(found: Disagreement) -> tuple[float, ...]:
    """Whether a row is High comes first, then how much changes, then how near the top the row can get."""
    stakes, width = found.stakes, found.high - found.low
    if stakes is None:
        return found.matters, False, False, 0, 0, width
    decides_high = stakes.priority_steps > 0 and "H" in (stakes.priorities or ())
    return found.matters, decides_high, not found.together, stakes.changes, -stakes.ranks[1], width
