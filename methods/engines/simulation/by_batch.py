"""The way that suits every method: draw all the ratings, and score many draws at once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..numeric import Array, competition_ranks, reaches
from ..problem import Problem
from .distributions import Distributions, Sampler
from .tally import CELLS, RankBins, Tally

BATCH = 32_768


class ByBatch:
    def __init__(self, problem: Problem, ratings: Sequence[Distributions], uncertainty: str, seconds: float) -> None:
        """`seconds` is the time that scoring one draw takes."""
        self.problem, self.ratings, self.uncertainty = problem, ratings, uncertainty
        self.seconds_per_draw = seconds + len(problem.matrix) * 1.5e-7

    def run(self, chunk: int, draws: int, rng: np.random.Generator, bins: RankBins) -> Tally:
        method, params, matrix = self.problem.method, self.problem.params, self.problem.matrix
        rows, samplers = len(matrix), [Sampler(rating) for rating in self.ratings]
        width = int(np.clip(CELLS // rows, 128, 8192))
        tally, sums = Tally.empty(chunk, rows, bins.count, width), np.zeros(rows)
        # Bins are even in log(1 + score): nearly even from 0 to 1, and fine where products and levels are small.
        stretch, offsets = width / np.log1p(float(method.ceiling(matrix))), np.arange(rows) * width
        batch = max(1, BATCH // rows)
        for start in range(0, draws, batch):
            count = min(batch, draws - start)
            slots = np.empty((rows, count), dtype=np.intp)
            columns = [
                rating.values.take(sampler.outcome_of_slot.take(sampler.draw(rng, slice(None), slots)).T)
                for rating, sampler in zip(self.ratings, samplers, strict=True)
            ]
            weights = drawn_weights(matrix.weights[:, 0], self.uncertainty, count, rng)
            scored = method.score(replace(matrix.with_ratings(np.array(columns)), weights=weights), params)
            tally.count_ranks(slice(None), np.ascontiguousarray(method.ranks(scored).T), bins)
            cells = (np.minimum(np.log1p(scored.scores) * stretch, width - 1).astype(np.intp) + offsets).ravel()
            np.add.at(tally.score_counts.reshape(-1), cells, 1)
            np.maximum.at(tally.score_peaks.reshape(-1), cells, scored.scores.ravel())
            sums += scored.scores.sum(axis=0)
            if "threshold" in params:
                tally.over_threshold += reaches(scored.scores, params["threshold"]).sum(axis=0)
        tally.keep_sums(sums)
        return tally


def drawn_weights(weights: Array, uncertainty: str, draws: int, rng: np.random.Generator) -> Array:
    """(factors, draws, 1). Under `order`, factors of equal weight come in either order."""
    if uncertainty == "none":
        return weights[:, None, None]
    drawn = rng.dirichlet(np.ones(len(weights)), draws)
    if uncertainty == "order":
        heaviest_first = np.argsort(competition_ranks(weights) + rng.random(drawn.shape), axis=1)
        np.put_along_axis(drawn, heaviest_first, -np.sort(-drawn, axis=1), axis=1)
    return drawn.T[:, :, None]
