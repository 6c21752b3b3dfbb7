from pathlib import Path
from typing import Any

from fmea_project.backup import restore
from fmea_project.backup.command import FileCommand


class Command(FileCommand):
    help = "Restores a backup of this or any earlier version into an empty installation."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        self.stdout.write(f"Restored {self.attempt(restore, file, 'Nothing was changed.')} from {file}.")
