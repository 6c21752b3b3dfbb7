"""From a file's bytes to a `Sheet`: find the table, then read its rows."""

from collections import Counter

from analyses.sheets.actions import ActionReader
from analyses.sheets.cautions import add_cautions
from analyses.sheets.cells import number_in
from analyses.sheets.columns import assign_roles
from analyses.sheets.files import open_grids
from analyses.sheets.grid import Grid, as_text, letter, quoted
from analyses.sheets.header import candidate_rows, column_of_headers, read_header
from analyses.sheets.lines import LineSorter
from analyses.sheets.mapping import Mapping
from analyses.sheets.notes import Notes
from analyses.sheets.panel import fold_panel, is_panel
from analyses.sheets.ratings import RatingReader
from analyses.sheets.rows import RowBuilder
from analyses.sheets.scaling import Scaling, factor_keys
from analyses.sheets.table import Table
from analyses.sheets.values import CLASSIC_FACTORS, TEXT_FIELDS, Column, Layout, Sheet, SheetError
from analyses.wording import listing

REPEATABLE = (*TEXT_FIELDS, "action", "text", "ignore")


def read_sheet(data: bytes, filename: str, mapping: Mapping | None = None) -> Sheet:
    """Reads an FMEA worksheet or a sheet of expert ratings, or raises a `SheetError` that says why it cannot."""
    mapping = mapping or Mapping()
    grids, searched = open_grids(data, filename, mapping.encoding, mapping.sheet)
    layout = Layout(searched[0].name if searched else "", [grid.name for grid in grids if grid.name])
    try:
        layout.encoding = searched[0].encoding if searched else None
        table, remarks = _choose_table(searched, mapping)
        _describe(table, layout)
        _check_columns(table, mapping, searched)
        sheet = _read_table(table, grids, mapping, layout, Notes([*table.grid.warnings, *remarks, *table.doubts]))
    except SheetError as error:
        error.layout = layout
        raise
    _describe(table, layout)
    return sheet


def _choose_table(grids: list[Grid], mapping: Mapping) -> tuple[Table, list[str]]:
    """The sheet with the most rated rows, and what a person should know about the others."""
    tables, faults = [], []
    for grid in grids:
        try:
            tables.append(_find_table(grid, mapping))
        except SheetError as error:
            faults.append((grid, error))
    if not tables:
        raise next((error for grid, error in faults if grid.refusal), faults[0][1] if faults else _empty())
    rated = [_rated_lines(table) for table in tables]
    merits = [
        (-len(table.missing), count > 0, not table.grid.hidden, count, len(table.lines) > 0)
        for table, count in zip(tables, rated, strict=True)
    ]
    best = tables[merits.index(max(merits))]
    remarks = [f"The sheet {quoted(grid.name)} was not read. {grid.refusal}" for grid in grids if grid.refusal]
    others = [t.grid.name for t, count in zip(tables, rated, strict=True) if t is not best and count and not t.missing]
    if others:
        remarks.append(
            f"Only the sheet {quoted(best.grid.name)} was read. There are rated rows in "
            f"{listing([quoted(name) for name in others])} too: choose the sheet to read another."
        )
    if best.grid.hidden and mapping.sheet is None:
        remarks.append(
            f"The sheet {quoted(best.grid.name)} is hidden in the workbook, but it is the one that was read."
        )
    return best, remarks


def _empty() -> SheetError:
    return SheetError("The sheet is empty.")


def _find_table(grid: Grid, mapping: Mapping) -> Table:
    if grid.refusal:
        raise SheetError(grid.refusal)
    if mapping.header_row is None:
        rows = candidate_rows(grid)
    elif mapping.header_row <= len(grid.rows) and any(grid.rows[mapping.header_row - 1]):
        rows = [mapping.header_row - 1]
    else:
        raise SheetError(f"Row {mapping.header_row} is empty, so it cannot be the header row.")
    tables = []
    for row in rows:
        tables.append(Table(grid, read_header(grid, row)))
        assign_roles(tables[-1], mapping)
        if not tables[-1].missing and _rated_lines(tables[-1]):
            return _first_of_several(tables[-1], rows, mapping)
    if not tables:
        raise _empty()
    return min(tables, key=lambda table: len(table.missing))


