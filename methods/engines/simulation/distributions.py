"""Each rating as a discrete distribution, and a quick way to draw from many of them."""

from dataclasses import dataclass

import numpy as np

from ..matrix import Matrix
from ..numeric import TOLERANCE, Array, distinct_rows, divide, round_half_up
from ..panel import Ballots

SLOTS = 256


@dataclass(frozen=True, eq=False)
class Distributions:
    """One distribution for each row, as a flat list of outcomes sorted by row and then by value."""

    rows: Array
    values: Array
    chances: Array

    @classmethod
    def of(cls, rows: Array, values: Array, chances: Array) -> "Distributions":
        """Drops what cannot happen, and adds up a row's equal values."""
        possible = chances > 0
        levels, level = np.unique(values[possible], return_inverse=True)
        keys, outcome = np.unique(rows[possible] * len(levels) + level, return_inverse=True)
        return cls(keys // len(levels), levels[keys % len(levels)], np.bincount(outcome, chances[possible]))

    @property
    def sizes(self) -> Array:
        return np.bincount(self.rows)

    @property
    def starts(self) -> Array:
        sizes = self.sizes
        return np.cumsum(sizes) - sizes


def rating_distributions(matrix: Matrix, factor: int, spread: float) -> Distributions:
    """An agreed rating's own distribution, or a mixture of the experts' by their weights."""
    agreed, ballots = matrix.snapshot.agreed[:, factor, matrix.rows], Ballots.of(matrix.snapshot, factor)
    settled = np.flatnonzero(~np.isnan(agreed[1]))
    place = np.full(len(matrix.snapshot), -1)
    place[matrix.rows] = np.arange(len(matrix))
    voted, seats = np.nonzero((ballots.shares > 0) & (place[ballots.rows] >= 0)[:, None])
    rows = np.concatenate([settled, place[ballots.rows[voted]]])
    shares = np.concatenate([np.ones(len(settled)), ballots.shares[voted, seats]])
    triangles, which, _ = distinct_rows(np.hstack([agreed[:, settled], ballots.triangles[:, voted, seats]]))
    values, chances = _outcomes(triangles, matrix.factors[factor].steps, spread)
    mixed = chances[which] * shares[:, None]
    return Distributions.of(np.repeat(rows, values.shape[1]), values[which].ravel(), mixed.ravel())


def _outcomes(triangles: Array, steps: tuple[int, int], spread: float) -> tuple[Array, Array]:
    """Values and their chances, each (triangles, outcomes): a number's three, or a term's steps."""
    low, peak, high = triangles[:, :, None]
    first, last = np.clip(round_half_up(low), *steps), np.clip(round_half_up(high), *steps)
    offsets = np.arange(max(3, int((last - first).max()) + 1))
    top = np.clip(first + offsets + 0.5, low, high)
    rising = divide((top - low) ** 2, (high - low) * (peak - low))
    falling = 1 - divide((high - top) ** 2, (high - low) * (high - peak))
    up_to = np.where(first + offsets >= last, 1, np.where(top < peak, rising, falling))
    moves = np.pad([spread, 1 - 2 * spread, spread], (0, len(offsets) - 3))
    values = np.where(low == high, np.clip(peak, *steps) + (offsets - 1), first + offsets)
    return np.clip(values, *steps), np.where(low == high, moves, np.diff(up_to, prepend=0))


class Sampler:
    """Draws outcomes with one random byte each, by looking it up in a table of 256 slots per row.

    An outcome gets as many whole slots as its chance covers. The slots left over lead to a second, slower draw among
    the remainders, so the chances are exact. Three numbers with the default spread leave none over.
    """

    def __init__(self, distributions: Distributions) -> None:
        rows, scaled = distributions.rows, distributions.chances * SLOTS
        whole, each = np.floor(scaled + TOLERANCE).astype(np.intp), np.arange(len(rows), dtype=np.int32)
        self.firsts, self.lasts = distributions.starts, np.cumsum(distributions.sizes) - 1
        self.filled = np.bincount(rows, whole).astype(np.int16)[:, None]
        table = np.repeat(
            np.insert(each, self.lasts + 1, 0), np.insert(whole, self.lasts + 1, SLOTS - self.filled[:, 0])
        )
        # After the table, each outcome has one more slot, on which the second draw lands.
        self.outcome_of_slot, self.second = np.concatenate([table, each]), len(table)
        self.offsets = np.arange(0, len(table), SLOTS)[:, None]
        self.has_spare = bool((self.filled < SLOTS).any())
        self.remainders = np.concatenate([[0], np.cumsum(np.maximum(scaled - whole, 0))])

    def draw(self, rng: np.random.Generator, rows: slice, out: Array) -> Array:
        """Fills `out`, which is (rows, draws), with positions in `outcome_of_slot`."""
        words = rng.bit_generator.random_raw((out.size + 7) // 8).astype("<u8", copy=False)
        chance = words.view(np.uint8)[: out.size].reshape(out.shape)
        out[:] = chance
        out += self.offsets[rows]
        if self.has_spare:
            again = np.flatnonzero(chance >= self.filled[rows])
            row = again // out.shape[1]
            first, last = self.firsts[rows][row], self.lasts[rows][row]
            low, high = self.remainders[first], self.remainders[last + 1]
            found = np.searchsorted(self.remainders, low + (high - low) * rng.random(len(again)), side="right")
            out.ravel()[again] = self.second + np.clip(found - 1, first, last)
        return out
