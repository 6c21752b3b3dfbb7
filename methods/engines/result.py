"""The one shape of every method's outcome."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .method import Report, Scored
from .numeric import Array, plain
from .parameters import Params
from .problem import Problem

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`scores`, `ranks` and `to_frame()` follow the input's row order, with NaN for an unrated row.

    `rated` holds the positions of the other rows, and `rated_ranks`, `scored` and `details` follow it.
    """

    problem: Problem
    scored: Scored
    rated_ranks: Array
    row_simulation: Mapping[str, Array] = field(default_factory=dict)
    simulation: dict[str, Any] | None = None
    index: Any = None

    @classmethod
    def of(cls, problem: Problem) -> "Result":
        scored = problem.score()
        return cls(problem, scored, problem.method.ranks(scored))

    def __repr__(self) -> str:
        return f"<Result of {self.method}: {len(self.rated)} ranked, {len(self.unrated)} unrated>"

    @property
    def method(self) -> str:
        return self.problem.method.key

    @property
    def params(self) -> Params:
        return self.problem.params

    @property
    def weights(self) -> dict[str, float] | None:
        weighting = self.problem.weighting
        return dict(zip(self.problem.matrix.keys, weighting.values.tolist(), strict=True)) if weighting else None

    @property
    def rated(self) -> Array:
        return self.problem.matrix.rows

    @property
    def unrated(self) -> list[str]:
        snapshot = self.problem.matrix.snapshot
        return [snapshot.codes[row] for row in np.delete(np.arange(len(snapshot)), self.rated).tolist()]

    @property
    def scores(self) -> Array:
        return self._in_input_order(self.scored.scores)

    @property
    def ranks(self) -> Array:
        return self._in_input_order(self.rated_ranks)

    @property
    def order(self) -> Array:
        """Positions among the rated rows, riskiest first. Tied rows keep the input's order."""
        return np.argsort(self.rated_ranks, kind="stable")

    @cached_property
    def details(self) -> dict[str, list[Any]]:
        columns = self._report.details.items()
        return {name: column if isinstance(column, list) else plain(column) for name, column in columns}

    @property
    def summary(self) -> dict[str, Any]:
        return (self.problem.weighting.summary if self.problem.weighting else {}) | self._report.summary

    @property
    def warnings(self) -> list[str]:
        problem = self.problem
        weighting = problem.weighting.warnings if problem.weighting else []
        return list(dict.fromkeys(problem.ratings.warnings(problem.matrix.keys) + weighting + self._report.warnings))

    @cached_property
    def _report(self) -> Report:
        problem = self.problem
        return problem.method.report(problem.matrix, problem.params, self.scored) if len(self.rated) else Report()

    def _in_input_order(self, values: Array) -> Array:
        count = len(self.problem.matrix.snapshot)
        if len(values) == count:
            return values
        padded = np.full(count, np.nan)
        padded[self.rated] = values
        return padded

    def to_json(self) -> dict[str, Any]:
        """Rows come riskiest first."""
        snapshot, ratings = self.problem.matrix.snapshot, self.problem.ratings.by_row()
        positions, scores, ranks = self.rated.tolist(), plain(self.scored.scores), self.rated_ranks.tolist()
        simulated = {name: plain(column) for name, column in self.row_simulation.items()}
        rows = []
        for i in self.order.tolist():
            at = positions[i]
            row: dict[str, Any] = {} if snapshot.ids[at] is None else {"id": snapshot.ids[at]}
            row.update(code=snapshot.codes[at], name=snapshot.names[at], ratings=ratings[at])
            row.update(score=scores[i], rank=ranks[i], details={name: of[i] for name, of in self.details.items()})
            if simulated:
                row["simulation"] = {name: column[i] for name, column in simulated.items()}
            rows.append(row)
        return {
            "method": self.method,
            "params": self.params,
            "weights": self.weights,
            "rows": rows,
            "unrated": self.unrated,
            "warnings": self.warnings,
            "summary": self.summary,
            **({"simulation": self.simulation} if self.simulation else {}),
        }

    def to_frame(self) -> "pd.DataFrame":
        """The ratings in use, `score`, `rank`, the method's details and any simulation's figures."""
        import pandas as pd

        snapshot = self.problem.matrix.snapshot
        computed = {"score": self.scored.scores, "rank": self.rated_ranks, **self.details, **self.row_simulation}
        keys = [f"{key}_rating" if key in computed else key for key in snapshot.keys]
        frame = pd.DataFrame(self.problem.ratings.crisp.T, columns=keys).join(pd.DataFrame(computed, index=self.rated))
        return frame.set_axis(pd.Index(list(snapshot.codes), name="code") if self.index is None else self.index)
