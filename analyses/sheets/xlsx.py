"""Writes the form as a workbook: header block, frozen panes, live RPN formulas and a print set-up."""

import io
import math
from collections.abc import Iterable
from datetime import date
from itertools import groupby
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from analyses.sheets import scale_sheet
from analyses.sheets.form import ACTION_HEADERS, COMPUTED, EXTRA, STATUS_LABELS, Form, Value
from analyses.sheets.grid import address, clean
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, Factor

A3, A4 = 8, 9
DETAIL_COLUMNS = (0, 6)
WIDTHS = {"code": 10, "item": 15, "function": 18, "name": 24, "owner": 15, "due": 11, "status": 11}
TEXT_WIDTH, EMPTY_WIDTH, NUMBER_WIDTH = 22, 13, 5
LINE_HEIGHT, TALLEST_ROW = 13, 409
CELL = {"font_size": 10, "border": 1, "border_color": "#A6ADB5", "valign": "top", "text_wrap": True}
HEADER = CELL | {"bold": True, "bg_color": "#E4EAF1", "align": "center", "valign": "vcenter"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16},
    "label": {"bold": True, "font_size": 10, "valign": "top"},
    "detail": {"font_size": 10, "valign": "top", "text_wrap": True, "num_format": "@"},
    "band": HEADER | {"bg_color": "#23415F", "font_color": "#FFFFFF"},
    "header": HEADER,
    "upright": HEADER | {"rotation": 90},
    # "@" keeps 0012 and =1+1 as text when someone edits the cell later.
    "text": CELL | {"num_format": "@"},
    "number": CELL | {"align": "center"},
    "rpn": CELL | {"align": "center", "bold": True, "bg_color": "#F4F6F8", "text_wrap": False, "shrink": True},
    "date": CELL | {"align": "center", "num_format": "yyyy-mm-dd"},
}


def write_xlsx(form: Form) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as workbook:
        workbook.set_properties({"title": clean(form.title)})
        add_form(workbook, form)
    return output.getvalue()


def add_form(workbook: Workbook, form: Form) -> None:
    """Adds the sheets "FMEA" and "Scales"."""
    FormWriter(workbook, form).write()


