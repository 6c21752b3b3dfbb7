"""How well a panel agrees, and who rates apart from it. Ratings come as (experts, cells), NaN where none is given."""

from dataclasses import dataclass

import numpy as np

from .numeric import Array, competition_ranks, exceeds, mid_ranks

SIGNIFICANCE = 0.05
LEAST_LEAN = 0.5


@dataclass(frozen=True)
class Concordance:
    """Kendall's W over so many experts and rows, and the chance of as much agreement among random orders."""

    w: float
    p: float
    experts: int
    rows: int


@dataclass(frozen=True)
class Leaning:
    """An expert's mean distance from the panel's median, over the cells that someone else rated too."""

    offset: float
    above: int
    below: int
    cells: int
    consistent: bool


def concordance(ratings: Array) -> Concordance | None:
    """With the correction for ties. None where there is no order to compare.

    W needs a full table. An expert who rated under half as many rows as the busiest is left out, and then every row
    that one of the others skipped.
    """
    from scipy.stats import chi2

    given = ~np.isnan(ratings)
    counts = given.sum(axis=1)
    kept = 2 * counts >= counts.max(initial=0)
    table = ratings[kept][:, given[kept].all(axis=0)]
    experts, rows = table.shape
    if experts < 2 or rows < 2:
        return None
    centred = mid_ranks(competition_ranks(table)) - (rows + 1) / 2
    if not centred.any():
        return None
    w = float((centred.sum(axis=0) ** 2).sum() / (experts * (centred**2).sum()))
    return Concordance(w, float(chi2.sf(experts * (rows - 1) * w, rows - 1)), experts, rows)


def leanings(ratings: Array) -> list[Leaning]:
    """A lean is consistent if it is half a step or more, and a sign test does not put it down to chance."""
    shared = ratings[:, (~np.isnan(ratings)).sum(axis=0) > 1]
    # One outlier would drag a mean along, and make everyone else seem to lean the other way.
    offsets = shared - np.nanmedian(shared, axis=0) if shared.size else shared
    return [_leaning(own[~np.isnan(own)]) for own in offsets]


def _leaning(offsets: Array) -> Leaning:
    from scipy.stats import binomtest

    offset = float(offsets.mean()) if len(offsets) else 0.0
    above, below = int(exceeds(offsets, 0).sum()), int(exceeds(0, offsets).sum())
    one_way = abs(offset) >= LEAST_LEAN and (above - below) * offset > 0
    consistent = one_way and binomtest(above, above + below).pvalue < SIGNIFICANCE
    return Leaning(offset, above, below, len(offsets), bool(consistent))
