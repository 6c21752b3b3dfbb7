"""The queue of an installation without Redis: two threads inside the server."""

import logging
import threading
from queue import SimpleQueue

from django.db import connection

from methods.jobs.work import work_on

# Two, so that one long ranking holds up no other run. More would only take time from the pages.
THREADS = 2

logger = logging.getLogger(__name__)
_messages: SimpleQueue[int] = SimpleQueue()
_queued: set[int] = set()
_threads: list[threading.Thread] = []
_lock = threading.Lock()


def send(run_id: int) -> None:
    with _lock:
        # Daemons rather than an executor, which would make the server finish its queue before it could stop.
        while len(_threads) < THREADS:
            _threads.append(threading.Thread(target=_serve, name="job", daemon=True))
            _threads[-1].start()
        if run_id not in _queued:
            _queued.add(run_id)
            _messages.put(run_id)


def _serve() -> None:
    while True:
        run_id = _messages.get()
        with _lock:
            _queued.remove(run_id)
        try:
            work_on(run_id)
        except Exception:
            logger.exception("Run %s could not be worked on", run_id)
        finally:
            connection.close()
