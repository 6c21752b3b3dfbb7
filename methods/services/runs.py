"""Starting and cancelling runs. A quick ranking is computed at once; the rest go to `methods.jobs`."""

from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from analyses.changelog import changing
from analyses.models import Project
from methods import engines
from methods.errors import engine_errors
from methods.jobs import parts, queue
from methods.models import Run
from methods.snapshots import project_snapshot


def start_run(project: Project, user: Any, method: str, params: Any = None, simulation: Any = None) -> Run:
    """Whatever can be refused is refused here, before anything is queued."""
    # The version is read before the data, so a change in between makes the run look stale rather than current.
    project.refresh_from_db(fields=["data_version"])
    version, snapshot = project.data_version, project_snapshot(project)
    run = Run(project=project, method=method, snapshot=snapshot.to_json(), data_version=version, created_by=user)
    chunks = 0
    with engine_errors():
        if simulation is not None:
            plan = _plan(snapshot, method, params, simulation)
            run.params, run.simulation, chunks = plan.params, plan.settings, plan.chunks
        elif engines.is_heavy(snapshot, method, params):
            run.params = engines.validate(snapshot, method, params)
        else:
            result = engines.run(snapshot, method, params)
            run.params, run.result = result.params, result.to_json()
            run.status, run.progress, run.finished_at = Run.Status.DONE, 1, timezone.now()
    with changing(project, user) as log:
        run.save()
        log.add("run.started", run, after={"method": method, **(run.simulation or {})}, changes_data=False)
        if run.is_unfinished:
            _check_waiting_runs(user)
            parts.create_parts(run, chunks)
            transaction.on_commit(lambda: _enqueue(run), robust=True)
    return run


def cancel_run(run: Run, user: Any) -> Run:
    """A run that has already ended stays as it is."""
    with changing(run.project, user) as log:
        if parts.end(run.pk, Run.Status.CANCELLED):
            log.add("run.cancelled", run, changes_data=False)
    run.refresh_from_db(fields=["status", "progress", "result", "error", "waiting_for", "finished_at"])
    return run


def _plan(snapshot: engines.Snapshot, method: str, params: Any, wanted: Any) -> engines.Simulation:
    try:
        return engines.Simulation(snapshot, method, params, wanted)
    except engines.ParameterError as error:
        group, _, name = error.field.partition(".")
        if group != "simulation":
            raise
        raise ValidationError({group: f"{name}: {error.message}" if name else error.message}) from error


def _check_waiting_runs(user: Any) -> None:
    # The user's row is the lock, since their runs may be in different projects.
    get_user_model().objects.select_for_update(no_key=True).get(pk=user.pk)
    if Run.objects.unfinished().filter(created_by=user).count() > settings.MAX_WAITING_RUNS:
        raise ValidationError(
            f"You have reached the limit of {settings.MAX_WAITING_RUNS} waiting runs for one user. "
            "Let one finish, or cancel one."
        )


def _enqueue(run: Run) -> None:
    queue.enqueue(run.pk)
    run.refresh_from_db(fields=["waiting_for"])
