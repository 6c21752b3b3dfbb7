"""An edit of the grid, from one cell to a pasted block with new rows. All of it is saved, or none."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils import timezone

from analyses.action_values import action_state, members_by_name, set_action_values
from analyses.cells import Cells, column_title, values_in
from analyses.changelog import Log, changing, request_id
from analyses.conflicts import CellEdit, Deletion, check_for_conflicts
from analyses.models import Action, FailureMode, Project
from analyses.row_values import register_extra_columns, scales_of, set_values, state_of
from analyses.selectors.actions import actions_by_row
from analyses.services.actions import log_action
from analyses.services.bulk import save_all
from analyses.services.failure_modes import create_failure_modes, mark_deleted
from analyses.services.restoring import mark_restored

MAX_CELLS = 200_000
FAULTS_NAMED = 10


@dataclass(frozen=True)
class Edit:
    """Rows are restored, changed, added and deleted, in that order. New rows go above `before`, or else last."""

    restore: Sequence[int] = ()
    cells: Sequence[CellEdit] = ()
    new_rows: Sequence[Cells] = ()
    before: int | None = None
    delete: Sequence[Deletion] = ()
    key: str = ""

    @property
    def row_ids(self) -> set[int]:
        return {*self.restore, *(cell.failure_mode for cell in self.cells), *(row.failure_mode for row in self.delete)}


def apply_edit(project: Project, user: Any, edit: Edit) -> list[int]:
    """Returns the new rows' ids. Raises `Conflicts` where someone else has changed what the caller saw.

    An edit that is sent again with the same `key`, because its reply was lost, does not add its rows twice.
    """
    token = request_id.set(edit.key or request_id.get())
    try:
        with changing(project, user) as log:
            earlier = project.changes.filter(request_id=edit.key, user=user).order_by("id")
            if edit.key and edit.new_rows and earlier.exists():
                return list(earlier.filter(event="failure_mode.created").values_list("failure_mode", flat=True))
            return _apply(edit, log)
    finally:
        request_id.reset(token)


def _apply(edit: Edit, log: Log) -> list[int]:
    project = log.project
    named = edit.row_ids | ({edit.before} if edit.before is not None else set())
    rows = {row.pk: row for row in project.failure_modes.filter(pk__in=named)}
    if strangers := named - rows.keys():
        raise ValidationError({"failure_mode": f"This project has no failure mode with the id {min(strangers)}."})
    draft = _Draft(log, actions_by_row(project, rows.keys()))
    if deleted := [rows[pk] for pk in dict.fromkeys(edit.restore) if rows[pk].deleted_at]:
        mark_restored(deleted, log)

    by_row: dict[int, Cells] = defaultdict(dict)
    for cell in edit.cells:
        by_row[cell.failure_mode][cell.column] = cell.value
    for pk, cells in by_row.items():
        draft.change(rows[pk], cells)
    for number, cells in enumerate(edit.new_rows, start=1):
        draft.add(f"New row {number}", cells)
    # Faults come first: choosing between two values is no use if the edit is then refused.
    draft.refuse_faults()
    check_for_conflicts(edit.cells, edit.delete, rows, draft.stored_actions, draft.scales)

    created = draft.save()
    if created and edit.before is not None:
        _move_above(created, rows[edit.before])
    current = rows | {row.pk: row for row, _ in draft.changed}
    leaving = [current[pk] for pk in dict.fromkeys(row.failure_mode for row in edit.delete)]
    mark_deleted([row for row in leaving if not row.deleted_at], log)
    return [row.pk for row in created]


def _move_above(created: list[FailureMode], anchor: FailureMode) -> None:
    """The created rows are the last ones, in order."""
    rows, first = FailureMode.objects.filter(project_id=anchor.project_id), created[0].position
    rows.filter(position__gte=anchor.position).update(position=F("position") + len(created))
    way_up = first + len(created) - anchor.position
    rows.filter(position__gte=first + len(created)).update(position=F("position") - way_up)


class _Draft:
    """Copies of the rows and actions with their new values, and what is wrong with those."""

    def __init__(self, log: Log, stored_actions: Mapping[int, list[Action]]) -> None:
        self.log, self.project, self.stored_actions = log, log.project, stored_actions
        self.scales, self.members = scales_of(log.project), members_by_name(log.project)
        self.changed: list[tuple[FailureMode, dict[str, Any]]] = []
        self.added: list[tuple[dict[str, Any], Action]] = []
        self.actions: list[tuple[Action, dict[str, Any] | None]] = []
        self.faults: list[str] = []

    def change(self, stored: FailureMode, cells: Cells) -> None:
        row, actions = copy(stored), self.stored_actions.get(stored.pk, [])
        action = copy(actions[0]) if actions else Action()
        action.failure_mode = row
        self._set(stored.code, row, action, cells)
        if state_of(row) != state_of(stored):
            self.changed.append((row, state_of(stored)))
        if len(actions) > 1 and values_in(cells)[1]:
            self.faults.append(f"{stored.code} has several actions. Change them on their own pages.")
        elif action_state(action) != (before := action_state(actions[0] if actions else Action())):
            self.actions.append((action, before if actions else None))

    def add(self, label: str, cells: Cells) -> None:
        action, given = Action(), {column: value for column, value in cells.items() if value not in ("", None)}
        self._set(label, FailureMode(), action, {"name": ""} | given)
        self.added.append((values_in(given)[0], action))

    def _set(self, label: str, row: FailureMode, action: Action, cells: Cells) -> None:
        for column, value in cells.items():
            of_row, of_action = values_in({column: value})
            with self._noting(label, column):
                set_values(row, of_row, self.scales)
                set_action_values(action, of_action, self.scales, self.members)

    @contextmanager
    def _noting(self, label: str, column: str) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            reason = error.messages[0].removeprefix(f"{column.partition('.')[2]}: ")
            self.faults.append(f"{label}, {column_title(column)}: {reason}")

    def refuse_faults(self) -> None:
        if self._recoded():
            codes = dict(self.project.failure_modes.live().values_list("id", "code"))
            counts = Counter((codes | {row.pk: row.code for row, _ in self.changed}).values())
            self.faults += [f"Two failure modes would have the code {code}." for code, n in counts.items() if n > 1]
        if self.faults:
            more = len(self.faults) - FAULTS_NAMED
            raise ValidationError({"cells": self.faults[:FAULTS_NAMED] + [f"And {more:,} more."] * (more > 0)})

    def _recoded(self) -> list[int]:
        return [row.pk for row, before in self.changed if row.code != before["code"]]

    def save(self) -> list[FailureMode]:
        rows = [row for row, _ in self.changed]
        # Rows may be swapping codes, so they step out of the unique index for a moment.
        self.project.failure_modes.filter(pk__in=self._recoded()).update(deleted_at=timezone.now())
        save_all(rows, [*state_of(FailureMode()), "deleted_at"])
        register_extra_columns(self.project, (title for row in rows for title in row.extra))
        for row, before in self.changed:
            self.log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)

        new_values = [values for values, _ in self.added]
        created = create_failure_modes(self.project, self.log.user, new_values) if new_values else []
        for row, (_, action) in zip(created, self.added, strict=True):
            action.failure_mode = row
            if not _is_blank(action):
                self.actions.append((action, None))
        self._save_actions()
        return created

    def _save_actions(self) -> None:
        """An action whose cells are all cleared is gone."""
        kept = [action for action, _ in self.actions if not _is_blank(action)]
        save_all([action for action in kept if action.pk], [*action_state(Action()), "assignee"])
        Action.objects.bulk_create([action for action in kept if not action.pk], batch_size=1000)
        Action.objects.filter(pk__in=[action.pk for action, _ in self.actions if _is_blank(action)]).delete()
        for action, before in self.actions:
            log_action(self.log, action, before, None if _is_blank(action) else action_state(action))


def _is_blank(action: Action) -> bool:
    state = action_state(action)
    return state.pop("status") == Action.Status.OPEN and not any(state.values())
