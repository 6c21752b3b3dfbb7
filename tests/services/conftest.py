"""Fixtures for tests that run real servers."""

import os

import pytest

from tests.installation import Installation, postgres_database
from tests.support import missing


@pytest.fixture
def postgres_url():
    """An empty PostgreSQL database."""
    server = os.environ.get("FMEA_TEST_POSTGRES_URL")
    if not server:
        missing("PostgreSQL", "Set FMEA_TEST_POSTGRES_URL=postgres://USER@HOST/postgres and run make test again.")
    with postgres_database(server) as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request):
    """Runs the test on each database. Pass it to an Installation as DATABASE_URL."""
    return request.getfixturevalue("postgres_url") if request.param == "postgres" else ""


@pytest.fixture
def installation(tmp_path):
    """An installation on SQLite, not yet serving."""
    with Installation(tmp_path / "installation") as installation:
        yield installation