def _first_of_several(table: Table, rows: list[int], mapping: Mapping) -> Table:
    """Of tables stacked in one sheet, the top one: reading it either runs on through the rest, or warns of them."""
    for row in sorted(row for row in rows if row < table.header.top):
        above = Table(table.grid, read_header(table.grid, row))
        assign_roles(above, mapping)
        if not above.missing and not above.doubts and _rated_lines(above, before=table.header.top):
            return above
    return table


def _rated_lines(table: Table, before: int | None = None) -> int:
    columns = [table.columns(key)[0] for key in CLASSIC_FACTORS if table.columns(key)]
    if not columns or not any(table.samples[column] for column in columns):
        return 0
    rows = (table.grid.rows[line] for line in table.lines if before is None or line < before)
    return sum(all(number_in(row[c]) or 0 < len(as_text(row[c]).strip("0")) < 12 for c in columns) for row in rows)


def _describe(table: Table, layout: Layout) -> None:
    layout.sheet, layout.header_row = table.grid.name, table.header.row + 1
    layout.columns = [
        Column(
            letter(column),
            table.header.title(column),
            role,
            table.experts.get(column, ""),
            as_text(table.samples[column][0])[:80] if table.samples[column] else "",
        )
        for column, role in sorted(table.roles.items())
    ]


def _check_columns(table: Table, mapping: Mapping, searched: list[Grid]) -> None:
    """A factor may be lacking only where the person chose the columns."""
    if "failure mode" in table.missing or (table.missing and not mapping.columns):
        if refused := next((grid for grid in searched if grid.refusal), None):
            raise SheetError(refused.refusal)
        if (column := column_of_headers(table.grid)) is not None:
            raise SheetError(
                f"The headers run down column {letter(column)}, but they must run along a row. In the spreadsheet, "
                "copy the table and paste it transposed."
            )
        headers = [quoted(title) for column in sorted(table.roles) if (title := table.header.title(column))]
        raise SheetError(
            f"No FMEA was found: there is no column for {listing(table.missing)}. A worksheet needs a header row with "
            f"failure mode, severity, occurrence and detection. Row {table.header.row + 1} has {listing(headers)}. "
            "If the columns have other names, choose them."
        )
    if table.missing:
        table.doubts.append(f"There is no column for {listing(table.missing)}.")
    uses = Counter((role, table.experts.get(column)) for column, role in table.roles.items())
    for (role, _), times in uses.items():
        if times > 1 and role not in REPEATABLE:
            raise SheetError(f"Columns {listing([letter(c) for c in table.columns(role)])} have the same role, {role}.")


def _read_table(table: Table, grids: list[Grid], mapping: Mapping, layout: Layout, notes: Notes) -> Sheet:
    sorter = LineSorter(table, notes, mapping.reverse)
    sorter.sort()
    records = sorter.records
    if not records:
        where = f"column {table.describe(table.columns('name')[0])}, under the header in row {table.header.row + 1}"
        raise SheetError(f"There are no failure modes in {where}.")
    long = bool(table.columns("expert")) and not table.experts
    if long and not (mapping.panel or "expert" in mapping.columns.values() or is_panel(table, records)):
        table.roles |= dict.fromkeys([*table.columns("expert"), *table.columns("expert_weight")], "text")
        long = False
    cells = {
        key: [record.cells[column] for column in table.columns(key) for record in records] for key in factor_keys(table)
    }
    scaling = Scaling(table, cells, grids, mapping, notes)
    ratings = RatingReader(table.grid, scaling, notes)
    builder = RowBuilder(table, ratings, ActionReader(table, ratings, notes, mapping.date_order), notes)
    sheet = Sheet(layout, scaling.factors, [builder.build(record) for record in records], skipped=sorter.skipped)
    sheet.experts = dict.fromkeys(table.experts[column] for column in sorted(table.experts))
    if long:
        fold_panel(sheet, table, records, notes)
    builder.assign_codes(sheet.rows)
    builder.rpn.report(notes)
    add_cautions(table, records, notes)
    sheet.extra_columns, sheet.warnings = builder.extra_columns(sheet.rows), notes.warnings()
    return sheet
