import threading
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from analyses.services.failure_modes import update_failure_mode
from analyses.services.projects import delete_project
from methods import engines
from methods.engines.simulation import plan
from methods.jobs import parts
from methods.jobs.sweeper import sweep
from methods.jobs.work import work_on
from methods.models import Part, Run
from methods.services.runs import cancel_run, start_run
from methods.snapshots import project_snapshot
from tests.installation import wait_for

pytestmark = pytest.mark.usefixtures("rows")


@pytest.fixture(autouse=True)
def _many_chunks(monkeypatch):
    """Six parts of several chunks each, from a simulation that takes no time."""
    monkeypatch.setattr(plan.Simulation, "chunks", 20)
    monkeypatch.setattr(parts, "MAX_PARTS", 6)


@pytest.fixture
def expected(project):
    return engines.Simulation(project_snapshot(project), "prism", None, {"draws": 2000, "seed": 1}).run().to_json()


def now(run):
    return Run.objects.get(pk=run.pk)


def a_minute_passes():
    then = timezone.now() - timedelta(minutes=1)
    Run.objects.update(sent_at=then)
    Part.objects.exclude(heartbeat_at=None).update(heartbeat_at=then)


def break_chunks(monkeypatch, error, times):
    run_chunk, faults = plan.Simulation.run_chunk, [error] * times

    def faulty(simulation, index):
        if faults:
            raise faults.pop()
        return run_chunk(simulation, index)

    monkeypatch.setattr(plan.Simulation, "run_chunk", faulty)


def test_parts_add_up_to_the_engines_own_result(start, queue, expected):
    run, seen = start(), []
    while queue.messages:
        assert queue.messages == [run.pk]
        queue.step()
        seen.append(now(run).progress)
    assert seen == pytest.approx([step / 7 for step in range(1, 8)])
    assert (now(run).status, now(run).result) == ("done", expected)
    assert not Part.objects.exists()


def test_a_run_uses_the_ratings_that_it_started_with(start, queue, rows, cast, expected):
    run = start()
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": 10, "O": 10}})
    queue.drain()
    assert now(run).result == expected
    assert now(run).is_stale


def test_a_short_run_does_not_wait_for_the_end_of_a_long_one(start, queue, monkeypatch):
    long = start()
    queue.step()
    monkeypatch.setattr(engines, "is_heavy", lambda *arguments: True)
    short = start("topsis", plain=True)
    queue.step()
    queue.step()
    assert (now(long).status, now(short).status) == ("running", "done")


def test_a_heavy_ranking_gives_what_a_quick_one_would(start, queue, monkeypatch):
    quick = start("vikor", {"v": 0.3}, plain=True)
    assert (quick.status, queue.messages) == ("done", [])
    monkeypatch.setattr(engines, "is_heavy", lambda *arguments: True)
    heavy = start("vikor", {"v": 0.3}, plain=True)
    assert (heavy.status, heavy.result) == ("queued", None)
    queue.drain()
    assert now(heavy).result == quick.result


def test_repeated_messages_change_nothing(start, queue, expected):
    run = start()
    queue.messages.extend([run.pk] * 10 + [run.pk + 1])
    queue.drain()
    assert now(run).result == expected


def test_a_lost_message_is_sent_again_once_it_is_overdue(start, queue, expected):
    run = start()
    queue.messages.clear()
    sweep()
    assert queue.messages == []
    a_minute_passes()
    sweep()
    sweep()
    assert queue.messages == [run.pk]
    queue.drain()
    assert now(run).result == expected


def test_a_silent_workers_part_goes_to_another(start, queue, expected, settings):
    settings.REDIS_URL = "redis://unused"
    run = start()
    abandoned = parts.claim(run.pk)
    queue.drain()
    assert (now(run).status, now(run).waiting_for) == ("running", "")
    a_minute_passes()
    sweep()
    assert now(run).waiting_for == Run.Wait.WORKER
    queue.step()
    parts.save_tally(abandoned, b"too late to count")
    queue.drain()
    assert now(run).result == expected


def test_a_run_behind_a_busy_worker_waits_for_its_turn(start, settings):
    settings.REDIS_URL = "redis://unused"
    parts.claim(start().pk)
    assert now(start()).waiting_for == Run.Wait.TURN


def test_a_run_whose_worker_keeps_dying_fails(start, queue):
    run = start()
    for _ in range(parts.MAX_ATTEMPTS):
        assert parts.claim(run.pk).start == 0
        a_minute_passes()
    queue.drain()
    assert now(run).status == "failed"
    assert "5 attempts" in now(run).error and "worker stopped" in now(run).error


def test_a_run_that_keeps_raising_fails_with_the_reason(simulate, monkeypatch):
    break_chunks(monkeypatch, MemoryError("no room for the counts"), times=100)
    run = simulate()
    assert (run.status, run.result) == ("failed", None)
    assert "no room for the counts" in run.error
    assert run.finished_at and not Part.objects.exists()


def test_a_passing_fault_costs_nothing(expected, simulate, monkeypatch):
    break_chunks(monkeypatch, MemoryError(), times=2)
    run = simulate()
    assert (run.result, run.error) == (expected, "")


def test_a_database_fault_is_tried_again_only_later(expected, simulate, queue, monkeypatch):
    break_chunks(monkeypatch, OperationalError("the database is restarting"), times=1)
    run = simulate()
    assert run.status == "running"
    a_minute_passes()
    sweep()
    queue.drain()
    assert now(run).result == expected


def test_an_engines_refusal_is_not_tried_again(simulate, monkeypatch):
    break_chunks(monkeypatch, engines.NotApplicable("The numbers are too large."), times=1)
    run = simulate()
    assert (run.status, run.error) == ("failed", "The numbers are too large.")


@pytest.mark.parametrize("withdraw", [cancel_run, lambda run, user: delete_project(run.project, user)])
def test_a_worker_stops_at_the_next_chunk_when_its_run_is_withdrawn(start, queue, cast, monkeypatch, withdraw):
    run, run_chunk, drawn = start(), plan.Simulation.run_chunk, []

    def withdrawing(simulation, index):
        drawn.append(index)
        withdraw(run, cast.owner)
        return run_chunk(simulation, index)

    monkeypatch.setattr(plan.Simulation, "run_chunk", withdrawing)
    queue.drain()
    assert drawn == [0]
    assert not Run.objects.exclude(status="cancelled").exists() and not Part.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_workers_that_race_never_share_a_part(queue, project, cast):
    run, claimed, ready = start_run(project, cast.owner, "prism", None, {}), [], threading.Barrier(8)

    def race():
        ready.wait()
        while part := parts.claim(run.pk):
            claimed.append(part.pk)
        connection.close()

    racers = [threading.Thread(target=race) for _ in range(8)]
    for racer in racers:
        racer.start()
    for racer in racers:
        racer.join()
    assert len(claimed) == len(set(claimed)) == 6


@pytest.mark.django_db(transaction=True)
def test_a_long_computation_keeps_its_claim(queue, project, cast, settings, monkeypatch):
    settings.JOB_HEARTBEAT = timedelta(milliseconds=20)
    monkeypatch.setattr(engines, "is_heavy", lambda *arguments: True)
    run, rank = start_run(project, cast.owner, "rpn"), engines.run

    def outlast_a_heartbeat(*arguments):
        claimed_at = Part.objects.get().heartbeat_at
        wait_for(Part.objects.filter(heartbeat_at__gt=claimed_at).exists, "a heartbeat", seconds=10)
        return rank(*arguments)

    monkeypatch.setattr(engines, "run", outlast_a_heartbeat)
    work_on(run.pk)
    assert now(run).status == "done"
