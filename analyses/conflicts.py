"""Finds where an edit would overwrite something that its author has not seen. It goes by cell, not by row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from analyses.cells import cells_of, same_value
from analyses.models import Action, Change, FailureMode
from analyses.row_values import Scales

# Beyond this many, looking up who made each change would slow the reply for nothing.
AUTHORS_NAMED = 50


class CellEdit(NamedTuple):
    """`seen` is what the cell held when its author began."""

    failure_mode: int
    column: str
    value: Any
    seen: Any


class Deletion(NamedTuple):
    failure_mode: int
    version: int


@dataclass
class Conflict:
    """`kind` is `cell`, `deleted` (the row to change is gone) or `changed` (the row to delete has been edited)."""

    kind: str
    failure_mode: int
    code: str
    version: int
    column: str = ""
    theirs: Any = ""
    yours: Any = ""
    by: str = ""
    at: datetime | None = None


class Conflicts(Exception):
    def __init__(self, found: list[Conflict]) -> None:
        super().__init__("Someone else has changed this since you read it. Nothing was saved.")
        self.found = found


def check_for_conflicts(
    edits: Sequence[CellEdit],
    deletions: Sequence[Deletion],
    rows: Mapping[int, FailureMode],
    actions: Mapping[int, list[Action]],
    scales: Scales,
) -> None:
    """Two people who type the same value are in no conflict."""
    current = {pk: cells_of(rows[pk], actions.get(pk, ())) for pk in {edit.failure_mode for edit in edits}}
    found = [_conflict("deleted", rows[pk]) for pk in sorted(current) if rows[pk].deleted_at]
    for pk, column, value, seen in edits:
        theirs = current[pk].get(column, "")
        if not rows[pk].deleted_at and not any(same_value(column, theirs, own, scales) for own in (seen, value)):
            found.append(_conflict("cell", rows[pk], column=column, theirs=theirs, yours=value))
    for pk, version in deletions:
        if not rows[pk].deleted_at and rows[pk].version != version:
            found.append(_conflict("changed", rows[pk]))
    if found:
        for conflict in found[:AUTHORS_NAMED]:
            _name_author(conflict)
        raise Conflicts(found)


def _conflict(kind: str, row: FailureMode, **cell: Any) -> Conflict:
    return Conflict(kind, row.pk, row.code, row.version, **cell)


def _name_author(conflict: Conflict) -> None:
    recent = Change.objects.filter(failure_mode_id=conflict.failure_mode).select_related("user")[:20]
    change = next((change for change in recent if _touches(change, conflict.column)), None)
    if change:
        conflict.by, conflict.at = str(change.user), change.at


def _touches(change: Change, column: str) -> bool:
    if not column:
        return True
    group, _, key = column.partition(".")
    if change.event.startswith("action.") != (group in ("action", "after")):
        return False
    if not key or group == "action":
        return (key or column) in change.before | change.after
    field = "ratings_after" if group == "after" else group
    return change.before.get(field, {}).get(key) != change.after.get(field, {}).get(key)
