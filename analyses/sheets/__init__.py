"""Spreadsheets in: bytes become a plain `Sheet`, with no database."""

from analyses.sheets.counts import CountSheet, read_counts
from analyses.sheets.mapping import Mapping
from analyses.sheets.reader import read_sheet
from analyses.sheets.values import Action, Column, Factor, Layout, Row, Sheet, SheetError, SheetTooLarge, Skipped

__all__ = [
    "Action",
    "Column",
    "CountSheet",
    "Factor",
    "Layout",
    "Mapping",
    "Row",
    "Sheet",
    "SheetError",
    "SheetTooLarge",
    "Skipped",
    "read_counts",
    "read_sheet",
]
