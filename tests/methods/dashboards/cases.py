"""Invented data for the dashboards' tests."""

from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from analyses.builtin_scales import builtin_scale, numbered_scale
from analyses.services.actions import create_action
from analyses.services.failure_modes import create_failure_modes
from analyses.services.projects import create_project
from experts.models import Expert
from experts.services.ratings import save_ratings
from experts.services.rounds import close_round, open_round
from methods.jobs.work import work_on
from methods.services.runs import start_run


def add_rows(project, user, *ratings, **fields):
    """Each of `ratings` is (S, O, D), or its start, or that with RI."""
    values = [{"name": "Invented", "ratings": dict(zip(("S", "O", "D", "RI"), given)), **fields} for given in ratings]  # noqa: B905
    return create_failure_modes(project, user, values)


def project_on(user, scale, *ratings):
    """`scale` is the highest step, or "terms"."""
    scales = {key: builtin_scale(scale, key) if scale == "terms" else numbered_scale(scale, key) for key in "SOD"}
    project = create_project(user, f"On {scale}", scales=scales)
    return project, add_rows(project, user, *ratings)


def act(row, user, days=None, **values):
    """An action that is due in so many days."""
    due = {} if days is None else {"due_date": timezone.localdate() + timedelta(days)}
    return create_action(row, user, {"description": "Invented action", **due, **values})


def panel_round(row, user, opinions, close=True):
    """`opinions` is (S, O, D) by expert's name."""
    held = open_round(row.project, user, [row.pk])
    for name, ratings in opinions.items():
        seat = Expert.objects.get_or_create(project=row.project, name=name)[0]
        cells = [{"failure_mode": row.pk, "factor": k, "value": x} for k, x in zip("SOD", ratings, strict=True)]
        save_ratings(held, seat, cells)
    return close_round(held, user) if close else held


def simulated(project, user, seed=4711):
    run = start_run(project, user, "prism", None, {"draws": 500, "seed": seed})
    work_on(run.pk)  # draws
    work_on(run.pk)  # adds up
    return run


def queries_of(client, path):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200
    return len(queries)
