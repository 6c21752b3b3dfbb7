"""Roy's descending and ascending distillations of a credibility matrix."""

import numpy as np

from .numeric import TOLERANCE, Array


def discrimination(credibility: Array | float) -> Array | float:
    return 0.3 - 0.15 * credibility


class Distillation:
    """`credibility` is among distinct rows, and `counts` says how many rows each stands for.

    A round's first cut is over all unranked rows, and it seldom moves from one round to the next. So its wins and its
    levels are kept up to date as rows leave, and a round costs far less than a pass over the matrix.
    """

    def __init__(self, credibility: Array, counts: Array) -> None:
        self.counts = counts.astype(float)
        self.sigma = credibility.copy()
        np.fill_diagonal(self.sigma, counts > 1)  # two equal rows are a pair, with a credibility of 1
        self.clearly = self.sigma - discrimination(self.sigma) > self.sigma.T + TOLERANCE

    def classes(self, descending: bool) -> Array:
        """Each row's class, numbered from 1 for the riskiest."""
        unranked = np.ones(len(self.counts), dtype=bool)
        classes, sign = np.zeros(len(unranked), dtype=np.intp), 1 if descending else -1
        top = below = _Largest(self.sigma, unranked, 0)
        while unranked.any():
            if not top.remains:
                top = _Largest(self.sigma, unranked, np.inf)
                below = _Largest(self.sigma, unranked, _cut(top.value))
                lead = _lead(self.sigma, self.clearly, _cut(top.value))
                quality = np.einsum("ij,j->i", lead, self.counts * unranked)
            rows = np.flatnonzero(unranked)
            rows = _best(rows, sign * quality[rows])
            if len(rows) > 1:
                if not below.remains:
                    below = _Largest(self.sigma, unranked, _cut(top.value))
                rows = self._refine(rows, below.value, sign)
            classes[rows] = classes.max() + 1
            for largest in (top, below):
                largest.remove(rows, unranked)
            unranked[rows] = False
            quality += self.counts[rows] @ lead[rows]
        return classes if descending else classes.max() + 1 - classes

    def _refine(self, rows: Array, level: float, sign: int) -> Array:
        """Lowers the cut among tied rows, until one is left or it reaches 0."""
        while len(rows) > 1 and level > TOLERANCE:
            among = (rows[:, None], rows)
            sigma, cut = self.sigma[among], _cut(level)
            level = sigma.max(where=sigma < cut, initial=0)
            rows = _best(rows, sign * (_lead(sigma, self.clearly[among], cut) @ self.counts[rows]))
        return rows


def _cut(level: float) -> float:
    """To exceed the next level, the largest credibility below λ − s(λ) or else 0, is to reach this."""
    return max(float(level - discrimination(level)) - TOLERANCE, TOLERANCE)


def _lead(sigma: Array, clearly: Array, cut: float) -> Array:
    """1 where the row beats the column, -1 where it loses."""
    beats = (clearly & (sigma >= cut)).view(np.int8)
    return beats - beats.T


def _best(rows: Array, quality: Array) -> Array:
    return rows[quality == quality.max()]


class _Largest:
    """The largest credibility under a bound among the unranked rows, or 0, and whether a pair with it remains."""

    def __init__(self, sigma: Array, unranked: Array, bound: float) -> None:
        eligible = (sigma < bound) & unranked & unranked[:, None]
        self.value = float((sigma * eligible).max())
        self.pairs = eligible & (sigma == self.value)
        self.remains = int(np.count_nonzero(self.pairs))

    def remove(self, rows: Array, unranked: Array) -> None:
        leaving = self.pairs[rows] & unranked
        arriving = self.pairs[:, rows].T & unranked
        self.remains -= int(np.count_nonzero(leaving) + np.count_nonzero(arriving) - np.count_nonzero(leaving[:, rows]))
