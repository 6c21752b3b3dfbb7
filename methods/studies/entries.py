"""The rankings that a comparison sets side by side: methods on current data, and stored runs."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analyses.models import Project
from methods import engines
from methods.engines.consensus import DEFAULT_METHODS
from methods.engines.numeric import Array
from methods.models import Run
from methods.rankings import Ranking

SHORT_TITLES = {"rpn": "RPN"}


@dataclass(frozen=True, eq=False)
class Entry:
    """`ranks` follows `positions`, the ranked rows' places in `snapshot`. So does `risk`, for each factor in use."""

    key: str
    title: str
    snapshot: engines.Snapshot
    positions: Array
    ranks: Array
    risk: Array
    warnings: list[str]
    run: Run | None = None

    @classmethod
    def of_method(cls, snapshot: engines.Snapshot, key: str) -> "Entry":
        result = engines.run(snapshot, key)
        matrix = result.problem.matrix
        risk = matrix.signs * matrix.crisp
        return cls(key, _title(key), snapshot, result.rated, result.rated_ranks, risk, result.warnings)

    @classmethod
    def of_run(cls, run: Run) -> "Entry":
        stored = Ranking.of_run(run)
        snapshot, rows = stored.snapshot, stored.rows
        used = snapshot.factors[: None if stored.method.uses_all_factors(stored.params) else len(stored.method.needs)]
        place = {code: position for position, code in enumerate(snapshot.codes)}
        risk = [[row["ratings"][f.key] * (-1.0 if f.lower_is_riskier else 1.0) for row in rows] for f in used]
        return cls(
            key=f"run:{run.pk}",
            title=f"Run {run.pk}, {_title(run.method)}",
            snapshot=snapshot,
            positions=np.array([place[row["code"]] for row in rows], dtype=np.intp),
            ranks=np.array([row["rank"] for row in rows], dtype=np.int64),
            risk=np.array(risk),
            warnings=stored.result["warnings"],
            run=run,
        )

    @property
    def ids(self) -> Array:
        """Rows are matched by these, since a code can be changed and given to another row."""
        return np.array(self.snapshot.ids, dtype=np.int64)[self.positions]

    def row(self, index: int) -> dict[str, Any]:
        return identity(self.snapshot, self.positions[index])


@dataclass
class Choice:
    """The rankings that could be had, and under `methods` and `runs` why the others could not."""

    entries: list[Entry] = field(default_factory=list)
    refused: dict[str, list[str]] = field(default_factory=dict)

    def refuse(self, name: str, reason: str) -> None:
        self.refused.setdefault(name, []).append(reason)

    @property
    def reasons(self) -> list[str]:
        return [reason for reasons in self.refused.values() for reason in reasons]


def choose(project: Project, snapshot: engines.Snapshot, methods: list[str], run_ids: list[int]) -> Choice:
    choice = Choice()
    for key in methods if methods or run_ids else DEFAULT_METHODS:
        try:
            if engines.is_heavy(snapshot, key):
                reason = f"{_title(key)} takes too long on this many rows. Store a run of it, and compare that."
                choice.refuse("methods", reason)
            else:
                choice.entries.append(Entry.of_method(snapshot, key))
        except engines.MethodError as error:
            choice.refuse("methods", str(error))
    runs = project.runs.filter(status=Run.Status.DONE).in_bulk(run_ids)
    for pk in run_ids:
        if pk in runs:
            choice.entries.append(Entry.of_run(runs[pk]))
        else:
            choice.refuse("runs", f"This project has no finished run {pk}.")
    return choice


def identity(snapshot: engines.Snapshot, position: int) -> dict[str, Any]:
    return {"id": snapshot.ids[position], "code": snapshot.codes[position], "name": snapshot.names[position]}


def _title(key: str) -> str:
    return SHORT_TITLES.get(key, engines.METHODS[key].title)
