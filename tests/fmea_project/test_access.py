"""Every route and method for every kind of person, held against tests/access.toml."""

import re

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from analyses.models import Member
from analyses.services.members import remove_member
from experts.models import User
from experts.services.accounts import update_user
from tests.world import ACCESS, World, all_routes

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
MEMBERS = {"owner", "editor", "expert", "viewer"}
USERS = MEMBERS | {"outsider", "admin"}
GROUPS = {
    "anyone": USERS | {"stranger"},
    "users": USERS,
    "members": MEMBERS,
    "editors": {"owner", "editor"},
    "panel": {"editor", "expert"},
    "owner": {"owner"},
    "holder": {"owner"},
    "admin": {"admin"},
    "nobody": set(),
}
IN_PROJECT = ("members", "editors", "panel", "owner")
SECRET = "Confidential"
# Using a token or a session is noted whatever comes of the request.
WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(?!experts_apitoken" SET "last_used_at|django_session)')


@pytest.fixture
def world(cast, api):
    cast.admin = User.objects.create_user("admin", is_superuser=True)
    return World(cast, api, SECRET)


@pytest.fixture
def caller(world, api, web):
    """`caller(person)(route, method)` gives the status, the body and whether anything was written, and undoes it."""

    def as_person(person):
        user = getattr(world.cast, person, None)
        rest, pages = (api(user), web(user)) if user else (APIClient(), Client())
        cookies = {name: cookie.value for name, cookie in pages.cookies.items()}

        def call(route, method):
            pages.cookies.clear()
            pages.cookies.load(cookies)
            with transaction.atomic(), CaptureQueriesContext(connection) as queries:
                reply = (rest if route.startswith("api:") else pages).generic(method, world.url(route))
                body = reply.getvalue().decode(errors="replace")
                transaction.set_rollback(True)
            wrote = any(WRITE.match(query["sql"]) for query in queries)
            connection.queries_log.clear()
            return 401 if reply.get("Location", "").startswith("/sign-in/?next=") else reply.status_code, body, wrote

        return call

    return as_person


def refusal(group, person):
    if group == "nobody":
        return 404
    if person == "stranger":
        return 401
    return 404 if group == "holder" or (group in IN_PROJECT and person not in MEMBERS) else 403


def test_every_route_is_covered():
    assert set(all_routes()) == set(ACCESS)


@pytest.mark.parametrize("person", sorted(GROUPS["anyone"]))
def test_each_person_gets_exactly_what_is_theirs(caller, person):
    call, faults = caller(person), []
    for route, groups in ACCESS.items():
        for method in METHODS:
            status, body, wrote = call(route, method)
            if method not in groups:
                right = status in (401, 403, 404, 405) and not wrote
            elif person not in GROUPS[groups[method]]:
                right = status == refusal(groups[method], person) and not wrote
            elif method == "GET":
                right = status in (200, 302) and not wrote
            else:
                right = status < 401 or status in (409, 415, 422)
            # The invitation's own link names the project, and an administrator sees people's names.
            may_see = person in MEMBERS or route == "join" or "admin" in groups.values()
            if not right or (SECRET in body and not may_see):
                faults.append(f"{method} {route}: {status}{', wrote' * wrote}{', told' * (SECRET in body)}")
    assert faults == []


@pytest.mark.parametrize("fate, status", [("removed", 404), ("deactivated", 401)])
def test_a_token_and_a_session_lose_access_at_once(world, caller, fate, status):
    call = caller("editor")
    assert call("dashboard", "GET")[0] == call("api:project", "GET")[0] == 200
    if fate == "removed":
        remove_member(Member.objects.get(user=world.cast.editor), world.cast.owner)
    else:
        update_user(world.cast.editor, is_active=False)
    own = [(route, method) for route in ACCESS for method, group in ACCESS[route].items() if group in IN_PROJECT]
    assert {call(route, method)[0] for route, method in own} == {status}
    assert not [
        route for route in ("home", "my-ratings", "api:my-rounds", "api:portfolio") if SECRET in call(route, "GET")[1]
    ]


def test_an_id_from_another_project_is_refused_even_to_the_owner_of_both(world, cast, api, web):
    other = World(cast, api, "Other")
    row, page = other.failure_mode_id, web(cast.owner)
    project, cell = world.project, {"failure_mode": row, "factor": "S", "value": 1, "reason": "Why"}
    edits = f"{project}worksheet/edits/"
    bodies = [
        ("post", f"{project}rounds/", {"failure_modes": [row]}),
        ("post", f"rounds/{world.round_id}/agreements/", cell),
        ("post", f"{project}failure-history/", {"period": "May", "counts": [{"failure_mode": row, "count": 1}]}),
        ("post", edits, {"cells": [{"failure_mode": row, "column": "name", "value": "Mine", "seen": "Other"}]}),
        ("post", edits, {"delete": [{"failure_mode": row, "version": 1}]}),
        ("post", edits, {"restore": [other.deleted_row]}),
        ("post", edits, {"new_rows": [{"name": "New"}], "before": row}),
        ("get", f"{project}changes/", {"failure_mode": row}),
        ("get", f"{project}comparison/", {"methods": "rpn", "runs": other.run_id}),
        ("get", f"{project}report.pdf", {"run": other.run_id}),
        ("get", f"{project}report.xlsx", {"run": other.run_id}),
        ("get", f"{project}worksheet/scores/", {"failure_mode": row}),
        ("get", f"revisions/{world.revision_id}/differences/", {"to": other.revision_id}),
    ]
    forms = [
        ("post", f"{project}rounds/new/", {"failure_modes": row}),
        ("post", f"rounds/{world.round_id}/meeting/agree/", cell),
        ("get", f"{project}actions/", {"failure_mode": row}),
        ("get", f"{project}changes/", {"failure_mode": row}),
        ("get", f"{project}comparison/", {"runs": other.run_id}),
        ("get", f"{project}revisions/differences/", {"from": other.revision_id}),
        ("get", f"{project}revisions/differences/", {"from": world.revision_id, "to": other.revision_id}),
    ]
    with CaptureQueriesContext(connection) as queries:
        replies = [getattr(world.owner, method)(f"/api/v1/{path}", body) for method, path, body in bodies]
        replies.append(world.expert.put(f"/api/v1/rounds/{world.open_round}/ratings/", [cell]))
        pages = [getattr(page, method)(f"/{path}", body) for method, path, body in forms]
        written = [query["sql"] for query in queries if WRITE.match(query["sql"])]
    assert [reply.request["PATH_INFO"] for reply in replies if reply.status_code not in (400, 404)] == []
    assert [reply.request["PATH_INFO"] for reply in replies + pages if other.code in reply.text] == []
    assert written == []
