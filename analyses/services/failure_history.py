"""Failure counts per period, as people type them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError

from analyses.changelog import changing
from analyses.models import FailureMode, Project
from analyses.row_values import state_of
from analyses.services.bulk import save_all
from analyses.services.failure_modes import update_failure_mode
from analyses.sheets.counts import MAX_COUNT
from analyses.sheets.limits import MAX_ROWS
from analyses.text import NAME_LENGTH, clean_text


def set_failure_counts(
    row: FailureMode, user: Any, counts: Sequence[Sequence[Any]], version: int | None = None
) -> FailureMode:
    """Replaces the row's whole history with these (period, count) pairs."""
    if len(counts) > MAX_ROWS:
        raise ValidationError({"counts": f"A history has at most {MAX_ROWS:,} periods."})
    cleaned: dict[str, int] = {}
    for given, count in counts:
        period = _clean_period(given, "counts")
        if period in cleaned:
            raise ValidationError({"counts": f"The period “{period}” is there twice."})
        cleaned[period] = _clean_count(count, period)
    with changing(row.project, user):
        current = update_failure_mode(row, user, {}, version)  # the row as it is now, if still at that version
        _save(row.project, user, [(current, cleaned)])
    return current


def record_period(project: Project, user: Any, period: str, counts: Mapping[int, int | None]) -> int:
    """Sets one period's count by failure mode id; None removes it. Returns how many rows changed."""
    period = _clean_period(period, "period")
    with changing(project, user):
        rows = project.failure_modes.live().in_bulk(counts)
        if unknown := counts.keys() - rows.keys():
            raise ValidationError({"counts": f"This project has no failure mode with the id {min(unknown)}."})
        histories = []
        for pk, count in counts.items():
            history = dict(rows[pk].failure_counts)
            if count is None:
                history.pop(period, None)
            else:
                history[period] = _clean_count(count, rows[pk].code)
            histories.append((rows[pk], history))
        return _save(project, user, histories)


def _save(project: Project, user: Any, histories: Iterable[tuple[FailureMode, dict[str, int]]]) -> int:
    changed = []
    with changing(project, user) as log:
        for row, history in histories:
            before = state_of(row)
            row.failure_counts = [[period, count] for period, count in history.items()]
            if state_of(row) != before:
                changed.append(row)
                log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
        save_all(changed, ["failure_counts"])
    return len(changed)


def _clean_period(period: object, field: str) -> str:
    name = " ".join(clean_text(period, field, NAME_LENGTH).split())
    if not name:
        raise ValidationError({field: "Every period needs a name."})
    return name


def _clean_count(count: object, subject: str) -> int:
    if isinstance(count, bool) or not isinstance(count, int) or not 0 <= count <= MAX_COUNT:
        raise ValidationError({"counts": f"{subject}: a count is a whole number from 0 to {MAX_COUNT:,}."})
    return count
