"""The study of PRISM's functions over the whole grid, as plain data."""

from typing import Any

import numpy as np

from methods.engines.grid_study import FUNCTIONS, SHORTER_SCALES, grid_study
from methods.engines.method import PRISM_PAPER
from methods.engines.numeric import plain
from methods.engines.prism import AGGREGATION

TITLES = {**AGGREGATION.choices, "rpn": "RPN"}
STATISTICS = {
    "count": "Combinations",
    "mean": "Mean",
    "standard_error": "Standard error of the mean",
    "mode": "Mode",
    "standard_deviation": "Standard deviation",
    "variance": "Variance",
    "coefficient_of_variation": "Coefficient of variation",
    "skewness": "Skewness",
    "kurtosis": "Excess kurtosis",
    "distinct": "Different values",
    "range": "Range",
    "minimum": "Minimum",
    "maximum": "Maximum",
    "p25": "25th percentile",
    "p50": "Median",
    "p75": "75th percentile",
}


def grid_figures() -> dict[str, Any]:
    study = grid_study()
    distributions = [np.unique(scores, return_counts=True) for scores in study.scores]
    matrices = ("spearman", "pairwise_srd", "srd", "srd_among_prism", "scale_spearman", "scale_srd")
    return {
        "source": PRISM_PAPER,
        "functions": list(FUNCTIONS),
        "statistics": study.statistics,
        "distributions": [{"values": plain(values), "counts": plain(counts)} for values, counts in distributions],
        "scales": [{"function": key, "steps": steps, "mapping": SHORTER_SCALES[steps]} for key, steps in study.scales],
        **{name: plain(getattr(study, name)) for name in matrices},
    }
