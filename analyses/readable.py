"""States of rows, actions and settings as lines for people: what, before, after."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst

from analyses.action_values import ACTION_FIELDS
from analyses.cells import ROW_FIELDS
from analyses.models import Action

_LABELS = ROW_FIELDS | ACTION_FIELDS
_SPREAD = {
    "ratings": "{}",
    "panel": "{} from the panel",
    "ratings_before": "{} before",
    "ratings_after": "{} after",
    "extra": "{}",
}
_ORDER = {field: place for place, field in enumerate([*_LABELS, "ratings", "panel", "ratings_after", "extra"])}
_FACTOR_ORDER = {"S": 0, "O": 1, "D": 2}


class Line(NamedTuple):
    what: str
    before: str
    after: str


def lines_between(before: Mapping[str, Any], after: Mapping[str, Any], kind: str = "failure_mode") -> list[Line]:
    """A line for each field, rating and other column that differs. `kind` is what the states describe."""
    lines = []
    for field in sorted(
        before.keys() | after.keys(), key=lambda field: (_ORDER.get(field, len(_ORDER)), _natural(field))
    ):
        old, new = before.get(field), after.get(field)
        if old == new:
            continue
        if field in _SPREAD and isinstance(old or {}, dict) and isinstance(new or {}, dict):
            old, new = old or {}, new or {}
            keys = sorted(old.keys() | new.keys(), key=lambda key: (_FACTOR_ORDER.get(key, 3), key))
            lines += [Line(_SPREAD[field].format(key), as_words(old.get(key)), as_words(new.get(key))) for key in keys]
        elif kind == "action" and field == "status":
            labels = dict(Action.Status.choices)
            lines.append(Line("Status", str(labels.get(old or "", "")), str(labels.get(new or "", ""))))
        else:
            own = _LABELS.get(field) if kind in ("failure_mode", "action") else None
            lines.append(Line(own or capfirst(field.replace("_", " ")), as_words(old), as_words(new)))
    return [line for line in lines if line.before != line.after]


def _natural(field: str) -> str:
    """Sorts “level 2” before “level 10”."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(4), field)


def as_words(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, dict):
        given = ((key.replace("_", " "), as_words(item)) for key, item in value.items())
        return ", ".join(f"{key}: {words}" for key, words in given if words)
    if isinstance(value, list):
        nested = any(isinstance(item, list | dict) for item in value)
        return ("; " if nested else ", ").join(map(as_words, value))
    return "" if value is None else str(value)
