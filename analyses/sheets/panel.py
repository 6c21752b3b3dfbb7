"""Folds a long sheet of expert ratings, with a row for each failure mode and expert, into one row a failure mode."""

from collections import Counter
from statistics import median

from analyses.sheets.cells import number_in
from analyses.sheets.grid import Cell, as_text, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.records import Record
from analyses.sheets.table import Table
from analyses.sheets.values import Row, Sheet, Skipped


def is_panel(table: Table, records: list[Record]) -> bool:
    """Whether some failure mode has several experts. A worksheet may just say who assessed each row."""
    expert = table.columns("expert")[0]
    columns = [column for role in ("name", "item", "cause") for column in table.columns(role)]
    first: dict[tuple[str, ...], Cell] = {}
    for record in records:
        subject = tuple(as_text(record.cells[column]).casefold() for column in columns)
        if first.setdefault(subject, record.cells[expert]) != record.cells[expert]:
            return True
    return False


def fold_panel(sheet: Sheet, table: Table, records: list[Record], notes: Notes) -> None:
    expert_column, weight_column = table.columns("expert")[0], table.column("expert_weight")
    codes = [row.code for row in sheet.rows]
    if len(set(codes)) == len(codes) and is_panel(table, records):
        for row in sheet.rows:  # The column numbers the lines, not the failure modes.
            row.code = ""
    subjects: dict[object, Row] = {}
    spellings: dict[str, str] = {}
    for row, record in zip(sheet.rows, records, strict=True):
        given = " ".join(as_text(record.cells[expert_column]).split())
        expert = spellings.setdefault(given.casefold(), given)
        subject = subjects.setdefault(row.code or (row.name.casefold(), row.item, row.cause), row)
        ratings, row.ratings = row.ratings, {}
        if not expert:
            fault = "no expert is named"
        elif subject.name.casefold() != row.name.casefold():
            fault = f"{quoted(row.code)} is {quoted(subject.name)} in row {subject.line}"
        elif expert in subject.opinions:
            fault = f"{quoted(expert)} has rated {quoted(subject.name)} already"
        else:
            subject.opinions[expert] = ratings
            sheet.experts.setdefault(expert, None)
            if weight_column is not None:
                _weigh(sheet, expert, record, weight_column, notes)
            continue
        if ratings:
            notes.add("rows of ratings left out", f"{record.address(expert_column)}: {fault}, so the row was left out.")
            sheet.skipped.append(Skipped(row.line, fault[0].upper() + fault[1:]))
    sheet.rows = list(subjects.values())
    for row in sheet.rows:
        row.opinions = {expert: ratings for expert, ratings in row.opinions.items() if ratings}
    _doubt_loners(sheet, notes)


def _doubt_loners(sheet: Sheet, notes: Notes) -> None:
    """A slip in a code or a name makes a failure mode, or an expert, of its own."""
    if median(len(row.opinions) for row in sheet.rows) >= 2:
        for row in (row for row in sheet.rows if len(row.opinions) == 1):
            notes.add(
                "failure modes with one expert",
                f"Row {row.line}: only one expert rates {quoted(row.name)}. Check its code and its name for a slip.",
            )
    counts = Counter(expert for row in sheet.rows for expert in row.opinions)
    if counts and median(counts.values()) > 2:
        for expert in (expert for expert, count in counts.items() if count == 1):
            notes.add(
                "experts with one row", f"{quoted(expert)} rates only one failure mode. Check the name for a slip."
            )


def _weigh(sheet: Sheet, expert: str, record: Record, column: int, notes: Notes) -> None:
    cell = record.cells[column]
    weight = number_in(cell)
    if cell == "":
        return
    if weight is None or weight < 0:
        notes.add(
            "unread weights", f"{record.address(column)}: {quoted(cell)} is no weight. Use a number of 0 or more."
        )
    elif sheet.experts[expert] is None:
        sheet.experts[expert] = weight
    elif sheet.experts[expert] != weight:
        notes.add(
            "unread weights", f"{record.address(column)}: {quoted(expert)} has another weight above, which holds."
        )
