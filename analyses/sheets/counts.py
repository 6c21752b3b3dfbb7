"""Failure counts per period: a column for each period, a row for each period, or a row for each count."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from analyses.scales import parse_number
from analyses.sheets import limits
from analyses.sheets.files import open_grids
from analyses.sheets.grid import Grid, Position, address, as_text, letter, quoted
from analyses.sheets.header import ROWS_SEARCHED
from analyses.sheets.mapping import Mapping
from analyses.sheets.notes import Notes
from analyses.sheets.values import TEXT_FIELDS, Layout, SheetError
from analyses.sheets.vocabulary import is_word, meanings
from analyses.wording import listing

MAX_COUNT = 1_000_000_000


@dataclass
class History:
    """One failure mode's counts by period, in the sheet's order. `named_at` is where the sheet names it."""

    code: str
    name: str
    named_at: Position
    counts: dict[str, int] = field(default_factory=dict)


@dataclass
class CountSheet:
    layout: Layout
    histories: list[History]
    periods: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Entry:
    code: str
    name: str
    named_at: Position
    period: str
    at: Position


def read_counts(data: bytes, filename: str, mapping: Mapping | None = None) -> CountSheet:
    """Of the mapping, the sheet, header row and encoding apply."""
    mapping = mapping or Mapping()
    grids, searched = open_grids(data, filename, mapping.encoding, mapping.sheet)
    layout = Layout(sheets=[grid.name for grid in grids if grid.name], encoding=grids[0].encoding if grids else None)
    found = [(grid, row) for grid in searched if (row := _header_row(grid, mapping)) is not None]
    if not found:
        raise SheetError(
            next((grid.refusal for grid in searched if grid.refusal), "")
            or "No failure counts were found. Head one column “Code” or “Failure mode”, and beside it put either a "
            "column for each period, or the two columns “Period” and “Count”.",
            layout,
        )
    grid, row = found[0]
    layout.sheet, layout.header_row = grid.name, row + 1
    if sum(map(any, grid.rows[row + 1 :])) > limits.MAX_ROWS:
        raise SheetError(limits.TOO_MANY_ROWS, layout)
    notes = Notes(grid.warnings)
    if others := [quoted(other.name) for other, _ in found[1:]]:
        notes.say(f"Only the sheet {quoted(grid.name)} was read, not {listing(others)}.")
    histories, periods = _collect(grid, _entries(grid, row, notes), notes)
    if not histories:
        raise SheetError(
            f"There are no counts under the header in row {row + 1}. {' '.join(notes.warnings()[:3])}", layout
        )
    return CountSheet(layout, histories, periods, notes.warnings())


def _roles(grid: Grid, row: int) -> dict[int, str]:
    """Each headed column's role; "" where its header can only be a period's or a failure mode's name."""
    roles = {}
    for column, cell in enumerate(grid.rows[row]):
        title = as_text(cell)
        concepts = [meaning.concept for meaning in meanings(title) if meaning.strength % 2 == 0]
        listed = [kind for kind in ("period", "count", "average", "total") if is_word(kind, title)]
        if title:
            roles[column] = next(iter([*listed, *concepts]), "")
    return roles


def _header_row(grid: Grid, mapping: Mapping) -> int | None:
    rows = range(min(len(grid.rows), ROWS_SEARCHED)) if mapping.header_row is None else [mapping.header_row - 1]
    for row in rows:
        roles = list(_roles(grid, row).values()) if row < len(grid.rows) else []
        if {"S", "D"} <= set(roles):  # A worksheet, whose ratings must not pass for counts.
            return None
        labels_a_value = len(roles) == 2 and as_text(next(filter(None, grid.rows[row]), "")).endswith(":")
        if len(roles) > 1 and {"code", "name", "period"} & set(roles) and not labels_a_value:
            return row
    return None


def _entries(grid: Grid, header: int, notes: Notes) -> Iterator[Entry]:
    roles = _roles(grid, header)
    first = {role: column for column, role in reversed(roles.items())}
    titles = [" ".join(as_text(cell).split()) for cell in grid.rows[header]]
    period = first.get("period")
    # With periods down the side and no column of counts, each other column is a failure mode.
    sideways = period is not None and "count" not in first and ("code" not in first or first["code"] > period)
    sideways = sideways and not any(
        meaning.concept == "name" and meaning.strength == 4 for t in titles for meaning in meanings(t)
    )
    unused = ("period", "average", "total", *(() if sideways else ("code", "name", *TEXT_FIELDS)))
    counted = [column for column, role in roles.items() if role not in unused]
    if period is not None and "count" in first:
        counted = [first["count"]]
    for column in [column for column in counted if not _holds_numbers(grid, header, column)]:
        notes.say(f"Column {letter(column)} ({quoted(titles[column])}) holds no numbers, so it was left out.")
        counted.remove(column)
    code = name = ""
    for line in range(header + 1, len(grid.rows)):
        given = {role: as_text(grid.shown(line, first[role])) for role in ("code", "name", "period") if role in first}
        if any(is_word("total", text) for text in given.values()):
            continue
        if given.get("code") or given.get("name") or period is None:  # In a long list, a blank means "as above".
            code, name = given.get("code", ""), given.get("name", "")
        for column in counted:
            if sideways:
                yield Entry(titles[column], titles[column], (header, column), given["period"], (line, column))
            else:
                named_at = line, first.get("code", first.get("name", 0))
                yield Entry(code, name, named_at, given.get("period", titles[column]), (line, column))


def _holds_numbers(grid: Grid, header: int, column: int) -> bool:
    cells = [row[column] for row in grid.rows[header + 1 :] if row[column] != ""]
    return not cells or any(parse_number(as_text(cell)) is not None for cell in cells)


def _collect(grid: Grid, entries: Iterator[Entry], notes: Notes) -> tuple[list[History], list[str]]:
    histories: dict[str, History] = {}
    periods: dict[str, None] = {}
    for entry in entries:
        text = as_text(grid.rows[entry.at[0]][entry.at[1]])
        if not text and entry.at not in grid.uncomputed:
            continue
        key = entry.code or entry.name
        # Digits only: 1.200 and 1,200 are a fraction to some people and a thousand to others.
        digits = text.removesuffix(".0").removesuffix(",0")
        if not (digits.isascii() and digits.isdigit() and len(digits) < 11 and int(digits) <= MAX_COUNT):
            fault = f"{quoted(text)} is no count. Use a whole number from 0, with no separators"
        elif not key or not entry.period:
            fault = f"the count has no {'period' if key else 'failure mode'}"
        elif key in histories and entry.period in histories[key].counts:
            fault = f"{quoted(key)} has a count for {quoted(entry.period)} already"
        else:
            history = histories.setdefault(key, History(entry.code, entry.name, entry.named_at))
            history.counts[entry.period], periods[entry.period] = int(digits), None
            continue
        notes.add("counts left out", f"{address(*entry.at)}: {fault}. It was left out.")
    return list(histories.values()), list(periods)
