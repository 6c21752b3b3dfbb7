"""The three partial risk maps: their cells as plain data, and a figure of each.

A figure's axes are in ratings, so a caller can append traces of its own at exact positions.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from methods.charts.base import INK, RISK, Figure, axis, figure, text
from methods.engines import Factor
from methods.engines.numeric import Array, plain, reaches, round_half_up
from methods.engines.prism import AGGREGATIONS, MAPS

MOST_CELLS = 12
HOVER_ROWS = 5
BELOW, HIDDEN = "#46556b", "#7a1f5c"


@dataclass(frozen=True)
class Side:
    """A factor as one side of a map. On a long scale a cell spans several steps, and is known by its first."""

    factor: Factor

    @property
    def steps(self) -> Array:
        return np.arange(self.factor.steps[0], self.factor.steps[1] + 1)

    @property
    def span(self) -> int:
        return 1 if len(self.steps) <= MOST_CELLS else math.ceil(len(self.steps) / 10)

    @cached_property
    def cells(self) -> dict[int, tuple[float, str]]:
        """Each cell's middle and label, by its first step."""
        ends = [(first, min(first + self.span - 1, self.factor.steps[1])) for first in plain(self.steps[:: self.span])]
        return {first: ((first + last) / 2, f"{first}–{last}" if last > first else str(first)) for first, last in ends}

    @property
    def edges(self) -> list[float]:
        return [first - 0.5 for first in self.cells] + [self.factor.steps[1] + 0.5]

    def cells_of(self, rows: Sequence[Mapping[str, Any]]) -> list[int]:
        low, high = self.factor.steps
        nearest = round_half_up(np.array([row["ratings"][self.factor.key] for row in rows], dtype=float))
        return plain(low + (nearest.clip(low, high) - low) // self.span * self.span)


@dataclass(frozen=True)
class Cell:
    """`over` and `hidden` count the rows whose own, exact ratings reach the threshold in this map."""

    key: str
    label: str
    x: int
    y: int
    rows: list[dict[str, Any]]
    over: int
    hidden: int


@dataclass(frozen=True)
class PartialMap:
    key: str
    x: Side
    y: Side
    aggregation: str
    threshold: float
    rows: list[dict[str, Any]]

    @property
    def title(self) -> str:
        return "–".join(self.key)

    @property
    def name(self) -> str:
        return f"{self.x.factor.name} and {self.y.factor.name}"

    @cached_property
    def cells(self) -> list[Cell]:
        """Those that hold a row, riskiest first."""
        grouped = defaultdict[tuple[int, int], list[tuple[dict[str, Any], bool]]](list)
        over = reaches(np.array([row["details"][self.key.lower()] for row in self.rows]), self.threshold).tolist()
        places = zip(self.x.cells_of(self.rows), self.y.cells_of(self.rows), strict=True)
        for place, row, reached in zip(places, self.rows, over, strict=True):
            grouped[place].append((row, reached))
        return [
            Cell(
                key=f"{self.key}-{x}-{y}",
                label=f"{self.key[0]} {self.x.cells[x][1]}, {self.key[1]} {self.y.cells[y][1]}",
                x=x,
                y=y,
                rows=[row for row, _ in grouped[x, y]],
                over=sum(reached for _, reached in grouped[x, y]),
                hidden=sum(reached and row["details"]["hidden"] for row, reached in grouped[x, y]),
            )
            for x, y in sorted(grouped, key=lambda place: (self.risk(*place), place), reverse=True)
        ]

    @property
    def over(self) -> int:
        return sum(cell.over for cell in self.cells)

    def risk(self, x: Any, y: Any) -> Any:
        return AGGREGATIONS[self.aggregation](x, y)

    def frontier(self) -> list[tuple[float, float]]:
        """The corners of the staircase under the whole steps that reach the threshold. Empty if none does."""
        corners = []
        for x in self.x.steps.tolist():
            reached = self.y.steps[reaches(self.risk(x, self.y.steps), self.threshold)].tolist()
            if reached:
                corners += [(x - 0.5, reached[0] - 0.5), (x + 0.5, reached[0] - 0.5)]
        return [(corners[0][0], self.y.edges[-1]), *corners] if corners else []


def partial_maps(factors: Sequence[Factor], result: Mapping[str, Any]) -> list[PartialMap]:
    """O–S, O–D and D–S, from a snapshot's factors and the JSON of a PRISM result on it."""
    sides, params = {factor.key: Side(factor) for factor in factors}, result["params"]
    return [
        PartialMap(key, sides[key[0]], sides[key[1]], params["aggregation"], params["threshold"], result["rows"])
        for key in MAPS
    ]


def map_chart(partial: PartialMap) -> Figure:
    """The last trace has a marker for each cell that holds rows, with the cell's key as its `customdata`."""
    return figure(
        [_ground(partial), *_threshold(partial), _counts(partial)],
        height=350,
        hovermode="closest",
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
        xaxis=_axis(partial.x),
        yaxis=_axis(partial.y),
    )


def _axis(side: Side) -> dict[str, Any]:
    middles, labels = zip(*side.cells.values(), strict=True)
    title, edges = f"{text(side.factor.name, 30)} ({side.factor.key})", side.edges
    return axis(title, range=[edges[0], edges[-1]], tickvals=list(middles), ticktext=list(labels), showgrid=False)


def _ground(partial: PartialMap) -> dict[str, Any]:
    x, y = (np.array([middle for middle, _ in side.cells.values()]) for side in (partial.x, partial.y))
    return {
        "type": "heatmap",
        "x": partial.x.edges,
        "y": partial.y.edges,
        "z": plain(partial.risk(x, y[:, None])),
        "colorscale": [[0, "#f3f6fa"], [1, "#dfe6ef"]],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hoverinfo": "skip",
    }


def _threshold(partial: PartialMap) -> list[dict[str, Any]]:
    corners = partial.frontier()
    if not corners:
        return []
    x, y = map(list, zip(*corners, strict=True))
    line = {"mode": "lines", "hoverinfo": "skip"}
    area = {"x": [*x, x[-1]], "y": [*y, y[0]], "fill": "toself", "fillcolor": "rgba(255,130,50,0.2)"}
    return [
        line | area | {"line": {"width": 0}},
        line | {"name": "Threshold", "x": x, "y": y, "line": {"color": RISK["H"], "width": 2}},
    ]


def _counts(partial: PartialMap) -> dict[str, Any]:
    cells = partial.cells
    return {
        "name": "Failure modes",
        "mode": "markers+text",
        "x": [partial.x.cells[cell.x][0] for cell in cells],
        "y": [partial.y.cells[cell.y][0] for cell in cells],
        "text": [str(len(cell.rows)) for cell in cells],
        "textfont": {
            "color": ["#fff" if cell.over else INK for cell in cells],
            "size": [11 if len(cell.rows) < 100 else 9 for cell in cells],
        },
        "marker": {
            "size": 21,
            "symbol": ["diamond" if cell.hidden else "square" if cell.over else "circle" for cell in cells],
            "color": [HIDDEN if cell.hidden else RISK["H"] if cell.over else "#fff" for cell in cells],
            "line": {"color": BELOW, "width": [0 if cell.over else 1 for cell in cells]},
        },
        "cliponaxis": False,
        "customdata": [cell.key for cell in cells],
        "hovertext": [_hover(cell) for cell in cells],
        "hoverinfo": "text",
    }


def _hover(cell: Cell) -> str:
    heading = f"<b>{cell.label}</b>: {cell.over:,} of {len(cell.rows):,} at or over the threshold"
    return "<br>".join([heading + (f", {cell.hidden:,} hidden" if cell.hidden else ""), *hover_lines(cell.rows)])


def hover_lines(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """The first few rows by code and name, and how many more there are."""
    lines = [f"{text(row['code'], 20)} {text(row['name'], 40)}" for row in rows[:HOVER_ROWS]]
    return lines + [f"and {len(rows) - HOVER_ROWS:,} more"] * (len(rows) > HOVER_ROWS)
