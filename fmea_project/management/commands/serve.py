import socket
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from experts.services.accounts import setup_path

LOOPBACK = ("127.0.0.1", "localhost", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrates the database, then serves FMEA Workbench."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: this computer only)")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        from fmea_project.wsgi import application  # only now, since its sweeper needs the tables

        name = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        if host not in LOOPBACK:
            settings.ALLOWED_HOSTS += [name, socket.gethostname()]
        try:
            server = waitress.create_server(
                application,
                host=host,
                port=port,
                threads=8,
                connection_limit=500,
                # Far above our own limit, so that a file which is merely too large gets our message.
                max_request_body_size=10 * settings.MAX_REQUEST_BYTES,
                clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host}:{port} ({error}). Choose another --host or --port.") from error

        address = settings.PUBLIC_URL or f"http://{name}:{getattr(server, 'effective_port', port)}"
        self.stdout.write(f"FMEA Workbench is at {address}/ with its data in {settings.DATA_DIR}")
        if path := setup_path():
            self.stdout.write(f"Create the first administrator: {address}{path}")
        self.stdout.flush()
        server.run()
