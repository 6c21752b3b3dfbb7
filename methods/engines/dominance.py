"""The dominance check: a row at least as risky on every factor, and riskier on one, should never rank lower."""

from dataclasses import dataclass

import numpy as np

from .numeric import Array, competition_ranks

BLOCK = 1024
_BITS = np.packbits(np.eye(BLOCK, dtype=bool), axis=1).view(np.uint64)


@dataclass(frozen=True)
class Dominance:
    """Of the `pairs` in which one row dominates the other, `violations` are ranked the wrong way round.

    `examples` holds (riskier, milder) positions: the rows that are passed most often, each with the highest ranked
    of the milder rows that pass it.
    """

    pairs: int
    violations: int
    examples: list[tuple[int, int]]


def check_dominance(risk: Array, ranks: Array, examples: int = 5) -> Dominance:
    """`risk` is (factors, rows), higher being riskier. Every pair is checked, as bits, a block of rows at a time."""
    # As ranks, ratings within the tolerance are equal, and "riskier on one" becomes a smaller sum.
    places = competition_ranks(risk)
    sums = competition_ranks(-places.sum(axis=0).astype(float))
    pairs, passed = 0, np.zeros(len(ranks), dtype=np.int64)
    for start in range(0, len(ranks), BLOCK):
        block = slice(start, start + BLOCK)
        milder = _at_most(len(ranks) + 1 - sums[block], len(ranks) - sums)
        for place in len(ranks) - places:
            milder &= _at_most(place[block], place)
        pairs += int(np.bitwise_count(milder).sum())
        passed += np.bitwise_count(milder & _at_most(ranks[block], ranks - 1)).sum(axis=1, dtype=np.int64)
    found = []
    for row in np.lexsort((ranks, -passed))[: min(examples, np.count_nonzero(passed))].tolist():
        dominated = np.flatnonzero((places >= places[:, [row]]).all(axis=0) & (sums > sums[row]))
        found.append((row, int(dominated[ranks[dominated].argmin()])))
    return Dominance(pairs, int(passed.sum()), found)


def _at_most(keys: Array, bounds: Array) -> Array:
    """For each bound, the set of the block's keys that do not exceed it. Both are small whole numbers, 0 or more."""
    lowest = np.zeros((len(keys) + 1, _BITS.shape[1]), dtype=np.uint64)
    np.bitwise_or.accumulate(_BITS[np.argsort(keys)], out=lowest[1:])
    return lowest.take(np.bincount(keys, minlength=bounds.max() + 1).cumsum()[bounds], axis=0)
