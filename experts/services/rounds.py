"""Opening and closing a round, and the guard that keeps answers out of a closed one."""

import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.db.models import Max
from django.utils import timezone

from analyses.changelog import changing
from analyses.models import Project
from analyses.text import NAME_LENGTH, clean_text
from experts.models import Round
from experts.services.panel import store_waiting_seats

# SQLite takes one writer at a time and makes the others sleep ever longer. Queueing here wakes them at once.
_SQLITE_WRITER = threading.Lock()


def open_round(
    project: Project,
    user: Any,
    failure_modes: Collection[int] | None = None,
    name: str = "",
    shows_previous: bool = False,
) -> Round:
    """On the failure modes with these ids, or on all."""
    name = clean_text(name, "name", NAME_LENGTH).strip()
    with changing(project, user) as log:
        live = set(project.failure_modes.live().values_list("id", flat=True))
        chosen = live if failure_modes is None else set(failure_modes)
        if unknown := chosen - live:
            raise ValidationError({"failure_modes": f"This project has no failure mode with the id {min(unknown)}."})
        if not chosen:
            raise ValidationError({"failure_modes": "A round needs at least one failure mode to rate."})
        store_waiting_seats(log)
        round = project.rounds.create(number=next_number(project), name=name, shows_previous=shows_previous)
        round.failure_modes.add(*chosen)
        log.add("round.opened", round, after={"failure_modes": len(chosen)}, changes_data=False)
    return round


def next_number(project: Project) -> int:
    return (project.rounds.aggregate(last=Max("number"))["last"] or 0) + 1


def close_round(round: Round, user: Any) -> Round:
    with changing(round.project, user) as log:
        # This waits for any save that holds the round's row, and every later save finds the round closed.
        if not Round.objects.filter(pk=round.pk, closed_at=None).update(closed_at=timezone.now()):
            raise ValidationError({"round": f"{round} is already closed."})
        round.refresh_from_db(fields=["closed_at"])
        counts = {"experts": round.ratings.values("expert").distinct().count(), "ratings": round.ratings.count()}
        log.add("round.closed", round, after=counts)
    return round


def require_open(round: Round) -> None:
    if not round.is_open:
        raise _closed(round)


def require_closed(round: Round) -> None:
    if round.is_open:
        raise ValidationError({"round": f"{round} is still open, so its ratings are hidden. Close it first."})


@contextmanager
def held_open(round: Round) -> Iterator[None]:
    """A transaction during which the round cannot close. It logs no change, which would tell on the expert."""
    with _SQLITE_WRITER if connection.vendor == "sqlite" else nullcontext(), transaction.atomic():
        if not Round.objects.select_for_update(no_key=True).filter(pk=round.pk, closed_at=None).exists():
            raise _closed(round)
        yield


def _closed(round: Round) -> ValidationError:
    return ValidationError({"round": f"{round} is closed and takes no more ratings."})
