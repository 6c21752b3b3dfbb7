"""One fixed cast for every test: owner, editor, expert, viewer and outsider."""

import os
from types import SimpleNamespace

import pytest
from django.core.cache import cache
from django.test import Client
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from analyses.models import Role
from analyses.services.failure_modes import create_failure_modes
from analyses.services.members import add_member
from analyses.services.projects import create_project
from experts.models import User
from experts.services.tokens import issue_token
from tests.support import BLOOD_TRANSFUSION, PASSWORD
from tests.world import World

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FMEA_TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped, which CI does not allow: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _empty_cache():
    cache.clear()


@pytest.fixture
def cast(db):
    names = [*Role.values, "outsider"]
    return SimpleNamespace(**{name: User.objects.create_user(name, password=PASSWORD) for name in names})


@pytest.fixture
def project(cast):
    """An empty project with one member in each role."""
    project = create_project(cast.owner, "Blood transfusion")
    for role in (Role.EDITOR, Role.EXPERT, Role.VIEWER):
        add_member(project, cast.owner, role.value, role.value)
    return project


@pytest.fixture
def rows(project, cast):
    """Fills `project` with the blood transfusion case; the failure modes by code."""
    values = [
        {"code": code, "name": name, "ratings": dict(zip("SOD", ratings, strict=True))}
        for code, name, *ratings in BLOOD_TRANSFUSION
    ]
    return {row.code: row for row in create_failure_modes(project, cast.owner, values)}


@pytest.fixture
def api(db):
    """`api(user)` is a REST client that holds the user's token."""

    def client_of(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user, 'Tests')[1]}")
        return client

    return client_of


@pytest.fixture
def web(db):
    """`web(user)` is a client for pages, signed in."""

    def client_of(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return client_of


@pytest.fixture
def world(cast, api):
    """A project with one of everything, and markup in every text."""
    return World(cast, api)
