"""Writes a backup, while the server goes on working."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import connection, transaction

from fmea_project.backup.archive import BackupError, Table, reading, writing
from fmea_project.backup.schema import applied_migrations, are_known, models_after, stored_fields

# Few, because one row may hold a whole run.
ROWS_PER_FETCH = 20


def back_up(path: Path) -> list[Table]:
    """Migrates nothing, so it also serves just before an upgrade's first start."""
    _check_replaceable(path)
    with _one_moment():
        migrations = applied_migrations()
        if not migrations:
            raise BackupError(
                f"There is no installation to back up. Check FMEA_DATA_DIR ({settings.DATA_DIR}) and DATABASE_URL."
            )
        if not are_known(migrations):
            raise BackupError("The database belongs to a newer FMEA Workbench. Back it up with that version.")
        with _replacing(path) as file, writing(file, migrations) as archive:
            for label, model in models_after(migrations).items():
                columns = [field.attname for field in stored_fields(model)]
                rows = model._base_manager.order_by("pk").values_list(*columns)
                archive.add(label, columns, rows.iterator(ROWS_PER_FETCH))
    return archive.tables


def _check_replaceable(path: Path) -> None:
    """A slip of the hand must not overwrite the database, or anything else but an earlier backup."""
    if path.exists() and not path.is_file():
        raise BackupError(f"{path} is not a file. Name a file, such as {path / 'fmea-backup.zip'}.")
    if path.exists() and path.stat().st_size:
        try:
            with reading(path):
                pass
        except BackupError as error:
            raise BackupError(f"{path} exists and is not a backup, so it stays. Choose another name.") from error


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction that sees the database as it was at its start, and keeps no writer waiting."""
    if connection.vendor != "sqlite":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # atomic() would begin IMMEDIATE, which takes the write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.rollback()


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """The file appears whole or not at all, readable by its owner only."""
    handle, name = tempfile.mkstemp(prefix=f".{path.name[:50]}.", suffix=".part", dir=path.parent)
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
