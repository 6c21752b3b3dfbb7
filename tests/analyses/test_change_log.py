from analyses.readable import Line
from analyses.services.actions import create_action
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode, update_failure_mode
from tests.support import MARKUP


def test_a_rows_history_says_who_before_and_after(web, api, cast, project, rows):
    row = rows["FM1"]
    update_failure_mode(row, cast.editor, {"ratings": {"O": "MP"}, "cause": MARKUP})
    page = web(cast.viewer).get(f"/projects/{project.pk}/changes/", {"failure_mode": row.pk})
    (newest, lines), _ = page.context["entries"]
    assert (newest.user, lines) == (
        cast.editor,
        [Line("Cause", "", MARKUP), Line("Occurrence", "6", "MP (Medium low)")],
    )
    assert "<img src=x" not in page.text

    listed = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/changes/", {"failure_mode": row.pk}).json()
    entry = listed["results"][0]
    assert (listed["count"], entry["user"], entry["before"]["ratings"]["O"]) == (2, "editor", 6)


def test_the_log_names_the_failure_mode(web, cast, project, rows):
    update_failure_mode(rows["FM1"], cast.editor, {"name": "Seam leaks"})
    assert "<b>FM1</b> Seam leaks</a></p>" in web(cast.viewer).get(f"/projects/{project.pk}/changes/").text


def test_the_log_takes_a_fixed_number_of_queries(web, api, cast, project, rows, django_assert_max_num_queries):
    for client, url in ((web(cast.viewer), ""), (api(cast.viewer), "/api/v1")):
        with django_assert_max_num_queries(7):
            assert client.get(f"{url}/projects/{project.pk}/changes/").status_code == 200


def test_a_row_that_is_not_the_projects_has_no_history_here(web, api, cast, project):
    for wanted in ("999999", "x", "9" * 30):
        query = f"/projects/{project.pk}/changes/?failure_mode={wanted}"
        assert web(cast.viewer).get(query).status_code == 404
        assert api(cast.viewer).get("/api/v1" + query).status_code == 400


def test_a_deleted_row_returns_to_its_place_with_its_actions(web, cast, project, rows):
    row, editor = rows["FM2"], web(cast.editor)
    create_action(row, cast.owner, {"description": "Check"})
    delete_failure_mode(row, cast.owner)
    assert "by owner" in editor.get(f"/projects/{project.pk}/deleted-rows/").text
    assert web(cast.viewer).post(f"/failure-modes/{row.pk}/restore/").status_code == 403
    editor.post(f"/failure-modes/{row.pk}/restore/")
    back = project.failure_modes.live()[1]
    assert (back.code, back.ratings, back.actions.count()) == ("FM2", row.ratings, 1)


def test_a_restored_row_whose_code_is_taken_gets_a_new_one(api, cast, project, rows):
    editor, url = api(cast.editor), f"/api/v1/failure-modes/{rows['FM1'].pk}/restore/"
    assert editor.post(url).status_code == 400
    delete_failure_mode(rows["FM1"], cast.owner)
    create_failure_mode(project, cast.owner, {"code": "FM1", "name": "Newer"})
    assert editor.get(f"/api/v1/projects/{project.pk}/deleted-failure-modes/").json()["count"] == 1
    assert editor.post(url).json()["code"] == "FM20"
