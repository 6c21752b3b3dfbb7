from collections import Counter
from typing import Any

from methods.charts.base import ACCENT, NEUTRAL, Figure, axis, figure, text
from methods.engines.errors import listing


def outranking_chart(graph: dict[str, Any]) -> Figure:
    """A line of boxes for each level, the riskiest on top, with an arrow to each box that a box outranks."""
    nodes = graph["nodes"]
    sizes, placed = Counter(node["level"] for node in nodes), Counter[int]()
    places = []
    for node in nodes:
        level = node["level"]
        placed[level] += 1
        # Alternate levels are staggered, so that an arrow which skips a level misses the boxes on it.
        places.append((placed[level] / (sizes[level] + 1) + (0.03 if level % 2 else -0.03) * (sizes[level] > 1), level))
    arrow = {"axref": "x", "ayref": "y", "arrowhead": 2, "arrowcolor": NEUTRAL, "standoff": 15, "text": ""}
    arrows = [
        arrow | {"ax": places[a][0], "ay": places[a][1], "x": places[b][0], "y": places[b][1]}
        for a, b in graph["edges"]
    ]
    box = {"showarrow": False, "bgcolor": ACCENT, "font": {"color": "#fff"}, "borderpad": 4}
    boxes = [
        box | {"x": x, "y": y, "text": _label(node["codes"]), "hovertext": text(listing(node["codes"], 12), 200)}
        for node, (x, y) in zip(nodes, places, strict=True)
    ]
    levels = sorted(sizes)
    return figure(
        [{"x": [], "y": []}],
        height=30 + 58 * len(levels),
        annotations=arrows + boxes,
        xaxis=axis(visible=False, range=[0, 1]),
        yaxis=axis(tickvals=levels, ticktext=[f"Level {level} " for level in levels], range=[levels[-1] + 0.4, 0.6]),
    )


def _label(codes: list[str]) -> str:
    return text(codes[0], 12) + (f" +{len(codes) - 1}" if len(codes) > 1 else "")
