import pytest
from django.utils import timezone

from analyses.builtin_scales import builtin_scale
from analyses.selectors.actions import before_and_after
from analyses.services.actions import create_action
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode, update_failure_mode
from analyses.services.members import remove_member
from analyses.services.projects import create_project
from experts.models import Expert, Rating, Round
from methods.services.re_ratings import apply_to_worksheet
from methods.worksheet_scores import ratings_now
from tests.support import MARKUP


@pytest.fixture
def action(cast, rows):
    return create_action(rows["FM1"], cast.owner, {"description": MARKUP, "owner": "expert", "due_date": "2020-01-31"})


def leave_severity_to_the_panel(row, user, *opinions):
    update_failure_mode(row, user, {"ratings": {"S": None}})
    closed = Round.objects.create(project=row.project, number=1, closed_at=timezone.now())
    for seat, value in enumerate(opinions):
        expert = Expert.objects.create(project=row.project, name=f"Expert {seat}")
        cell = {"failure_mode": row, "factor": row.project.factors.get(key="S")}
        Rating.objects.create(round=closed, expert=expert, low=value, middle=value, high=value, **cell)


def done(row, user, **ratings):
    return create_action(row, user, {"description": "Done", "status": "done", "ratings_after": ratings})


def test_an_action_is_created_and_found_by_its_owner(api, cast, project, rows):
    body = {"description": "Checklist", "owner": "Expert", "due_date": "2020-01-31", "ratings_after": {"O": "low"}}
    made = api(cast.editor).post(f"/api/v1/failure-modes/{rows['FM1'].pk}/actions/", body).json()
    assert (made["assignee"], made["overdue"], made["ratings_after"]) == ("expert", True, {"O": "P"})
    assert api(cast.expert).get("/api/v1/my-actions/?filter=overdue").json()["results"] == [made]
    assert api(cast.viewer).get(f"/api/v1/projects/{project.pk}/actions/?filter=done").json()["count"] == 0


def test_my_actions_leave_out_deleted_rows_and_projects_left(web, cast, project, rows, action):
    other = create_action(rows["FM2"], cast.owner, {"description": "Other", "owner": "expert"})
    expert = web(cast.expert)
    delete_failure_mode(other.failure_mode, cast.owner)
    page = expert.get("/my-actions/")
    assert list(page.context["page"]) == [action] and "<img src=x" not in page.text
    remove_member(project.members.get(user=cast.expert), cast.owner)
    assert not expert.get("/my-actions/").context["page"]


def test_an_expert_reports_on_their_own_action_and_no_more(api, cast, rows, action):
    expert, url = api(cast.expert), f"/api/v1/actions/{action.pk}/"
    assert expert.patch(url, {"status": "done", "evidence": "Audit", "ratings_after": {"O": 2}}).status_code == 200
    other = f"/api/v1/actions/{done(rows['FM2'], cast.owner).pk}/"
    refused = [
        expert.patch(url, {"due_date": "2040-01-01"}),
        expert.patch(other, {"status": "nonsense"}),
        expert.delete(url),
        expert.post(url + "apply/"),
        api(cast.viewer).patch(url, {}),
    ]
    assert [reply.status_code for reply in refused] == [403] * 5


def test_the_page_ignores_fields_that_an_expert_may_not_change(web, cast, action):
    web(cast.expert).post(f"/actions/{action.pk}/", {"description": "Less work", "status": "done", "after.O": "2"})
    action.refresh_from_db()
    assert (action.description, action.status, action.ratings_after) == (MARKUP, "done", {"O": 2})
    assert web(cast.viewer).post(f"/actions/{action.pk}/", {}).status_code == 403
    assert "<img src=x" not in web(cast.viewer).get(f"/actions/{action.pk}/").text


def test_a_stale_etag_changes_no_action(api, cast, action):
    editor, url = api(cast.editor), f"/api/v1/actions/{action.pk}/"
    assert [editor.patch(url, {"evidence": text}, HTTP_IF_MATCH='"1"').status_code for text in "ab"] == [200, 412]


