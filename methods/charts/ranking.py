from collections import Counter
from typing import Any

from methods.charts.base import INK, RISK, Figure, axis, figure, text
from methods.engines import Method
from methods.engines.parameters import LABELS

BARS = 15
BAR: Figure = {"type": "bar", "orientation": "h", "textposition": "outside", "cliponaxis": False}
DOT: Figure = {"mode": "markers", "marker": {"size": 12}}


def score_chart(method: Method, rows: list[dict[str, Any]], threshold: float | None = None) -> Figure:
    """The first rows' scores, riskier to the right. A row's position is its place, so equal labels cannot merge."""
    if "priority" in rows[0]["details"]:
        return _priority_chart(rows)
    shown = rows[:BARS]
    # Where lower is riskier, the longest bar would belong to the safest row.
    marks = (BAR if method.higher_is_riskier else DOT) | {
        "y": list(range(len(shown))),
        "x": [row["score"] for row in shown],
        "text": [f"{row['score']:.4g}" if row["score"] < 1000 else f"{row['score']:,.0f}" for row in shown],
        "hovertext": [f"{row['rank']}. {text(row['code'])} {text(row['name'])}" for row in shown],
        "hoverinfo": "text",
    }
    codes = [text(row["code"], 14) + " " for row in shown]
    if method.higher_is_riskier:
        scores = axis(f"{method.score_name} (higher is riskier)", rangemode="tozero")
    else:
        scores = axis(f"{method.score_name} (lower is riskier)", autorange="reversed")
    chart = figure(
        [marks],
        height=70 + 24 * len(shown),
        bargap=0.3,
        margin={"l": 8, "r": 44, "t": 18, "b": 8},
        xaxis=scores,
        yaxis=axis(tickvals=marks["y"], ticktext=codes, autorange="reversed", showgrid=not method.higher_is_riskier),
    )
    if threshold is not None:
        label = {"x": threshold, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
        chart["layout"]["shapes"] = [_upright_line(threshold, RISK["H"])]
        chart["layout"]["annotations"] = [{"text": f"Threshold {threshold:g}", **label}]
    return chart


def _priority_chart(rows: list[dict[str, Any]]) -> Figure:
    counts = Counter(row["details"]["priority"] for row in rows)
    bars = BAR | {
        "y": [f"{LABELS[key]} " for key in RISK],
        "x": [counts[key] for key in RISK],
        "text": [f"{counts[key]:,}" for key in RISK],
        "hoverinfo": "skip",
        "marker": {"color": list(RISK.values())},
    }
    return figure(
        [bars],
        height=150,
        margin={"l": 8, "r": 44, "t": 8, "b": 8},
        xaxis=axis("Failure modes", showticklabels=False, showgrid=False),
        yaxis=axis(autorange="reversed", showgrid=False),
    )


def membership_chart(plot: dict[str, Any]) -> Figure:
    styles = zip(plot["curves"], ("L", "M", "H"), ("dot", "dash", "solid"), strict=True)
    curves = [
        {
            "x": plot["x"],
            "y": curve["y"],
            "name": curve["label"],
            "mode": "lines",
            "line": {"color": RISK[key], "dash": dash},
        }
        for curve, key, dash in styles
    ]
    chart = figure(curves, height=220, showlegend=True, xaxis=axis("Rating", dtick=1), yaxis=axis(rangemode="tozero"))
    if plot["rating"] is not None:
        chart["layout"]["shapes"] = [_upright_line(plot["rating"], INK)]
    return chart


def _upright_line(x: float, colour: str) -> dict[str, Any]:
    line = {"color": colour, "dash": "dash", "width": 1.5}
    return {"type": "line", "line": line, "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
