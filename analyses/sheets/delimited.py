"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from analyses.sheets import limits
from analyses.sheets.encodings import decode
from analyses.sheets.grid import CONTROL_CHARACTERS, FORMULA_START, Cell, Grid, clean
from analyses.sheets.values import Layout, SheetError
from analyses.sheets.vocabulary import concepts_in

SEPARATORS = ",;\t|"
DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
SAMPLE_CHARACTERS = 50_000


def read_delimited(data: bytes, encoding: str | None) -> Grid | None:
    """None if the bytes are no text."""
    start = data[:4000]
    if sum(1 <= byte <= 8 or 14 <= byte <= 25 for byte in start) > len(start) / 25 and start.count(0) < len(start) / 20:
        return None
    text, encoding, warnings = decode(data, encoding)
    text = text.replace("\x00", "").lstrip("\ufeff")
    if len(CONTROL_CHARACTERS.findall(text[:4000])) > max(len(text[:4000]) / 25, 3) or not text:
        return None
    if declared := DECLARED_SEPARATOR.match(text):
        # Excel does not show this line, so row numbers start after it.
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text[:SAMPLE_CHARACTERS], candidate))
    grid = Grid("", encoding=encoding, warnings=warnings)
    try:
        _split(grid, text, separator, strict=True)
    except csv.Error as error:
        _split_leniently(grid, text, separator, error)
    width = max(map(len, grid.rows), default=0)
    for row in grid.rows:
        row.extend([""] * (width - len(row)))
    return grid


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How well a separator splits the text: into headers that mean something, then into rows of one length."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(filter(any, csv.reader(io.StringIO(sample, newline=""), delimiter=separator)), 40))
    headers = max((len(concepts_in(row[: limits.MAX_COLUMNS])) for row in rows), default=0)
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    return headers if headers > 2 else 0, max(lengths.values(), default=0)


def _split(grid: Grid, text: str, separator: str, strict: bool) -> None:
    grid.rows, width = [], 0
    lines = io.StringIO(text.rstrip(f"\r\n {separator}"), newline="")
    for fields in csv.reader(lines, delimiter=separator, strict=strict, skipinitialspace=True):
        while fields and not fields[-1]:
            fields.pop()
        width = max(width, len(fields))
        if reason := limits.size_refusal(len(grid.rows) + 1, width):
            raise SheetError(reason)
        grid.rows.append([_cell(field) if field else "" for field in fields])


def _split_leniently(grid: Grid, text: str, separator: str, error: csv.Error) -> None:
    """Stray quotation marks are harmless inside one line. One that stays open would swallow the rows after it."""
    row = len(grid.rows)
    unclosed = SheetError(
        f"Row {row + 1} opens a quotation mark that is not closed, or has a cell of more than "
        f"{limits.MAX_CELL_LENGTH:,} characters. Correct that row and try again.",
        Layout(encoding=grid.encoding),
    )
    if "expected after" not in str(error):
        raise unclosed
    try:
        _split(grid, text, separator, strict=False)
    except csv.Error:
        raise unclosed from None
    broken = [line for line in grid.rows[row:] if any("\n" in str(cell) and separator in str(cell) for cell in line)]
    if broken and broken[0] is grid.rows[row]:
        raise unclosed
    if broken:
        grid.warnings.append(f"Row {row + 1} has a stray quotation mark. Check that no row after it is missing.")


def _cell(field: str) -> Cell:
    text = clean(field)
    return text[1:] if text[:1] == "'" and FORMULA_START.match(text, 1) else text
