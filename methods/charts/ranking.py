from typing import Any

from methods.charts.base import ACCENT, INK, RISK, Figure, axis, figure, text
from methods.engines import Method

BARS = 15


def score_chart(method: Method, rows: list[dict[str, Any]], threshold: float | None = None) -> Figure:
    """The first rows' scores. A bar's position is its place, so that equal labels cannot merge."""
    shown = rows[:BARS]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(range(len(shown))),
        "x": [row["score"] for row in shown],
        "text": [f"{row['score']:.4g}" if row["score"] < 1000 else f"{row['score']:,.0f}" for row in shown],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [f"{row['rank']}. {text(row['code'])} {text(row['name'])}" for row in shown],
        "hoverinfo": "text",
        "marker": {"color": [RISK.get(row["details"].get("priority"), ACCENT) for row in shown]},
    }
    codes = [text(row["code"], 14) + " " for row in shown]
    direction = "higher" if method.higher_is_riskier else "lower"
    chart = figure(
        [bars],
        height=70 + 24 * len(shown),
        bargap=0.3,
        margin={"l": 8, "r": 44, "t": 18, "b": 8},
        xaxis=axis(f"{method.score_name} ({direction} is riskier)", rangemode="tozero"),
        yaxis=axis(tickvals=bars["y"], ticktext=codes, autorange="reversed", showgrid=False),
    )
    if threshold is not None:
        label = {"x": threshold, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
        chart["layout"]["shapes"] = [_upright_line(threshold, RISK["H"])]
        chart["layout"]["annotations"] = [{"text": f"Threshold {threshold:g}", **label}]
    return chart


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
