"""Imports failure counts. A period that a failure mode has is replaced, a new one appended, and the others stay."""

from collections import Counter
from typing import Any

from django.core.exceptions import ValidationError

from analyses import sheets
from analyses.changelog import Log
from analyses.models import FailureMode, Project
from analyses.row_values import state_of
from analyses.services.bulk import save_all
from analyses.services.imports.matching import plain
from analyses.services.imports.report import CHANGED, UNCHANGED, Difference, Report, RowReport
from analyses.sheets.counts import History
from analyses.sheets.grid import address, quoted
from analyses.sheets.notes import Notes
from analyses.wording import counted


class HistoryPlan:
    def __init__(self, project: Project, sheet: sheets.CountSheet) -> None:
        stored = list(project.failure_modes.live())
        names = Counter(plain(row.name) for row in stored)
        by_code = {row.code: row for row in stored}
        by_name = {name: row for row in stored if names[name := plain(row.name)] == 1}
        self.changed: list[tuple[FailureMode, dict[str, Any]]] = []
        reports: dict[str, RowReport] = {}
        notes = Notes(sheet.warnings)
        for history in sheet.histories:
            given = history.code or history.name
            # One column may hold either, but a code that the project lacks is not overruled by the name beside it.
            row = by_code.get(given) or by_name.get(plain(given))
            if row is not None and row.code not in reports:
                reports[row.code] = self._take(row, history)
                continue
            if row is not None:
                fault = f"{quoted(row.code)} is in the sheet twice"
            elif names[plain(given)] > 1:
                fault = f"several failure modes are named {quoted(given)}: give the code"
            else:
                fault = f"the project has no failure mode {quoted(given)}"
            notes.add("failure modes left out", f"{address(*history.named_at)}: {fault}. These counts were left out.")
        if not reports:
            raise ValidationError({"file": f"No counts match a failure mode. {' '.join(notes.warnings()[:3])}"})
        self.report = Report("history", sheet.layout, list(reports.values()), warnings=notes.warnings())

    def _take(self, row: FailureMode, history: History) -> RowReport:
        before, old = state_of(row), dict(row.failure_counts)
        row.failure_counts = [[period, count] for period, count in (old | history.counts).items()]
        differences = [
            Difference(period, str(old[period]), str(count))
            for period, count in history.counts.items()
            if old.get(period, count) != count
        ]
        new = [count for period, count in history.counts.items() if period not in old]
        remark = f"{counted(len(new), 'new period')} with {counted(sum(new), 'failure')}" if new else ""
        if new or differences:
            self.changed.append((row, before))
        outcome = CHANGED if new or differences else UNCHANGED
        return RowReport(history.named_at[0] + 1, row.code, row.name, outcome, {}, differences, remark)

    def save(self, log: Log) -> None:
        save_all([row for row, _ in self.changed], ["failure_counts"])
        for row, before in self.changed:
            log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
