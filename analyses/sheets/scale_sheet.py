"""The sheet of an exported workbook that spells out each scale, and the way back from it."""

from collections.abc import Iterator
from dataclasses import replace

from analyses.scales import Level, tidy
from analyses.sheets.grid import Cell, Grid, as_text
from analyses.sheets.values import Factor

NAME = "Scales"
HEADERS = ["Factor", "Rating", "Counts as", "Label", "Criteria", "Low", "Peak", "High", "Other spellings"]


def scale_lines(factor: Factor) -> Iterator[list[Cell]]:
    """A line for each level, under `HEADERS`."""
    for level in factor.scale.levels:
        counts_as = factor.scale.crisp(level.value)
        yield [
            factor.key,
            level.value,
            counts_as,
            level.label,
            level.criteria,
            *level.triangle,
            "\n".join(level.aliases),
        ]


def with_levels(factor: Factor, grids: list[Grid]) -> Factor:
    """The factor with the labels and criteria that such a sheet gives it, if they fit its range."""
    sheet = next((grid for grid in grids if grid.rows[:1] == [HEADERS]), None)
    levels = []
    for key, rating, _, label, criteria, *corners, aliases in sheet.rows[1:] if sheet else ():
        if key != factor.key:
            continue
        numbers = [tidy(corner) for corner in corners if isinstance(corner, float)]
        if (
            len(numbers) < 3
            or not 0 <= numbers[0] <= numbers[1] <= numbers[2] <= factor.scale.maximum
            or not 0 < len(as_text(rating)) <= 20
        ):
            return factor
        triangle = numbers[0], numbers[1], numbers[2]
        spellings = tuple(as_text(aliases).splitlines())
        levels.append(Level(as_text(rating), as_text(label), triangle, as_text(criteria), spellings))
    return replace(factor, scale=replace(factor.scale, levels=tuple(levels))) if levels else factor