class FormWriter:
    def __init__(self, workbook: Workbook, form: Form) -> None:
        self.form, self.headers = form, form.headers
        self.columns = {role: column for column, role in enumerate(self.headers)}
        self.factors = {prefix + factor.key: factor for factor in form.factors for prefix in ("", AFTER)}
        self.lines = list(form.lines())
        used = {role for line in self.lines for role, value in line.items() if value != ""}
        self.widths = {role: self._width(role, role in used) for role in self.columns}
        self.styles = {name: workbook.add_format(style) for name, style in STYLES.items()}
        self.sheet, self.scales = workbook.add_worksheet("FMEA"), workbook.add_worksheet(scale_sheet.NAME)

    def write(self) -> None:
        top = self._header_block() + 1
        self._column_headers(top)
        styles = {role: self._style(role) for role in self.columns}
        row = top + 1
        for row, line in enumerate(self.lines, top + 2):
            for role, column in self.columns.items():
                if styles[role] == "rpn":
                    formula = self._rpn_formula(row, role.removesuffix("rpn"), line)
                    self.sheet.write_formula(row, column, formula, self.styles["rpn"], line.get(role, ""))
                else:
                    self._put(self.sheet, row, column, line.get(role, ""), styles[role])
            self._fit_row(row, ((value, self.widths[role]) for role, value in line.items() if role in self.widths))
        self._guide_entries(top + 2, max(row, top + 2))
        self._set_up_page(top, row)
        self._scales()

    def _style(self, role: str) -> str:
        if role in ("rpn", AFTER + "rpn"):
            return "rpn"
        if role.startswith(COMPUTED):
            return (
                "number"
                if all(len(cell) < 7 for cell in self.form.computed[role[len(COMPUTED) :]].values())
                else "text"
            )
        return "number" if role in self.factors else "date" if role == "due" else "text"

    def _put(self, sheet: Worksheet, row: int, column: int, value: Value, style: str) -> None:
        look = self.styles[style]
        if isinstance(value, date) and value.year <= 1900:  # Before Excel's calendar starts.
            value = value.isoformat()
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, look)
        elif not isinstance(value, str):
            sheet.write_number(row, column, value, look)
        elif not (text := clean(value)):
            sheet.write_blank(row, column, None, look)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy such text into the file as XML.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], look)
        else:
            sheet.write_string(row, column, text, look)

    def _width(self, role: str, used: bool) -> int:
        """A column that nobody has filled in stays narrow, so that the others print larger."""
        if self._style(role) in ("number", "rpn"):
            return NUMBER_WIDTH
        return min(WIDTHS.get(role, TEXT_WIDTH), 100 if used else EMPTY_WIDTH)

    def _fit_row(self, row: int, cells: Iterable[tuple[Value, int]]) -> None:
        """Not every program makes room for wrapped text by itself, and none does in merged cells."""
        lines = max((_lines_needed(text, width) for text, width in cells if isinstance(text, str)), default=1)
        if lines > 1:
            self.sheet.set_row(row, min(lines * LINE_HEIGHT + 3, TALLEST_ROW))

    def _header_block(self) -> int:
        """Returns the first row after it."""
        self._put(self.sheet, 0, 0, "Failure Mode and Effects Analysis", "title")
        details = list(({"Project": self.form.title} | self.form.details).items())
        widths = list(self.widths.values())
        row = 0
        for row, start in enumerate(range(0, len(details), len(DETAIL_COLUMNS)), 1):
            placed = list(zip(details[start:], DETAIL_COLUMNS, strict=False))
            for (label, value), left in placed:
                self._put(self.sheet, row, left, f"{label}:", "label")
                self.sheet.merge_range(row, left + 1, row, left + 3, "", self.styles["detail"])
                self._put(self.sheet, row, left + 1, value, "detail")
            self._fit_row(row, ((value, sum(widths[left + 1 : left + 4])) for (_, value), left in placed))
        return row + 1

    def _column_headers(self, top: int) -> None:
        for band, members in groupby(self.columns, _band):
            columns = [self.columns[role] for role in members]
            if len(columns) > 1:
                self.sheet.merge_range(top, columns[0], top, columns[-1], "", self.styles["band"])
            self._put(self.sheet, top, columns[0], band, "band")
        self.sheet.set_row(top + 1, 104)
        for role, column in self.columns.items():
            narrow = self._style(role) in ("number", "rpn")
            self._put(self.sheet, top + 1, column, self.headers[role], "upright" if narrow else "header")
            self.sheet.set_column(column, column, self.widths[role])

    def _rpn_formula(self, row: int, prefix: str, line: dict[str, Value]) -> str:
        cells = {key: address(row, self.columns[key]) for key in CLASSIC_FACTORS}
        complete = f"COUNTA({','.join(cells.values())})=3"
        if prefix:
            later = {key: address(row, self.columns[prefix + key]) for key in CLASSIC_FACTORS}
            groups = [later.values(), *zip(cells.values(), later.values(), strict=True)]
            complete = "*".join(f"COUNTA({','.join(group)})" for group in groups) + ">0"
            cells = {key: f'IF({cell}="",{cells[key]},{cell})' for key, cell in later.items()}
        parts = [
            _term_value(cell, self.factors[key]) if isinstance(line.get(prefix + key, line.get(key)), str) else cell
            for key, cell in cells.items()
        ]
        return f'=IF({complete},{"*".join(parts)},"")'

    def _guide_entries(self, first: int, last: int) -> None:
        for role, factor in self.factors.items():
            if not any(level.is_term for level in factor.scale.levels):
                low, high, column = factor.scale.minimum, factor.scale.maximum, self.columns[role]
                rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
                rule |= {"error_type": "warning", "error_message": f"The scale runs from {low} to {high}."}
                self.sheet.data_validation(first, column, last, column, rule)
        column = self.columns["status"]
        self.sheet.data_validation(
            first, column, last, column, {"validate": "list", "source": [*STATUS_LABELS.values()]}
        )

    def _set_up_page(self, top: int, last: int) -> None:
        sheet, right = self.sheet, len(self.columns) - 1
        sheet.freeze_panes(top + 2, self.columns["name"] + 1)
        sheet.autofilter(top + 1, 0, last, right)
        sheet.print_area(0, 0, last, right)
        sheet.repeat_rows(top, top + 1)
        for page, paper in ((sheet, A3), (self.scales, A4)):
            page.hide_gridlines(2)
            page.set_landscape()
            page.set_paper(paper)
            page.fit_to_pages(1, 0)
            page.set_margins(0.4, 0.4, 0.5, 0.7)
            # An ampersand starts a code in a footer.
            page.set_footer(f"&L {' '.join(clean(self.form.title)[:100].replace('&', '&&').split())}&RPage &P of &N")

    def _scales(self) -> None:
        for column, (title, width) in enumerate(zip(scale_sheet.HEADERS, (8, 8, 10, 24, 70, 7, 7, 7, 18), strict=True)):
            self._put(self.scales, 0, column, title, "header")
            self.scales.set_column(column, column, width)
        lines = (line for factor in self.form.factors for line in scale_sheet.scale_lines(factor))
        for row, line in enumerate(lines, 1):
            for column, value in enumerate(line):
                self._put(self.scales, row, column, value, "text" if column in (3, 4, 8) else "number")
        self.scales.freeze_panes(1, 0)
        self.scales.repeat_rows(0)


def _lines_needed(text: str, width: int) -> int:
    """An estimate that errs towards room to spare. A Chinese character is three bytes, and two letters wide."""
    if len(text) * 2 <= width and "\n" not in text:
        return 1
    lengths = ((len(line) + len(line.encode(errors="replace"))) / 2 for line in text.split("\n"))
    return sum(1 if length <= width else math.ceil(length / (width * 0.85)) for length in lengths)


def _band(role: str) -> str:
    if role.startswith(EXTRA):
        return "Other columns"
    return "Optimisation" if role in ACTION_HEADERS or role.startswith(AFTER) else "Failure and risk analysis"


def _term_value(cell: str, factor: Factor) -> str:
    """A formula for the number that a cell counts as, whichever of the scale's terms or numbers it comes to hold."""
    keys = ",".join('"' + term.key.replace('"', '""') + '"' for term in factor.scale.terms)
    sums = ",".join(f"{sum(term.triangle):.15g}" for term in factor.scale.terms)
    return f"IF(ISNUMBER({cell}),{cell},INDEX({{{sums}}},MATCH({cell},{{{keys}}},0))/3)"
