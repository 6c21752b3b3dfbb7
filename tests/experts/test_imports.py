import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from analyses.models import Action, Project
from analyses.services.failure_modes import create_failure_mode
from experts.models import Rating
from tests.analyses.sheets.files import SAMPLES, TEXT
from tests.support import MARKUP

HEAD = "ID,Failure mode,S,O,D\n"
SHORT = "Failure mode,S (1-5),O (1-5),D (1-5)\nLeak,5,2,1"
PANEL = "ID,Failure mode,Expert,Weight,S,O,D\nFM2,Blood plasma abuse,E1,2,9,2,4\nN1,Leak,E1,2,vg,2,4\nN1,Leak,E2,,8,,5"


def upload(content, name="fmea.csv"):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


@pytest.fixture
def post(api, cast, project):
    client = api(cast.editor)

    def posted(content, route="imports/", **fields):
        return client.post(f"/api/v1/projects/{project.pk}/{route}", {"file": upload(content), **fields}, "multipart")

    return posted


def stored(project):
    return {row.code: (row.name, row.ratings) for row in project.failure_modes.live()}


def test_a_worksheet_is_saved_with_its_actions_and_logged(post, project):
    reply = post((SAMPLES / "aiag-vda.xlsx").read_bytes())
    assert (reply.status_code, reply.data["added"], reply.data["warnings"]) == (201, 6, [])
    row = project.failure_modes.get(code="FM3")
    action = row.actions.get()
    assert (row.cause, row.ratings, row.extra["2. Process Step"]) == ("Porous weld", {"S": 6, "O": 3, "D": 3}, "Boiler")
    assert (action.due_date, action.ratings_after) == (date(2027, 3, 31), {"S": 6, "O": 1, "D": 2})
    assert sorted(row.changes.values_list("event", flat=True)) == ["action.created", "failure_mode.created"]
    assert project.changes.get(event="file.imported").subject == "fmea.csv"


@pytest.mark.parametrize(("route", "fields"), [("imports/", {"dry_run": "true"}), ("imports/?dry_run=true", {})])
def test_a_dry_run_reports_and_writes_nothing(post, project, route, fields):
    post(TEXT, dry_run="true")  # The token's first use is recorded.
    with CaptureQueriesContext(connection) as queries:
        reply = post("Failure mode,S,O,D,RI\nLeak,9,2,4,8", route, **fields)
    assert (reply.status_code, reply.data["rows"][0]["outcome"]) == (200, "added")
    assert "Repairability index" in reply.data["effects"][0]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


def test_rows_are_matched_by_code_and_only_the_sheets_columns_change(post, project, rows):
    project.failure_modes.filter(code="FM2").update(effect="Kept")
    reply = post(HEAD + "FM2,Blood plasma abuse,9,44,\nFM4,Blood group verification incomplete,7,5,3\nX,New,1,2,9")
    assert [row["outcome"] for row in reply.data["rows"]] == ["changed", "unchanged", "added"]
    assert reply.data["rows"][0]["differences"] == [
        {"field": "Severity", "before": "6", "after": "9"},
        {"field": "Detection", "before": "5", "after": ""},
    ]
    changed, same = (project.failure_modes.get(code=code) for code in ("FM2", "FM4"))
    assert (changed.ratings, changed.effect, changed.version, same.version) == ({"S": 9, "O": 6}, "Kept", 2, 1)
    assert len(stored(project)) == 12


def test_a_sheet_without_codes_never_overwrites_fm1_and_does_not_double(post, project, rows):
    before = stored(project)
    assert [row["code"] for row in post(TEXT).data["rows"]] == ["FM20", "FM21", "FM22"]
    version = Project.objects.get().data_version
    assert post(TEXT).data["unchanged"] == 3
    assert before.items() <= stored(project).items()
    assert Project.objects.get().data_version == version


def test_other_names_under_the_same_codes_raise_a_warning(post, rows):
    assert "different names" in post(HEAD + "FM1,Leak,9,2,4", dry_run="true").data["warnings"][0]


def test_actions_are_assigned_to_members_and_updated_by_description(post, cast):
    head = "ID,Failure mode,S,O,D,Action,Owner,Due,Status\n"
    post(head + "A,Leak,9,2,4,Weld,EXPERT,2027-03-04,Open")
    reply = post(head + "A,Leak,9,2,4,Weld,EXPERT,soon,Done")
    action = Action.objects.get()
    assert (action.assignee, action.status, action.due_date, action.version) == (
        cast.expert,
        "done",
        date(2027, 3, 4),
        2,
    )
    assert {"field": "Action “Weld”: status", "before": "open", "after": "done"} in reply.data["rows"][0]["differences"]


def test_an_ri_column_adds_the_factor(post, project):
    post("Failure mode,S,O,D,RI\nLeak,9,2,4,8.2")
    assert project.factors.get(key="RI").lower_is_riskier
    assert stored(project)["FM1"][1]["RI"] == 8.2


def test_an_unrated_project_adopts_the_sheets_scale(post, project):
    assert "Severity takes the sheet's scale, from 1 to 5." in post(SHORT).data["effects"]
    assert [factor.scale.kind for factor in project.factors.all()] == ["five"] * 3


def test_stored_ratings_are_never_reinterpreted(post, project, rows):
    reply = post(SHORT)
    assert (reply.status_code, len(stored(project))) == (400, 11)
    assert "choose the scale 10" in reply.data["file"][0]
    assert post(SHORT, mapping=json.dumps({"scale": 10})).status_code == 201
    assert project.factors.get(key="S").scale.maximum == 10


