"""Turns sorted rows into failure modes: their text, ratings, actions and codes."""

from collections import Counter
from itertools import count

from analyses.scales import RatingValue
from analyses.sheets import limits
from analyses.sheets.actions import ActionReader
from analyses.sheets.cells import number_in
from analyses.sheets.declarations import TEXT_MARK
from analyses.sheets.grid import as_text, is_error, letter, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.ratings import UNCOMPUTED, RatingReader
from analyses.sheets.records import Record
from analyses.sheets.stated_rpn import RpnCheck
from analyses.sheets.table import Table
from analyses.sheets.values import TEXT_FIELDS, Row, SheetError
from analyses.wording import listing


class RowBuilder:
    def __init__(self, table: Table, ratings: RatingReader, actions: ActionReader, notes: Notes) -> None:
        self.table, self.ratings, self.actions, self.notes = table, ratings, actions, notes
        self.rpn = RpnCheck(table)
        self.fields = {role: table.columns(role) for role in ("code", "name", *TEXT_FIELDS)}
        self.kept = table.columns("text")
        self.rated = [(column, key) for key in ratings.scales for column in table.columns(key)]
        self.titles = _unique_titles(table)
        self.overflow = _overflow_columns(table)

    def build(self, record: Record) -> Row:
        texts = {role: self._text(record, columns) for role, columns in self.fields.items()}
        row = Row(record.line + 1, texts.pop("name"), texts.pop("code"))
        for role, text in texts.items():
            setattr(row, role, text)
        kept = {column: self._text(record, [column]) for column in self.kept}
        for part in (record, *record.continuations):
            for action in self.actions.read(part, kept):
                may_repeat = part is not record and (part.sources or part is record.rerating)
                if not may_repeat or action not in row.actions:
                    row.actions.append(action)
        if record.rerating:
            self.actions.rerate(row.actions, record.rerating)
        row.extra = {self.titles[column]: kept[column] for column in sorted(kept) if kept[column]}
        self._rate(row, record)
        return row

    def _text(self, record: Record, columns: list[int]) -> str:
        found: list[str] = []
        for part in (record, *record.continuations):
            for column in columns:
                text = as_text(part.cells[column])
                if len(text) > limits.MAX_CELL_LENGTH:
                    raise SheetError(f"{part.address(column)} holds more than {limits.MAX_CELL_LENGTH:,} characters.")
                if text:
                    found.append(text)
                if is_error(text) and not self.table.is_export:
                    self.notes.add("cells with errors", f"{part.address(column)}: the cell shows the error {text}.")
                elif not text and part.position(column) in self.table.grid.uncomputed:
                    self.notes.add("formulas with no result", f"{part.address(column)}: {UNCOMPUTED}")
        return "\n".join(dict.fromkeys(found))

    def _rate(self, row: Row, record: Record) -> None:
        values: dict[int, RatingValue] = {}
        for column, key in self.rated:
            if (value := self.ratings.read(record, column, key)) is not None:
                values[column] = value
            elif record.cells[column] != "" or record.position(column) in self.table.grid.uncomputed:
                row.unreadable.append(key)
        numbers = {key: n for c, key in self.rated if c in values and (n := number_in(record.cells[c])) is not None}
        confirmed = not self.table.experts and self.rpn.compare(record.line, numbers)
        if not confirmed and (stray := [column for column in self.overflow if record.cells[column] != ""]):
            self.notes.add(
                "rows longer than the header",
                f"{record.address(stray[0])}: the row has more cells than the header, so its ratings may have shifted "
                "and were not read. Put text that holds the separator in quotation marks.",
            )
            row.unreadable = list(self.ratings.scales)
            return
        for column, key in self.rated:
            expert = self.table.experts.get(column)
            if column in values:
                (row.opinions.setdefault(expert, {}) if expert else row.ratings)[key] = values[column]
            elif values and record.cells[column] == "" and key not in row.unreadable and self._is_slip(column):
                self.notes.add("missing ratings", f"{record.address(column)}: the {key} rating is missing.")

    def _is_slip(self, column: int) -> bool:
        """A gap in a column that nobody has filled in yet is not worth a warning for each row."""
        return bool(self.table.samples[column]) and not self.table.is_export

    def assign_codes(self, rows: list[Row]) -> None:
        """The sheet's own where no two are alike. Rows without one are numbered FM1, FM2 and so on."""
        counts = Counter(row.code for row in rows if row.code)
        if repeated := [code for code, times in counts.items() if times > 1]:
            column = self.fields["code"][0]
            self.notes.say(
                f"Column {self.table.describe(column)} repeats {listing([quoted(code) for code in repeated], 3)}, "
                "so it was kept as text and the rows were numbered FM1, FM2 and so on."
            )
            self.table.roles[column] = "text"
            for row in rows:
                row.extra, row.code = ({self.titles[column]: row.code} if row.code else {}) | row.extra, ""
            counts.clear()
        free = (code for number in count(1) if (code := f"FM{number}") not in counts)
        for row in rows:
            row.has_own_code = bool(row.code)
            row.code = row.code or next(free)

    def extra_columns(self, rows: list[Row]) -> list[str]:
        used = {title for row in rows for title in row.extra}
        return [title for title in self.titles.values() if title in used]


def _unique_titles(table: Table) -> dict[int, str]:
    """The name under which each column would be kept as text. Columns that are kept get the first choice."""
    titles: dict[int, str] = {}
    for column in sorted(table.roles, key=lambda column: (table.roles[column] != "text", column)):
        title = table.header.title(column) or f"Column {letter(column)}"
        title = title[: -len(TEXT_MARK)] if title.lower().endswith(TEXT_MARK) else title
        titles[column] = f"{title} ({letter(column)})" if title in titles.values() else title
    return dict(sorted(titles.items()))


def _overflow_columns(table: Table) -> list[int]:
    """In text files, the columns past the header: an unquoted separator pushes a row's last cells there."""
    if table.grid.encoding is None:
        return []
    headed = max((column for column, labels in enumerate(table.header.labels) if labels), default=0)
    return [column for column in range(headed + 1, table.grid.width) if table.roles.get(column) == "text"]
