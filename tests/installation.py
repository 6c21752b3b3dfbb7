"""A real installation in a scratch folder, driven through the `fmea` command. Benchmarks use it too."""

import os
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import requests

FMEA = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return outcome


@contextmanager
def postgres_database(server_url):
    """The URL of a new, empty database on that server, which is dropped afterwards."""
    import psycopg

    name = f"fmea_scratch_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(server_url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation:
    """A context manager that ends the processes it started. Keywords are settings."""

    def __init__(self, folder, command=FMEA, **settings):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.command = list(command)
        self.env = os.environ | {"DJANGO_SETTINGS_MODULE": "fmea_project.settings", "DATABASE_URL": "", "REDIS_URL": ""}
        self.env.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # the browser tests' own setting
        self.env |= {"FMEA_DATA_DIR": str(self.folder / "data"), **settings}
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.folder / "log.txt"
        self.processes = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            process.kill()
            process.wait()

    def run(self, *arguments, check=True, **options):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, env=self.env, cwd=self.folder, capture_output=True, text=True, **options)
        assert not (check and done.returncode), done.stderr
        return done

    def start(self, *arguments, **options):
        with self.log.open("a") as log:
            command = [*self.command, *map(str, arguments)]
            process = subprocess.Popen(command, env=self.env, cwd=self.folder, stdout=log, stderr=log, **options)
        self.processes.append(process)
        return process

    def serve(self, **options):
        """Starts `fmea serve`, always on the same port, and returns its process once it answers."""
        server = self.start("serve", "--port", self.port, **options)

        def answers():
            assert server.poll() is None, self.log.read_text()
            try:
                return requests.get(f"{self.url}/healthz", timeout=30).ok
            except requests.ConnectionError:
                return False

        wait_for(answers, "the server")
        return server

    def client(self, token):
        return Rest(self.url, token)

    def add_user(self, name, *flags):
        """A REST client for a new user."""
        return self.client(self.run("adduser", name, "--token", *flags).stdout.strip())


class Rest(requests.Session):
    """Takes paths below /api/v1/."""

    def __init__(self, url, token):
        super().__init__()
        self.base, self.token = f"{url}/api/v1/", token
        self.trust_env = False
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, url, **options):
        return super().request(method, self.base + url, **{"timeout": 120, **options})
