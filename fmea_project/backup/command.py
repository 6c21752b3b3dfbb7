"""What `fmea backup` and `fmea restore` share."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from fmea_project.backup.archive import BackupError, Table

COUNTED = {"analyses.project": "project", "experts.user": "user"}


class FileCommand(BaseCommand):
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def attempt(self, work: Callable[[Path], list[Table]], file: Path | str, otherwise: str) -> str:
        """Does the work and says what it covered, or stops with one message that ends in `otherwise`."""
        try:
            tables = work(Path(file).expanduser().resolve())
        except BackupError as error:
            raise CommandError(f"{error} {otherwise}", returncode=2) from error
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror or error}. {otherwise}", returncode=2) from error
        except DatabaseError as error:
            raise CommandError(f"The database failed: {str(error).strip()}. {otherwise}") from error
        rows = {table.model: table.rows for table in tables}
        counts = {noun: rows.get(model, 0) for model, noun in COUNTED.items()}
        return " and ".join(f"{count:,} {noun}{'' if count == 1 else 's'}" for noun, count in counts.items())
