"""Imports a worksheet. The plan does all the checking and saves nothing, so it serves as the preview too."""

from typing import Any

from django.core.exceptions import ValidationError

from analyses import sheets
from analyses.changelog import Log, changing
from analyses.models import FailureMode, Project
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.row_values import MAX_EXTRA_COLUMNS, check_room, fresh_codes, register_extra_columns, set_values, state_of
from analyses.services.bulk import save_all
from analyses.services.imports.actions import ActionPlan
from analyses.services.imports.factors import plan_factors, save_factors
from analyses.services.imports.matching import match_rows, plain
from analyses.services.imports.report import ADDED, CHANGED, UNCHANGED, Difference, Report, RowReport
from analyses.sheets.grid import as_text, clean, quoted
from analyses.wording import counted, listing


def import_worksheet(project: Project, user: Any, sheet: sheets.Sheet) -> Report:
    """Adds the sheet's new rows and updates those the project has: all of it or nothing."""
    with changing(project, user) as log:
        plan = WorksheetPlan(project, sheet)
        plan.save(log)
    return plan.report


class WorksheetPlan:
    """With no project, the plan is for a new one. With `only_add`, the rows that it has stay as they are."""

    def __init__(self, project: Project | None, sheet: sheets.Sheet, only_add: bool = False) -> None:
        self.project, self.sheet, self.only_add = project, sheet, only_add
        self.roles = {column.role for column in sheet.layout.columns}
        self.factors = plan_factors(project, sheet)
        self.scales = self.factors.scales
        self.actions = ActionPlan(self.scales, self.roles)
        stored = list(project.failure_modes.live()) if project else []
        matches = match_rows(sheet, stored)
        self.codes = None
        if project:
            self.actions.load(project)
            check_room(project, matches.count(None))
            self.codes = fresh_codes(project, (row.code for row in sheet.rows if row.has_own_code))
        if len({*sheet.extra_columns, *(project.extra_columns if project else ())}) > MAX_EXTRA_COLUMNS:
            raise ValidationError(
                {"file": f"A project keeps at most {MAX_EXTRA_COLUMNS} other columns. Leave some out."}
            )
        # `rows` has the failure mode for each row of the sheet, in the sheet's order.
        self.rows: list[FailureMode] = []
        self.changed: list[tuple[FailureMode, dict[str, Any]]] = []
        warnings = [*self._other_names(matches), *sheet.warnings]
        reports = [self._take(given, match) for given, match in zip(sheet.rows, matches, strict=True)]
        warnings += self.actions.warnings
        factors = [self.factors.factors[key] for key in sheet.factor_keys]
        self.report = Report("worksheet", sheet.layout, reports, factors, self.factors.effects, sheet.skipped, warnings)
        self.report.not_in_file = len(stored) - (len(matches) - matches.count(None))

    def _take(self, given: sheets.Row, match: FailureMode | None) -> RowReport:
        try:
            row, differences = self._update(match, given) if match else (self._add(given), [])
        except ValidationError as error:
            faults = " ".join(f"{name}: {' '.join(texts)}" for name, texts in error.message_dict.items())
            raise ValidationError({"file": f"Row {given.line}, {faults}"}) from error
        self.rows.append(row)
        outcome = ADDED if match is None else CHANGED if differences else UNCHANGED
        remark = counted(len(given.actions), "action") if given.actions and match is None else ""
        return RowReport(given.line, row.code, row.name, outcome, row.ratings, differences, remark, row.cause)

    def _add(self, given: sheets.Row) -> FailureMode:
        row = FailureMode()
        code = given.code if given.has_own_code or self.codes is None else next(self.codes)
        texts = {field: getattr(given, field) for field in TEXT_COLUMNS}
        set_values(row, texts | {"code": code, "ratings": given.ratings, "extra": given.extra}, self.scales)
        self.actions.take(row, given.actions)
        return row

    def _update(self, row: FailureMode, given: sheets.Row) -> tuple[FailureMode, list[Difference]]:
        """The sheet decides the columns that it has. A blank clears; a cell that could not be read does not."""
        if self.only_add:
            return row, []
        before = state_of(row)
        texts = {field: getattr(given, field) for field in TEXT_COLUMNS if field in self.roles}
        extra = {title: given.extra.get(title, "") for title in self.sheet.extra_columns}
        keys = [key for key in self.sheet.factor_keys if key in self.roles and key not in given.unreadable]
        values: dict[str, Any] = {field: text for field, text in texts.items() if text != clean(getattr(row, field))}
        values["extra"] = {title: text for title, text in extra.items() if text != clean(row.extra.get(title, ""))}
        values["ratings"] = {key: given.ratings.get(key) for key in keys}
        set_values(row, values, self.scales)
        if differences := self._differences(before, state_of(row)):
            self.changed.append((row, before))
        return row, differences + self.actions.take(row, given.actions)

    def _differences(self, before: dict[str, Any], after: dict[str, Any]) -> list[Difference]:
        def cells(state: dict[str, Any]) -> list[str]:
            return [
                *(state[field] for field in TEXT_COLUMNS),
                *(as_text(state["ratings"].get(key, "")) for key in self.scales),
                *(state["extra"].get(title, "") for title in self.sheet.extra_columns),
            ]

        if before == after:
            return []
        labels = [*TEXT_COLUMNS.values(), *(f.name for f in self.factors.factors.values()), *self.sheet.extra_columns]
        return [
            Difference(*cell) for cell in zip(labels, cells(before), cells(after), strict=True) if cell[1] != cell[2]
        ]

    def _other_names(self, matches: list[FailureMode | None]) -> list[str]:
        """Two unrelated sheets can both be numbered 1, 2, 3."""
        pairs = [(given, row) for given, row in zip(self.sheet.rows, matches, strict=True) if row]
        other = [quoted(row.code) for given, row in pairs if plain(given.name) != plain(row.name)]
        if not other or (len(other) * 2 <= len(pairs) and not self.only_add):
            return []
        return [
            f"The sheet and the project give different names to {listing(other, 5)}. Rows are matched by code: if "
            "these are other failure modes, leave the code column out."
        ]

    def save(self, log: Log) -> None:
        save_factors(self.factors, log)
        added = [row for row in self.rows if row.pk is None]
        if added or self.changed:
            register_extra_columns(log.project, self.sheet.extra_columns)
        last = log.project.failure_modes.order_by("-position").values_list("position", flat=True).first() or 0
        for position, row in enumerate(added, last + 1):
            row.project, row.position = log.project, position
        FailureMode.objects.bulk_create(added, batch_size=1000)
        for row in added:
            log.add("failure_mode.created", row, after=state_of(row), failure_mode=row)
        save_all([row for row, _ in self.changed], [*TEXT_COLUMNS, "ratings", "extra", "repairability_grades"])
        for row, before in self.changed:
            log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
        self.actions.save(log)
