"""Reads rating cells on their factor's scale, and names each cell that holds no rating."""

import re
from datetime import date

from analyses.scales import RatingError, RatingValue, tidy
from analyses.sheets.cells import number_and_word
from analyses.sheets.grid import Cell, Grid, is_error, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.records import Record
from analyses.sheets.scaling import PERCENT, Scaling

SEVERAL_NUMBERS = re.compile(r"\d{1,2}(?:[\s/;(>→–-]+\d{1,2}\)?)+")
UNCOMPUTED = "the formula has no saved result. Open the file in a spreadsheet program and save it again."


class RatingReader:
    def __init__(self, grid: Grid, scaling: Scaling, notes: Notes) -> None:
        self.grid, self.notes = grid, notes
        self.scales = {factor.key: factor.scale for factor in scaling.factors}
        self.fractions, self.reverse = scaling.fractions, scaling.mapping.reverse

    def read(self, record: Record, column: int, key: str) -> RatingValue | None:
        cell = record.cells[column]
        try:
            if cell == "" and record.position(column) in self.grid.uncomputed:
                raise RatingError(UNCOMPUTED)
            return None if cell == "" else self._parse(cell, key)
        except RatingError as error:
            self.notes.add("cells that hold no rating", f"{record.address(column)}: {error}")
            return None

    def _parse(self, cell: Cell, key: str) -> RatingValue:
        scale = self.scales[key]
        if isinstance(cell, date):
            raise RatingError(
                f"{quoted(cell)} is a date, not a rating. Spreadsheets turn entries such as 2-3 into dates."
            )
        if is_error(cell):
            raise RatingError(f"the formula gives the error {cell}, not a rating.")
        number, word = number_and_word(cell)
        if number is None and SEVERAL_NUMBERS.fullmatch(word):
            raise RatingError(f"{quoted(cell)} is more than one number. Give each cause a row, with one rating a cell.")
        if word == "%" and (scale.minimum, scale.maximum) != (PERCENT.minimum, PERCENT.maximum):
            raise RatingError(f"{quoted(cell)} is a percentage, not a rating.")
        if number is not None and key in self.fractions and word != "%":
            number = round(number * 100, 10)
        value = scale.parse(cell if number is None else tidy(number))
        if key not in self.reverse:
            return value
        if isinstance(value, str):
            keys = [term.key for term in scale.terms]
            return keys[-1 - keys.index(value)]
        return tidy(round(scale.minimum + scale.maximum - value, 10))
