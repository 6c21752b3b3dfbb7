from typing import Any

from methods.charts.base import INK, MUTED, SERIES, Figure, axis, figure, text
from methods.charts.comparison import TOP_BAND, rank_axis, rank_heights
from methods.engines.numeric import plain

DASHES = ("solid", "dash", "dot", "dashdot")


def sweep_chart(span: dict[str, Any], top: int) -> Figure:
    """The contenders' ranks as one slider moves from 0 to 1, with the range shaded in which the top holds."""
    curves = [
        {
            "name": text(curve["code"], 14),
            "x": span["points"],
            "y": plain(rank_heights(curve["ranks"])),
            "mode": "lines",
            "line": {"color": SERIES[place], "shape": "hvh", "width": 2, "dash": DASHES[place % len(DASHES)]},
            "hovertext": [
                f"{text(curve['code'], 20)}: rank {rank:,} at {point:.0%}"
                for point, rank in zip(span["points"], curve["ranks"], strict=True)
            ],
            "hoverinfo": "text",
        }
        for place, curve in enumerate(span["curves"])
    ]
    last, cut = max(max(curve["ranks"]) for curve in span["curves"]), float(rank_heights(top + 0.5))
    upright = {"yref": "paper", "y0": 0, "y1": 1}
    shapes = [
        TOP_BAND | upright | {"x0": span["low"]["value"], "x1": span["high"]["value"]},
        upright | {"type": "line", "x0": span["value"], "x1": span["value"], "line": {"color": INK, "width": 1.5}},
        {"type": "line", "x0": 0, "x1": 1, "y0": cut, "y1": cut, "line": {"color": MUTED, "width": 1, "dash": "dot"}},
    ]
    return figure(
        curves,
        height=int(150 + 16 * rank_heights(last)),
        showlegend=True,
        hovermode="closest",
        xaxis=axis(
            f"Weight of {text(span['title'], 40)}" if span["factor"] else span["title"],
            range=[-0.01, 1.01],
            tickvals=[0, 0.25, 0.5, 0.75, 1],
            tickformat=".0%",
            showgrid=False,
        ),
        yaxis=rank_axis(last, showgrid=False, tickfont={"size": 10}),
        margin={"l": 8, "r": 20, "t": 12, "b": 8},
        shapes=shapes,
    )
