"""A report's content, before it has a format. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass, field

Value = str | float | None
# Setting a page takes time and memory, and the report is made while its reader waits.
MOST_PDF_ROWS = 500


@dataclass
class Table:
    """`columns` are titles with their widths in characters."""

    columns: Sequence[tuple[str, int]]
    rows: Sequence[Sequence[Value]]
    has_header: bool = True


@dataclass
class Grid:
    """A risk map. Each line has its label and its cells: a text, and the level that colours it."""

    title: str
    vertical: str
    horizontal: str
    columns: list[str]
    lines: list[tuple[str, list[tuple[str, str]]]]


@dataclass
class Section:
    """A heading in the PDF and a sheet in the workbook, so its title is ours and short.

    `points` are headed lists of sentences. `bars` are a Pareto chart's labels, RPNs and running shares.
    """

    title: str
    notes: list[str] = field(default_factory=list)
    table: Table | None = None
    points: dict[str, list[str]] = field(default_factory=dict)
    grids: list[Grid] = field(default_factory=list)
    bars: list[tuple[str, float, str]] = field(default_factory=list)


LEVEL_FILLS = {"high": "#FBD5C0", "medium": "#FFE9B0", "low": "#D6E9F7", "other": "#D6E9F7", "": "#F3F6FA"}
