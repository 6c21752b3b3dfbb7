"""A failure mode's cells, gathered from the lines of the sheet that it takes."""

from dataclasses import dataclass, field

from analyses.sheets.grid import Cell, Position, address


@dataclass
class Record:
    """`sources` gives the line of each cell that comes from another one.

    `rerating` is the one of the `continuations` whose ratings are those after the actions.
    """

    line: int
    cells: list[Cell]
    sources: dict[int, int]
    continuations: list["Record"] = field(default_factory=list)
    rerating: "Record | None" = None

    def position(self, column: int) -> Position:
        return self.sources.get(column, self.line), column

    def address(self, column: int) -> str:
        return address(*self.position(column))