def test_one_bad_row_saves_nothing(post, project):
    reply = post("ID,Failure mode,S,O,D,RI\nA,Leak,9,2,4,5\n" + "B" * 101 + ",Crack,9,2,4,5")
    assert (reply.status_code, stored(project), project.factors.count()) == (400, {}, 3)
    assert reply.data["file"][0].startswith("Row 3, code")


@pytest.mark.parametrize(
    ("content", "fields", "status", "field"),
    [
        ("Name,Price\nSeal,2", {}, 400, "file"),
        ("", {}, 400, "file"),
        (TEXT, {"mapping": "{"}, 400, "mapping"),
        (TEXT, {"mapping": '{"columns": {"\\ud800": "S"}, "sheet": "\\u0000"}'}, 400, "file"),
        (TEXT, {"dry_run": "perhaps"}, 400, "dry_run"),
        (None, {}, 413, "file"),
    ],
)
def test_refusals_name_their_field(post, content, fields, status, field):
    reply = post(b"a" * (20 * 2**20 + 1) if content is None else content, **fields)
    assert (reply.status_code, list(reply.json())) == (status, [field])


def test_queries_do_not_grow_with_the_rows(post):
    def queries(count, severity):
        content = "ID,Failure mode,S,O,D,Action\n" + "".join(
            f"{count}.{n},Leak,{severity},2,9,Fix\n" for n in range(count)
        )
        with CaptureQueriesContext(connection) as made:
            assert post(content).status_code == 201
        return len(made)

    queries(1, 7)
    assert (queries(2, 7), queries(2, 8)) == (queries(30, 7), queries(30, 8))


def test_ratings_become_a_closed_round_with_new_experts_and_rows(post, project, rows):
    reply = post(PANEL, "rating-imports/")
    closed = project.rounds.get()
    assert (reply.status_code, reply.data["id"], closed.is_open, closed.failure_modes.count()) == (
        201,
        closed.pk,
        False,
        2,
    )
    assert {e.name: e.weight for e in project.experts.filter(user=None)} == {"E1": 2, "E2": 1}
    term = Rating.objects.get(failure_mode__code="N1", expert__name="E1", factor__key="S")
    assert (term.value, term.triangle, Rating.objects.count()) == ("VG", (9, 10, 10), 8)
    assert (stored(project)["N1"], stored(project)["FM2"][1]) == (("Leak", {}), {"S": 6, "O": 6, "D": 5})
    assert "agreed ratings for FM2" in reply.data["warnings"][-1]


def test_a_second_import_is_the_next_round_with_the_same_experts(post, project):
    post(PANEL, "rating-imports/")
    post(PANEL.replace("E1,2", "e1,3"), "imports/")
    assert [closed.number for closed in project.rounds.all()] == [2, 1]
    assert [expert.weight for expert in project.experts.filter(user=None)] == [3, 1]


def test_a_worksheet_is_not_taken_for_ratings(post, project):
    reply = post(TEXT, "rating-imports/")
    assert (reply.status_code, stored(project)) == (400, {})
    assert "names no experts" in reply.data["file"][0]


def test_counts_replace_and_extend_a_rows_history(post, project, rows):
    post("Code,W1,W2\nFM2,3,0", "history-imports/")
    reply = post("Failure mode,W2,W3\nblood plasma abuse,1,5\nUnknown,1,1", "history-imports/")
    assert project.failure_modes.get(code="FM2").failure_counts == [["W1", 3], ["W2", 1], ["W3", 5]]
    assert reply.data["warnings"][0].startswith("A3: the project has no failure mode")
    assert post("Code,W1\nX,1", "history-imports/").status_code == 400


@pytest.mark.parametrize("route", ["imports/", "rating-imports/", "history-imports/"])
def test_only_editors_import(api, cast, project, route):
    url = f"/api/v1/projects/{project.pk}/{route}"
    users = (cast.viewer, cast.expert, cast.outsider)
    assert [api(user).post(url, {"file": upload(TEXT)}, "multipart").status_code for user in users] == [403, 403, 404]


def test_the_preview_page_saves_nothing_and_keeps_markup_as_text(web, cast):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    page = web(cast.outsider).post(
        "/projects/import/", {"file": upload(f"Failure mode,S,O,D,{cell}\n{cell},9,{cell},4,x")}
    )
    assert "1 failure mode will be added" in page.text
    assert "<img" not in page.text
    assert not Project.objects.exists()


def test_the_preview_counts_the_rows_that_the_file_leaves_alone(web, cast, project, rows):
    file = upload(HEAD + "FM2,Abuse,9,2,4\nX,New,9,2,4")
    page = web(cast.editor).post(f"/projects/{project.pk}/import/", {"file": file})
    assert "10 of the project's rows are not in the file" in page.text


def test_a_new_project_is_not_left_behind_by_a_refused_file(web, cast):
    page = web(cast.outsider).post(
        "/projects/import/", {"file": upload(HEAD + "B" * 101 + ",Leak,9,2,4"), "confirm": "true"}
    )
    assert "Row 2, code" in page.text
    assert not Project.objects.exists()


def test_confirming_a_stale_preview_shows_a_new_one(web, cast, project):
    seen = project.data_version
    create_failure_mode(project, cast.owner, {"name": "Meanwhile"})
    fields = {"file": upload(TEXT), "confirm": "true", "data_version": seen}
    page = web(cast.editor).post(f"/projects/{project.pk}/import/", fields)
    assert "has changed since the preview" in page.text
    assert f'name="data_version" value="{project.data_version}"' in page.text
    assert len(stored(project)) == 1
