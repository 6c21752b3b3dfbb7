"""How far rankings of the same rows agree. `ranks` is (rankings, rows), with 1 the riskiest and ties as 1, 2, 2, 4."""

from dataclasses import dataclass
from itertools import combinations_with_replacement, permutations

import numpy as np

from .numeric import Array, competition_ranks, divide, mid_ranks, reaches

MOST_ROWS_ENUMERATED = 7
SHUFFLED_RANKS = 2_000_000


def rerank(ranks: Array) -> Array:
    """The same order, counted among these rows alone."""
    return competition_ranks(-ranks.astype(float))


def mean_ranks(ranks: Array) -> Array:
    return _mid(ranks).mean(axis=0)


def spearman(ranks: Array) -> Array:
    """Rho for each pair of rankings; NaN where one of them ties every row."""
    centred = _mid(ranks) - (ranks.shape[1] + 1) / 2
    return _normalised(centred @ centred.T)


def kendall(ranks: Array) -> Array:
    """Tau-b for each pair of rankings; NaN where one of them ties every row."""
    balance = np.zeros((len(ranks), len(ranks)))
    for i, j in combinations_with_replacement(range(len(ranks)), 2):
        balance[i, j] = balance[j, i] = _concordant_less_discordant(ranks[i], ranks[j])
    return _normalised(balance)


def top_overlap(ranks: Array, top: int) -> Array:
    """For each pair, the rows that both put in the top over the size of the larger top, which ties can lengthen."""
    inside = (ranks <= top).astype(float)
    sizes = inside.sum(axis=1)
    return divide(inside @ inside.T, np.maximum.outer(sizes, sizes), np.nan)


def ties(ranks: Array) -> dict[str, int]:
    """Of one ranking: its different ranks, the rows that share theirs, and the most rows on one rank."""
    sizes = np.unique(ranks, return_counts=True)[1]
    return {"distinct": len(sizes), "tied_rows": int(sizes[sizes > 1].sum()), "largest": int(sizes.max(initial=0))}


def srd(ranks: Array, reference: Array) -> Array:
    """The sum of ranking differences from the reference's mean ranks, over its maximum; NaN under two rows."""
    return _scaled_distance(_mid(ranks), reference)


@dataclass(frozen=True)
class Chance:
    """The SRD of a ranking's own ranks dealt to the rows at random, and how often that is as small as the real one."""

    p5: float
    p50: float
    p95: float
    share_as_close: float
    shuffles: int
    exact: bool


def srd_by_chance(ranks: Array, reference: Array) -> list[Chance]:
    """For two rows or more. Each ranking keeps its ties: one that ties many rows is nearer any reference by luck."""
    order = np.lexsort(ranks)  # so that the worksheet's row order changes nothing
    own, target = _mid(ranks)[:, order], reference[order]
    exact = len(target) <= MOST_ROWS_ENUMERATED
    if exact:
        shuffled = np.array(list(permutations(target)))
    else:
        count = int(np.clip(SHUFFLED_RANKS // len(target), 200, 10_000))
        shuffled = np.random.default_rng(0).permuted(np.tile(target, (count, 1)), axis=1)
    # A sample counts the real ranking among its draws, so that it never claims a chance of 0.
    itself, chances = int(not exact), []
    for ranking in own:
        distances = _scaled_distance(shuffled, ranking)
        as_close = int(reaches(_scaled_distance(ranking, target), distances).sum())
        p5, p50, p95 = np.percentile(distances, (5, 50, 95), method="inverted_cdf").tolist()
        chances.append(Chance(p5, p50, p95, (as_close + itself) / (len(shuffled) + itself), len(shuffled), exact))
    return chances


def _mid(ranks: Array) -> Array:
    return mid_ranks(ranks) if ranks.size else ranks.astype(float)


def _scaled_distance(a: Array, b: Array) -> Array:
    return divide(np.abs(a - b).sum(axis=-1), a.shape[-1] ** 2 // 2, np.nan)


def _normalised(products: Array) -> Array:
    own = np.diag(products)
    return divide(products, np.sqrt(np.outer(own, own)), np.nan).clip(-1, 1)


def _concordant_less_discordant(a: Array, b: Array) -> int:
    joint = a * (len(a) + 1) + b
    untied = len(a) * (len(a) - 1) // 2 - _tied_pairs(a) - _tied_pairs(b) + _tied_pairs(joint)
    return untied - 2 * _inversions(np.sort(joint) % (len(a) + 1))


def _tied_pairs(values: Array) -> int:
    sizes = np.unique(values, return_counts=True)[1]
    return int((sizes * (sizes - 1) // 2).sum())


def _inversions(values: Array) -> int:
    """The pairs that are out of order, each counted at the highest bit in which its two values differ."""
    highest, count = int(values.max(initial=0)), 0
    values = values.astype(np.min_scalar_type(highest))  # NumPy sorts short integers in linear time
    for bit in range(highest.bit_length()):
        grouped = values[np.argsort(values >> bit >> 1, kind="stable")] >> bit
        ones, group = grouped & 1, grouped >> 1
        ones_before = np.cumsum(ones, dtype=np.int64) - ones
        starts = np.concatenate([[True], group[1:] != group[:-1]])
        count += int((ones_before - np.maximum.accumulate(ones_before * starts))[ones == 0].sum())
    return count
