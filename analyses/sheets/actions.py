"""The actions of a failure mode, from its row and the rows that continue it."""

import re
from datetime import date

from analyses.sheets.dates import AmbiguousDate, find_date, order_shown_by
from analyses.sheets.grid import Cell, as_text, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.ratings import RatingReader
from analyses.sheets.records import Record
from analyses.sheets.table import Table
from analyses.sheets.values import AFTER, Action
from analyses.sheets.vocabulary import is_word, look_up, meanings

UNNAMED = "Rated again after actions"


class ActionReader:
    def __init__(self, table: Table, ratings: RatingReader, notes: Notes, date_order: str | None) -> None:
        self.ratings, self.notes, self.exported = ratings, notes, table.is_export
        self.descriptions = table.columns("action")
        self.details = {
            role: c for role in ("owner", "due", "status", "evidence") if (c := table.column(role)) is not None
        }
        self.rated = {key: c for key in ratings.scales if (c := table.column(key)) is not None}
        self.after = {key: c for key in ratings.scales if (c := table.column(AFTER + key)) is not None}
        self.columns = [*self.descriptions, *self.details.values(), *self.after.values()]
        # The classic form has one column for "Responsibility and target completion date".
        self.shared = next((c for role in ("owner", "due") if _names_both(table, c := self.details.get(role))), None)
        dated = self.details.get("due") if self.shared is None else self.shared
        cells = () if dated is None else (table.grid.rows[line][dated] for line in table.lines)
        self.date_order = date_order or order_shown_by(cells)

    def read(self, record: Record, kept: dict[int, str]) -> list[Action]:
        """What fits no action goes into `kept`, by column, so that it stays with the row as text."""
        if all(record.cells[column] == "" for column in self.columns):
            return []
        texts = {role: self._text(record, column) for role, column in self.details.items()}
        descriptions = [text for column in self.descriptions if (text := self._text(record, column))]
        evidence = texts.get("evidence", "")
        after = {
            key: self.ratings.read(record, column, key)
            for key, column in self.after.items()
            if self._is_given(record.cells[column], key)
        }
        ratings = {key: value for key, value in after.items() if value is not None}
        if not (descriptions or evidence or ratings or (self.exported and texts.get("status"))):
            kept |= {self.details[role]: text for role, text in texts.items() if text}
            return []
        unread: dict[int, str] = {}
        owner, due = self._owner_and_due(record, texts.get("owner", ""), unread)
        status = self._status(record, texts.get("status", ""), unread) or ("done" if evidence else "open")
        kept |= unread
        unreadable = ["status" if column == self.details.get("status") else "due" for column in unread]
        unreadable += [AFTER + key for key in after if key not in ratings]
        descriptions = descriptions or ["" if self.exported else evidence or UNNAMED]
        actions = [Action(text, owner, due, status, evidence, {}, unreadable) for text in descriptions]
        actions[-1].ratings = ratings
        return actions

    def rerate(self, actions: list[Action], line: Record) -> None:
        """Gives the last action the ratings of a line that repeats the failure mode after its actions."""
        read = {key: self.ratings.read(line, column, key) for key, column in self.rated.items()}
        if ratings := {key: value for key, value in read.items() if value is not None}:
            if not actions:
                actions.append(Action(UNNAMED))
            actions[-1].ratings = ratings

    def _text(self, record: Record, column: int) -> str:
        return "" if not self.exported and _says_nothing(record.cells[column]) else as_text(record.cells[column])

    def _is_given(self, cell: Cell, key: str) -> bool:
        """Forms fill the later ratings with 0 or a dash until there are any."""
        return not _says_nothing(cell) or (as_text(cell) == "0" and self.ratings.scales[key].minimum == 0)

    def _owner_and_due(self, record: Record, owner: str, kept: dict[int, str]) -> tuple[str, date | None]:
        column = self.details.get("due") if self.shared is None else self.shared
        if column is None or _says_nothing(cell := record.cells[column]):
            return owner, None
        fault = "is not a date"
        try:
            due, rest = find_date(cell, self.date_order)
        except AmbiguousDate:
            due, rest, fault = None, as_text(cell), "could have the day or the month first: choose the date order"
        if column == self.shared and (due or not re.search(r"\d[-/.]\d|\d{4}", rest)):
            return rest, due
        if due is None:
            kept[column] = as_text(cell)
            self.notes.add("unread dates", f"{record.address(column)}: {quoted(cell)} {fault}. It was kept as text.")
        return owner, due

    def _status(self, record: Record, text: str, kept: dict[int, str]) -> str | None:
        if _says_nothing(text):
            return None
        if status := look_up("status", text):
            return status
        column = self.details["status"]
        kept[column] = text
        self.notes.add(
            "unknown statuses",
            f"{record.address(column)}: the status {quoted(text)} is not known. It was kept as text.",
        )
        return "open"


def _names_both(table: Table, column: int | None) -> bool:
    if column is None or (table.columns("owner") and table.columns("due")):
        return False
    return {meaning.concept for meaning in meanings(table.header.title(column))} >= {"owner", "due"}


def _says_nothing(cell: Cell) -> bool:
    return as_text(cell).strip("-–—/0 ") == "" or is_word("nothing", as_text(cell))
