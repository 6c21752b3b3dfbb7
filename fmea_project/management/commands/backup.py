from pathlib import Path
from typing import Any

from fmea_project.backup import back_up
from fmea_project.backup.command import FileCommand


class Command(FileCommand):
    help = "Writes the whole installation to one file. The server can go on running."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        self.stdout.write(f"Saved {self.attempt(back_up, file, 'No backup was written.')} to {file}.")
