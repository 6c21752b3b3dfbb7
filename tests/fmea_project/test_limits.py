"""The limits on every request, as docs/security.md lists them."""

import json
import time

import pytest

from analyses.services.failure_modes import create_failure_modes


@pytest.fixture
def post(api, cast):
    client = api(cast.owner)
    return lambda body, **extra: client.post("/api/v1/projects/", body, content_type="application/json", **extra)


@pytest.fixture
def one_minute(monkeypatch):
    """Keeps a test inside one window of the rate limit."""
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)


@pytest.mark.parametrize("depth", [25, 200_000])
def test_deep_json_is_refused(post, depth):
    reply = post("[" * depth + "]" * depth)
    assert (reply.status_code, "limit of 20 levels" in reply.text) == (400, True)


def test_long_json_is_refused(post):
    reply = post(json.dumps({"name": "x" * 11 * 2**20}))
    assert (reply.status_code, "10 MB" in reply.text) == (413, True)


def test_a_huge_upload_is_refused_unread(post):
    reply = post("{}", CONTENT_LENGTH=str(10**10))
    assert (reply.status_code, "20 MB" in reply.json()["file"][0]) == (413, True)


@pytest.mark.parametrize("name", [r'"a\u0000b"', r'"\ud800"', '"' + "x" * 201 + '"', "1e999", '""', "null"])
def test_a_name_that_cannot_be_stored_is_refused_by_field(post, name):
    reply = post(f'{{"name": {name}}}')
    assert (reply.status_code, list(reply.json())) == (400, ["name"])


@pytest.mark.parametrize("body", ["{", '{"name": NaN}', "[]", "7", b"\xff\xfe", "9" * 5000, r'{"\ud800": 1}'])
def test_a_malformed_body_is_refused(post, body):
    assert post(body).status_code == 400


def test_a_page_holds_at_most_a_thousand(api, cast, project):
    create_failure_modes(project, cast.owner, [{"name": "Row"}] * 1001)
    page = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/failure-modes/?page_size=5000").json()
    assert (page["count"], len(page["results"])) == (1001, 1000)


def test_the_rate_limit_counts_each_user_across_pages_and_api(api, web, cast, settings, one_minute):
    settings.USER_RATE_LIMIT = 3
    token, session = api(cast.owner), web(cast.owner)
    assert [token.get("/api/v1/me/").status_code for _ in range(3)] == [200] * 3
    for refused in (token.get("/api/v1/me/"), session.get("/account/")):
        assert (refused.status_code, 0 < int(refused["Retry-After"]) <= 60) == (429, True)
    assert api(cast.editor).get("/api/v1/me/").status_code == 200


def test_strangers_are_limited_by_address(client, db, settings, one_minute):
    settings.STRANGER_RATE_LIMIT = 2
    forged = [client.get("/sign-in/", HTTP_X_FORWARDED_FOR=f"127.0.1.{n}").status_code for n in range(3)]
    assert forged == [200, 200, 429]
    assert client.get("/sign-in/", REMOTE_ADDR="127.0.0.2").status_code == client.get("/healthz").status_code == 200


def test_pages_allow_no_inline_or_evaluated_script(client, db):
    policy = dict(part.split(" ", 1) for part in client.get("/sign-in/")["Content-Security-Policy"].split("; "))
    assert (policy["script-src"], policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'self'", "'none'")


def test_an_unknown_api_route_answers_in_json(api, cast):
    reply = api(cast.owner).get("/api/v1/nothing/")
    assert (reply.status_code, list(reply.json())) == (404, ["detail"])
