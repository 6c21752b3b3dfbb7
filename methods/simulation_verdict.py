"""What a simulation says, in sentences for someone who reads nothing else."""

from collections.abc import Mapping, Sequence
from typing import Any

from analyses.templatetags.workbench import percent
from analyses.wording import named
from methods.engines.errors import listing

Row = Mapping[str, Any]
HARDLY_EVER, NEARLY_ALWAYS = 0.05, 0.95
# Of a 90% interval's length: about half a standard deviation.
CLOSE = 1 / 6


def verdict(result: Mapping[str, Any]) -> list[str]:
    """For a simulated result, as a run stores it. The first sentence can stand alone."""
    rows = by_mean_rank(result["rows"])
    if len(rows) == 1:
        return [f"{named(rows[0]['code'])} is the only rated failure mode.", *_threshold(rows, result["params"])]
    return [
        *_leaders(rows, result["simulation"]["top"]),
        *_first_place(rows),
        *_too_close(rows),
        *_threshold(rows, result["params"]),
    ]


def by_mean_rank(rows: Sequence[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: row["simulation"]["rank_mean"])


def _leaders(rows: list[Row], top: int) -> list[str]:
    if not 1 < top < len(rows):
        return []
    first, *others = sorted(rows, key=lambda row: -round(row["simulation"]["p_top"], 2))[: min(top, 3)]
    shares = listing(f"{named(row['code'])} ({percent(row['simulation']['p_top'])})" for row in others)
    share = percent(first["simulation"]["p_top"])
    return [f"{named(first['code'])} is in the top {top:,} in {share} of draws. Next: {shares}."]


def _first_place(rows: list[Row]) -> list[str]:
    best = max(rows, key=lambda row: row["simulation"]["p_first"])
    name, share = named(best["code"]), best["simulation"]["p_first"]
    if share < 0.5:
        return [f"No failure mode leads clearly: {name} comes first most often, in {percent(share)} of draws."]
    return [f"{name} comes first, alone or tied, in {percent(share)} of draws."]


def _too_close(rows: list[Row]) -> list[str]:
    """Names the first group of neighbours whose mean ranks are close, beside how much each rank varies."""
    group: list[Row] = []
    shortest = 0
    for row in rows:
        figures = row["simulation"]
        length = figures["rank_p95"] - figures["rank_p5"] + 1
        if group and figures["rank_mean"] - group[0]["simulation"]["rank_mean"] <= CLOSE * min(shortest, length):
            group.append(row)
            shortest = min(shortest, length)
        elif len(group) > 1:
            break
        else:
            group, shortest = [row], length
    if len(group) < 2:
        return ["No two failure modes are too close to tell apart."]
    return [f"These {len(group):,} cannot be told apart: {listing((named(row['code']) for row in group), 6)}."]


def _threshold(rows: list[Row], params: Mapping[str, Any]) -> list[str]:
    if rows[0]["simulation"]["p_over_threshold"] is None:
        return []
    chances = sorted(
        ((named(row["code"]), row["simulation"]["p_over_threshold"]) for row in rows), key=lambda pair: -pair[1]
    )
    sure = [code for code, chance in chances if chance >= NEARLY_ALWAYS]
    doubtful = [f"{code} ({percent(chance)})" for code, chance in chances if HARDLY_EVER <= chance < NEARLY_ALWAYS]
    threshold = f"the threshold of {params['threshold']:g}"
    if not sure and not doubtful:
        return [f"No failure mode reaches {threshold} in as many as 5% of draws."]
    found = []
    if sure:
        found.append(f"{listing(sure)} {'reach' if sure[1:] else 'reaches'} {threshold} in at least 95% of draws.")
    if doubtful:
        found.append(f"{listing(doubtful)} may reach {'it' if sure else threshold}.")
    return [" ".join(found)]
