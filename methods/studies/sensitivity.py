"""A weighted method's ranking under chosen weights, against its default one, and how far the weights can move."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError

from methods import engines
from methods.engines.errors import listing
from methods.engines.numeric import Array, plain, round_half_up
from methods.engines.sensitivity import Edge, Sweep, grid_steps, sweeps
from methods.engines.weights import weigh
from methods.errors import engine_errors
from methods.studies.entries import identity

MOST_CURVES = 8
FRAGILE = 0.05
PHI = "Share of your weights (φ)"


class Sensitivity:
    def __init__(self, snapshot: engines.Snapshot, choices: dict[str, Any]) -> None:
        self.snapshot, self.method, self.top = snapshot, engines.METHODS[choices["method"]], choices["top"]
        subjective, key = choices.get("weights", {"method": "roc"}), self.method.key
        with engine_errors():
            try:
                if engines.is_heavy(snapshot, key, {"weights": subjective}):
                    reason = f"{self.method.title} takes too long on this many rows to follow the weights as they move."
                    raise ValidationError({"method": reason})
            except engines.MethodError as error:
                if engines.why_not(snapshot, key):
                    raise
                raise ValidationError({"weights": str(error)}) from error
            blend = {"method": "combined", "subjective": subjective, "phi": choices["phi"]}
            self.result = engines.run(snapshot, key, {"weights": blend})
            self.default_ranks = engines.run(snapshot, key).rated_ranks
        self.matrix, self.ranks, self.order = self.result.problem.matrix, self.result.rated_ranks, self.result.order
        self.steps = grid_steps(self.result.problem) if len(self.ranks) else None

    @cached_property
    def sweeps(self) -> list[Sweep]:
        return sweeps(self.result.problem, self.top, self.steps) if self.steps else []

    def rows(self, positions: Iterable[int]) -> list[dict[str, Any]]:
        return [
            identity(self.snapshot, self.matrix.rows[at])
            | {
                "ratings": dict(zip(self.matrix.keys, plain(self.matrix.crisp[:, at]), strict=True)),
                "score": float(self.result.scored.scores[at]),
                "rank": int(self.ranks[at]),
                "default_rank": int(self.default_ranks[at]),
            }
            for at in positions
        ]

    @cached_property
    def figures(self) -> dict[str, Any]:
        choice = self.result.params["weights"]
        return {
            "method": self.method.key,
            "params": self.result.params,
            "phi": choice["phi"],
            "subjective_weights": self._weights(choice["subjective"]),
            "entropy_weights": self._weights({"method": "entropy"}),
            "weights": self.result.weights,
            "top": self.top,
            "in_top": self.matrix.codes(self.order[self.ranks[self.order] <= self.top]),
            "grid_step": 1 / self.steps if self.steps else None,
            "ranges": [self._range(sweep) for sweep in self.sweeps],
            "unrated": self.result.unrated,
            "warnings": self.result.warnings,
        }

    def _weights(self, choice: dict[str, Any]) -> dict[str, float]:
        values = weigh(choice, self.snapshot, self.matrix.crisp).values
        return dict(zip(self.matrix.keys, values.tolist(), strict=True))

    def _range(self, sweep: Sweep) -> dict[str, Any]:
        names = {factor.key: factor.name for factor in self.snapshot.factors}
        return {
            "factor": sweep.factor,
            "title": names[sweep.factor] if sweep.factor else PHI,
            "value": sweep.value,
            "low": self._edge(sweep.low),
            "high": self._edge(sweep.high),
            "points": sweep.points.tolist(),
            "curves": [
                identity(self.snapshot, self.matrix.rows[at]) | {"ranks": sweep.ranks[:, at].tolist()}
                for at in self._contenders
            ],
        }

    def _edge(self, edge: Edge) -> dict[str, Any]:
        return {"value": edge.value, "enters": self.matrix.codes(edge.enters), "leaves": self.matrix.codes(edge.leaves)}

    @cached_property
    def _contenders(self) -> Array:
        """The rows to draw: first those that cross an edge, then the present leaders. The same in every chart."""
        edges = [edge for sweep in self.sweeps for edge in (sweep.low, sweep.high)]
        crossing = [rows[:1] for edge in edges for rows in (edge.leaves, edge.enters)]
        wanted = np.concatenate([self.order[:1], *crossing, self.order[: min(self.top + 2, MOST_CURVES)]])
        return self.order[np.isin(self.order, list(dict.fromkeys(wanted.tolist()))[:MOST_CURVES])]

    def sentences(self) -> list[str]:
        leaders, top = self.figures["in_top"], f"top {self.top:,}"
        if len(self.ranks) <= self.top:
            return [f"The {top} takes in every ranked failure mode, so no weight can change it."]
        tied = f" Ties make that {len(leaders):,} failure modes." if len(leaders) > self.top else ""
        lead = f"With these weights, {self.method.title}’s {top} is {listing(leaders)}.{tied}"
        if not self.steps:
            return [lead, f"{self.method.title} takes too long on this many rows to search for the range that holds."]
        edges = [
            (abs(span[end]["value"] - span["value"]), span, end)
            for span in self.figures["ranges"]
            for end in ("low", "high")
            if span[end]["enters"] or span[end]["leaves"]
        ]
        if not edges:
            return [lead, "It holds wherever any one slider is moved."]
        distance, span, end = min(edges, key=lambda edge: edge[0])
        what = f"the weight of {span['title']}" if span["factor"] else "φ"
        shown = percentages(span)
        move = f"{'falls below' if end == 'low' else 'rises above'} {shown[end]} (now {shown['now']})"
        verdict = (
            "A small shift changes it" if distance < FRAGILE else "It stands up to small shifts. The nearest change"
        )
        return [lead, f"{verdict}: if {what} {move}, {change_at(span[end])}."]


def percentages(span: dict[str, Any]) -> dict[str, str]:
    """`now`, `low` and `high` to show. The ends are rounded inwards, so that the top holds at the figures shown."""
    now = int(round_half_up(span["value"] * 1000))
    low, high = math.ceil(span["low"]["value"] * 1000 - 1e-9), math.floor(span["high"]["value"] * 1000 + 1e-9)
    thousandths = {"now": now, "low": min(low, now), "high": max(high, now)}
    return {name: f"{value / 10:g}%" for name, value in thousandths.items()}


def change_at(edge: dict[str, Any]) -> str:
    enters, leaves = listing(edge["enters"], 3), listing(edge["leaves"], 3)
    if enters and leaves:
        return f"{leaves} {'gives' if len(edge['leaves']) == 1 else 'give'} way to {enters}"
    if enters:
        return f"{enters} {'joins' if len(edge['enters']) == 1 else 'join'} the top"
    return f"{leaves} {'drops' if len(edge['leaves']) == 1 else 'drop'} out" if leaves else ""
