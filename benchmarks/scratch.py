"""An empty installation for a benchmark that needs a database."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager

import django
from django.core.management import call_command
from django.db import connection


@contextmanager
def scratch_installation() -> Iterator[None]:
    """On SQLite in a temporary folder, whatever the shell holds. Import models only inside the block."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(FMEA_DATA_DIR=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="fmea_project.settings")
        django.setup()
        with closing(connection):
            call_command("migrate", verbosity=0)
            yield
