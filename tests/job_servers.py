"""A Redis of its own, and simulations over REST, for tests and benchmarks that run real workers."""

import contextlib
import shutil
import subprocess

import redis

from tests.installation import free_port, wait_for
from tests.support import invented_rows, missing


class RedisServer:
    """A context manager. By default it keeps nothing on disk, so that killing it loses the queue."""

    def __init__(self, folder, command=("redis-server", "--save", ""), password=None):
        if not shutil.which("redis-server"):
            missing("redis-server", "Install Redis (Debian: apt-get install redis-server).")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.command = [*command, "--port", str(self.port), "--bind", "127.0.0.1", "--dir", str(folder)]
        self.client = redis.Redis("127.0.0.1", self.port, password=password, retry=None)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL)
        wait_for(self._answers, "Redis")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        with contextlib.suppress(redis.ConnectionError):
            return self.client.ping()


class Simulations:
    """A new project of invented rows, and PRISM simulations of it with seed 1."""

    def __init__(self, client, rows):
        self.client = client
        self.project = client.post("projects/", json={"name": "Invented"}).json()["id"]
        lines = [",".join([row["name"], *map(str, row["ratings"].values())]) for row in invented_rows(rows)]
        sheet = "\n".join(["Failure mode,S,O,D", *lines])
        client.post(f"projects/{self.project}/imports/", files={"file": ("invented.csv", sheet)}).raise_for_status()

    def start(self, draws):
        body = {"method": "prism", "simulation": {"draws": draws, "seed": 1}}
        reply = self.client.post(f"projects/{self.project}/runs/", json=body, timeout=30)
        assert reply.status_code == 201, reply.text
        return reply.json()

    def read(self, run):
        return self.client.get(f"runs/{run['id']}/").json()

    def wait(self, run, condition, what):
        def reached():
            now = self.read(run)
            assert now["status"] != "failed", now["error"]
            return condition(now) and now

        return wait_for(reached, what, seconds=180)

    def result(self, run):
        return self.wait(run, lambda now: now["status"] == "done", "the run to end")["result"]
