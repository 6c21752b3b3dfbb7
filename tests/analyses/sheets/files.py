"""Builds the invented files that these tests read."""

import io
import math
import zipfile
from pathlib import Path

from openpyxl import Workbook

from analyses.sheets import Mapping, read_sheet

SAMPLES = Path(__file__).parent / "samples"
HEADER = ["Failure mode", "Severity", "Occurrence", "Detection"]
ROWS = [["Seam leaks", 6, 3, 3], ["Low pressure", 4, 5, 7], ["Burr jams", 7, 3, 8]]
RATINGS = [(6, 3, 3), (4, 5, 7), (7, 3, 8)]
BODY = "Seam leaks,6,3,3\nLow pressure,4,5,7\nBurr jams,7,3,8\n"
TEXT = ",".join(HEADER) + "\n" + BODY


def sample(name, **choices):
    return read_sheet((SAMPLES / name).read_bytes(), name, Mapping(**choices))


def text(content, **choices):
    return read_sheet(content if isinstance(content, bytes) else content.encode(), "fmea.csv", Mapping(**choices))


def workbook_bytes(*sheets, merges=(), change=None):
    book = Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    for merge in merges:
        book.worksheets[0].merge_cells(merge)
    if change:
        change(book)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def workbook(*sheets, merges=(), change=None, **choices):
    return read_sheet(workbook_bytes(*sheets, merges=merges, change=change), "fmea.xlsx", Mapping(**choices))


def repacked(data, changes):
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            target.writestr(name, changes.get(name, bytes)(source.read(name)))
    return output.getvalue()


def ratings(sheet):
    return [tuple(row.ratings.get(key) for key in "SOD") for row in sheet.rows]


def rpns(sheet):
    return [math.prod(row) for row in ratings(sheet) if None not in row]


def warned(sheet, *parts):
    return any(all(part in warning for part in parts) for warning in sheet.warnings)
