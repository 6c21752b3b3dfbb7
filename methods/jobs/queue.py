"""Puts runs on the queue that the settings name: Celery's, or the server's own threads."""

import logging
from importlib import import_module

from django.conf import settings
from django.db.models import Exists
from django.db.models.functions import Now

from methods.jobs import parts
from methods.models import Run

logger = logging.getLogger(__name__)


class Unreachable(Exception):
    """What a queue's `send(run_id)` raises when the message did not arrive."""


def send(run_id: int) -> bool:
    """Asks for one worker to look at the run. Returns false if the queue cannot be reached, and the run says so."""
    run = Run.objects.unfinished().filter(pk=run_id)
    run.update(sent_at=Now())
    try:
        import_module(settings.JOB_QUEUE).send(run_id)
    except Unreachable as error:
        logger.warning("Run %s waits, because Redis cannot be reached: %s", run_id, error)
        run.update(waiting_for=Run.Wait.REDIS)
        return False
    return True


def enqueue(run_id: int) -> None:
    """Sends a run that is new or overdue, and notes what it waits for until a worker takes it."""
    busy = not settings.REDIS_URL or parts.in_hand().exists()
    if send(run_id):
        idle = Run.objects.unfinished().filter(~Exists(parts.in_hand().filter(run_id=run_id)), pk=run_id)
        idle.update(waiting_for=Run.Wait.TURN if busy else Run.Wait.WORKER)
