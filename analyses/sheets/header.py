"""Finds the rows that head a table, and each column's labels in them."""

from collections import Counter
from dataclasses import dataclass
from itertools import islice

from analyses.scales import parse_number
from analyses.sheets.grid import Cell, Grid, as_text
from analyses.sheets.values import CLASSIC_FACTORS
from analyses.sheets.vocabulary import concepts_in, is_word, meanings

ROWS_SEARCHED = 100
CELLS_SEARCHED = 2_000
CANDIDATES = 3


@dataclass(frozen=True)
class Header:
    """`row` names the most columns; the header runs from `top` to `bottom`. `labels` go from the top down."""

    row: int
    top: int
    bottom: int
    labels: list[tuple[str, ...]]

    def title(self, column: int) -> str:
        return " ".join(self.labels[column][-1].split()) if self.labels[column] else ""


def candidate_rows(grid: Grid) -> list[int]:
    """The rows that read most like a header, the likeliest first."""
    scores, cells = {}, 0
    for index in islice((index for index, row in enumerate(grid.rows) if any(row)), ROWS_SEARCHED):
        scores[index] = _score(grid.rows[index])
        cells += grid.width - grid.rows[index].count("")
        if cells > CELLS_SEARCHED:
            break
    best = sorted(scores, key=lambda index: -scores[index])[:CANDIDATES]
    return best[:1] + [index for index in best[1:] if scores[index] > 2]


def column_of_headers(grid: Grid) -> int | None:
    """Where the headers stand if the table lies on its side."""
    needed = {"name", *CLASSIC_FACTORS}
    rows = grid.rows[:ROWS_SEARCHED]
    for column in range(min(grid.width, CANDIDATES)):
        if concepts_in(row[column] for row in rows if len(as_text(row[column])) < 30) >= needed:
            return column
    return None


def _score(row: list[Cell]) -> float:
    numbers = sum(map(_is_value, row))
    if numbers > 2 and numbers > sum(cell != "" for cell in row) / 5:
        return -1
    concepts = concepts_in(row)
    return len(concepts) + len(concepts & {"name", *CLASSIC_FACTORS}) - numbers


def _is_value(cell: Cell) -> bool:
    return not isinstance(cell, str) or parse_number(cell) is not None


def read_header(grid: Grid, row: int) -> Header:
    lines = [row]
    while lines[0] > max(row - 2, 0) and _groups_columns(grid, lines[0] - 1):
        lines.insert(0, lines[0] - 1)
    for index in range(row + 1, min(row + 4, len(grid.rows))):
        if _continues_header(grid, lines[0], row, index):
            lines.append(index)
        elif any(grid.rows[index]):
            break
    levels = [[as_text(grid.shown(index, column)) for column in range(grid.width)] for index in lines]
    if not grid.merges:
        for depth in range(len(levels) - 1):
            _spread(levels, depth)
    labels = [tuple(dict.fromkeys(filter(None, column))) for column in zip(*levels, strict=True)]
    return Header(row, lines[0], lines[-1], labels)


def _groups_columns(grid: Grid, index: int) -> bool:
    """Whether a row above the header names groups of its columns, rather than being a title or a title block."""
    cells = [(column, cell) for column, cell in enumerate(grid.rows[index]) if cell != ""]
    if any(grid.rows[index + 1][column] == "" and _heads_names(cell) for column, cell in cells):
        return True  # Then its numbers label groups too, as years do.
    if not cells or any(_is_value(cell) or as_text(cell).endswith((":", "：")) for _, cell in cells):
        return False
    first_column = next(column for column, cell in enumerate(grid.rows[index + 1]) if cell != "")
    return len(cells) > 1 or cells[0][0] > first_column


def _heads_names(cell: Cell) -> bool:
    return any(meaning.concept == "name" and meaning.strength == 4 for meaning in meanings(as_text(cell)))


def _continues_header(grid: Grid, top: int, row: int, index: int) -> bool:
    cells = {column: cell for column, cell in enumerate(grid.rows[index]) if cell != ""}
    if any(grid.covered.get((index, column), (index, 0))[0] <= row for column in range(grid.width)):
        return True
    if not cells:
        return False
    texts = [as_text(cell) for cell in cells.values()]
    above = grid.rows[top : row + 1]
    named = {c for c in cells if concepts_in(line[c] for line in above) & {"name", "code", "cause"}}
    if any(not is_word("filler", as_text(cells[column])) for column in named):
        return False
    repeated = [text for text, times in Counter(texts).items() if times >= 3]
    if len(repeated) > 1 and len(repeated) * 6 > len(texts):
        return True  # The same experts under each factor.
    if any(map(_is_value, cells.values())):
        return False
    known = sum(is_word("filler", text) or any(meaning.strength > 1 for meaning in meanings(text)) for text in texts)
    return len(texts) > 1 and known * 2 > len(texts)


def _spread(levels: list[list[str]], depth: int) -> None:
    """Text has no merged cells: a group's label stands over its first column, and holds for those to its right."""
    level, below = levels[depth], levels[depth + 1]
    for column in range(1, len(level)):
        starts_group = depth > 0 and levels[depth - 1][column] != levels[depth - 1][column - 1]
        if not level[column] and below[column] and below[column - 1] and not starts_group:
            level[column] = level[column - 1]
