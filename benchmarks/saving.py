"""Saving a rating beside the health check, while thirty experts save as fast as a real server answers."""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import requests

from benchmarks.ratios import Ratio, report
from tests.crowd import EXPERTS, Crowd
from tests.installation import Installation, postgres_database

ROWS = 20


def ratios() -> Iterator[Ratio]:
    yield _ratio("SQLite", "")
    if server := os.environ.get("FMEA_TEST_POSTGRES_URL"):
        with postgres_database(server) as url:
            yield _ratio("PostgreSQL", url)


def _ratio(database: str, url: str) -> Ratio:
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder), DATABASE_URL=url) as installation:
        crowd = Crowd(installation, ROWS)

        def save_and_check(n: int) -> list[tuple[float, float]]:
            with requests.Session() as stranger:
                stranger.trust_env = False
                check = partial(stranger.get, f"{installation.url}/healthz", timeout=60)
                return [(_seconds(partial(crowd.save, n, cell)), _seconds(check)) for cell in crowd.cells]

        saving, checking = np.percentile(np.concatenate(crowd.at_once(save_and_check)), 95, axis=0)
    return Ratio(
        f"saving a rating / healthz, {EXPERTS} experts, 95th percentile, {database}", saving, checking, at_most=5
    )


def _seconds(request: Callable[[], requests.Response]) -> float:
    start = time.perf_counter()
    request().raise_for_status()
    return time.perf_counter() - start


if __name__ == "__main__":
    sys.exit(report("Saving", ratios()))
