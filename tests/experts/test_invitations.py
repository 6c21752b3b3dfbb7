import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from analyses.services.members import change_role
from experts.models import Invitation, User
from tests.support import PASSWORD

ACCOUNT = {"username": "newcomer", "password": PASSWORD, "password_again": PASSWORD}


@pytest.fixture
def invite(project, cast, api):
    return lambda **body: api(cast.owner).post(f"/api/v1/projects/{project.pk}/invitations/", body).json()


def test_a_link_makes_one_account_and_only_when_the_form_is_sent(project, cast, web, client):
    page = web(cast.owner).post(f"/projects/{project.pk}/invitations/", {"role": "expert", "days": 7})
    link = page.context["link"]
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert "owner invites you" in client.get(link).text
    assert "too common" in client.post(link, ACCOUNT | dict.fromkeys(["password", "password_again"], "password")).text
    assert "You have joined" in client.post(link, ACCOUNT, follow=True).text
    assert project.members.get(user__username="newcomer").role == "expert"
    assert web(cast.outsider).post(link).status_code == 404


def test_someone_with_an_account_joins_as_themselves(project, cast, invite, web):
    link = invite(role="viewer")["link"]
    assert "already" in web(cast.editor).post(link).text
    web(cast.outsider).post(link)
    assert project.members.get(user=cast.outsider).role == "viewer"


def test_a_rest_client_joins_and_gets_a_token(project, invite):
    stranger = APIClient()
    joined = stranger.post("/api/v1/join/", {"token": invite()["token"], **ACCOUNT}).json()
    stranger.credentials(HTTP_AUTHORIZATION=f"Bearer {joined['api_token']}")
    assert stranger.get(f"/api/v1/projects/{project.pk}/").status_code == 200


@pytest.mark.parametrize("fate", ["expired", "withdrawn", "sender demoted"])
def test_a_lapsed_link_makes_no_account(project, cast, invite, api, client, fate):
    invitation = invite()
    if fate == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    elif fate == "withdrawn":
        api(cast.owner).delete(f"/api/v1/invitations/{invitation['id']}/")
    else:
        change_role(project.members.get(user=cast.editor), cast.owner, "owner")
        change_role(project.members.get(user=cast.owner), cast.editor, "viewer")
    reply = client.post(invitation["link"], ACCOUNT)
    assert reply.status_code == 404 and "Ask the project" in reply.text
    assert not User.objects.filter(username="newcomer").exists()


def test_the_link_is_emailed_only_where_smtp_is_set(invite, settings, mailoutbox):
    assert invite(email="newcomer@example.com")["emailed"] is False
    settings.EMAIL_ENABLED = True
    invitation = invite(email="newcomer@example.com")
    [mail] = mailoutbox
    assert invitation["emailed"] and mail.to == ["newcomer@example.com"] and invitation["link"] in mail.body
