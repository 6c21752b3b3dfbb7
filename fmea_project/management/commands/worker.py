import os
import socket
import sys
import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor


class Command(BaseCommand):
    help = "Runs a Celery worker for simulations and heavy rankings. Give it the server's DATABASE_URL and REDIS_URL."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, help="processes to compute in (default: one for each core)")
        parser.add_argument("--check", action="store_true", help="only tell whether this machine's worker answers")

    def handle(self, *args: Any, concurrency: int | None, check: bool, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("Set REDIS_URL first. Without it, `fmea serve` runs the jobs itself.", returncode=2)
        if sys.platform == "win32":
            raise CommandError("Celery does not run on Windows. Unset REDIS_URL, or use a container.", returncode=2)
        if concurrency is not None and concurrency < 1:
            raise CommandError("--concurrency must be 1 or more.", returncode=2)
        if check:
            self._check()
        else:
            self._wait_for_database()
            self._work(concurrency)

    def _wait_for_database(self) -> None:
        said = None
        while reason := _why_not_ready():
            if reason != said:
                self.stderr.write(said := reason)
            time.sleep(1)

    def _work(self, concurrency: int | None) -> None:
        from fmea_project.celery import app, queue_name

        queue = queue_name()
        connection.close()  # a connection must not cross the fork
        self.stdout.write(f"Working on the queue {queue}.")
        self.stdout.flush()
        # A worker handles no request, so the checks that load every page would only slow its start.
        os.environ["CELERY_SKIP_CHECKS"] = "1"
        worker = app.Worker(
            hostname=_node(queue),
            queues=[queue],
            concurrency=concurrency,
            pool="prefork",
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        sys.exit(worker.exitcode)

    def _check(self) -> None:
        from kombu.exceptions import KombuError
        from redis import RedisError

        from fmea_project.celery import app, impatient_connection, queue_name

        if reason := _why_not_ready():
            raise CommandError(reason)
        try:
            with impatient_connection() as redis:
                replies = app.control.ping([_node(queue_name())], timeout=5, connection=redis)
        except (KombuError, RedisError, OSError) as error:
            raise CommandError(f"Redis cannot be reached: {error}") from error
        if not replies:
            raise CommandError("No worker on this machine answers.")
        self.stdout.write("The worker answers.")


def _node(queue: str) -> str:
    return f"{queue}@{socket.gethostname()}"


def _why_not_ready() -> str | None:
    """Only the server migrates, so that workers which start together cannot trip over each other."""
    try:
        executor = MigrationExecutor(connection)
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    except OperationalError as error:
        connection.close()
        return f"Waiting for the database, which cannot be reached: {error}"
    return "Waiting for `fmea serve` or `fmea migrate` to bring the database up to date." if pending else None
