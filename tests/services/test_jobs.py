"""Real servers, workers and Redis, killed at the worst moment."""

import signal
from functools import cache

import pandas as pd
import pytest

from methods import engines
from tests.installation import Installation, wait_for
from tests.job_servers import RedisServer, Simulations
from tests.support import invented_rows

# About seven chunks: long enough to be interrupted.
ROWS, DRAWS = 200, 1_000_000
QUICK = {"FMEA_JOB_HEARTBEAT": "0.4"}


@cache
def expected(draws):
    """What the library computes in this process, with no job at all."""
    table = pd.DataFrame([row["ratings"] for row in invented_rows(ROWS)], [f"FM{n + 1}" for n in range(ROWS)])
    return figures(engines.simulate(table, "prism", draws=draws, seed=1).to_json())


def figures(result):
    return result["simulation"], {row["code"]: row["simulation"] for row in result["rows"]}


def under_way(simulations):
    run = simulations.start(DRAWS)
    simulations.wait(run, lambda now: now["progress"] > 0, "the first part")
    return run


def kill(process):
    process.kill()
    process.wait()


def start_worker(installation):
    return installation.start("worker", "--concurrency", 1)


@pytest.fixture
def redis(tmp_path):
    with RedisServer(tmp_path) as server:
        yield server


def test_a_run_inside_the_server_survives_its_death(tmp_path):
    with Installation(tmp_path, **QUICK) as installation:
        server = installation.serve()
        simulations = Simulations(installation.add_user("owner"), ROWS)
        run = under_way(simulations)
        kill(server)
        installation.serve()
        assert simulations.read(run)["status"] == "running"
        assert figures(simulations.result(run)) == expected(DRAWS)


def test_a_run_on_workers_survives_the_death_of_redis_a_worker_and_the_server(tmp_path, redis, database_url):
    with Installation(tmp_path, DATABASE_URL=database_url, REDIS_URL=redis.url, **QUICK) as installation:
        worker = start_worker(installation)  # before the database has any table
        server = installation.serve()
        simulations = Simulations(installation.add_user("owner"), ROWS)
        run = under_way(simulations)

        redis.kill()
        stopped = simulations.wait(run, lambda now: "Redis" in now["waiting"], "the run to miss Redis")
        redis.start()
        simulations.wait(run, lambda now: now["progress"] > stopped["progress"] and not now["waiting"], "more progress")

        kill(worker)
        simulations.wait(run, lambda now: "Waiting for a worker" in now["waiting"], "the run to miss its worker")

        kill(server)
        start_worker(installation), start_worker(installation)
        installation.serve()
        assert figures(simulations.result(run)) == expected(DRAWS)


def test_with_redis_frozen_or_gone_requests_answer_and_runs_wait_visibly(tmp_path, redis):
    with Installation(tmp_path, REDIS_URL=redis.url, **QUICK) as installation:
        installation.serve()
        simulations = Simulations(installation.add_user("owner"), ROWS)
        redis.process.send_signal(signal.SIGSTOP)
        frozen = simulations.start(100)
        redis.kill()
        gone = simulations.start(100)
        for run in (frozen, gone):
            assert run["status"] == "queued" and "Waiting for Redis" in run["waiting"]
        ranking = simulations.client.post(f"projects/{simulations.project}/runs/", json={"method": "rpn"})
        assert ranking.json()["status"] == "done"

        start_worker(installation)
        redis.start()
        assert figures(simulations.result(frozen)) == figures(simulations.result(gone)) == expected(100)


def test_installations_that_share_a_redis_keep_to_their_own_runs(tmp_path, redis):
    with Installation(tmp_path / "a", REDIS_URL=redis.url) as a, Installation(tmp_path / "b", REDIS_URL=redis.url) as b:
        a.serve()
        b.run("migrate")
        start_worker(b)
        simulations = Simulations(a.add_user("owner"), 5)
        wait_for(lambda: b.run("worker", "--check", check=False).returncode == 0, "the other installation's worker")
        run = simulations.start(100)
        assert (run["status"], run["waiting"][:20]) == ("queued", "Waiting for a worker")
        (queue,) = redis.client.keys("fmea-*")
        assert queue.decode() not in b.log.read_text() and "Working on the queue fmea-" in b.log.read_text()


def test_a_worker_needs_redis(installation):
    refusal = installation.run("worker", check=False)
    assert refusal.returncode == 2 and "Set REDIS_URL" in refusal.stderr
