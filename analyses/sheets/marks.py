"""What calamine does not report: errors, uncomputed formulas, hidden and struck cells, ods merges, a sheet's extent."""

import posixpath
import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml import ElementTree

from analyses.sheets import limits
from analyses.sheets.grid import Position, column_number

# Patterns rather than a parser: openpyxl would take twenty times as long as the reading itself.
FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]{1,3})(\d{1,8})"[^<>]*(?<!/)>(?!</)')
ERROR_CELL = re.compile(rb'<(?:\w+:)?c\s([^<>]*\bt="e"[^<>]*)>(?:<[^<>]*>[^<]*){0,2}?<(?:\w+:)?v>([^<]{1,20})<')
UNCOMPUTED_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)><(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[^<>]*>)(<(?:\w+:)?v\s*(?:/>|></[^<>]*>))?</"
)
HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s([^<>]*\bhidden="(?:1|true)"[^<>]*)>')
HIDDEN_COLUMNS = re.compile(rb'<(?:\w+:)?col\s([^<>]*\bhidden="(?:1|true)"[^<>]*)>')
COLUMN_BOUND = re.compile(rb'\b(?:min|max)="(\d{1,5})"')
STYLE = re.compile(rb'\ss="(\d{1,6})"')
REFERENCE = re.compile(rb'\br="([A-Z]{0,3})(\d{1,8})"')

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
ODS_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
CALC_VALUE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class Marks:
    last_row: int = 0
    last_column: int = 0
    errors: dict[Position, str] = field(default_factory=dict)
    uncomputed: set[Position] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Position] = field(default_factory=set)
    merges: list[tuple[Position, Position]] = field(default_factory=list)


def read_marks(archive: ZipFile) -> dict[str, Marks]:
    """By sheet name."""
    names = set(archive.namelist())
    if "content.xml" in names:
        return _ods_marks(archive)
    if "xl/workbook.xml" not in names:
        return {}
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    struck_styles = _struck_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in names else set()
    marks = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")[: limits.MAX_SHEETS]:
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join("/xl", targets.get(relation, ""))).lstrip("/")
        if path in names:
            marks[sheet.get("name", "")] = _xlsx_marks(archive.read(path), struck_styles)
    return marks


def _struck_styles(xml: bytes) -> set[int]:
    if b"strike" not in xml:
        return set()
    styles = ElementTree.fromstring(xml)
    strikes = [font.find("{*}strike") for font in styles.findall("{*}fonts/{*}font")]
    fonts = {
        str(n) for n, strike in enumerate(strikes) if strike is not None and strike.get("val", "1") in ("1", "true")
    }
    return {n for n, style in enumerate(styles.findall("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _xlsx_marks(xml: bytes, struck_styles: set[int]) -> Marks:
    marks = Marks()
    for cell in FILLED_CELL.finditer(xml):
        row, column = int(cell[2]) - 1, column_number(cell[1].decode())
        if struck_styles and (style := STYLE.search(cell[0])) and int(style[1]) in struck_styles:
            marks.struck.add((row, column))
        if row > marks.last_row or column > marks.last_column:
            marks.last_row, marks.last_column = max(row, marks.last_row), max(column, marks.last_column)
            if limits.size_refusal(marks.last_row + 1, marks.last_column + 1):
                return marks
    if b't="e"' in xml:
        marks.errors = {_position(cell[1]): cell[2].decode(errors="replace") for cell in ERROR_CELL.finditer(xml)}
    if b"f>" in xml:
        # An empty saved value is a real result when the formula gives text, as in =IF(A1="","",A1).
        cells = UNCOMPUTED_CELL.finditer(xml)
        marks.uncomputed = {_position(cell[1]) for cell in cells if not (cell[2] and b't="str"' in cell[1])}
    marks.hidden_rows = {_position(row[1])[0] for row in HIDDEN_ROW.finditer(xml)}
    for columns in HIDDEN_COLUMNS.findall(xml)[: limits.MAX_COLUMNS]:
        if bounds := [int(bound) for bound in COLUMN_BOUND.findall(columns)]:
            marks.hidden_columns.update(range(min(bounds) - 1, min(max(bounds), limits.MAX_COLUMNS)))
    return marks


def _position(attributes: bytes) -> Position:
    """A cell that does not say where it is goes to a row that is never read."""
    found = REFERENCE.search(attributes)
    return (int(found[2]) - 1, column_number(found[1].decode())) if found else (limits.MAX_LINES, 0)


def _ods_marks(archive: ZipFile) -> dict[str, Marks]:
    by_sheet, marks, row = {}, Marks(), 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{TABLE}table-row":
                repeats = int(element.get(f"{TABLE}number-rows-repeated", 1))
                _mark_ods_row(marks, element, row, repeats)
                row += repeats
                element.clear()
            elif element.tag == f"{TABLE}table":
                by_sheet[element.get(f"{TABLE}name", "")] = marks
                marks, row = Marks(), 0
    return by_sheet


def _mark_ods_row(marks: Marks, element: Element, row: int, repeats: int) -> None:
    if element.get(f"{TABLE}visibility", "visible") != "visible":
        marks.hidden_rows.update(range(row, min(row + repeats, limits.MAX_LINES)))
    column = 0
    for cell in element:
        across = int(cell.get(f"{TABLE}number-columns-repeated", 1))
        if cell.get(ODS_VALUE_TYPE):
            marks.last_row, marks.last_column = row + repeats - 1, max(marks.last_column, column + across - 1)
        elif cell.get(f"{TABLE}formula") and not len(cell):
            marks.uncomputed.add((row, column))
        if cell.get(CALC_VALUE_TYPE) == "error":
            marks.errors[row, column] = "".join(cell.itertext()).strip()[:20]
        down, right = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or right:
            marks.merges.append(((row, column), (row + down, column + right)))
        column += across
