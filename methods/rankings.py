"""A ranking to show: a stored run's, or one computed just now from current data."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import isnan
from typing import Any, NamedTuple

from analyses.wording import named
from methods import engines
from methods.engines.errors import listing
from methods.engines.parameters import Params
from methods.engines.steps import Step
from methods.models import Run

LEADERS = 3
GRAPH_NODES = 24


class PanelCell(NamedTuple):
    """`given` follows `Ranking.experts`: a term, a number, or None from an expert who did not rate this cell."""

    factor: engines.Factor
    agreed: bool
    given: list[str | float | None]


@dataclass
class Ranking:
    snapshot: engines.Snapshot
    method: engines.Method
    params: Params
    run: Run | None = None

    @classmethod
    def of_run(cls, run: Run) -> "Ranking":
        return cls(engines.Snapshot.from_json(run.snapshot), engines.METHODS[run.method], run.params, run)

    @cached_property
    def is_heavy(self) -> bool:
        return engines.is_heavy(self.snapshot, self.method.key, self.params)

    @cached_property
    def _computed(self) -> engines.Result:
        return engines.run(self.snapshot, self.method.key, self.params)

    @cached_property
    def result(self) -> dict[str, Any]:
        return self.run.result if self.run and self.run.result else self._computed.to_json()

    def explanation(self, code: str, show_experts: bool) -> list[Step]:
        return engines.explain(self.snapshot, self.method.key, self.params, code, show_experts)

    def outranking(self) -> dict[str, Any] | None:
        if "levels" not in self.result["summary"]:
            return None
        return engines.outranking_graph(self._computed, GRAPH_NODES)

    def memberships(self, code: str | None = None) -> list[dict[str, Any]]:
        return [] if self.is_heavy or not self.rows else engines.membership_plots(self._computed, code)

    @property
    def rows(self) -> list[dict[str, Any]]:
        return self.result["rows"]

    @cached_property
    def weights(self) -> list[tuple[str, float]]:
        """In factor order, which a stored result does not keep."""
        weights = self.result["weights"] or {}
        return [(factor.name, weights[factor.key]) for factor in self.snapshot.factors if factor.key in weights]

    @cached_property
    def experts(self) -> dict[int, engines.Panelist]:
        """Those who rated anything, by their place on the panel."""
        return {seat: self.snapshot.experts[seat] for seat in sorted(set(self.snapshot.opinions.experts.tolist()))}

    def opinions(self, rows: Iterable[dict[str, Any]]) -> list[tuple[dict[str, Any], list[PanelCell]]]:
        """Those of these rows that experts rated, each with the cells that they rated."""
        position = {code: position for position, code in enumerate(self.snapshot.codes)}
        return [(row, cells) for row in rows if (cells := self._panel_cells(position[row["code"]]))]

    def _panel_cells(self, position: int) -> list[PanelCell]:
        cells = []
        for j, factor in enumerate(self.snapshot.factors):
            if given := {one.expert: one.term or one.triangle[1] for one in self.snapshot.opinions_on(position, j)}:
                agreed = not isnan(self.snapshot.agreed[1, j, position])
                cells.append(PanelCell(factor, agreed, [given.get(seat) for seat in self.experts]))
        return cells

    def sentences(self) -> list[str]:
        """What the ranking says, for someone who reads nothing else."""
        first = [row for row in self.rows if row["rank"] == 1]
        if len(first) > 1:
            verb = "share the top level" if "levels" in self.result["summary"] else "tie for first place"
            lead = f"{listing((named(row['code']) for row in first), 8)} {verb}."
        else:
            lead = f"Fix {named(first[0]['code'])} first: {' '.join(first[0]['name'].split())[:150].rstrip('.')}."
        following = [named(row["code"]) for row in self.rows if 1 < row["rank"] <= LEADERS]
        if following:
            lead += f" Then {listing(following)}."
        return [lead, *self._findings()]

    def _flagged(self, detail: str) -> list[str]:
        return [named(row["code"]) for row in self.rows if row["details"].get(detail)]

    def _findings(self) -> list[str]:
        summary, found = self.result["summary"], []
        if hidden := self._flagged("hidden"):
            found.append(f"RPN would pass over {listing(hidden)}, though a partial risk reaches the threshold.")
        if compromise := self._flagged("compromise"):
            alone = f"{compromise[0]} leads clearly and steadily: both of VIKOR's conditions hold."
            shared = f"No single failure mode leads clearly: treat {listing(compromise)} together."
            found.append(shared if len(compromise) > 1 else alone)
        if "consistency_ratio" in summary:
            found.append(f"The pairwise judgments have a consistency ratio of {summary['consistency_ratio']:.2f}.")
        return found
