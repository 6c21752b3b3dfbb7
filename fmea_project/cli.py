"""The `fmea` command."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] == ["rank"]:
        # Ranking a file needs no settings, so it starts faster and leaves no data folder behind.
        from methods.management.commands.rank import Command

        Command().run_from_argv(sys.argv)
        return

    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmea_project.settings")
    execute_from_command_line(sys.argv)
