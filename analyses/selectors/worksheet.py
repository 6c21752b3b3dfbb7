"""The worksheet as the grid holds it."""

from collections.abc import Collection
from typing import Any

from analyses.cells import cells_of
from analyses.models import Factor, Project
from analyses.selectors.actions import actions_by_row


def grid_rows(project: Project, ids: Collection[int] | None = None) -> list[dict[str, Any]]:
    """In worksheet order, without deleted rows."""
    rows = project.failure_modes.live().defer("failure_counts", "repairability_grades")
    actions = actions_by_row(project, ids)
    return [
        {
            "id": row.pk,
            "version": row.version,
            "cells": cells_of(row, actions[row.pk]),
            "actions": [action.pk for action in actions[row.pk]],
            "overdue": any(action.is_overdue for action in actions[row.pk]),
        }
        for row in (rows if ids is None else rows.filter(pk__in=ids))
    ]


def factor_state(factor: Factor) -> dict[str, Any]:
    return {
        "key": factor.key,
        "name": factor.name,
        "lower_is_riskier": factor.lower_is_riskier,
        "scale": factor.scale_definition,
    }


def worksheet_of(project: Project, since: int | None = None) -> dict[str, Any]:
    """With `since`, an earlier reply's `cursor`, it holds only the rows changed since, and `order` only if any are."""
    # Read first, so that a change made meanwhile is sent again rather than missed.
    cursor = project.changes.values_list("id", flat=True).first() or 0
    touched = None
    if since is not None:
        touched = set(project.changes.filter(id__gt=since).order_by().values_list("failure_mode", flat=True))
        if None in touched:  # a change to the project as a whole, such as a new scale, may have reached any row
            touched = None
    rows = grid_rows(project, touched)
    order = None if touched == set() else list(project.failure_modes.live().values_list("id", flat=True))
    project.refresh_from_db(fields=["extra_columns", "data_version"])
    return {
        "cursor": cursor,
        "data_version": project.data_version,
        "factors": [
            factor_state(factor)
            | {"terms": {term.key: factor.scale.crisp(term.key) for term in factor.scale.terms}}
            | {"words": {term.key: term.label for term in factor.scale.terms}}
            for factor in project.factors.all()
        ],
        "extra_columns": project.extra_columns,
        "order": order,
        "rows": rows,
    }
