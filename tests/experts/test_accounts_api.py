import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from experts.models import ApiToken, User
from tests.support import PASSWORD


@pytest.fixture
def admin(cast, api):
    User.objects.filter(username="outsider").update(is_superuser=True)
    return api(cast.outsider)


def whoami(secret):
    return APIClient().get("/api/v1/me/", HTTP_AUTHORIZATION=f"Bearer {secret}")


def test_a_token_is_shown_once_and_stored_as_a_hash(cast, api):
    client = api(cast.editor)
    secret = client.post("/api/v1/tokens/", {"name": "Script"}).json()["token"]
    assert whoami(secret).json()["username"] == "editor"
    assert secret not in client.get("/api/v1/tokens/").text
    assert secret[10:] not in str(list(ApiToken.objects.values()))


@pytest.mark.parametrize("end", ["revoked", "expired", "deactivated"])
def test_a_token_stops_working(cast, api, admin, end):
    client = api(cast.editor)
    token = client.post("/api/v1/tokens/", {"name": "Script", "days": 1}).json()
    if end == "revoked":
        client.delete(f"/api/v1/tokens/{token['id']}/")
    elif end == "expired":
        ApiToken.objects.filter(pk=token["id"]).update(expires_at=timezone.now())
    else:
        admin.patch(f"/api/v1/users/{cast.editor.pk}/", {"is_active": False})
    assert whoami(token["token"]).status_code == 401


def test_the_token_page_issues_and_revokes(cast, web):
    client = web(cast.viewer)
    secret = client.post("/account/tokens/", {"name": "Script", "days": 30}).context["secret"]
    assert whoami(secret).status_code == 200
    client.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert whoami(secret).status_code == 401


def test_a_session_needs_the_csrf_token_to_write(cast):
    client = APIClient(enforce_csrf_checks=True)
    client.force_login(cast.owner, "django.contrib.auth.backends.ModelBackend")
    assert client.get("/api/v1/projects/").status_code == 200
    assert client.post("/api/v1/projects/", {"name": "Forged"}).status_code == 403


def test_usernames_differ_by_more_than_letter_case(admin):
    assert "username" in admin.post("/api/v1/users/", {"username": "Owner"}).json()


def test_the_last_administrator_stays_one(cast, admin):
    assert admin.patch(f"/api/v1/users/{cast.outsider.pk}/", {"is_admin": False}).status_code == 400
    assert admin.patch(f"/api/v1/users/{cast.owner.pk}/", {"is_admin": True}).json()["is_admin"]
    assert admin.patch(f"/api/v1/users/{cast.outsider.pk}/", {"is_admin": False}).status_code == 200


def test_nobody_makes_themselves_an_administrator(cast, api):
    assert not api(cast.viewer).patch("/api/v1/me/", {"is_admin": True, "first_name": "A"}).json()["is_admin"]


def test_an_administrator_sees_only_their_own_projects(admin, project):
    assert admin.get("/api/v1/projects/").json()["count"] == 0
    assert admin.get(f"/api/v1/projects/{project.pk}/").status_code == 404


def test_a_password_changes_only_with_the_old_one(cast, api):
    def change(old, new):
        return api(cast.owner).post("/api/v1/me/password/", {"old_password": old, "new_password": new})

    assert list(change("wrong", "another fine password").json()) == ["old_password"]
    assert list(change(PASSWORD, "short").json()) == ["new_password"]
    assert change(PASSWORD, "another fine password").status_code == 204
    assert User.objects.get(username="owner").check_password("another fine password")