def test_a_re_rating_reaches_the_row_only_when_applied_and_then_stays(api, cast, rows, action):
    editor, url, row = api(cast.editor), f"/api/v1/actions/{action.pk}/", rows["FM1"]
    editor.patch(url, {"ratings_after": {"O": 2}})
    assert "status" in editor.post(url + "apply/").json()
    editor.patch(url, {"status": "done"})
    assert ratings_now(row)["O"] == 6
    assert editor.post(url + "apply/").json()["ratings_before"] == {"S": 7, "O": 6, "D": 3}
    assert ratings_now(row) == {"S": 7, "O": 2, "D": 3}
    later = [editor.post(url + "apply/"), editor.patch(url, {"ratings_after": {"O": 1}}), editor.delete(url)]
    assert [reply.status_code for reply in later] == [400] * 3


def test_the_page_applies_only_the_figures_that_it_showed(web, cast, rows):
    action, editor = done(rows["FM1"], cast.owner, O=2), web(cast.editor)
    shown = editor.get(f"/actions/{action.pk}/").context
    assert (shown["was"]["rpn"], shown["will_be"]["rpn"]) == (126, 42)
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"O": 9}})
    for row_version, occurrence in ((1, 9), (2, 2)):
        editor.post(f"/actions/{action.pk}/apply/", {"version": 1, "row_version": row_version})
        assert ratings_now(rows["FM1"])["O"] == occurrence


def test_risk_before_outlasts_two_re_ratings_even_where_the_panel_had_rated(cast, project, rows):
    row = rows["FM1"]
    leave_severity_to_the_panel(row, cast.owner, 6, 9)
    apply_to_worksheet(done(row, cast.owner, S=5), cast.owner)
    apply_to_worksheet(done(row, cast.owner, O=4), cast.owner)
    done(row, cast.owner, O=3)
    create_action(row, cast.owner, {"description": "Planned", "ratings_after": {"D": 1}})
    create_action(row, cast.owner, {"description": "Dropped", "status": "cancelled", "ratings_after": {"S": 1}})
    found = before_and_after(project, {row.pk: ratings_now(row)})[row.pk]
    assert [[ratings[key] for key in "SOD"] for ratings in found] == [[7.5, 6, 3], [5, 3, 3], [5, 3, 1]]


def test_scores_use_the_panel_where_nothing_is_agreed(api, cast, project, rows):
    leave_severity_to_the_panel(rows["FM1"], cast.owner, 6, 9)
    done(rows["FM1"], cast.owner, O=2)
    unrated = create_failure_mode(project, cast.owner, {"name": "Unrated"})
    query = {"failure_mode": [rows["FM1"].pk, rows["FM11"].pk, unrated.pk]}
    panel, hidden, blank = (
        api(cast.viewer).get(f"/api/v1/projects/{project.pk}/worksheet/scores/", query).json()["rows"]
    )
    assert [panel[name] for name in ("panel", "rpn", "prism", "rpn_after")] == [{"S": 7.5}, 135, 45, 45]
    assert [hidden[name] for name in ("panel", "priority", "severe_but_low", "hidden")] == [{}, "L", True, True]
    assert (blank["rpn"], blank["priority"]) == (None, None)


def test_a_method_that_does_not_fit_the_scale_says_so(api, cast):
    project = create_project(cast.owner, "Five steps", scales={key: builtin_scale("five", key) for key in "SOD"})
    create_failure_mode(project, cast.owner, {"name": "Leak", "ratings": {"S": 5, "O": 4, "D": 2}})
    reply = api(cast.owner).get(f"/api/v1/projects/{project.pk}/worksheet/scores/").json()
    assert "needs the 1–10 scale" in reply["not_applicable"]["priority"]
    assert [reply["rows"][0][name] for name in ("rpn", "priority", "prism")] == [40, None, 20]


@pytest.mark.parametrize("typed", ["2030-12-31", "31.12.2030", "12/31/2030", "31/12/30", "31 Dec 2030"])
def test_a_due_date_is_taken_in_any_spelling_that_has_one_reading(cast, rows, typed):
    action = create_action(rows["FM1"], cast.owner, {"description": "Check", "due_date": typed})
    assert action.due_date.isoformat() == "2030-12-31"
