"""PRISM's three functions and RPN over every combination of ratings (Bognár and Hegedűs 2022, Tables 1 to 4)."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .comparison import mean_ranks, spearman, srd
from .numeric import Array, competition_ranks, mid_ranks
from .prism import AGGREGATIONS, prism_numbers

# What steps 1 to 10 become on a shorter scale, which the paper does not say. Each goes to the nearest new step, except
# that on six steps a 9 goes up: of all 126 ways to merge ten steps into six, only that one gives the paper's Table 4.
SHORTER_SCALES = {
    10: (1, 2, 3, 4, 5, 6, 7, 8, 9, 10),
    6: (1, 2, 2, 3, 3, 4, 4, 5, 6, 6),
    5: (1, 1, 2, 2, 3, 3, 4, 4, 5, 5),
    4: (1, 1, 2, 2, 2, 3, 3, 3, 4, 4),
}
FUNCTIONS = (*AGGREGATIONS, "rpn")


@dataclass(frozen=True, eq=False)
class GridStudy:
    """`scores`, `spearman`, `pairwise_srd` and `srd` follow `FUNCTIONS`; the `scale_` figures follow `scales`."""

    scores: Array
    statistics: list[dict[str, float]]
    spearman: Array
    pairwise_srd: Array
    srd: Array
    srd_among_prism: Array
    scales: list[tuple[str, int]]
    scale_spearman: Array
    scale_srd: Array


@cache
def grid_study() -> GridStudy:
    """Rankings go by score alone, as the paper's do: PRISM's tie-break plays no part."""
    grid = np.indices((10, 10, 10)).reshape(3, -1) + 1
    scores = np.array([*(_prism(grid, name, 10) for name in AGGREGATIONS), grid.prod(axis=0)])
    ranks = competition_ranks(scores)
    # The paper adds the sum and the sum of squares, so that three kindred functions do not outvote RPN.
    others = competition_ranks(np.array([grid.sum(axis=0), (grid**2).sum(axis=0)]))
    reference, own = mean_ranks(np.vstack([ranks, others])), ranks[: len(AGGREGATIONS)]
    scales = [(name, length) for name in AGGREGATIONS for length in SHORTER_SCALES]
    shortened = competition_ranks(np.array([_prism(grid, name, length) for name, length in scales]))
    return GridStudy(
        scores=scores,
        statistics=[_describe(values) for values in scores],
        spearman=spearman(ranks),
        pairwise_srd=np.array([srd(ranks, ranking) for ranking in mid_ranks(ranks)]),
        srd=srd(ranks, reference),
        srd_among_prism=srd(own, mean_ranks(own)),
        scales=scales,
        scale_spearman=spearman(shortened),
        scale_srd=srd(shortened, reference),
    )


def _prism(grid: Array, aggregation: str, length: int) -> Array:
    s, o, d = np.array(SHORTER_SCALES[length])[grid - 1]
    return prism_numbers(s, o, d, aggregation)


def _describe(values: Array) -> dict[str, float]:
    """Sample statistics, with skewness and excess kurtosis corrected for bias, as the paper's are."""
    n, mean, deviation = len(values), values.mean(), values.std(ddof=1)
    z = (values - mean) / deviation
    distinct, counts = np.unique(values, return_counts=True)
    figures = {
        "count": n,
        "mean": mean,
        "standard_error": deviation / np.sqrt(n),
        "mode": distinct[counts.argmax()],
        "standard_deviation": deviation,
        "variance": deviation**2,
        "coefficient_of_variation": deviation / mean,
        "skewness": n / (n - 1) / (n - 2) * (z**3).sum(),
        "kurtosis": (n * (n + 1) / (n - 1) * (z**4).sum() - 3 * (n - 1) ** 2) / (n - 2) / (n - 3),
        "distinct": len(distinct),
        "range": np.ptp(values),
        "minimum": values.min(),
        "maximum": values.max(),
        **{f"p{share}": np.percentile(values, share, method="inverted_cdf") for share in (25, 50, 75)},
    }
    return {name: float(value) for name, value in figures.items()}
