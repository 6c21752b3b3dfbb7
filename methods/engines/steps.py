"""The one shape in which every method explains a rank."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from .numeric import plain

Value = float | str | None


class Line(TypedDict):
    label: str
    values: list[Value]


class Step(TypedDict):
    """A title, a sentence and a small table, each of whose rows has a label and one value per column."""

    title: str
    text: str
    columns: list[str]
    rows: list[Line]


def step(title: str, text: str, columns: Sequence[str], rows: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> Step:
    pairs = rows.items() if isinstance(rows, Mapping) else rows
    lines = [Line(label=label, values=[_value(value) for value in values]) for label, values in pairs]
    return Step(title=title, text=text, columns=list(columns), rows=lines)


def figures(title: str, text: str, values: Mapping[str, Any]) -> Step:
    """A step with a single column."""
    return step(title, text, ["Value"], {label: [value] for label, value in values.items()})


def corners(triangles: Any, prefix: str = "") -> dict[str, Any]:
    """The three rows that show an array of triangles."""
    return {
        f"{prefix} {name}".strip().capitalize(): triangles[i] for i, name in enumerate(("lower", "middle", "upper"))
    }


def _value(value: Any) -> Value:
    if isinstance(value, bool | np.bool_):
        return "Yes" if value else "No"
    return plain(value)
