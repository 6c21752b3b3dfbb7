"""A result as the text that `fmea rank` prints."""

import csv
import io
import json
from collections.abc import Callable
from typing import Any

from analyses.sheets import Sheet
from analyses.sheets.form import guard

Result = dict[str, Any]
NAME_WIDTH = 60


def as_json(result: Result, sheet: Sheet) -> str:
    return json.dumps(result, indent=2, allow_nan=False)


def as_csv(result: Result, sheet: Sheet) -> str:
    """Unrated rows follow the others, with no rank or score."""
    header, lines = _lines(result, sheet)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *([_inert(cell) for cell in line] for line in lines)])
    return text.getvalue()


def as_table(result: Result, sheet: Sheet) -> str:
    header, lines = _lines(result, sheet)
    # The name goes last, where its length and script cannot push other columns out of line.
    cells = [[_short(cell) for cell in (*line[:2], *line[3:], line[2])] for line in (header, *lines)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join([*map(str.rjust, line[:-1], widths), line[-1]]) for line in cells)


def _lines(result: Result, sheet: Sheet) -> tuple[list[Any], list[list[Any]]]:
    keys = sheet.factor_keys
    first: dict[str, Any] = next(iter(result["rows"]), {})
    details = [name for name, value in first.get("details", {}).items() if not isinstance(value, list | dict)]
    simulated = list(first.get("simulation", {}))
    lines = [
        [row["rank"], row["code"], row["name"], *map(row["ratings"].get, keys), row["score"]]
        + [row["details"][name] for name in details]
        + [row["simulation"][name] for name in simulated]
        for row in result["rows"]
    ]
    unrated, blanks = set(result["unrated"]), [None] * (1 + len(details) + len(simulated))
    lines += [[None, r.code, r.name, *map(r.ratings.get, keys), *blanks] for r in sheet.rows if r.code in unrated]
    return ["rank", "code", "name", *keys, "score", *details, *simulated], lines


def _inert(cell: Any) -> Any:
    return guard(cell) if isinstance(cell, str) else cell


def _short(cell: Any) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.4f}".rstrip("0").rstrip(".")
    text = "".join(letter for letter in " ".join(str(cell).split()) if letter.isprintable())
    return text if len(text) <= NAME_WIDTH else text[: NAME_WIDTH - 1] + "…"


FORMATS: dict[str, Callable[[Result, Sheet], str]] = {"table": as_table, "csv": as_csv, "json": as_json}
