"""The life of a run's parts. Each step is a conditional update, so any number of processes may try it at once."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Greatest, Now
from django.utils import timezone

from methods.models import Part, Run

# Each part stores a tally, so a long simulation gets longer parts rather than more of them.
MAX_PARTS = 50
MAX_ATTEMPTS = 5
MISSED_HEARTBEATS = 4


def create_parts(run: Run, chunks: int) -> None:
    count = min(chunks, MAX_PARTS)
    drawing = [Part(run=run, start=chunks * i // count, stop=chunks * (i + 1) // count) for i in range(count)]
    Part.objects.bulk_create([*drawing, Part(run=run)])


def _alive() -> Q:
    # By the database's clock, which workers on other machines share.
    return Q(heartbeat_at__gte=Now() - MISSED_HEARTBEATS * settings.JOB_HEARTBEAT)


def in_hand() -> QuerySet[Part]:
    return Part.objects.filter(_alive(), done=False)


def _undrawn(run: Any) -> QuerySet[Part]:
    return Part.objects.filter(run=run, done=False, stop__gt=0)


def claimable() -> QuerySet[Part]:
    """Parts that can start and that nobody has, or whose worker has gone silent."""
    return Part.objects.filter(~_alive(), Q(stop__gt=0) | ~Exists(_undrawn(OuterRef("run"))), done=False)


def claim(run_id: int) -> Part | None:
    """Takes the run's next part, if there is one. Fails the run instead if that part has had all its attempts."""
    while part := claimable().filter(run_id=run_id).first():
        if part.attempts >= MAX_ATTEMPTS:
            cause = part.error or "its worker stopped without a word, perhaps for lack of memory."
            end(run_id, Run.Status.FAILED, error=f"Given up after {part.attempts} attempts. The last time, {cause}")
        elif _attempt(part).filter(~_alive()).update(attempts=F("attempts") + 1, heartbeat_at=Now(), error=""):
            part.attempts += 1
            Run.objects.unfinished().filter(pk=run_id).update(status=Run.Status.RUNNING, waiting_for="")
            return part
    return None


def _attempt(part: Part) -> QuerySet[Part]:
    """The part, unless it has since been done, claimed by someone else, or dropped with its run."""
    return Part.objects.filter(pk=part.pk, attempts=part.attempts, done=False)


def is_held(part: Part) -> bool:
    return _attempt(part).exists()


def beat(part: Part) -> None:
    _attempt(part).update(heartbeat_at=Now())


def release(part: Part, error: str) -> None:
    _attempt(part).update(heartbeat_at=None, error=error)


def save_tally(part: Part, tally: bytes) -> bool:
    """Returns whether all drawing is now done. Every attempt gives the same tally, so the first to arrive is kept."""
    Part.objects.filter(pk=part.pk, done=False).update(done=True, tally=tally)
    done = list(Part.objects.filter(run_id=part.run_id).values_list("done", flat=True))
    if done:
        Run.objects.filter(pk=part.run_id).update(progress=Greatest("progress", sum(done) / len(done)))
    return done.count(False) == 1


@transaction.atomic
def end(run_id: int, status: Run.Status, **fields: Any) -> bool:
    """Returns false, and changes nothing, if the run has already ended."""
    Part.objects.filter(run_id=run_id).delete()
    run = Run.objects.unfinished().filter(pk=run_id)
    return bool(run.update(status=status, finished_at=timezone.now(), waiting_for="", **fields))
