"""Sends runs again whose message or worker was lost. Every server and worker process sweeps, so none is essential."""

import logging
import threading
import time
from functools import cache

from django.conf import settings
from django.db import connection
from django.db.models import Q
from django.db.models.functions import Now

from methods.jobs import parts, queue
from methods.models import Run

OVERDUE_HEARTBEATS = 2

logger = logging.getLogger(__name__)


def sweep() -> None:
    overdue = Run.objects.unfinished().filter(
        Q(sent_at=None) | Q(sent_at__lt=Now() - OVERDUE_HEARTBEATS * settings.JOB_HEARTBEAT)
    )
    stalled = overdue.filter(pk__in=parts.claimable().values("run")).order_by("pk")
    for run_id in list(stalled.values_list("pk", flat=True)):
        # Of several sweepers, the one whose update lands sends the run.
        if overdue.filter(pk=run_id).update(sent_at=Now()):
            queue.enqueue(run_id)


@cache
def start_sweeping() -> None:
    """Once in a process, however often it is called. Call it after any fork."""
    threading.Thread(target=_keep_sweeping, name="sweeper", daemon=True).start()


def _keep_sweeping() -> None:
    while True:
        time.sleep(settings.JOB_HEARTBEAT.total_seconds())
        try:
            sweep()
        except Exception as error:
            logger.warning("Waiting runs could not be checked: %r", error)
        finally:
            connection.close()
