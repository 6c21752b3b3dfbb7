"""The one way to change a project: in a transaction, alone, and on the record."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from analyses.models import Change, FailureMode, Project

request_id: ContextVar[str] = ContextVar("request_id", default="")

State = Mapping[str, Any]


class Log:
    def __init__(self, project: Project, user: Any) -> None:
        self.project = project
        self.user = user
        self.entries: list[Change] = []
        self.data_changed = False

    def add(
        self,
        event: str,
        subject: object,
        before: State | None = None,
        after: State | None = None,
        *,
        failure_mode: FailureMode | None = None,
        changes_data: bool = True,
    ) -> None:
        """Records the fields that differ, and nothing if both states are given and equal.

        `changes_data` is false for what leaves the worksheet and its ratings alone, so that runs stay current.
        """
        if before is not None and before == after:
            return
        old, new = differences(before or {}, after or {})
        self.entries.append(
            Change(
                project=self.project,
                failure_mode=failure_mode,
                user=self.user,
                request_id=request_id.get(),
                event=event,
                subject=str(subject),
                before=old,
                after=new,
            )
        )
        self.data_changed |= changes_data


def differences(before: State, after: State) -> tuple[dict[str, Any], dict[str, Any]]:
    def only_in(state: State, other: State) -> dict[str, Any]:
        # An empty field that the other side lacks is no news.
        return {
            key: value
            for key, value in state.items()
            if (value != other[key] if key in other else value not in ("", None, {}, []))
        }

    return only_in(before, after), only_in(after, before)


@contextmanager
def changing(project: Project, user: Any) -> Iterator[Log]:
    """Holds the project's lock, so what is read inside is current until the end. Blocks may nest."""
    with transaction.atomic():
        row = Project.objects.filter(pk=project.pk)
        current = row.select_for_update(no_key=True).values("data_version", "extra_columns").first()
        if current is None:
            raise Http404
        project.data_version, project.extra_columns = current["data_version"], current["extra_columns"]
        log = Log(project, user)
        yield log
        if log.entries:
            Change.objects.bulk_create(log.entries, batch_size=1000)
            project.data_version = row.values_list("data_version", flat=True).get() + log.data_changed
            project.changed_at = timezone.now()
            row.update(data_version=project.data_version, changed_at=project.changed_at)
