"""The dashboards' charts. A point's `customdata` is the address of the rows behind it."""

from django.urls import reverse

from analyses.templatetags.workbench import number, percent
from methods.charts.base import ACCENT, INK, LINE, MUTED, NEUTRAL, RISK, Figure, axis, figure, text
from methods.dashboards.breakdowns import PARETO_SHARE, ItemRisk, Pareto, ParetoBar
from methods.dashboards.profile import Standing
from methods.dashboards.progress import STAGES, ReRating
from methods.dashboards.register import Register

MOST_BARS = 10
LEVEL_COLOURS = {"high": RISK["H"], "medium": RISK["M"], "low": RISK["L"], "other": RISK["L"], "unrated": LINE}
# Patterns tell the levels apart without their colours.
LEVEL_PATTERNS = {"medium": "/", "unrated": "."}


def pareto_link(register: Register, bar: ParetoBar) -> str:
    return reverse("failure-mode", args=[bar.risk.id]) if bar.risk else register.link(first=bar.first, last=bar.last)


def pareto_chart(register: Register, pareto: Pareto) -> Figure:
    bars, places = pareto.bars, list(range(len(pareto.bars)))
    names = [f"{text(b.label, 20)} {text(b.risk.name)}" if b.risk else f"Places {b.label}" for b in bars]
    shared = {"x": places, "customdata": [pareto_link(register, bar) for bar in bars], "hoverinfo": "text"}
    shared["hovertext"] = [
        f"{name}<br>RPN {number(bar.rpn, 1)}; {percent(bar.cumulative_share)} of the total so far"
        for name, bar in zip(names, bars, strict=True)
    ]
    colours = [ACCENT if bar.first <= pareto.vital_few else NEUTRAL for bar in bars]
    columns = {"type": "bar", "y": [bar.rpn for bar in bars], "marker": {"color": colours}}
    curve = {"y": [bar.cumulative_share for bar in bars], "yaxis": "y2", "mode": "lines+markers", "cliponaxis": False}
    curve |= {"line": {"color": INK, "width": 1.5}, "marker": {"size": 5}}
    guide = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "yref": "y2", "y0": PARETO_SHARE, "y1": PARETO_SHARE}
    single = bars[0].risk is not None
    ticks = places[:: 1 + len(places) // 16] if single else places[4::5]
    return figure(
        [shared | columns, shared | curve],
        height=330,
        xaxis=axis(
            "" if single else f"Failure modes by RPN, in groups of {bars[0].last:,}",
            tickvals=ticks,
            ticktext=[text(bars[n].label, 12) if single else f"{bars[n].last:,}" for n in ticks],
            range=[-0.6, max(len(bars), 6) - 0.4],
            showgrid=False,
        ),
        yaxis=axis("RPN" if single else "RPN of the group", rangemode="tozero", showgrid=False),
        yaxis2=axis("Share of the total", overlaying="y", side="right", range=[0, 1.02], dtick=0.2, tickformat=".0%")
        | {"tickmode": "linear", "showgrid": False},
        shapes=[guide | {"line": {"color": MUTED, "dash": "dot", "width": 1}}],
    )


def item_chart(register: Register, items: list[ItemRisk]) -> Figure:
    shown = items[:MOST_BARS]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": title,
            "y": list(range(len(shown))),
            "x": [item.levels[level] for item in shown],
            "marker": {"color": LEVEL_COLOURS[level], "pattern": _pattern(LEVEL_PATTERNS.get(level, ""))},
            "customdata": [register.link(item=item.item, show=level) for item in shown],
            "hovertext": [f"{text(item.item)}<br>{title}: {item.levels[level]:,}" for item in shown],
            "hoverinfo": "text",
        }
        for level, title in register.assessment.levels.items()
        if any(item.levels[level] for item in shown)
    ]
    whole = {"dtick": 1} if max(item.failure_modes for item in shown) < 8 else {}
    chart = _lying_bars(traces, [text(item.item, 22) for item in shown], 28, axis("Failure modes", **whole))
    chart["layout"]["barmode"] = "stack"
    return chart


def progress_chart(rows: list[ReRating]) -> Figure:
    shown = rows[:MOST_BARS]
    looks = ({"color": NEUTRAL}, {"color": ACCENT}, {"color": RISK["L"], "pattern": _pattern("/")})
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": title,
            "y": list(range(len(shown))),
            "x": [row.stages[n].rpn for row in shown],
            "marker": looks[n],
            "customdata": [reverse("failure-mode", args=[row.risk.id]) for row in shown],
            "hovertext": [f"{text(row.risk.name)}<br>{title}: RPN {number(row.stages[n].rpn, 1)}" for row in shown],
            "hoverinfo": "text",
        }
        for n, title in enumerate(STAGES.values())
    ]
    return _lying_bars(traces, [text(row.risk.code, 14) for row in shown], 36, axis("RPN"))


def standings_chart(standings: list[Standing]) -> Figure:
    """A dot for each rank, with a line over the places that a tie spans."""
    ranked = [(s.method.title, s.rank, s.tied_with or 0, s.among or 1) for s in standings if s.rank]
    titles, ranks, ties, totals = map(list, zip(*ranked, strict=True))
    dots = {
        "mode": "markers",
        "x": ranks,
        "y": list(range(len(ranks))),
        "marker": {"size": 11, "color": ACCENT},
        "error_x": {"array": ties, "arrayminus": [0] * len(ties), "symmetric": False, "color": ACCENT, "width": 0},
        "hovertext": [f"{title}: {rank:,} of {among:,}" for title, rank, _, among in ranked],
        "hoverinfo": "text",
        "cliponaxis": False,
    }
    steps = {"dtick": 1} if max(totals) < 16 else {}
    places = axis("Rank (1 is the riskiest)", range=[0.5, max(totals) + 0.5], **steps)
    chart = _lying_bars([dots], titles, 26, places)
    chart["layout"]["showlegend"] = False
    return chart


def _lying_bars(traces: list[Figure], labels: list[str], line_height: int, values: Figure) -> Figure:
    """A line's position is its place, so that equal labels cannot merge."""
    places = list(range(len(labels)))
    lines = axis(tickvals=places, ticktext=[f"{label} " for label in labels], autorange="reversed", showgrid=False)
    chart = figure(traces, 120 + line_height * len(labels), showlegend=True, bargap=0.3, xaxis=values, yaxis=lines)
    chart["layout"]["legend"]["traceorder"] = "normal"
    return chart


def _pattern(shape: str) -> Figure:
    return {"shape": shape, "fillmode": "overlay", "size": 5, "solidity": 0.2}
