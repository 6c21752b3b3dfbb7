"""The backup file: a ZIP archive of a manifest and, for each table, a line of JSON for each row."""

import base64
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import timedelta
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.utils import timezone
from django.utils.duration import duration_iso_string

PRODUCT = "fmea-workbench"
FORMAT = 1
MANIFEST = "manifest.json"
MANIFEST_BYTES = 2**24
BATCH_BYTES = 2**20

Migration = tuple[str, str]
# What zipfile, zlib and json raise on bytes that are not what was written.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError, OSError)


class BackupError(Exception):
    """A refusal, in words for the administrator."""


@dataclass(frozen=True)
class Table:
    model: str
    columns: list[str]
    rows: int


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.tables: list[Table] = []

    def add(self, model: str, columns: list[str], rows: Iterable[tuple[Any, ...]]) -> None:
        count, encode = 0, json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
        with self.archive.open(_member(model), "w", force_zip64=True) as stream:
            for row in rows:
                stream.write(encode(row).encode() + b"\n")
                count += 1
        self.tables.append(Table(model, columns, count))


@contextmanager
def writing(file: IO[bytes], migrations: Iterable[Migration]) -> Iterator[Writer]:
    created_at = timezone.now().isoformat()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        yield (writer := Writer(archive))
        manifest = {"product": PRODUCT, "format": FORMAT, "version": version(PRODUCT), "created_at": created_at}
        contents = {"migrations": sorted(migrations), "tables": [asdict(table) for table in writer.tables]}
        archive.writestr(MANIFEST, json.dumps(manifest | contents, indent=1))


class Reader:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        with _as_damage(name):
            with archive.open(MANIFEST) as stream:
                manifest = json.loads(stream.read(MANIFEST_BYTES))
            if manifest["product"] != PRODUCT:
                raise ValueError("it belongs to another program")
            self.version = str(manifest["version"])
            if manifest["format"] > FORMAT:
                raise self.too_new()
            self.migrations = {(app, migration) for app, migration in manifest["migrations"]}
            self.tables = {table["model"]: Table(**table) for table in manifest["tables"]}

    def too_new(self) -> BackupError:
        return BackupError(
            f"{self.name} was made by a newer FMEA Workbench ({self.version}) than this one ({version(PRODUCT)}), or "
            "one with database changes that this one lacks. Upgrade, then restore it."
        )

    def batches(self, table: Table) -> Iterator[list[list[Any]]]:
        """The rows, about a megabyte at a time. Reading to the end checks the checksum and the count."""
        count = 0
        with _as_damage(self.name), self.archive.open(_member(table.model)) as stream:
            while lines := stream.readlines(BATCH_BYTES):
                rows = [json.loads(line) for line in lines]
                if any(not isinstance(row, list) or len(row) != len(table.columns) for row in rows):
                    raise ValueError(f"a row of {table.model} is incomplete")
                count += len(rows)
                yield rows
            if count != table.rows:
                raise ValueError(f"{table.model} has {count} rows instead of {table.rows}")

    def verify(self) -> None:
        for table in self.tables.values():
            for _ in self.batches(table):
                pass


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    with path.open("rb") as file:
        with _as_damage(path.name):
            archive = zipfile.ZipFile(file)
        yield Reader(archive, path.name)


@contextmanager
def _as_damage(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise BackupError(f"{name} is damaged, or is no backup of FMEA Workbench ({error}).") from error


def _member(model: str) -> str:
    return f"tables/{model}.jsonl"


def _as_text(value: object) -> str:
    """What each field's `to_python` reads back. Unlike Django's own JSON, a time keeps its microseconds."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)
