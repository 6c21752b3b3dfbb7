"""The quick way, for a method whose score for a row does not depend on the other rows.

Every combination of a row's ratings is scored once, and equal outcomes form a class. A draw then picks a class for each
row, and ranks by counting the rows in each class. Nothing is scored or sorted again.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..numeric import Array, reaches
from ..problem import Problem
from .distributions import Distributions, Sampler
from .tally import CELLS, RankBins, Tally

MAX_COMBINATIONS = 1_200_000
BLOCK = 32_768


class ByClass:
    def __init__(self, problem: Problem, outcomes: Distributions, class_scores: Array) -> None:
        """An outcome's value is its class, which counts from 0 at the least risky."""
        self.threshold = problem.params.get("threshold")
        self.outcomes, self.class_scores = outcomes, class_scores
        self.rows, self.classes = len(problem.matrix), len(class_scores)
        self.seconds_per_draw = self.rows * 1.5e-8 + self.classes * 8e-9

    @classmethod
    def suited_to(cls, problem: Problem, ratings: Sequence[Distributions]) -> "ByClass | None":
        """None if there are too many combinations or classes for this way to pay."""
        combinations = np.prod([rating.sizes for rating in ratings], axis=0, dtype=float)
        if combinations.max() * len(combinations) > MAX_COMBINATIONS:
            return None
        rows, crisp, chances = _combinations(ratings, combinations.astype(np.intp))
        matrix = replace(problem.matrix.with_ratings(crisp), rows=problem.matrix.rows[rows])
        scored = problem.method.score(matrix, problem.params)
        _, example, classes = np.unique(-problem.method.ranks(scored), return_index=True, return_inverse=True)
        if len(example) > 20 * len(combinations) + 200:
            return None
        return cls(problem, Distributions.of(rows, classes, chances), scored.scores[example])

    def run(self, chunk: int, draws: int, rng: np.random.Generator, bins: RankBins) -> Tally:
        outcomes, sampler = self.outcomes, Sampler(self.outcomes)
        tally = Tally.empty(chunk, self.rows, bins.count, int(outcomes.sizes.max()))
        seen = np.zeros(len(outcomes.rows), dtype=np.int64)
        batch = int(np.clip(min(CELLS // self.rows, 2 * BLOCK // self.classes), 32, 4096))
        for start in range(0, draws, batch):
            self._run_batch(sampler, min(batch, draws - start), rng, seen, tally, bins)
        scores = self.class_scores[outcomes.values]
        cells = outcomes.rows, np.arange(len(seen)) - outcomes.starts[outcomes.rows]
        tally.score_counts[cells], tally.score_peaks[cells] = seen, scores * (seen > 0)
        tally.keep_sums(np.bincount(outcomes.rows, scores * seen))
        if self.threshold is not None:
            np.add.at(tally.over_threshold, outcomes.rows, seen * reaches(scores, self.threshold))
        return tally

    def _run_batch(
        self, sampler: Sampler, draws: int, rng: np.random.Generator, seen: Array, tally: Tally, bins: RankBins
    ) -> None:
        """Goes through the rows twice, a few at a time so that each row's tables stay in the cache."""
        height = max(1, BLOCK // draws)
        crowds = np.zeros(self.classes * draws, dtype=np.int64)  # rows in each class, in each draw
        class_starts, columns = (self.classes - 1 - self.outcomes.values) * draws, np.arange(draws)
        drawn = []
        for start in range(0, self.rows, height):
            rows = slice(start, start + height)
            picked = sampler.draw(rng, rows, draws).astype(np.intp)
            np.add.at(seen, picked.ravel(), 1)
            cells = class_starts.take(picked, mode="wrap")
            cells += columns
            np.add.at(crowds, cells.ravel(), 1)
            drawn.append((rows, cells))
        ranks = crowds.reshape(-1, draws).cumsum(axis=0).ravel() - crowds + 1
        for rows, cells in drawn:
            tally.count_ranks(rows, ranks.take(cells, mode="wrap"), bins)


def _combinations(ratings: Sequence[Distributions], counts: Array) -> tuple[Array, Array, Array]:
    """Every combination of each row's ratings: its row, its ratings and its chance."""
    rows = np.repeat(np.arange(len(counts)), counts)
    remaining = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    columns, chances = [], np.ones(len(rows))
    for rating in ratings:
        remaining, digit = np.divmod(remaining, rating.sizes[rows])
        outcome = rating.starts[rows] + digit
        columns.append(rating.values[outcome])
        chances *= rating.chances[outcome]
    return rows, np.array(columns), chances
