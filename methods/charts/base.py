"""What every chart shares. A figure is a plain dict in plotly's schema, drawn by static/js/charts.js."""

from html import escape
from typing import Any

Figure = dict[str, Any]

INK = "#1b2532"
MUTED = "#566274"
LINE = "#dde2e9"
ACCENT = "#1f56c3"
NEUTRAL = "#9aa7b8"
# After Okabe and Ito: distinct in every kind of colour blindness. Always pair them with a word or a shape.
RISK = {"H": "#c2410c", "M": "#e69f00", "L": "#56a0d3"}
SERIES = ("#1f56c3", "#c2410c", "#009e73", "#b0508a", "#b87d00", "#3d8fc4", "#1b2532", "#7a5195", "#6b7a1e", "#8c564b")


def text(words: object, limit: int = 60) -> str:
    """Users' text for a label or a hover: plotly would read tags in it. Pass it as data, never in a template."""
    flat = " ".join(str(words).split())
    return escape(flat if len(flat) <= limit else flat[: limit - 1] + "…", quote=False)


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    style = {"gridcolor": LINE, "linecolor": LINE, "zeroline": False, "automargin": True, "fixedrange": True}
    return style | {"title": {"text": title, "standoff": 8, "font": {"color": MUTED}}} | options


def figure(data: list[dict[str, Any]], height: int = 340, **layout: Any) -> Figure:
    style = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 12, "b": 8},
        "font": {"family": "-apple-system, 'Segoe UI', Roboto, Inter, Arial, sans-serif", "size": 12, "color": INK},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "colorway": list(SERIES),
        "hoverlabel": {"bgcolor": "#fff", "bordercolor": LINE, "font": {"color": INK}, "align": "left"},
        "showlegend": False,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": axis(),
        "yaxis": axis(),
    }
    return {"data": data, "layout": style | layout}
