import pytest

from analyses.models import Action, Change, FailureMode
from analyses.services.actions import create_action
from analyses.services.failure_modes import create_failure_modes, delete_failure_mode, update_failure_mode
from analyses.services.projects import create_project, update_project
from tests.support import invented_rows


@pytest.fixture
def edit(api, cast, project):
    client = api(cast.editor)
    return lambda **body: client.post(f"/api/v1/projects/{project.pk}/worksheet/edits/", body)


def cell(row, column, value, seen=""):
    return {"failure_mode": row.pk, "column": column, "value": value, "seen": seen}


def codes(project):
    return list(project.failure_modes.live().values_list("code", flat=True))


def test_a_block_changes_cells_of_every_kind_with_one_entry_a_row(edit, project, rows):
    row = rows["FM1"]
    cells = [cell(row, "cause", " a\nb "), cell(row, "ratings.S", "8,5", 7), cell(row, "extra.No. 2", "0012")]
    (reply,) = edit(cells=cells).json()["rows"]
    assert [reply["cells"][column] for column in ("cause", "ratings.S", "extra.No. 2")] == [" a\nb ", 8.5, "0012"]
    project.refresh_from_db()
    assert (reply["version"], project.extra_columns) == (2, ["No. 2"])
    assert row.changes.filter(event="failure_mode.updated").count() == 1


def test_bad_cells_are_named_and_nothing_is_saved(edit, project, rows):
    entries = Change.objects.count()
    reply = edit(
        cells=[cell(rows["FM1"], "cause", "Fine"), cell(rows["FM2"], "ratings.O", 11, 6)],
        new_rows=[{"name": "Fine"}, {"name": "Late", "action.due_date": "03/04/2030"}, {"cause": "No name"}],
    )
    assert reply.json()["cells"] == [
        "FM2, O: 11 is off the scale of 1 to 10.",
        "New row 2, Due date: “03/04/2030” is not a date in the form 2030-12-31.",
        "New row 3, Failure mode: This cannot be empty.",
    ]
    assert (Change.objects.count(), len(codes(project))) == (entries, 11)


@pytest.mark.parametrize("column", ["rpn", "version", "ratings.X", "ratings", "action.assignee", "extra."])
def test_an_unknown_column_is_refused(edit, rows, column):
    assert edit(cells=[cell(rows["FM1"], column, "1")]).status_code == 400


def test_a_conflict_gives_both_values_and_their_author_and_saves_nothing(edit, cast, rows):
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": 9}})
    edit(cells=[cell(rows["FM1"], "ratings.O", 1, 6)])
    reply = edit(cells=[cell(rows["FM1"], "ratings.S", 8, 7), cell(rows["FM2"], "cause", "Mine")])
    (conflict,) = reply.json()["conflicts"]
    assert (reply.status_code, conflict["theirs"], conflict["yours"], conflict["by"]) == (409, 9, 8, "owner")
    assert not FailureMode.objects.filter(cause="Mine").exists()


def test_another_cell_or_the_same_value_is_no_conflict(edit, cast, rows):
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": "MG"}})
    cells = [cell(rows["FM1"], "ratings.S", "medium high", 7), cell(rows["FM1"], "ratings.O", 2, "6,0")]
    assert edit(cells=cells).json()["rows"][0]["cells"]["ratings.O"] == 2


def test_deleting_and_editing_one_row_conflict_both_ways(edit, cast, rows):
    update_failure_mode(rows["FM1"], cast.owner, {"cause": "New"})
    delete_failure_mode(rows["FM2"], cast.owner)
    reply = edit(delete=[{"failure_mode": rows["FM1"].pk, "version": 1}], cells=[cell(rows["FM2"], "cause", "x")])
    assert [(c["code"], c["kind"]) for c in reply.json()["conflicts"]] == [("FM2", "deleted"), ("FM1", "changed")]


def test_codes_can_be_swapped_but_not_shared(edit, project, rows):
    assert edit(cells=[cell(rows["FM1"], "code", "FM2", "FM1")]).status_code == 400
    edit(cells=[cell(rows["FM1"], "code", "FM2", "FM1"), cell(rows["FM2"], "code", "FM1", "FM2")])
    assert codes(project)[:3] == ["FM2", "FM1", "FM3"]


def test_new_rows_go_above_the_row_named_and_only_once(edit, project, rows):
    body = {"new_rows": [{"name": "A"}, {"name": "B"}], "before": rows["FM2"].pk, "key": "ab" * 16}
    assert edit(**body).json() == edit(**body).json()
    edit(new_rows=[{"name": "C"}])
    assert (codes(project)[:4], codes(project)[-2:]) == (["FM1", "FM20", "FM21", "FM2"], ["FM19", "FM22"])


def test_action_cells_make_change_and_remove_the_rows_only_action(edit, cast, rows):
    row = rows["FM1"]
    edit(cells=[cell(row, "action.description", "Check"), cell(row, "after.O", "2")])
    edit(cells=[cell(row, "action.owner", "Expert"), cell(row, "action.status", "Done")])
    action = Action.objects.get()
    assert (action.assignee, action.status, action.ratings_after) == (cast.expert, "done", {"O": 2})
    seen = {"action.description": "Check", "after.O": 2, "action.owner": "Expert", "action.status": "done"}
    edit(cells=[cell(row, column, "", value) for column, value in seen.items()])
    assert not Action.objects.exists()


def test_the_cells_of_several_actions_are_read_only(edit, cast, rows):
    for description in ("One", "Two"):
        create_action(rows["FM1"], cast.owner, {"description": description})
    reply = edit(cells=[cell(rows["FM1"], "action.description", "Three", "One\nTwo")])
    assert "several actions" in reply.json()["cells"][0]


def test_rows_of_another_project_are_refused(edit, cast):
    (other,) = create_failure_modes(create_project(cast.editor, "Other"), cast.editor, [{"name": "Theirs"}])
    bodies = [{"cells": [cell(other, "cause", "x")]}, {"restore": [other.pk]}, {"before": other.pk}]
    assert [edit(**body).status_code for body in bodies] == [400] * 3


def test_only_owners_and_editors_edit(api, cast, project):
    url = f"/api/v1/projects/{project.pk}/worksheet/edits/"
    assert [api(user).post(url, {}).status_code for user in (cast.expert, cast.viewer, cast.outsider)] == [
        403,
        403,
        404,
    ]


def test_a_block_takes_no_query_a_row(edit, cast, project, django_assert_max_num_queries):
    made = create_failure_modes(project, cast.owner, invented_rows(50))
    with django_assert_max_num_queries(25):
        edit(cells=[cell(row, column, "x") for row in made for column in ("function", "action.description")])
    assert Action.objects.count() == FailureMode.objects.filter(function="x").count() == 50


def test_a_reader_is_sent_only_what_has_changed(api, cast, project, rows):
    viewer, url = api(cast.viewer), f"/api/v1/projects/{project.pk}/worksheet/"
    since = {"since": viewer.get(url).json()["cursor"]}
    assert (viewer.get(url, since).json()["rows"], viewer.get(url, since).json()["order"]) == ([], None)
    update_failure_mode(rows["FM2"], cast.owner, {"cause": "New"})
    delete_failure_mode(rows["FM1"], cast.owner)
    news = viewer.get(url, since).json()
    assert ([row["id"] for row in news["rows"]], news["order"][0]) == ([rows["FM2"].pk], rows["FM2"].pk)
    update_project(project, cast.owner, name="Renamed")
    assert len(viewer.get(url, since).json()["rows"]) == 10
    assert viewer.get(url, {"since": "soon"}).status_code == 400
