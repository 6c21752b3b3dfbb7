"""A header with the cells under it, and the role that each column has been given."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from analyses.sheets.declarations import AFTER_MARK
from analyses.sheets.grid import Cell, Grid, letter, quoted
from analyses.sheets.header import Header
from analyses.sheets.values import CLASSIC_FACTORS

SAMPLE_ROWS = 200


@dataclass
class Table:
    """`experts` names the expert of each column that holds one person's ratings. `doubts` become warnings."""

    grid: Grid
    header: Header
    roles: dict[int, str] = field(default_factory=dict)
    experts: dict[int, str] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    @cached_property
    def lines(self) -> list[int]:
        """The rows under the header that hold anything."""
        rows, width = self.grid.rows, self.grid.width
        return [index for index in range(self.header.bottom + 1, len(rows)) if rows[index].count("") < width]

    @cached_property
    def samples(self) -> list[list[Cell]]:
        """Each column's first values."""
        rows = self.grid.rows
        return [
            list(islice((rows[line][column] for line in self.lines if rows[line][column] != ""), SAMPLE_ROWS))
            for column in range(self.grid.width)
        ]

    @cached_property
    def is_export(self) -> bool:
        """Whether this product wrote the sheet. Then its headers are exact, and an empty cell is never "as above"."""
        titles = {self.header.title(column).casefold() for column in range(self.grid.width)}
        return titles >= {"code", "failure mode", "rpn" + AFTER_MARK}

    def columns(self, role: str) -> list[int]:
        return sorted(column for column, own in self.roles.items() if own == role)

    def column(self, role: str) -> int | None:
        return next(iter(self.columns(role)), None)

    def describe(self, column: int) -> str:
        title = self.header.title(column)
        return f"{letter(column)} ({quoted(title)})" if title else letter(column)

    @property
    def missing(self) -> list[str]:
        """Those of the four columns that make an FMEA which it lacks."""
        needed = {"name": "Failure mode"} | CLASSIC_FACTORS
        return [label.lower() for role, label in needed.items() if role not in self.roles.values()]
