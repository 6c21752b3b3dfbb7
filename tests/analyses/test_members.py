import pytest

from analyses.models import Project


@pytest.fixture
def owner(api, cast):
    return api(cast.owner)


def test_a_member_sees_the_project_until_removed(owner, api, web, cast, project):
    url, token, session = f"/api/v1/projects/{project.pk}/", api(cast.outsider), web(cast.outsider)
    member = owner.post(f"{url}members/", {"username": "outsider", "role": "viewer"}).json()
    assert (token.get(url).json()["role"], session.get(url).status_code) == ("viewer", 200)
    assert owner.delete(f"/api/v1/members/{member['id']}/").status_code == 204
    assert (token.get(url).status_code, session.get(url).status_code) == (404, 404)
    assert [change.event for change in project.changes.all()[:2]] == ["member.removed", "member.added"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"username": "nobody", "role": "viewer"}, "username"),
        ({"username": "editor", "role": "viewer"}, "username"),
        ({"username": "outsider", "role": "king"}, "role"),
    ],
)
def test_a_bad_member_is_refused_by_field(owner, project, body, field):
    reply = owner.post(f"/api/v1/projects/{project.pk}/members/", body)
    assert (reply.status_code, list(reply.json())) == (400, [field])


def test_a_project_keeps_an_owner(owner, project):
    me, editor = (f"/api/v1/members/{project.members.get(role=role).pk}/" for role in ("owner", "editor"))
    assert owner.delete(me).status_code == owner.patch(me, {"role": "viewer"}).status_code == 400
    assert owner.patch(editor, {"role": "owner"}).status_code == 200
    assert owner.delete(me).status_code == 204


def test_the_members_page_adds_changes_and_removes(web, cast, project):
    client = web(cast.owner)
    client.post(f"/projects/{project.pk}/members/", {"username": "Outsider", "role": "viewer"})
    member = project.members.get(user=cast.outsider)
    client.post(f"/members/{member.pk}/", {"role": "editor"})
    assert project.members.get(user=cast.outsider).role == "editor"
    client.post(f"/members/{member.pk}/", {"remove": ""})
    assert not project.members.filter(user=cast.outsider).exists()


def test_deleting_a_project_takes_its_name(web, cast, project, rows):
    client, url = web(cast.owner), f"/projects/{project.pk}/delete/"
    client.post(url, {"name": "Something else"})
    assert Project.objects.exists()
    client.post(url, {"name": project.name})
    assert not Project.objects.exists()
