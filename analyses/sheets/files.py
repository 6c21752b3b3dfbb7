"""Tells the kind of a file from its bytes, since extensions lie, and opens it as grids."""

import os
import pickle
import subprocess
import sys

from analyses.sheets import limits
from analyses.sheets.delimited import read_delimited
from analyses.sheets.grid import Grid
from analyses.sheets.values import Layout, SheetError, SheetTooLarge

WORKBOOK_MARKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a text document",
    b"<?xml": "an XML document",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<table": "a web page",
}
SAVE_AGAIN = "Save the worksheet as xlsx, xlsm, xls, ods, csv or tsv."


def open_grids(data: bytes, filename: str, encoding: str | None, sheet: str | None) -> tuple[list[Grid], list[Grid]]:
    """Every sheet of the file, and those to search: the one named `sheet`, or all."""
    if len(data) > limits.MAX_BYTES:
        raise SheetTooLarge(f"The file is larger than {limits.MAX_BYTES // limits.MEGABYTE} MB, which is the limit.")
    if not data.strip():
        raise SheetError("The file is empty.")
    if not data.startswith(WORKBOOK_MARKS):
        grids = [_read_text(data, filename, encoding)]
        return grids, grids
    grids = _read_workbook(data)
    if sheet is None:
        return grids, grids
    named = [grid for grid in grids if grid.name == sheet] or [
        grid for grid in grids if grid.name.strip().casefold() == sheet.strip().casefold()
    ]
    if not named:
        names = [grid.name for grid in grids]
        raise SheetError(f"There is no sheet {sheet[:40]!r}. The sheets are: {', '.join(names)}.", Layout(sheets=names))
    return grids, named[:1]


def _read_text(data: bytes, filename: str, encoding: str | None) -> Grid:
    start = data[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    for mark, kind in OTHER_KINDS.items():
        if start.startswith(mark.lower()):
            raise SheetError(f"The file is {kind}, not a spreadsheet. {SAVE_AGAIN}")
    grid = read_delimited(data, encoding)
    if grid is None:
        fault = "is damaged" if filename.lower().endswith(WORKBOOK_EXTENSIONS) else "is neither a spreadsheet nor text"
        raise SheetError(f"The file {fault}. {SAVE_AGAIN}")
    return grid


def _read_workbook(data: bytes) -> list[Grid]:
    """In a process of its own: when a damaged file makes calamine ask for too much memory, it aborts the process."""
    command = [sys.executable, "-P", "-m", "analyses.sheets.workbook"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RUST_BACKTRACE": "0"}
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, env=environment, check=False
        )
    except subprocess.TimeoutExpired:
        raise SheetError(f"The workbook could not be read within {limits.WORKBOOK_SECONDS} seconds.") from None
    if done.returncode:
        raise SheetError(f"The workbook is damaged, or needs more memory than the limit allows. {SAVE_AGAIN}")
    answer: list[Grid] | SheetError = pickle.loads(done.stdout)
    if isinstance(answer, SheetError):
        raise answer
    return answer
