"""The dashboards and studies at 10,000 rows against 1,000. Run with `python -m benchmarks.dashboard`."""

import random
import sys
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from benchmarks.ratios import Ratio, best_times, peak_megabytes, report
from benchmarks.scratch import scratch_installation

SIZES = (10_000, 1_000)
AT_MOST = 12
STUDIES = ("risk-map", "prism", "comparison", "sensitivity")


def invented_project(rows: int) -> tuple[Any, dict[str, str]]:
    """A signed-in client and the addresses to time. Every third row has an overdue action with a re-rating."""
    from django.test import Client

    from analyses.models import Action
    from analyses.services.failure_modes import create_failure_modes
    from analyses.services.projects import create_project
    from experts.models import User

    user, draw = User.objects.create_user(f"owner{rows}"), random.Random(1)
    project = create_project(user, "Invented")
    values = [
        {
            "name": f"Invented mode {n}",
            "item": f"Assembly {n // 50}",
            "ratings": {k: draw.randint(1, 10) for k in "SOD"},
        }
        for n in range(rows)
    ]
    created = create_failure_modes(project, user, values)
    plan = {"description": "Invented action", "due_date": date(2020, 1, 1), "ratings_after": {"O": 2}}
    Action.objects.bulk_create(Action(failure_mode=row, **plan) for row in created[::3])
    client = Client(headers={"host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client, {
        "dashboard page": project.get_absolute_url(),
        "dashboard over REST": f"/api/v1/projects/{project.pk}/dashboard/",
        "portfolio, nothing cached": "/",
        "one failure mode": created[0].get_absolute_url(),
        **{f"{route} page": f"/projects/{project.pk}/{route}/" for route in STUDIES},
    }


def fetch(client: Any, address: str) -> None:
    from django.core.cache import cache

    cache.clear()
    if (status := client.get(address).status_code) != 200:
        raise RuntimeError(f"{address} answered {status}.")


def ratios() -> Iterator[Ratio]:
    projects = [invented_project(size) for size in SIZES]
    for title in projects[0][1]:
        works = [partial(fetch, client, addresses[title]) for client, addresses in projects]
        large, small = best_times(*works)
        yield Ratio(f"{title}: time", large, small, at_most=AT_MOST)
        large, small = map(peak_megabytes, works)
        yield Ratio(f"{title}: memory", large, small, at_most=AT_MOST, unit="MB")


def main() -> int:
    with scratch_installation():
        return report("Dashboards: 10,000 rows against 1,000", ratios())


if __name__ == "__main__":
    sys.exit(main())
