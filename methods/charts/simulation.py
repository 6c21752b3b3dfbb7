"""Figures of a simulated result. A row's position on an axis is its place, so that equal labels cannot merge."""

from collections.abc import Mapping, Sequence
from typing import Any

from analyses.templatetags.workbench import percent
from methods.charts.base import ACCENT, INK, RISK, Figure, axis, figure, text

Rows = Sequence[Mapping[str, Any]]
LEADING_ROWS = 25
LEADING_RANKS = 12
BLUES = [[0, "#f5f7fa"], [0.15, "#cddcf6"], [0.5, "#7da3e8"], [1, "#17429a"]]


def _rows_axis(rows: Rows) -> dict[str, Any]:
    codes = [text(row["code"], 14) + " " for row in rows]
    return axis(tickvals=list(range(len(rows))), ticktext=codes, range=[len(rows) - 0.5, -0.5], showgrid=False)


def _height(rows: Rows) -> int:
    return 80 + 24 * len(rows)


def _name(row: Mapping[str, Any]) -> str:
    return f"<b>{text(row['code'], 20)}</b> {text(row['name'], 40)}"


def interval_chart(rows: Rows) -> Figure:
    """For each row, the ranks that 90% of the draws gave it, their mean, and its rank on the ratings as given."""
    places, figures = list(range(len(rows))), [row["simulation"] for row in rows]
    hovers = [
        f"{_name(row)}<br>Rank {row['rank']:,} as rated; {of['rank_p5']:,} to {of['rank_p95']:,} in 90% of draws, "
        f"{of['rank_mean']:,.1f} on average"
        for row, of in zip(rows, figures, strict=True)
    ]
    shared = {"y": places, "hovertext": hovers, "hoverinfo": "text"}
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": "90% of draws",
        "base": [of["rank_p5"] - 0.4 for of in figures],
        "x": [of["rank_p95"] - of["rank_p5"] + 0.8 for of in figures],
        "marker": {"color": "#b9cdf2"},
    }
    means = {"name": "Mean", "x": [of["rank_mean"] for of in figures], "marker": {"color": ACCENT, "size": 9}}
    tick = {"symbol": "line-ns-open", "color": INK, "size": 13, "line": {"width": 2}}
    rated = {"name": "As rated", "x": [row["rank"] for row in rows], "marker": tick}
    last = max(max(row["rank"], row["simulation"]["rank_p95"]) for row in rows)
    ticks = {"dtick": 1} if last <= 15 else {"tickformat": ",d"}
    return figure(
        [bars | shared, *(points | shared | {"mode": "markers", "cliponaxis": False} for points in (means, rated))],
        height=_height(rows) + 30,
        bargap=0.45,
        showlegend=True,
        hovermode="closest",
        xaxis=axis("Rank (1 is the riskiest)", range=[0.5, last + 0.5], **ticks),
        yaxis=_rows_axis(rows),
    )


def rank_shares(result: Mapping[str, Any]) -> tuple[list[str], list[tuple[Mapping[str, Any], list[float]]]]:
    """The first ranks' labels, and the leading rows with their shares of each. Later ranks share one column."""
    stored, by_code = result["simulation"]["acceptability"], {row["code"]: row for row in result["rows"]}
    labels = [str(rank) for rank in stored["ranks"][:LEADING_RANKS]]
    lines = [
        (by_code[code], [*shares[:LEADING_RANKS], min(1.0, sum(shares[LEADING_RANKS:]) + beyond)])
        for code, shares, beyond in zip(stored["codes"], stored["shares"], stored["beyond"], strict=True)
    ]
    if len(by_code) > LEADING_RANKS:
        labels.append(f"{LEADING_RANKS + 1}+")
    return labels, [(row, shares[: len(labels)]) for row, shares in lines[:LEADING_ROWS]]


def acceptability_chart(labels: list[str], lines: Sequence[tuple[Mapping[str, Any], list[float]]]) -> Figure:
    rows = [row for row, _ in lines]

    def columns(chosen: range, colours: list[Any]) -> dict[str, Any]:
        return {
            "type": "heatmap",
            "x": [chosen[0] - 0.5, *(at + 0.5 for at in chosen)],
            "y": [place - 0.5 for place in range(len(rows) + 1)],
            "z": [[shares[at] for at in chosen] for _, shares in lines],
            "text": [[round(100 * shares[at]) or "" for at in chosen] for _, shares in lines],
            "texttemplate": "%{text}",
            "textfont": {"size": 11},
            "hovertext": [
                [f"{_name(row)}<br>Rank {labels[at]} in {text(percent(shares[at]))} of draws" for at in chosen]
                for row, shares in lines
            ],
            "hoverinfo": "text",
            "colorscale": colours,
            "zmin": 0,
            "zmax": 1,
            "showscale": False,
            "xgap": 2,
            "ygap": 2,
        }

    data = [columns(range(min(len(labels), LEADING_RANKS)), BLUES)]
    if len(labels) > LEADING_RANKS:
        # In grey, or the rows that are least often near the top would look the strongest.
        data.append(columns(range(LEADING_RANKS, len(labels)), [[0, "#f5f7fa"], [1, "#cdd3dc"]]))
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels, "tickangle": 0}
    return figure(data, height=_height(rows) + 30, xaxis=axis("Rank", showgrid=False, **ticks), yaxis=_rows_axis(rows))


def threshold_chart(rows: Rows) -> Figure:
    """Every row's chance, highest first: as bars while they can be read, and then as one curve."""
    rows = sorted(rows, key=lambda row: -row["simulation"]["p_over_threshold"])
    chances = [row["simulation"]["p_over_threshold"] for row in rows]
    chance_axis = axis("Share of draws", range=[0, 1.01], tickformat=".0%")
    if len(rows) <= LEADING_ROWS:
        bars = {
            "type": "bar",
            "orientation": "h",
            "y": list(range(len(rows))),
            "x": chances,
            "text": [text(percent(chance)) for chance in chances],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertext": [_name(row) for row in rows],
            "hoverinfo": "text",
            "marker": {"color": RISK["H"]},
        }
        margin = {"l": 8, "r": 44, "t": 8, "b": 8}
        return figure([bars], _height(rows), bargap=0.3, margin=margin, xaxis=chance_axis, yaxis=_rows_axis(rows))
    # It stops at the first row that never reaches the threshold: most rows of a long worksheet never do.
    reaching = rows[: len(rows) - chances.count(0) + 1]
    curve = {
        "mode": "lines",
        "x": [*range(1, len(reaching) + 1)],
        "y": chances[: len(reaching)],
        "line": {"color": RISK["H"], "shape": "hvh"},
        "fill": "tozeroy",
        "fillcolor": "rgba(194,65,12,0.15)",
        "hovertext": [
            f"{text(row['code'], 20)}: {text(percent(row['simulation']['p_over_threshold']))}" for row in reaching
        ],
        "hoverinfo": "text",
    }
    count_axis = axis("Failure modes, likeliest first", range=[1, len(rows)], tickformat=",d")
    return figure([curve], height=280, hovermode="x", xaxis=count_axis, yaxis=chance_axis)
