import pytest

from analyses.models import Project
from analyses.services.actions import create_action
from analyses.services.factors import add_factor
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode, update_failure_mode
from analyses.services.projects import create_project
from methods.services.revisions import create_revision
from tests.methods.test_actions import leave_severity_to_the_panel
from tests.support import MARKUP


@pytest.fixture
def revision(cast, project, rows):
    leave_severity_to_the_panel(rows["FM1"], cast.owner, 6, 9)
    create_action(rows["FM1"], cast.owner, {"description": MARKUP, "owner": "expert"})
    return create_revision(project, cast.editor, "Rev A", MARKUP)


def test_a_revision_holds_scales_ratings_in_use_and_actions_and_never_changes(api, cast, rows, revision):
    owner, url = api(cast.owner), f"/api/v1/revisions/{revision.pk}/"
    content = owner.get(url).json()["content"]
    first = content["rows"][0]
    assert (first["panel"], first["rpn"], first["actions"][0]["owner"]) == ({"S": 7.5}, 135, "expert")
    assert [(factor["key"], factor["scale"]["maximum"]) for factor in content["factors"]] == [(k, 10) for k in "SOD"]
    update_failure_mode(rows["FM1"], cast.owner, {"name": "Renamed"})
    assert (owner.patch(url, {"name": "x"}).status_code, owner.delete(url).status_code) == (405, 405)
    assert owner.get(url).json()["content"] == content


def test_a_name_is_used_once(api, cast, project, revision):
    url = f"/api/v1/projects/{project.pk}/revisions/"
    assert [api(cast.editor).post(url, {"name": name}).status_code for name in ("Rev A", "Rev B")] == [400, 201]


def test_only_an_owner_approves_and_only_once(api, web, cast, revision):
    url = f"/revisions/{revision.pk}/approve/"
    assert (web(cast.editor).post(url).status_code, api(cast.editor).post("/api/v1" + url).status_code) == (403, 403)
    assert api(cast.owner).post("/api/v1" + url).json()["approved_by"] == "owner"
    assert api(cast.owner).post("/api/v1" + url).status_code == 400


def test_differences_name_every_added_removed_and_changed_thing(api, cast, project, rows, revision):
    viewer, url = api(cast.viewer), f"/api/v1/revisions/{revision.pk}/differences/"
    assert viewer.get(url).json()["results"] == []
    update_failure_mode(rows["FM2"], cast.owner, {"code": "P2", "ratings": {"D": 6}})
    create_action(rows["FM3"], cast.owner, {"description": "Check"})
    delete_failure_mode(rows["FM4"], cast.owner)
    create_failure_mode(project, cast.owner, {"name": "New"})
    add_factor(project, cast.owner, "RI")

    found = viewer.get(url).json()["results"]
    summary = [(entry["code"], entry["change"]) for entry in found]
    assert summary == [("RI", "added"), ("P2", "changed"), ("FM3", "changed"), ("FM20", "added"), ("FM4", "removed")]
    lines = [(line["what"], line["before"], line["after"]) for line in found[1]["lines"]]
    assert lines == [("Code", "FM2", "P2"), ("D", "5", "6"), ("RPN", "180", "216")]
    later = create_revision(project, cast.owner, "Rev B")
    delete_failure_mode(rows["FM9"], cast.owner)
    assert viewer.get(url, {"to": later.pk}).json()["results"] == found


def test_a_revision_of_another_project_cannot_be_compared(api, web, cast, project, revision):
    other = create_revision(create_project(cast.owner, "Other"), cast.owner, "Rev A")
    assert api(cast.owner).get(f"/api/v1/revisions/{revision.pk}/differences/", {"to": other.pk}).status_code == 400
    assert web(cast.owner).get(f"/projects/{project.pk}/revisions/differences/", {"from": other.pk}).status_code == 404


def test_the_pages_keep_markup_as_text(web, cast, project, rows, revision):
    update_failure_mode(rows["FM1"], cast.owner, {"cause": MARKUP})
    listing = f"/projects/{project.pk}/revisions/"
    for url in (listing, f"/revisions/{revision.pk}/", f"{listing}differences/?from={revision.pk}"):
        text = web(cast.viewer).get(url).text
        assert "&lt;img src=x" in text and "<img src=x" not in text


def test_a_copy_has_the_rows_and_ratings_in_use_but_no_people_or_history(api, cast, project, rows, revision):
    add_factor(project, cast.owner, "RI")
    update_failure_mode(rows["FM1"], cast.owner, {"extra": {"Class": "CC"}})
    delete_failure_mode(rows["FM2"], cast.owner)
    reply = api(cast.editor).post(f"/api/v1/projects/{project.pk}/copies/", {"name": "Next", "actions": True})
    copy = Project.objects.get(pk=reply.json()["id"])
    first = copy.failure_modes.first()
    assert (first.ratings, first.extra, copy.extra_columns) == ({"S": 7.5, "O": 6, "D": 3}, {"Class": "CC"}, ["Class"])
    assert (first.actions.get().owner, first.actions.get().assignee) == ("expert", None)
    assert [factor.key for factor in copy.factors.all()] == ["S", "O", "D", "RI"]
    assert [(member.user, member.role) for member in copy.members.all()] == [(cast.editor, "owner")]
    assert (copy.failure_modes.count(), copy.revisions.count(), copy.rounds.count()) == (10, 0, 0)
    assert (project.failure_modes.count(), project.factors.count(), rows["FM1"].actions.count()) == (11, 4, 1)


def test_a_copy_can_start_unrated(web, cast, project, revision):
    web(cast.editor).post(f"/projects/{project.pk}/copy/", {"name": "Next"})
    copied = Project.objects.get(name="Next").failure_modes.all()
    assert [(row.ratings, row.actions.count()) for row in copied] == [({}, 0)] * 11
