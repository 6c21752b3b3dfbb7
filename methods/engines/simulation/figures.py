"""From a tally to the figures that a result shows."""

from typing import Any

import numpy as np

from ..numeric import Array, plain
from .tally import UNIT, RankBins, Tally

SHOWN_ROWS = 50
SHOWN_RANKS = 30


def row_figures(tally: Tally, bins: RankBins, draws: int, top: int, has_threshold: bool) -> dict[str, Array]:
    rows = np.arange(len(tally.rank_sums))
    scores, ranks = tally.score_counts.cumsum(axis=1), tally.rank_counts.cumsum(axis=1)

    def bin_of(cumulative: Array, percent: int) -> Array:
        """The first bin whose cumulative share reaches the percentage."""
        return (cumulative >= (percent * draws + 99) // 100).argmax(axis=1)

    p_top = ranks[:, bins.of_rank[min(top, len(rows))]] / draws
    return {
        "mean": np.array([total / (draws * UNIT) for total in tally.score_sums]),
        **{f"p{percent}": tally.score_peaks[rows, bin_of(scores, percent)] for percent in (5, 50, 95)},
        "p_over_threshold": tally.over_threshold / draws if has_threshold else np.full(len(rows), np.nan),
        "p_first": ranks[:, 0] / draws,
        "p_top": p_top,
        "p_top_se": np.sqrt(p_top * (1 - p_top) / draws),
        "rank_mean": tally.rank_sums / draws,
        # Where ranks share a bin, the interval takes its outer edges.
        "rank_p5": bins.edges[bin_of(ranks, 5)],
        "rank_p95": bins.edges[bin_of(ranks, 95) + 1] - 1,
    }


def acceptability(tally: Tally, codes: list[str], draws: int) -> dict[str, Any]:
    """For the rows with the best mean ranks, the share of draws at each of the first ranks, and `beyond` them."""
    shown = np.argsort(tally.rank_sums, kind="stable")[:SHOWN_ROWS]
    counts = tally.rank_counts[shown, :SHOWN_RANKS]
    return {
        "codes": [codes[row] for row in shown],
        "ranks": list(range(1, counts.shape[1] + 1)),
        "shares": plain(counts / draws),
        "beyond": plain((draws - counts.sum(axis=1)) / draws),
    }
