from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F, Max
from django.shortcuts import get_object_or_404
from django.utils import timezone

from analyses.changelog import Log, changing
from analyses.errors import StaleVersion
from analyses.models import FailureMode, Project
from analyses.row_values import check_room, fresh_codes, register_extra_columns, scales_of, set_values, state_of

Values = Mapping[str, Any]


def create_failure_modes(project: Project, user: Any, rows: Sequence[Values]) -> list[FailureMode]:
    """Appends all of them or none. A row with no code gets the next free one."""
    with changing(project, user) as log:
        check_room(project, len(rows))
        scales = scales_of(project)
        taken = set(project.failure_modes.live().values_list("code", flat=True))
        codes = fresh_codes(project, (str(values["code"]).strip() for values in rows if values.get("code")))
        last = project.failure_modes.aggregate(last=Max("position"))["last"] or 0
        created = []
        for position, values in enumerate(rows, start=last + 1):
            row = FailureMode(project=project, position=position)
            set_values(row, {"name": "", **values, "code": values.get("code") or next(codes)}, scales)
            if row.code in taken:
                raise _code_taken(row)
            taken.add(row.code)
            created.append(row)
        register_extra_columns(project, (title for values in rows for title in values.get("extra", ())))
        FailureMode.objects.bulk_create(created, batch_size=1000)
        for row in created:
            log.add("failure_mode.created", row, after=state_of(row), failure_mode=row)
    return created


def create_failure_mode(project: Project, user: Any, values: Values) -> FailureMode:
    return create_failure_modes(project, user, [values])[0]


def update_failure_mode(row: FailureMode, user: Any, values: Values, version: int | None = None) -> FailureMode:
    """With `version`, refuses if the row has changed since the caller read it."""
    project = row.project
    with changing(project, user) as log:
        row = _current(row, version)
        before = state_of(row)
        set_values(row, values, scales_of(project))
        if state_of(row) == before:
            return row
        if row.code != before["code"] and project.failure_modes.live().filter(code=row.code).exists():
            raise _code_taken(row)
        register_extra_columns(project, row.extra)
        row.version += 1
        row.save()
        log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
    return row


def delete_failure_mode(row: FailureMode, user: Any, version: int | None = None) -> None:
    with changing(row.project, user) as log:
        mark_deleted([_current(row, version)], log)


def mark_deleted(rows: Sequence[FailureMode], log: Log) -> None:
    now = timezone.now()
    log.project.failure_modes.filter(pk__in=[row.pk for row in rows]).update(deleted_at=now, version=F("version") + 1)
    for row in rows:
        row.deleted_at, row.version = now, row.version + 1
        log.add("failure_mode.deleted", row, before=state_of(row), failure_mode=row)


def _current(row: FailureMode, version: int | None) -> FailureMode:
    current = get_object_or_404(row.project.failure_modes.live(), pk=row.pk)
    if version is not None and version != current.version:
        raise StaleVersion(f"{current.code} has changed since you read it: it is now at version {current.version}.")
    return current


def _code_taken(row: FailureMode) -> ValidationError:
    return ValidationError({"code": f"Another failure mode has the code {row.code}."})
