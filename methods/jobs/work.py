"""What a worker does with a message, on Celery and inside the server alike."""

import logging
import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache, reduce

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection

from methods import engines
from methods.jobs import parts, queue
from methods.models import Part, Run

logger = logging.getLogger(__name__)


class Withdrawn(Exception):
    """The run has ended, or the part has gone to another worker."""


def work_on(run_id: int) -> None:
    """Does one part of the run."""
    part = parts.claim(run_id)
    if part is None:
        return
    try:
        with _heartbeat(part):
            # Passing the message on before starting spreads a run over every idle worker, while the queue holds
            # one message a run: a short run takes turns with a long one instead of waiting for its end.
            if parts.claimable().filter(run_id=run_id).exists():
                queue.send(run_id)
            _do(part)
    except (Withdrawn, Run.DoesNotExist, Part.DoesNotExist):
        return
    except engines.MethodError as error:
        parts.end(run_id, Run.Status.FAILED, error=str(error))
    except (OperationalError, InterfaceError):
        # The claim is left to lapse, which gives the database time to come back before the next attempt.
        logger.exception("Run %s lost its database", run_id)
    except Exception as error:
        logger.exception("Attempt %s at run %s failed", part.attempts, run_id)
        parts.release(part, f"it ended with {error!r:.300}.")
        queue.send(run_id)


def _do(part: Part) -> None:
    run = Run.objects.light().get(pk=part.run_id)
    if not part.chunks:
        parts.end(run.pk, Run.Status.DONE, result=_result(run).to_json(), progress=1)
    elif parts.save_tally(part, reduce(operator.add, _draw(run, part)).to_bytes()):
        queue.send(run.pk)


def _draw(run: Run, part: Part) -> Iterator[engines.Tally]:
    simulation = _simulation(run.pk, run.created_at)
    for index in part.chunks:
        if not parts.is_held(part):
            raise Withdrawn
        yield simulation.run_chunk(index)


def _result(run: Run) -> engines.Result:
    if run.simulation is None:
        return engines.run(engines.Snapshot.from_json(run.snapshot), run.method, run.params)
    # One at a time, so that memory does not grow with their number.
    drawn = list(run.parts.filter(done=True).values_list("pk", flat=True))
    if not drawn:
        raise Withdrawn
    tallies = (engines.Tally.from_bytes(bytes(Part.objects.get(pk=pk).tally or b"")) for pk in drawn)
    return _simulation(run.pk, run.created_at).finish(reduce(operator.add, tallies))


@lru_cache(maxsize=4)
def _simulation(run_id: int, created_at: datetime) -> engines.Simulation:
    """Kept between parts. The time is in the key because a restored database may use an id again."""
    run = Run.objects.get(pk=run_id, created_at=created_at)
    return engines.Simulation(engines.Snapshot.from_json(run.snapshot), run.method, run.params, run.simulation)


@contextmanager
def _heartbeat(part: Part) -> Iterator[None]:
    """From a thread, because a method cannot be interrupted to report."""
    finished = threading.Event()

    def keep_beating() -> None:
        while not finished.wait(settings.JOB_HEARTBEAT.total_seconds()):
            try:
                parts.beat(part)
            except DatabaseError as error:
                logger.warning("Run %s missed a heartbeat: %s", part.run_id, error)
            finally:
                connection.close()

    thread = threading.Thread(target=keep_beating, name="heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
