from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError

from analyses.changelog import Log, changing
from analyses.models import FailureMode
from analyses.row_values import check_room, fresh_codes, state_of
from analyses.services.bulk import save_all


def restore_failure_mode(row: FailureMode, user: Any) -> FailureMode:
    with changing(row.project, user) as log:
        row = row.project.failure_modes.get(pk=row.pk)
        if row.deleted_at is None:
            raise ValidationError({"failure_mode": f"{row.code} is not deleted."})
        mark_restored([row], log)
    return row


def mark_restored(rows: Sequence[FailureMode], log: Log) -> None:
    """Each returns to its place with its ratings and actions. If its code has been taken since, it gets a new one."""
    check_room(log.project, len(rows))
    taken = set(log.project.failure_modes.live().values_list("code", flat=True))
    codes = fresh_codes(log.project)
    for row in rows:
        before = {"code": row.code} if row.code in taken else None
        row.code, row.deleted_at = next(codes) if before else row.code, None
        taken.add(row.code)
        log.add("failure_mode.restored", row, before, state_of(row), failure_mode=row)
    save_all(rows, ["code", "deleted_at"])
