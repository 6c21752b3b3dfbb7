"""The report as a workbook: a sheet for each section, then the worksheet as the usual form."""

import io
import math
from typing import Any

from xlsxwriter import Workbook

from analyses.sheets.grid import clean
from analyses.sheets.xlsx import A4, CELL, HEADER, STYLES, add_form
from methods.dashboards.register import Register
from methods.exports import worksheet_form
from methods.models import Run
from methods.reports import record
from methods.reports.contents import sections
from methods.reports.document import LEVEL_FILLS, Grid, Section, Table, Value

NOTE_WIDTH, GRID_WIDTH, LINE_HEIGHT = 110, 7, 14
BAR_COLUMNS = (("Failure modes", 20), ("RPN", 12), ("Running share", 14))
LOOKS: dict[str, dict[str, Any]] = {
    "title": STYLES["title"],
    "heading": {"bold": True, "font_size": 11},
    "note": STYLES["detail"],
    "axis": {"font_size": 10, "align": "center", "font_color": "#566274"},
    "header": HEADER,
    "text": STYLES["text"],
    "number": CELL | {"align": "right", "text_wrap": False},
    **{f"level {level}": STYLES["number"] | {"bg_color": fill} for level, fill in LEVEL_FILLS.items()},
}


def workbook_report(register: Register, user: Any, run: Run | None = None) -> bytes:
    form, output = worksheet_form(register.project), io.BytesIO()
    with Workbook(output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as workbook:
        workbook.set_properties({"title": clean(form.title)})
        looks = {name: workbook.add_format(look) for name, look in LOOKS.items()}
        for section in sections(register, user, run, record.rankings(register, "scores")):
            SectionWriter(workbook, looks, section).write()
        add_form(workbook, form)
    return output.getvalue()


class SectionWriter:
    def __init__(self, workbook: Workbook, looks: dict[str, Any], section: Section) -> None:
        self.workbook, self.looks, self.section = workbook, looks, section
        self.sheet, self.row = workbook.add_worksheet(section.title), 0
        self.table = Table(BAR_COLUMNS, section.bars) if section.bars else section.table
        self.widths = [width for _, width in self.table.columns] if self.table else []
        self.widths += [GRID_WIDTH] * math.ceil(max(NOTE_WIDTH - sum(self.widths), 0) / GRID_WIDTH)

    def write(self) -> None:
        section, sheet = self.section, self.sheet
        for column, width in enumerate(self.widths):
            sheet.set_column(column, column, width)
        self._line([section.title], "title")
        for title, sentences in section.points.items():
            self._line([title], "heading")
            self._notes(sentences)
        self._notes(section.notes)
        if self.table:
            self._table(self.table)
        if section.bars:
            self._chart(len(section.bars))
        for grid in section.grids:
            self._grid(grid)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")

    def _line(self, values: Any, look: str = "") -> None:
        for column, value in enumerate(values):
            self._put(column, value, look or ("number" if isinstance(value, int | float) else "text"))
        self.row += 1

    def _put(self, column: int, value: Value, look: str) -> None:
        if isinstance(value, str):
            value = clean(value)
            # XlsxWriter copies text of the form <r>…</r> into the file as XML; a space after it keeps it text.
            self.sheet.write_string(self.row, column, value + " " * value.endswith("</r>"), self.looks[look])
        else:
            self.sheet.write(self.row, column, value, self.looks[look])

    def _notes(self, notes: list[str]) -> None:
        for note in notes:
            self.sheet.merge_range(self.row, 0, self.row, len(self.widths) - 1, "", self.looks["note"])
            # Excel does not fit a merged cell's height to its text.
            self.sheet.set_row(self.row, LINE_HEIGHT * math.ceil(len(note) / sum(self.widths)))
            self._line([note], "note")
        self.row += bool(notes)

    def _table(self, table: Table) -> None:
        if table.has_header:
            self.sheet.autofilter(self.row, 0, self.row + len(table.rows), len(table.columns) - 1)
            self.sheet.repeat_rows(self.row)
            if len(self.section.notes) <= 2 and not self.section.bars:
                self.sheet.freeze_panes(self.row + 1, 0)
            self._line([title for title, _ in table.columns], "header")
        for values in table.rows:
            self._line(values)

    def _chart(self, count: int) -> None:
        chart, first, name = self.workbook.add_chart({"type": "column"}), self.row - count, self.section.title
        labels, heights = ([name, first, column, self.row - 1, column] for column in (0, 1))
        chart.add_series({"categories": labels, "values": heights, "fill": {"color": "#1F56C3"}, "gap": 40})
        chart.set_legend({"none": True})
        chart.set_size({"width": 560, "height": 320})
        self.sheet.insert_chart(first - 1, 4, chart)

    def _grid(self, grid: Grid) -> None:
        self._line([f"{grid.title}: {grid.vertical} up, {grid.horizontal} across"], "heading")
        for label, cells in grid.lines:
            for column, (count, level) in enumerate(cells, 1):
                self._put(column, int(count) if count.isdigit() else count, f"level {level}")
            self._line([_step(label)], "axis")
        self._line(["", *map(_step, grid.columns)], "axis")
        self.row += 1


def _step(label: str) -> Value:
    """A number where it is one, which spares the cell Excel's warning about numbers stored as text."""
    return int(label) if label.isdigit() else label
