from typing import Any

from django.utils import timezone

from analyses.changelog import changing
from analyses.models import Project
from methods import engines
from methods.errors import engine_errors
from methods.models import Run
from methods.snapshots import project_snapshot


def start_run(project: Project, user: Any, method: str, params: Any = None) -> Run:
    # The version is read before the data, so a change in between makes the run look stale rather than current.
    project.refresh_from_db(fields=["data_version"])
    version, snapshot = project.data_version, project_snapshot(project)
    with engine_errors():
        result = engines.run(snapshot, method, params)
    run = Run(
        project=project,
        method=method,
        params=result.params,
        snapshot=snapshot.to_json(),
        data_version=version,
        created_by=user,
        status=Run.Status.DONE,
        progress=1,
        result=result.to_json(),
        finished_at=timezone.now(),
    )
    with changing(project, user) as log:
        run.save()
        log.add("run.started", run, after={"method": method}, changes_data=False)
    return run
