"""How far one weight, or phi, can move before the set of rows in the top k changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .numeric import Array, distinct_rows, divide
from .problem import Problem
from .result import Result
from .running import scoring_seconds
from .weights import weigh

BUDGET_SECONDS = 2.0
GRIDS = (100, 50, 20, 10)
HALVINGS = 8
Weigher = Callable[[float], Array]


@dataclass(frozen=True, eq=False)
class Edge:
    """The last value at which the top holds, and the rows that enter and leave it just beyond."""

    value: float
    enters: Array
    leaves: Array


@dataclass(frozen=True, eq=False)
class Sweep:
    """One factor's weight, or phi if `factor` is None, from 0 to 1. `ranks` is (points, rated rows)."""

    factor: str | None
    value: float
    low: Edge
    high: Edge
    points: Array
    ranks: Array


def grid_steps(problem: Problem) -> int | None:
    """The finest grid on which all sweeps fit the time that a page may take, or None if none does."""
    matrix = problem.matrix
    # Ranking the scores, and a call's overhead, come on top of the method's own estimate.
    each = scoring_seconds(problem, len(distinct_rows(matrix.crisp)[2])) + len(matrix) * 1e-7 + 2e-4
    sweeps = len(matrix.factors) + 1
    return next((steps for steps in GRIDS if (steps + 2 * HALVINGS) * sweeps * each <= BUDGET_SECONDS), None)


def sweeps(problem: Problem, top: int, steps: int) -> list[Sweep]:
    """For `combined` weights: each subjective weight in turn, the others keeping their proportions, and then phi.

    An edge is found on the grid and then by halving, so a change that comes and goes between two points is missed.
    """
    matrix, choice = problem.matrix, problem.params["weights"]
    subjective, entropy = (
        weigh(part, matrix.snapshot, matrix.crisp).values for part in (choice["subjective"], {"method": "entropy"})
    )

    def blend(own: Array, phi: float) -> Array:
        return phi * own + (1 - phi) * entropy

    def moving(factor: int) -> Weigher:
        return lambda share: blend(with_share(subjective, factor, share), choice["phi"])

    inside = Result.of(problem).rated_ranks <= top
    paths: list[tuple[str | None, float, Weigher]] = [
        *((key, float(subjective[j]), moving(j)) for j, key in enumerate(matrix.keys)),
        (None, choice["phi"], lambda phi: blend(subjective, phi)),
    ]
    return [_Search(problem, weigher, top, inside).sweep(key, value, steps) for key, value, weigher in paths]


def with_share(weights: Array, factor: int, share: float) -> Array:
    """The weights with one set to `share`. The others split the rest as before, or equally if they had nothing."""
    others = weights * (np.arange(len(weights)) != factor)
    moved = divide(others, others.sum(), 1 / (len(weights) - 1)) * (1 - share)
    moved[factor] = share
    return moved


@dataclass(frozen=True, eq=False)
class _Search:
    problem: Problem
    weigher: Weigher
    top: int
    inside: Array

    def ranks_at(self, value: float) -> Array:
        matrix = replace(self.problem.matrix, weights=self.weigher(value)[:, None])
        return Result.of(replace(self.problem, matrix=matrix)).rated_ranks.astype(np.int32)

    def holds(self, ranks: Array) -> bool:
        return np.array_equal(ranks <= self.top, self.inside)

    def sweep(self, factor: str | None, value: float, steps: int) -> Sweep:
        points = np.union1d(np.arange(steps + 1) / steps, [value])
        ranks = np.array([self.ranks_at(point) for point in points])
        here = int(np.searchsorted(points, value))
        low, high = (self.edge(points[way], ranks[way]) for way in (slice(here, None, -1), slice(here, None)))
        return Sweep(factor, value, low, high, points, ranks)

    def edge(self, points: Array, ranks: Array) -> Edge:
        """`points` lead away from the present value, which is the first."""
        broken = next((i for i in range(1, len(points)) if not self.holds(ranks[i])), None)
        if broken is None:
            return Edge(float(points[-1]), *np.empty((2, 0), dtype=np.intp))
        good, bad, beyond = points[broken - 1], points[broken], ranks[broken]
        for _ in range(HALVINGS):
            middle = (good + bad) / 2
            if self.holds(found := self.ranks_at(middle)):
                good = middle
            else:
                bad, beyond = middle, found
        # Halving can land on the very point where two rows tie; just past it, one has replaced the other.
        if not self.holds(past := self.ranks_at(float(np.clip(2 * bad - good, 0, 1)))):
            beyond = past
        after = beyond <= self.top
        return Edge(float(good), np.flatnonzero(after & ~self.inside), np.flatnonzero(self.inside & ~after))
