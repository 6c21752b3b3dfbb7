import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command

from experts.services.accounts import create_user
from experts.services.tokens import issue_token


class Command(BaseCommand):
    help = "Creates a user. The password is asked for, or read from standard input."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--admin", action="store_true", help="let the user manage accounts")
        parser.add_argument("--token", action="store_true", help="ask for no password and print only an API token")

    def handle(self, *args: Any, name: str, admin: bool, token: bool, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        try:
            user = create_user(name, None if token else _ask_password(), is_superuser=admin)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages), returncode=2) from error
        self.stdout.write(issue_token(user, "Command line")[1] if token else f"Created {user.username}.")


def _ask_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass("Password: ")
    if password != getpass("Password again: "):
        raise ValidationError("The two passwords differ.")
    return password
