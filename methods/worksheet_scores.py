"""The worksheet's computed columns, from the same engines and defaults as the rankings."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analyses.models import FailureMode, Project
from analyses.selectors.actions import before_and_after
from methods import engines
from methods.engine_factors import engine_factors
from methods.engines.numeric import plain
from methods.snapshots import project_snapshot

# The column that each method fills, and the details that go with it.
COLUMNS = {"rpn": "rpn", "action_priority": "priority", "prism": "prism"}
BLANK = {"rpn": None, "priority": None, "severe_but_low": False, "prism": None, "hidden": False}
Scores = dict[str, Any]


def worksheet_scores(project: Project) -> tuple[dict[int, Scores], dict[str, str]]:
    """By failure mode id; and by column, why its method does not apply.

    `panel` holds the aggregates that stand in where no rating is agreed. The `_after` scores count every re-rating.
    """
    snapshot = project_snapshot(project)
    ratings = engines.ratings_in_use(snapshot)
    ids = [pk or 0 for pk in snapshot.ids]
    rows, not_applicable = _scores(snapshot)
    for row in rows:
        row.update(panel={}, rpn_after=None, priority_after=None)
    for factor, position in np.argwhere(np.isnan(snapshot.agreed[1]) & ~np.isnan(ratings.crisp)).tolist():
        rows[position]["panel"][snapshot.keys[factor]] = plain(ratings.crisp[factor, position])
    by_id = dict(zip(ids, rows, strict=True))

    re_rated = before_and_after(project, dict(zip(ids, ratings.by_row(), strict=True)))
    later, _ = _scores(_snapshot_like(snapshot, [row.planned for row in re_rated.values()]))
    for pk, after in zip(re_rated, later, strict=True):
        by_id[pk].update(rpn_after=after["rpn"], priority_after=after["priority"])
    return by_id, not_applicable


def _scores(snapshot: engines.Snapshot) -> tuple[list[Scores], dict[str, str]]:
    rows, not_applicable = [dict(BLANK) for _ in snapshot.codes], {}
    for method, column in COLUMNS.items():
        try:
            result = engines.run(snapshot, method)
        except engines.NotApplicable as reason:
            not_applicable[column] = str(reason)
            continue
        filled = {column: plain(result.scored.scores)} | result.details
        for name in {column, "severe_but_low", "hidden"} & filled.keys():
            for position, value in zip(result.rated.tolist(), filled[name], strict=True):
                rows[position][name] = value
    return rows, not_applicable


def _snapshot_like(snapshot: engines.Snapshot, ratings: list[dict[str, float]]) -> engines.Snapshot:
    rows = [engines.Row("", "", {key: (value,) * 3 for key, value in row.items()}) for row in ratings]
    return engines.Snapshot.build(snapshot.factors, rows)


def ratings_now(row: FailureMode) -> dict[str, float]:
    """The row's ratings in use, as numbers."""
    snapshot = project_snapshot(row.project)
    return dict(zip(snapshot.ids, engines.ratings_in_use(snapshot).by_row(), strict=True)).get(row.pk, {})


def effect_of(row: FailureMode, before: Mapping[str, float], after: Mapping[str, float]) -> list[Scores]:
    """The scores of two sets of ratings on the row's scales."""
    factors = engine_factors(row.project.factors.all())
    return _scores(_snapshot_like(engines.Snapshot.build(factors, []), [dict(before), dict(after)]))[0]
