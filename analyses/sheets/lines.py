"""Sorts the rows under a header into failure modes, their continuations, and everything else that sheets hold."""

import re
from itertools import pairwise

from analyses.sheets import limits
from analyses.sheets.cells import kind_of, number_in
from analyses.sheets.declarations import RANGE
from analyses.sheets.further_ratings import FurtherRatings
from analyses.sheets.grid import Cell, address, as_text, is_error, quoted
from analyses.sheets.header import ROWS_SEARCHED
from analyses.sheets.notes import Notes
from analyses.sheets.records import Record
from analyses.sheets.scaling import factor_keys
from analyses.sheets.table import Table
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, TEXT_FIELDS, SheetError, Skipped
from analyses.sheets.vocabulary import concepts_in, is_word

DITTO_MARKS = frozenset(['"', "''", "〃", "”", "„", '-"-', "↑"])
PAGE_NUMBER = re.compile(r"(page|seite|p[aá]gina) \d+(\W+(\w+ )?\d+)?", re.IGNORECASE)
ACTION_ROLES = ("action", "owner", "due", "status", "evidence")


class LineSorter:
    def __init__(self, table: Table, notes: Notes, reverse: tuple[str, ...]) -> None:
        self.further = FurtherRatings(table, notes, reverse)
        self.table, self.grid, self.notes, self.exported = table, table.grid, notes, table.is_export
        self.name = table.columns("name")[0]
        self.rated = [column for key in factor_keys(table) for column in table.columns(key)]
        self.grouping = [column for role in ("item", "function") for column in table.columns(role)]
        self.described = [column for role in TEXT_FIELDS for column in table.columns(role)]
        self.telling = [*self.described, *table.columns("expert")]
        self.causes, self.effects = table.columns("cause"), table.columns("effect")
        self.codes, self.severities = table.columns("code"), table.columns("S")
        self.added = [
            column
            for column, role in table.roles.items()
            if role in (*TEXT_FIELDS[2:], *ACTION_ROLES, "text") or role.startswith(AFTER)
        ]
        self.computed = {*table.columns("rpn"), *table.columns("ignore")}
        self.header_rows = [self.grid.rows[row] for row in range(table.header.top, table.header.bottom + 1)]
        self.blank_groups = [] if self.exported else [column for column in self.grouping if self._written_once(column)]
        self.records: list[Record] = []
        self.by_code: dict[Cell, Record] = {}
        self.skipped: list[Skipped] = []
        self.heading: dict[int, Cell] = {}
        self.last_line = self.legend_line = table.header.bottom

    def sort(self) -> None:
        for line in self.table.lines:
            if self._starts_another_table(line):
                self.notes.shout(
                    f"Row {line + 1} starts another table with other columns, which was not read. Choose it as the "
                    "header row to import that one."
                )
                self.skipped += [
                    Skipped(rest + 1, "Part of another table") for rest in self.table.lines if rest >= line
                ]
                return
            if reason := self._place(line):
                self.skipped.append(Skipped(line + 1, reason))
            else:
                self.last_line = line
            if len(self.records) > limits.MAX_ROWS:
                raise SheetError(limits.TOO_MANY_ROWS)

    def _written_once(self, column: int) -> bool:
        """Whether a column names each group on its first row only, so that a blank in it means "as above"."""
        cells = [self.grid.rows[line][column] for line in self.table.lines]
        return not any(cell != "" and cell == below for cell, below in pairwise(cells))

    def _place(self, line: int) -> str:
        """Adds the row where it belongs, or says why it is skipped."""
        row = self.grid.rows[line]
        own = {c: cell for c, cell in enumerate(row) if cell != "" and c not in self.computed and not is_error(cell)}
        named = self.name in own or (self.exported and row[self.name] != "")
        has_ratings = any(row[column] != "" for column in self.rated)
        if self.exported and not (named or has_ratings) and (owner := self.by_code.get(self._code(row))):
            # A further action, which sorting the sheet may have moved away from its row.
            owner.continuations.append(Record(line, row, {}))
            return ""
        if not (self.exported and named) and (reason := self._furniture(line, own)):
            return reason
        record = self._with_merges(line)
        previous = self.records[-1] if self.records else None
        if self.further.take(self.records, record, own):
            return ""
        if previous and named and self._repeats_name(record, previous):
            self._inherit(record, previous, [*self.blank_groups, *self.effects, *self.severities])
        elif named:
            self._inherit(record, previous, self.blank_groups)
        elif previous and not has_ratings and not self._is_unrated_cause(record, own):
            return self._continue(previous, record, own)
        elif previous and (self.name in record.sources or any(column in own for column in self.telling)):
            self._as_above(record, previous, own)
        elif has_ratings:
            self.notes.add(
                "rows without a name", f"{address(line, self.name)}: the row has ratings but no failure mode."
            )
            return "No failure mode"
        else:
            return "No failure mode"
        self.records.append(record)
        if self._code(row) != "":
            self.by_code[self._code(row)] = record
        self.heading = {}
        return ""

    def _code(self, row: list[Cell]) -> Cell:
        return row[self.codes[0]] if self.codes else ""

    def _furniture(self, line: int, own: dict[int, Cell]) -> str:
        """Why a row is part of the form rather than of the analysis."""
        numbers = [number_in(own[column]) for column in self.rated if column in own]
        name = as_text(own.get(self.name, ""))
        if name and len(numbers) >= 3 and all(numbers) and not is_word("total", name):
            return "Column numbers" if not self.records and _counts_up(list(own.values())) else ""
        if not any(as_text(cell).strip("0.,:-–— ") for column, cell in own.items() if column not in self.codes):
            return "An empty row of the form"
        if any(_same_labels(self.grid.rows[line], header) for header in self.header_rows):
            return "The header again"
        first = as_text(next(iter(own.values())))
        label = re.split("[:：]", first)[0]
        if len(own) == 1 and line > self.last_line + 1 and is_word("legend", label):
            self.legend_line = line
        if self.legend_line > self.last_line and (
            len(numbers) < 3 or kind_of(own.get(c, "") for c in self.rated) == "text"
        ):
            return "A key to the ratings"
        labelled = is_word("footer", label) or is_word("total", label) or first.endswith((":", "："))
        if (labelled and not (name and any(numbers))) or is_word("total", name):
            return f"A total or a note: {quoted(first)}"
        if not numbers and self._is_page_furniture(line, own):
            return f"The head or foot of a page: {quoted(first)}"
        if not self.records and not any(numbers) and self._is_guidance(own):
            return "Guidance under the header"
        if self._is_heading(line, own):
            self.heading |= {column: cell for column, cell in own.items() if column in self.grouping}
            return f"A section heading: {quoted(first)}"
        return ""

    def _is_page_furniture(self, line: int, own: dict[int, Cell]) -> bool:
        """A form that was laid out for print repeats its title block, and numbers its pages."""
        if self.grid.rows[line] in self.grid.rows[: min(self.table.header.top, ROWS_SEARCHED)]:
            return True
        texts = [as_text(cell) for cell in own.values()]
        labelled = self.name not in own and any(t.endswith((":", "：")) and is_word("footer", t) for t in texts)
        return labelled or (len(texts) == 1 and PAGE_NUMBER.fullmatch(texts[0]) is not None)

    def _is_guidance(self, own: dict[int, Cell]) -> bool:
        cells = [as_text(own[column]) for column in self.rated if column in own]
        explains = all(len(text) > 20 or "?" in text or RANGE.search(text) for text in cells)
        return (explains and len(cells) > 1) or sum(as_text(cell).endswith("?") for cell in own.values()) > 1

    def _is_heading(self, line: int, own: dict[int, Cell]) -> bool:
        start = min(own)
        reach = min((column for column in self.rated if column > start), default=start + 2)
        if len(own) == 1 and self.grid.covered.get((line, reach)) == (line, start):
            return True
        return (
            self.name not in own
            and (line, self.name) not in self.grid.covered
            and own.keys()
            <= {
                *self.grouping,
                *self.codes,
            }
        )

    def _starts_another_table(self, line: int) -> bool:
        row = self.grid.rows[line]
        if any(number_in(row[column]) is not None for column in self.rated) or row.count("") > len(row) - 3:
            return False
        if kind_of(row[column] for column in self.rated) != "text" or any(number_in(cell) for cell in row):
            return False
        same = any(all(_label(row[c]) == _label(header[c]) for c in self.rated) for header in self.header_rows)
        short = (cell for cell in row if len(as_text(cell)) < 30)
        return bool(self.records) and not same and concepts_in(short) >= CLASSIC_FACTORS.keys()

    def _with_merges(self, line: int) -> Record:
        record = Record(line, list(self.grid.rows[line]), {})
        if self.grid.merges:
            for column in self.table.roles:
                top, left = self.grid.covered.get((line, column), (line, -1))
                if left == column and top > self.table.header.bottom:
                    record.cells[column], record.sources[column] = self.grid.rows[top][column], top
        if self.records and not self.exported:
            for column in (self.name, *self.described, *self.rated):
                cell = record.cells[column]
                if isinstance(cell, str) and (cell in DITTO_MARKS or (len(cell) > 1 and is_word("ditto", cell))):
                    record.cells[column] = ""
                    self._inherit(record, self.records[-1], [column])
        return record

    def _repeats_name(self, record: Record, previous: Record) -> bool:
        """Whether a further cause has the failure mode written out again, but not its effect and severity."""
        same = all(record.cells[column] in ("", previous.cells[column]) for column in (self.name, *self.grouping))
        left_out = all(record.cells[c] == "" != previous.cells[c] for c in (*self.effects, *self.severities))
        return self.further.applies and bool(self.effects and self.causes) and same and left_out

    def _is_unrated_cause(self, record: Record, own: dict[int, Cell]) -> bool:
        """A further cause needs ratings of its own, unless merged cells give it those above."""
        shares_ratings = all(column in record.sources for column in self.rated)
        return any(column in own for column in self.causes) and not shares_ratings

    def _continue(self, previous: Record, record: Record, own: dict[int, Cell]) -> str:
        adjoins = record.line == self.last_line + 1 or bool(record.sources)
        other_code = self._code(record.cells) not in ("", self._code(previous.cells))
        if other_code or not adjoins or not any(column in own for column in (*self.added, *self.grouping)):
            return "No failure mode"
        previous.continuations.append(record)
        return ""

    def _as_above(self, record: Record, previous: Record, own: dict[int, Cell]) -> None:
        inherited = [self.name, *self.grouping]
        if not any(column in own for column in self.effects):
            # Severity rates the effect, so it carries down with it. A panel's members each give their own.
            by_panel = self.table.experts or self.table.columns("expert")
            inherited += self.effects + ([*self.codes, *self.causes] if by_panel else self.severities)
        self._inherit(record, previous, inherited)

    def _inherit(self, record: Record, previous: Record | None, columns: list[int]) -> None:
        new_item = any(record.cells[column] != "" and column not in record.sources for column in self.grouping[:1])
        for column in columns:
            if record.cells[column] != "":
                continue
            if column in self.heading:
                record.cells[column] = self.heading[column]
            elif previous and not (column in self.grouping and (new_item or self.heading)):
                record.cells[column], record.sources[column] = previous.cells[column], previous.position(column)[0]


def _label(cell: Cell) -> str:
    return as_text(cell).casefold()


def _same_labels(row: list[Cell], header: list[Cell]) -> bool:
    same = sum(cell != "" and _label(cell) == _label(label) for cell, label in zip(row, header, strict=True))
    return same >= 2 and same * 2 > len(row) - row.count("")


def _counts_up(cells: list[Cell]) -> bool:
    return [number_in(cell) for cell in cells] == list(range(1, len(cells) + 1))
