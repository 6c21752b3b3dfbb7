"""The Pareto chart of failure rates."""

from collections.abc import Sequence

from methods.charts.base import ACCENT, INK, MUTED, NEUTRAL, Figure, axis, figure, text
from methods.failure_rates import VITAL_SHARE, FailureRate

BARS = 25


def pareto_chart(rates: Sequence[FailureRate]) -> Figure:
    """The most frequent rows. The line stops short of 100% if there are more."""
    shown = rates[:BARS]
    places = list(range(len(shown)))
    bars = {
        "type": "bar",
        "x": places,
        "y": [rate.mean for rate in shown],
        "marker": {"color": [ACCENT if rate.vital else NEUTRAL for rate in shown]},
        "hoverinfo": "text",
        "hovertext": [f"{text(rate.code)} {text(rate.name)}<br>{rate.mean:,.2f} per period" for rate in shown],
    }
    line = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": places,
        "y": [rate.cumulative_share for rate in shown],
        "yaxis": "y2",
        "line": {"color": INK, "width": 2},
        "hovertemplate": "%{y:.0%} of all failures up to here<extra></extra>",
    }
    guide = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "yref": "y2", "y0": VITAL_SHARE, "y1": VITAL_SHARE}
    return figure(
        [bars, line],
        xaxis=axis(tickvals=places, ticktext=[text(rate.code, 14) for rate in shown], showgrid=False),
        yaxis=axis("Mean failures per period", rangemode="tozero"),
        yaxis2=axis(
            "Running share",
            overlaying="y",
            side="right",
            range=[0, 1.05],
            tickmode="linear",
            dtick=0.2,
            tickformat=".0%",
            showgrid=False,
        ),
        shapes=[guide | {"line": {"color": MUTED, "width": 1, "dash": "dot"}}],
    )
