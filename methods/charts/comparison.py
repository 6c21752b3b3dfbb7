from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from methods.charts.base import ACCENT, INK, MUTED, NEUTRAL, SERIES, Figure, axis, figure, text
from methods.charts.risk_map import hover_lines
from methods.engines.numeric import Array, plain

LINEAR_RANKS = 10
MOST_LINES = 500
TOP_BAND = {"type": "rect", "layer": "below", "fillcolor": "#e8effc", "line": {"width": 0}}
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x", "star", "hexagon", "triangle-down", "pentagon")


def rank_heights(ranks: Any) -> Array:
    """The first ranks get a line's height each. Later ones are squeezed, so that 500 or 20,000 leave them the room."""
    beyond = np.maximum(np.asarray(ranks, dtype=float) - LINEAR_RANKS, 0)
    return (np.minimum(ranks, LINEAR_RANKS) + 1.5 * np.log1p(beyond / 1.5)).round(3)


def rank_axis(last: int, **options: Any) -> dict[str, Any]:
    later = (12, 15, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 20_000)
    ticks = [rank for rank in (*range(1, LINEAR_RANKS + 1), *later) if rank <= last]
    ends = [float(rank_heights(last)) + 0.5, 0.5]
    return axis("Rank", range=ends, tickvals=plain(rank_heights(ticks)), ticktext=list(map(str, ticks)), **options)


def bump_chart(titles: list[str], ranks: Array, leaders: Sequence[dict[str, Any]], top: int) -> Figure:
    """`ranks` is (rankings, rows) and `leaders` describes the rows to name. The others form a faint background.

    A named line starts from its label, left of the first ranking, so that tied rows' labels cannot overlap.
    Rows with the same ranks throughout share one line.
    """
    columns, count, last = list(range(len(titles))), ranks.shape[1], int(ranks.max())
    crowd = np.unique(ranks[:, np.linspace(0, count - 1, min(count, MOST_LINES)).astype(int)], axis=1)
    gaps = np.vstack([rank_heights(crowd), np.full(crowd.shape[1], np.nan)])
    background = {
        "x": [*columns, None] * crowd.shape[1],
        "y": plain(gaps.T.ravel()),
        "mode": "lines",
        "line": {"color": NEUTRAL, "width": 1 if count < 60 else 0.4},
        "opacity": 0.5 if count < 60 else 0.35,
        "hoverinfo": "skip",
    }
    last = max(last, len(leaders))
    alike = defaultdict(list)
    for place, row in enumerate(leaders, 1):
        alike[tuple(row["ranks"])].append(row | {"place": place})
    styled = list(zip(alike.values(), SERIES, SYMBOLS, strict=False))
    lines = [_named_line(rows, colour, symbol, titles) for rows, colour, symbol in styled]
    lead_ins = [_lead_in(row, colour) for rows, colour, _ in styled for row in rows]
    label = {"x": -0.5, "xanchor": "right", "xshift": -7, "showarrow": False}
    labels = [label | {"y": place, "text": text(row["code"], 10)} for place, row in enumerate(leaders, 1)]
    band = {"xref": "paper", "x0": 0, "x1": 1, "y0": 0.5, "y1": float(rank_heights(min(top, last) + 0.5))}
    return figure(
        [background, *lead_ins, *reversed(lines)],
        height=int(130 + 24 * rank_heights(last)),
        hovermode="closest",
        margin={"l": 20 + 8 * max(min(len(row["code"]), 10) for row in leaders), "r": 8, "t": 8, "b": 8},
        xaxis=axis(tickvals=columns, ticktext=titles, range=[-0.5, len(titles) - 0.7], side="top"),
        yaxis=rank_axis(last, side="right", showgrid=False),
        shapes=[TOP_BAND | band],
        annotations=labels,
    )


def _lead_in(row: dict[str, Any], colour: str) -> dict[str, Any]:
    return {
        "x": [-0.5, 0],
        "y": [row["place"], float(rank_heights(row["ranks"][0]))],
        "mode": "lines+markers",
        "line": {"color": colour, "width": 1, "dash": "dot"},
        "marker": {"size": [8, 0], "opacity": 1, "line": {"width": 0}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _named_line(rows: list[dict[str, Any]], colour: str, symbol: str, titles: list[str]) -> dict[str, Any]:
    ranks, who = rows[0]["ranks"], "<br>".join(hover_lines(rows))
    return {
        "x": list(range(len(titles))),
        "y": plain(rank_heights(ranks)),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 2.5},
        "marker": {"size": 9, "symbol": symbol},
        "hovertext": [f"<b>{title}: rank {rank:,}</b><br>{who}" for title, rank in zip(titles, ranks, strict=True)],
        "hoverinfo": "text",
    }


def agreement_chart(titles: list[str], values: list[list[float | None]], lowest: float = -1) -> Figure:
    """A square of figures that reach 1 at full agreement. An undefined one stays blank."""
    places = list(range(len(titles)))
    blues = [[0, "#f4f7fc"], [1, "#7ea6ec"]]
    cells = {
        "type": "heatmap",
        "z": values,
        "zmin": lowest,
        "zmax": 1,
        "colorscale": blues if lowest >= 0 else [[0, "#f0905f"], [0.5, "#fff"], [0.85, "#cfddf7"], blues[1]],
        "showscale": False,
        "texttemplate": "%{z:.2f}",
        "textfont": {"color": INK},
        "xgap": 2,
        "ygap": 2,
        "hoverongaps": False,
        "hovertext": [[f"{a} and {b}" for b in titles] for a in titles],
        "hovertemplate": "%{hovertext}: %{z:.3f}<extra></extra>",
    }
    ticks: dict[str, Any] = {"tickvals": places, "ticktext": titles, "showgrid": False, "showline": False}
    return figure(
        [cells],
        height=120 + max(30 * len(titles), 110),
        xaxis=axis(tickangle=-45, range=[-0.5, len(titles) - 0.5], **ticks),
        yaxis=axis(range=[len(titles) - 0.5, -0.5], **ticks),
    )


def srd_chart(titles: list[str], distances: list[float], chances: list[dict[str, Any]]) -> Figure:
    places = list(range(len(titles)))
    real = {
        "type": "bar",
        "name": "The ranking",
        "orientation": "h",
        "x": distances,
        "y": places,
        "marker": {"color": ACCENT},
        "hovertemplate": "SRD %{x:.3f}<extra></extra>",
    }
    whiskers = {
        "array": [chance["p95"] - chance["p50"] for chance in chances],
        "arrayminus": [chance["p50"] - chance["p5"] for chance in chances],
        "color": MUTED,
    }
    random = {
        "name": "At random: median, 5% to 95%",
        "mode": "markers",
        "x": [chance["p50"] for chance in chances],
        "y": places,
        "error_x": whiskers,
        "marker": {"color": INK, "symbol": "diamond", "size": 8},
        "hovertemplate": "At random: %{x:.3f}<extra></extra>",
    }
    return figure(
        [real, random],
        height=110 + 28 * len(titles),
        bargap=0.45,
        showlegend=True,
        xaxis=axis("Distance from the mean ranks", range=[0, 1.02]),
        yaxis=axis(tickvals=places, ticktext=[f"{title} " for title in titles], autorange="reversed", showgrid=False),
    )
