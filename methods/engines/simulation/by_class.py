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
from .tally import RankBins, Tally

MAX_COMBINATIONS = 1_200_000
BLOCK = 65_536
BATCH = 1_000_000
CROWDS = 131_072


class ByClass:
    def __init__(self, problem: Problem, outcomes: Distributions, class_scores: Array) -> None:
        """An outcome's value is its class, which counts from 0 at the least risky."""
        self.threshold = problem.params.get("threshold")
        self.outcomes, self.class_scores = outcomes, class_scores
        self.rows, self.classes = len(problem.matrix), len(class_scores)
        self.seconds_per_draw = self.rows * 1.3e-8 + len(outcomes.rows) * 2e-10 + self.classes * 8e-9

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
        outcomes = self.outcomes
        tally = Tally.empty(chunk, self.rows, bins.count, int(outcomes.sizes.max()))
        seen = self._draw(draws, rng, tally, bins)
        scores = self.class_scores[outcomes.values]
        cells = outcomes.rows, np.arange(len(seen)) - outcomes.starts[outcomes.rows]
        tally.score_counts[cells], tally.score_peaks[cells] = seen, scores * (seen > 0)
        tally.keep_sums(np.bincount(outcomes.rows, scores * seen))
        if self.threshold is not None:
            np.add.at(tally.over_threshold, outcomes.rows, seen * reaches(scores, self.threshold))
        return tally

    def _draw(self, draws: int, rng: np.random.Generator, tally: Tally, bins: RankBins) -> Array:
        """Counts the ranks into the tally, and returns how often each outcome came up.

        A batch goes through the rows twice, a few at a time and in reused arrays, so that it stays in the cache.
        """
        sampler = Sampler(self.outcomes)
        batch = min(draws, BLOCK, max(100, min(BATCH // self.rows, CROWDS // self.classes)))
        blocks = [slice(start, start + BLOCK // batch) for start in range(0, self.rows, BLOCK // batch)]
        place_of_slot = (self.classes - 1 - self.outcomes.values).take(sampler.outcome_of_slot)
        hits = np.zeros(len(place_of_slot), dtype=np.int64)
        drawn, scratch = np.empty(self.rows * batch, dtype=np.intp), np.empty(BLOCK, dtype=np.intp)
        for start in range(0, draws, batch):
            count = min(batch, draws - start)
            cells, draw_starts = drawn[: self.rows * count].reshape(-1, count), np.arange(count) * self.classes
            parts = [(rows, cells[rows], scratch[: cells[rows].size].reshape(-1, count)) for rows in blocks]
            crowds = np.zeros(count * self.classes, dtype=np.int64)  # the rows in each draw's classes, riskiest first
            for rows, part, slots in parts:
                np.add.at(hits, sampler.draw(rng, rows, slots).ravel(), 1)
                place_of_slot.take(slots, out=part, mode="clip")
                part += draw_starts
                np.add.at(crowds, part.ravel(), 1)
            ranks = crowds.reshape(count, -1).cumsum(axis=1).ravel()
            ranks -= crowds
            ranks += 1
            for rows, part, spare in parts:
                tally.count_ranks(rows, ranks.take(part, out=spare, mode="clip"), bins)
        return np.bincount(sampler.outcome_of_slot, hits, len(self.outcomes.rows)).astype(np.int64)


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
