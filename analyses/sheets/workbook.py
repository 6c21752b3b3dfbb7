"""The process that turns a workbook on standard input into pickled grids on standard output."""

import io
import math
import pickle
import sys
import zipfile
from contextlib import suppress
from datetime import date

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from analyses.sheets import limits
from analyses.sheets.grid import Cell, Grid, address, clean
from analyses.sheets.marks import Marks, read_marks
from analyses.sheets.values import SheetError, SheetTooLarge

PROTECTED = "The workbook is protected by a password. Save a copy without one, and import that."
DAMAGED = "The file is damaged, or is no workbook. Open it in a spreadsheet program and save it again."


def read_workbook(data: bytes) -> list[Grid]:
    marks = _inspect_archive(data) if data.startswith(b"PK") else {}
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(sheets) > limits.MAX_SHEETS:
        raise SheetError(f"The workbook has more than {limits.MAX_SHEETS} sheets, which is the limit.")
    grids, cells, characters = [], 0, 0
    for sheet in sheets:
        grid = Grid(clean(sheet.name), hidden=sheet.visible != SheetVisibleEnum.Visible)
        own = marks.get(sheet.name, Marks())
        if not _refuse(grid, own.last_row, own.last_column):
            _fill(grid, workbook.get_sheet_by_name(sheet.name), own)
        grids.append(grid)
        cells += len(grid.rows) * grid.width
        characters += sum(len(cell) for row in grid.rows for cell in row if isinstance(cell, str))
        if cells > limits.MAX_CELLS or characters > limits.MAX_CHARACTERS:
            raise SheetTooLarge("The workbook holds more than the limit. Save the FMEA's sheet as a file of its own.")
    return grids


def _inspect_archive(data: bytes) -> dict[str, Marks]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            limit = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
            raise SheetTooLarge(f"The workbook unpacks to more than {limit} MB, which is the limit.")
        manifest = "META-INF/manifest.xml"
        if any(entry.flag_bits & 1 for entry in archive.infolist()) or (
            manifest in archive.namelist() and b"encryption-data" in archive.read(manifest)
        ):
            raise SheetError(PROTECTED)
        return read_marks(archive)


def _refuse(grid: Grid, last_row: int, last_column: int) -> bool:
    if reason := limits.size_refusal(last_row + 1, last_column + 1):
        grid.refusal = f"{reason} Its cells reach {address(last_row, last_column)}."
    return bool(reason)


def _fill(grid: Grid, sheet: CalamineSheet, marks: Marks) -> None:
    if sheet.end is None or _refuse(grid, *sheet.end):
        return
    grid.rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    grid.merges = sheet.merged_cell_ranges or marks.merges
    grid.hidden_rows, grid.uncomputed = marks.hidden_rows, marks.uncomputed
    grid.hidden_columns, grid.struck = marks.hidden_columns, marks.struck
    for (row, column), error in marks.errors.items():
        if row < len(grid.rows) and column < grid.width:
            grid.rows[row][column] = error


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else "#NUM!"
    return value if isinstance(value, date) else str(value)


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses the cap, and a tighter one may be in force already.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (limits.WORKBOOK_MEMORY, limits.WORKBOOK_MEMORY))
    data = sys.stdin.buffer.read()
    answer: list[Grid] | SheetError
    try:
        answer = read_workbook(data)
    except SheetError as error:
        answer = error
    except PasswordError:
        answer = SheetError(PROTECTED)
    except MemoryError:
        answer = SheetTooLarge("The workbook needs more memory than the limit allows.")
    except BaseException:  # A panic in calamine is no Exception.
        answer = SheetError(PROTECTED if "EncryptedPackage".encode("utf-16-le") in data else DAMAGED)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
