from collections import defaultdict
from typing import Any

from methods.charts.base import ACCENT, MUTED, RISK, Figure, axis, figure, text
from methods.charts.risk_map import BELOW, HIDDEN, hover_lines

MOST_POINTS = 2000
MOST_LABELS = 6
KINDS = {
    "Under the threshold": (BELOW, "circle"),
    "Reaches it": (RISK["H"], "square"),
    "Hidden risk": (HIDDEN, "diamond"),
}


def rpn_chart(rows: list[dict[str, Any]], params: dict[str, Any]) -> Figure:
    """PRISM against RPN. Rows on the same spot share a marker, as do close ones once there are too many to draw."""
    rpn_end = 1.05 * max(params["rpn_threshold"], *(row["details"]["rpn"] for row in rows))
    prism_end = 1.08 * max(params["threshold"], rows[0]["score"])
    fineness = 10**9 if len(rows) <= MOST_POINTS else 100
    spots: list[dict[Any, list[dict[str, Any]]]] = [defaultdict(list) for _ in KINDS]
    for row in rows:
        details = row["details"]
        spot = round(details["rpn"] / rpn_end * fineness), round(row["score"] / prism_end * fineness)
        spots[details["over_threshold"] + details["hidden"]][spot].append(row)
    corner = {"x0": 0, "x1": params["rpn_threshold"], "y0": params["threshold"], "y1": prism_end}
    return figure(
        [_markers(kind, list(groups.values())) for kind, groups in zip(KINDS, spots, strict=True)],
        height=360,
        showlegend=True,
        hovermode="closest",
        xaxis=axis("RPN", range=[0, rpn_end]),
        yaxis=axis("PRISM number", range=[0, prism_end]),
        shapes=[
            {"type": "rect", "layer": "below", "fillcolor": "rgba(122,31,92,0.08)", "line": {"width": 0}, **corner},
            _rule("y", params["threshold"], RISK["H"]),
            _rule("x", params["rpn_threshold"], MUTED),
        ],
    )


def _markers(kind: str, groups: list[list[dict[str, Any]]]) -> dict[str, Any]:
    colour, symbol = KINDS[kind]
    firsts = [(rows[0]["details"]["rpn"], rows[0]["score"]) for rows in groups]
    return {
        "name": kind,
        "mode": "markers+text" if kind == "Hidden risk" and len(groups) <= MOST_LABELS else "markers",
        "text": [text(rows[0]["code"], 12) + " …" * (len(rows) > 1) for rows in groups[:MOST_LABELS]],
        "textposition": "middle right",
        "x": [rpn for rpn, _ in firsts],
        "y": [score for _, score in firsts],
        "marker": {"color": colour, "symbol": symbol, "size": 10 if len(groups) < 20 else 6},
        "hovertext": [
            "<br>".join([f"<b>RPN {rpn:.5g}, PRISM {score:.5g}</b>", *hover_lines(rows)])
            for (rpn, score), rows in zip(firsts, groups, strict=True)
        ],
        "hoverinfo": "text",
    }


def _rule(along: str, value: float, colour: str) -> dict[str, Any]:
    other = "x" if along == "y" else "y"
    ends = {f"{along}0": value, f"{along}1": value, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"}
    return {"type": "line", "line": {"color": colour, "dash": "dash", "width": 1.5}, **ends}


def profile_chart(profile: list[tuple[float, int]], threshold: float, ceiling: float) -> Figure:
    """How many rows each threshold would catch."""
    points = [(ceiling, 0), *profile, (0, profile[-1][1])]
    line = {
        "x": [score for score, _ in points],
        "y": [count for _, count in points],
        "mode": "lines",
        "line": {"shape": "hv", "color": ACCENT},
        "hovertemplate": "At %{x}: %{y:,}<extra></extra>",
    }
    whole = {"dtick": 1} if profile[-1][1] < 8 else {}
    return figure(
        [line],
        height=360,
        xaxis=axis("Threshold", range=[0, ceiling * 1.02]),
        yaxis=axis("Failure modes that reach it", rangemode="tozero", **whole),
        shapes=[_rule("x", threshold, RISK["H"])],
    )


def distribution_chart(title: str, values: list[int], counts: list[int]) -> Figure:
    bars = {
        "type": "bar",
        "x": values,
        "y": counts,
        "marker": {"color": ACCENT, "line": {"color": ACCENT, "width": 0.7}},
        "hovertemplate": "%{x}: %{y} combinations<extra></extra>",
    }
    return figure([bars], height=190, xaxis=axis(title), yaxis=axis("Combinations"))
