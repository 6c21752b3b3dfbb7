"""A worksheet row as flat cells. Columns are named `cause`, `ratings.S`, `extra.Title`, `action.owner`, `after.S`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError

from analyses.action_values import ACTION_FIELDS, action_state, parse_date, parse_status
from analyses.models import Action, FailureMode
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.row_values import Scales
from analyses.scales import RatingError

ROW_FIELDS = {"code": "Code", **TEXT_COLUMNS}
Cells = dict[str, Any]


def cells_of(row: FailureMode, actions: Sequence[Action] = ()) -> Cells:
    """Without the empty ones. Several actions share their cells, a line each."""
    cells = {field: getattr(row, field) for field in ROW_FIELDS}
    cells |= _prefixed("ratings", row.ratings) | _prefixed("extra", row.extra)
    each = [_action_cells(action) for action in actions]
    if len(each) == 1:
        cells |= each[0]
    else:
        for column in {column for own in each for column, value in own.items() if value not in ("", None)}:
            cells[column] = "\n".join(" ".join(str(own.get(column) or "–").split()) for own in each)
    return {column: value for column, value in cells.items() if value not in ("", None)}


def _action_cells(action: Action) -> Cells:
    state = action_state(action)
    return _prefixed("after", state.pop("ratings_after")) | _prefixed("action", state)


def _prefixed(group: str, values: Mapping[str, Any]) -> Cells:
    return {f"{group}.{key}": value for key, value in values.items()}


def values_in(cells: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The cells as values for a failure mode, and for its action."""
    row: dict[str, Any] = {}
    action: dict[str, Any] = {}
    for column, given in cells.items():
        value = "" if given is None else given
        group, _, key = column.partition(".")
        if column in ROW_FIELDS:
            row[column] = value
        elif group in ("ratings", "extra") and key:
            row.setdefault(group, {})[key] = value if group == "ratings" else str(value)
        elif group == "action" and key in ACTION_FIELDS:
            action[key] = value
        elif group == "after" and key:
            action.setdefault("ratings_after", {})[key] = value
        else:
            raise ValidationError({"column": f"There is no column “{column[:40]}”."})
    return row, action


def column_title(column: str) -> str:
    group, _, key = column.partition(".")
    titles = {"action": ACTION_FIELDS.get(key, key), "after": f"{key} after"}
    return ROW_FIELDS.get(column) or titles.get(group) or key or column


def same_value(column: str, a: object, b: object, scales: Scales) -> bool:
    """Whether both would be stored alike, as “7,0” and 7 are."""
    return a == b or _as_stored(column, a, scales) == _as_stored(column, b, scales)


def _as_stored(column: str, value: object, scales: Scales) -> object:
    group, _, key = column.partition(".")
    with suppress(RatingError, ValidationError):
        if group in ("ratings", "after") and key in scales:
            return scales[key].parse(value)
        if column == "action.status":
            return parse_status(value)
        if column == "action.due_date":
            return parse_date(value)
    text = "" if value is None else str(value)
    return text.strip() if column in ("code", "action.owner") else text
