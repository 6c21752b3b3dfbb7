"""A rating scale as a picture."""

from analyses.scales import Scale
from methods.charts.base import SERIES, Figure, axis, figure, text


def scale_chart(scale: Scale) -> Figure:
    """Each term is a triangle. A number stands only for itself, and is a single line."""
    traces = []
    for position, level in enumerate(scale.levels):
        colour = SERIES[position % len(SERIES) if level.is_term else 0]
        corners = "({:g}, {:g}, {:g})".format(*level.triangle) if level.is_term else ""
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+text",
                "x": list(level.triangle),
                "y": [0, 1, 0],
                "text": ["", text(level.key, 10), ""],
                "textposition": "top center",
                "cliponaxis": False,
                "line": {"color": colour, "width": 2},
                "fill": "toself",
                "fillcolor": "rgba({}, {}, {}, 0.12)".format(*bytes.fromhex(colour[1:])),
                "hoveron": "points",
                "hoverinfo": "text",
                "hovertext": f"{text(level.label or level.key)} {corners}",
            }
        )
    margin = (scale.maximum - scale.minimum) * 0.04
    step = {"dtick": 1} if scale.maximum <= 12 else {}
    return figure(
        traces,
        height=210,
        xaxis=axis("Rating", range=[scale.minimum - margin, scale.maximum + margin], **step),
        yaxis=axis("Membership", range=[0, 1.18], tickvals=[0, 0.5, 1]),
    )
