"""The partial risk maps with the ratings' uncertainty on them.

Ratings are drawn independently, so a cell's chance is the product of two: it is exact, and needs no draws.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analyses.templatetags.workbench import percent
from methods import engines
from methods.charts.base import INK, Figure, text
from methods.charts.risk_map import PartialMap, Side, map_chart, partial_maps
from methods.engines.numeric import Array, plain, reaches
from methods.engines.problem import Problem
from methods.engines.simulation.distributions import Distributions, rating_distributions

SHADES = [[0, "rgba(31,86,195,0)"], [0.15, "rgba(31,86,195,0.2)"], [1, "rgba(31,86,195,0.6)"]]


@dataclass(frozen=True)
class UncertainMap:
    """`row` is the position of the one row to show, or None for all of them."""

    partial: PartialMap
    across: Distributions
    up: Distributions
    row: int | None

    @cached_property
    def expected(self) -> Array:
        """How many of the shown rows land in each cell in an average draw, (cells up, cells across)."""
        rows = slice(None) if self.row is None else [self.row]
        return _by_cell(self.up, self.partial.y)[rows].T @ _by_cell(self.across, self.partial.x)[rows]

    @property
    def chance_over(self) -> float:
        """That the one row reaches the threshold in this map."""
        across, up = self.across.rows == self.row, self.up.rows == self.row
        risks = self.partial.risk(self.across.values[across][:, None], self.up.values[up])
        return float(self.across.chances[across] @ reaches(risks, self.partial.threshold) @ self.up.chances[up])

    @property
    def columns(self) -> list[str]:
        return [label for _, label in self.partial.x.cells.values()]

    @property
    def lines(self) -> list[tuple[str, list[float]]]:
        """The table behind the figure, with the highest rating on top."""
        return list(zip((label for _, label in self.partial.y.cells.values()), plain(self.expected), strict=True))[::-1]

    @cached_property
    def figure(self) -> Figure:
        chart = map_chart(self.partial)
        *background, counts = chart["data"]
        hover = "%{z:.2f} failure modes on average" if self.row is None else "%{z:.1%} of draws"
        shade = {
            "type": "heatmap",
            "x": self.partial.x.edges,
            "y": self.partial.y.edges,
            "z": plain(self.expected),
            "zmin": 0,
            "colorscale": SHADES,
            "showscale": False,
            "xgap": 2,
            "ygap": 2,
            "hovertemplate": f"{hover}<extra></extra>",
        }
        if self.row is None:
            counts["marker"]["size"] = 16
            counts["textfont"]["size"] = 9
        chart["data"] = [*background, shade, counts if self.row is None else self._chances()]
        return chart

    def _chances(self) -> dict[str, Any]:
        up, across = np.nonzero(self.expected >= 0.005)
        x, y = ([middle for middle, _ in side.cells.values()] for side in (self.partial.x, self.partial.y))
        return {
            "mode": "text",
            "x": [x[at] for at in across],
            "y": [y[at] for at in up],
            "text": [text(percent(chance)) for chance in plain(self.expected[up, across])],
            "textfont": {"size": 10, "color": INK},
            "hoverinfo": "skip",
        }


def uncertain_maps(snapshot: engines.Snapshot, result: Mapping[str, Any], code: str | None) -> list[UncertainMap]:
    """For any method's simulated result; none where PRISM does not suit the ratings. `code` picks one row."""
    params = result["params"]
    if result["method"] != "prism":
        params = {name: params[name] for name in ("panel", "mamdani_labels") if name in params}
    try:
        if engines.is_heavy(snapshot, "prism", params):
            return []
        problem = Problem.of(snapshot, engines.METHODS["prism"], params)
    except engines.NotApplicable:
        return []
    matrix, spread = problem.matrix, result["simulation"]["spread"]
    prism = result if result["method"] == "prism" else engines.Result.of(problem).to_json()
    ratings = {key: rating_distributions(matrix, at, spread) for at, key in enumerate(matrix.keys)}
    row = None if code is None else matrix.codes(np.arange(len(matrix))).index(code)
    return [
        UncertainMap(partial, ratings[partial.x.factor.key], ratings[partial.y.factor.key], row)
        for partial in partial_maps(snapshot.factors, prism)
    ]


def _by_cell(ratings: Distributions, side: Side) -> Array:
    """Each row's chance of each cell along one side."""
    values, which = np.unique(ratings.values, return_inverse=True)
    cells = np.searchsorted(list(side.cells), side.cells_of([{"ratings": {side.factor.key: v}} for v in values]))
    chances = np.zeros((len(ratings.sizes), len(side.cells)))
    np.add.at(chances, (ratings.rows, cells[which]), ratings.chances)
    return chances
