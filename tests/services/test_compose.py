"""The compose file's and the image's own commands and settings, as plain processes on other ports."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.installation import Installation, wait_for
from tests.job_servers import RedisServer, Simulations

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
PASSWORDS = {"POSTGRES_PASSWORD": "0123abcd", "REDIS_PASSWORD": "4567cdef"}


def services(**dot_env):
    """With `${NAME:-default}` and `${NAME:?message}` filled in as Compose would."""

    def value(match):
        name, kind, rest = match.groups()
        return dot_env[name] if kind == "?" else dot_env.get(name, rest)

    return yaml.safe_load(re.sub(r"\$\{(\w+):([-?])(.*?)\}", value, (ROOT / "docker-compose.yml").read_text()))[
        "services"
    ]


def image_command(instruction, port):
    command = re.search(rf"^{instruction} .*?(\[.*\])$", DOCKERFILE, re.MULTILINE)[1]
    return json.loads(re.sub(r"[\d.]+:8000", f"127.0.0.1:{port}", command))


@pytest.mark.parametrize("given", PASSWORDS)
def test_no_password_has_a_default(given):
    with pytest.raises(KeyError):
        services(**{given: "secret"})


def test_only_the_web_is_published_and_only_to_this_machine():
    published = {name: service["ports"] for name, service in services(**PASSWORDS).items() if "ports" in service}
    assert published == {"web": ["127.0.0.1:8000:8000"]}
    assert re.findall(r"^USER (\d+)$", DOCKERFILE, re.MULTILINE) == ["10001"]


def test_the_services_become_healthy_and_finish_a_simulation(tmp_path, postgres_url):
    stack = services(**PASSWORDS)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def container(name):
        settings = {key: value or "" for key, value in stack[name]["environment"].items()}
        redis_url = settings["REDIS_URL"].replace("redis:6379", f"127.0.0.1:{redis.port}")
        settings |= {"DATABASE_URL": postgres_url, "REDIS_URL": redis_url, "PATH": path, "WEB_CONCURRENCY": "2"}
        # Each has a data folder and a home of its own.
        return Installation(tmp_path / name, command=[], HOME=str(tmp_path / name), **settings)

    def healthy(installation, command):
        return lambda: installation.run(*command, check=False).returncode == 0

    redis = RedisServer(tmp_path, stack["redis"]["command"], PASSWORDS["REDIS_PASSWORD"])
    with redis, container("web") as web, container("worker") as worker:
        ping = stack["redis"]["healthcheck"]["test"][1].replace("6379", str(redis.port))
        subprocess.run(ping, shell=True, check=True, env=os.environ | stack["redis"]["environment"])
        gunicorn = web.start(*image_command("CMD", web.port))
        try:
            wait_for(healthy(web, image_command("HEALTHCHECK", web.port)), "the web service")
            celery = worker.start(*stack["worker"]["command"])
            client = web.client(web.run("fmea", "adduser", "owner", "--admin", "--token").stdout.strip())
            simulations = Simulations(client, 20)
            assert len(simulations.result(simulations.start(1000))["rows"]) == 20
            assert healthy(worker, stack["worker"]["healthcheck"]["test"][1:])()
            assert client.get("../../static/plotly/plotly.min.js").ok
            celery.terminate()
            assert celery.wait(60) == 0
        finally:
            gunicorn.terminate()  # killed outright, it would leave its own workers behind
            gunicorn.wait()
