"""One sheet's cells, the same whichever kind of file they came from."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import cache, cached_property

Cell = str | float | date
Position = tuple[int, int]

CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufeff\ufffe\uffff]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|N/D|[^\W\d][\w/]{1,12}[!?]|[¡¿][\w/]{1,12}[!?]|#{2,})|Err:\d+")
# CSV export puts an apostrophe before such text, so that no spreadsheet runs it as a formula.
FORMULA_START = re.compile(r"'*[=+\-@]")


@dataclass
class Grid:
    """Rows are equally long, count from 0, and hold "" in empty cells. `refusal` says why a sheet was left unread."""

    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    merges: list[tuple[Position, Position]] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Position] = field(default_factory=set)
    uncomputed: set[Position] = field(default_factory=set)
    encoding: str | None = None
    warnings: list[str] = field(default_factory=list)
    refusal: str = ""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @cached_property
    def covered(self) -> dict[Position, Position]:
        """For each cell hidden under a merge, the cell whose value shows there."""
        covered: dict[Position, Position] = {}
        room = len(self.rows) * self.width
        for (top, left), (bottom, right) in self.merges:
            rows, columns = range(top, min(bottom + 1, len(self.rows))), range(left, min(right + 1, self.width))
            room -= len(rows) * len(columns)
            if room < 0:  # Only overlapping merges, which no spreadsheet writes, cover more cells than there are.
                break
            covered.update(((row, column), (top, left)) for row in rows for column in columns)
            covered.pop((top, left), None)
        return covered

    def shown(self, row: int, column: int) -> Cell:
        row, column = self.covered.get((row, column), (row, column))
        return self.rows[row][column]


def clean(text: str) -> str:
    if not text.isprintable():
        text = CONTROL_CHARACTERS.sub("", text.replace("\r\n", "\n").replace("\r", "\n").replace("\x0b", "\n"))
    return text.strip()


def as_text(cell: Cell) -> str:
    """A cell as the spreadsheet shows it by default: 12, not 12.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "seconds")
    return cell.isoformat() if isinstance(cell, date) else f"{cell:.15g}"


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] in ("#", "E") and SPREADSHEET_ERROR.fullmatch(cell) is not None


@cache
def letter(column: int) -> str:
    rest, last = divmod(column, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    number = 0
    for character in letters:
        number = number * 26 + ord(character) - ord("A") + 1
    return number - 1


def address(row: int, column: int) -> str:
    return f"{letter(column)}{row + 1}"


def quoted(cell: Cell) -> str:
    text = " ".join(as_text(cell).split())
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"
