"""The queue of an installation with Redis: the Celery app, and the sending of a run to its workers."""

import hashlib
import warnings
from functools import cache
from pathlib import Path
from typing import Any

from celery import Celery, signals
from celery.exceptions import CPendingDeprecationWarning
from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from kombu import Connection
from kombu.exceptions import KombuError
from redis import RedisError

from methods.jobs.queue import Unreachable
from methods.jobs.sweeper import start_sweeping
from methods.jobs.work import work_on

# The sweeper keeps sending while no worker runs. This much is room enough for every run that waits.
MAX_QUEUED = 5000

app = Celery("fmea")
app.conf.update(
    broker_url=settings.REDIS_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_channel_error_retry=True,
    # Keep-alive finds a Redis whose machine vanished without closing the connection.
    broker_transport_options={"socket_timeout": 10, "socket_connect_timeout": 5, "socket_keepalive": True},
    task_ignore_result=True,
    # Together these keep a busy process from holding a message that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_enable_prefetch_count_reduction=False,
    worker_hijack_root_logger=False,
)
# It would advise cancelling tasks at each loss of Redis, but ours can finish without it.
warnings.filterwarnings("ignore", category=CPendingDeprecationWarning)
task = app.task(work_on, name="fmea.work_on")


@signals.worker_process_init.connect
def _sweep_too(**details: Any) -> None:
    start_sweeping()


@cache
def queue_name() -> str:
    """The same for every process that uses this database, by whatever address, and for no other database."""
    created = MigrationRecorder(connection).migration_qs.earliest("id").applied
    name = connection.settings_dict["NAME"]
    # A copy of a database was created at the same instant, but is another file or has another name.
    place = Path(name).stat().st_ino if connection.vendor == "sqlite" else name
    return "fmea-" + hashlib.sha256(f"{created.timestamp()} {place}".encode()).hexdigest()[:16]


def impatient_connection() -> Connection:
    """By default a frozen Redis would hang the caller for good."""
    options = {"socket_timeout": 2, "socket_connect_timeout": 2, "max_retries": 0}
    return app.connection_for_write(transport_options=options)


def send(run_id: int) -> None:
    queue = queue_name()
    try:
        with impatient_connection() as redis:
            if redis.default_channel.queue_declare(queue).message_count < MAX_QUEUED:
                task.apply_async([run_id], queue=queue, connection=redis, retry=False)
    except (KombuError, RedisError, OSError) as error:
        raise Unreachable(error) from error
