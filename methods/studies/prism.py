"""A project under PRISM: its three maps, its hidden risks, and what drives each row."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from methods import engines
from methods.charts.risk_map import Cell, PartialMap, partial_maps
from methods.dashboards.risks import REMEDIES
from methods.engines.numeric import competition_ranks, exceeds
from methods.engines.prism import MAPS
from methods.errors import engine_errors

Row = dict[str, Any]


@dataclass
class PrismView:
    snapshot: engines.Snapshot
    result: dict[str, Any]

    @classmethod
    def of(cls, snapshot: engines.Snapshot, choices: dict[str, Any]) -> "PrismView":
        params = {name: choices[name] for name in ("aggregation", "threshold", "rpn_threshold") if name in choices}
        with engine_errors():
            result = engines.run(snapshot, "prism", params).to_json()
        rpn_ranks = competition_ranks(np.array([row["details"]["rpn"] for row in result["rows"]], dtype=float))
        for row, rank in zip(result["rows"], rpn_ranks.tolist(), strict=True):
            row["rpn_rank"] = rank
        return cls(snapshot, result)

    @property
    def params(self) -> dict[str, Any]:
        return self.result["params"]

    @property
    def rows(self) -> list[Row]:
        return self.result["rows"]

    @cached_property
    def maps(self) -> list[PartialMap]:
        return partial_maps(self.snapshot.factors, self.result)

    @cached_property
    def groups(self) -> dict[str, list[Row]]:
        """The rows under each value of `show`."""
        over = [row for row in self.rows if row["details"]["over_threshold"]]
        driven = {key: [row for row in over if key in row["details"]["drivers"]] for key in MAPS}
        return {"all": self.rows, "over": over, "hidden": [row for row in over if row["details"]["hidden"]], **driven}

    @property
    def ceiling(self) -> float:
        """The highest partial risk on the scale."""
        return max(one.risk(one.x.factor.steps[1], one.y.factor.steps[1]) for one in self.maps)

    @property
    def between_steps(self) -> int:
        """How many rows are drawn in the cell nearest to their ratings rather than on it."""
        return sum(any(row["ratings"][key] % 1 or row["ratings"][key] < 1 for key in REMEDIES) for row in self.rows)

    def cell(self, key: str) -> Cell | None:
        return next((cell for one in self.maps for cell in one.cells if cell.key == key), None)

    def listed(self, choices: dict[str, Any]) -> list[Row]:
        if "cell" not in choices:
            return self.groups[choices["show"]]
        cell = self.cell(choices["cell"])
        return cell.rows if cell else []

    def codes(self, group: str) -> list[str]:
        return [row["code"] for row in self.groups[group]]

    def advised(self, rows: Iterable[Row]) -> list[Row]:
        return [row | self._advice(row) for row in rows]

    def _advice(self, row: Row) -> Row:
        levers = self._levers(row)
        if levers:
            advice = " or ".join(REMEDIES[key] for key in levers).capitalize()
        else:
            advice = "Lower two ratings together" if self._lowerable(row) else "Already at the bottom of the scale"
        return {"levers": levers, "advice": advice}

    def _lowerable(self, row: Row) -> list[str]:
        sod = self.snapshot.factors[: len(REMEDIES)]
        return [factor.key for factor in sod if exceeds(row["ratings"][factor.key], factor.steps[0])]

    def _levers(self, row: Row) -> list[str]:
        """The factors that lower the PRISM number on their own: those in every map that drives it. Highest first."""
        shared = [key for key in self._lowerable(row) if all(key in pair for pair in row["details"]["drivers"])]
        return sorted(shared, key=lambda key: -row["ratings"][key])

    @property
    def firsts(self) -> list[Row]:
        return [row for row in self.rows if row["rank"] == 1]

    @property
    def first_reason(self) -> list[tuple[str, float]]:
        """The two ratings that give the first row its PRISM number, by their factors' names."""
        first, names = self.rows[0], {factor.key: factor.name for factor in self.snapshot.factors}
        return [(names[key], first["ratings"][key]) for key in first["details"]["drivers"][0]]

    def profile(self) -> list[tuple[float, int]]:
        """Each PRISM number that occurs, highest first, with how many rows a threshold there would catch."""
        counts = Counter(round(row["score"], 9) for row in self.rows)
        return list(zip(counts, np.cumsum(list(counts.values())).tolist(), strict=True))
