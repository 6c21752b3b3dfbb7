"""Signs that something which was read may not be meant to count: hidden, struck through, an example, a raw rate."""

import re

from analyses.sheets.grid import as_text, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.records import Record
from analyses.sheets.table import Table
from analyses.sheets.values import CLASSIC_FACTORS
from analyses.sheets.vocabulary import concepts_in, has_word, is_word
from analyses.wording import listing

LABEL = re.compile(r"\W*(e\.g\.|[^:：)\]]{1,12}(?=[:：)\]]))", re.IGNORECASE)


def add_cautions(table: Table, records: list[Record], notes: Notes) -> None:
    grid, name = table.grid, table.columns("name")[0]
    rated = [column for key in CLASSIC_FACTORS for column in table.columns(key)]
    if hidden := [str(record.line + 1) for record in records if record.line in grid.hidden_rows]:
        notes.say(f"Rows that are hidden or filtered out in the sheet were read too: {listing(hidden)}.")
    if hidden := [table.describe(column) for column in rated if column in grid.hidden_columns]:
        notes.say(f"Ratings were read from columns that are hidden in the sheet: {listing(hidden)}.")
    telling = [name, *table.columns("cause"), *rated]
    if struck := [str(r.line + 1) for r in records if grid.struck and grid.struck & set(map(r.position, telling))]:
        notes.say(f"Rows with cells that are struck through were read too: {listing(struck)}.")
    for column in rated:
        if is_raw_rate(table.header.title(column)):
            notes.shout(
                f"Column {table.describe(column)} may hold counts or rates, not ratings. Its numbers were taken as "
                "ratings: check them."
            )
    if old := [table.describe(c) for c in rated if has_word("outdated", " ".join(table.header.labels[c]))]:
        notes.shout(f"The ratings in {listing(old)} were used, but may be outdated. If so, choose the later columns.")
    if bounds := [quoted(expert) for expert in dict.fromkeys(table.experts.values()) if is_word("bound", expert)]:
        notes.shout(
            f"{listing(bounds)} were taken for experts, so rankings average them. To rank by one of them, choose its "
            "columns as the factors and leave the others out."
        )
    if not table.is_export:
        _doubt_rows(table, records, notes)


def _doubt_rows(table: Table, records: list[Record], notes: Notes) -> None:
    name = table.columns("name")[0]
    statuses = [column for column in table.roles if "status" in concepts_in([table.header.title(column)])]
    for record in records:
        text = as_text(record.cells[name])
        if (label := LABEL.match(text)) and is_word("example", label[1]):
            doubt = "may be the form's example"
        elif is_word("setting", text):
            doubt = "may be a setting and no failure mode"
        elif marks := [mark for c in statuses if is_word("withdrawn", mark := as_text(record.cells[c]))]:
            doubt = f"is marked {quoted(marks[0])}"
        else:
            continue
        notes.add("rows that may not count", f"{record.address(name)}: {quoted(text)} {doubt}, but was read too.")


def is_raw_rate(header: str) -> bool:
    return has_word("rate", header) and not re.search(r"\d\s*[-–=]", header)
