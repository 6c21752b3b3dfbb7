import csv
import io
from datetime import date

import pytest
from openpyxl import load_workbook

from analyses.builtin_scales import builtin_scale
from analyses.models import Action
from analyses.row_values import state_of
from analyses.services.actions import create_action
from analyses.services.factors import add_factor
from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from analyses.services.projects import create_project
from analyses.sheets import read_sheet
from analyses.sheets.form import write_csv
from analyses.web.downloads import file_name
from experts.services.rating_imports import import_ratings
from methods.exports import worksheet_form
from methods.services.re_ratings import apply_to_worksheet
from methods.services.revisions import approve_revision, create_revision
from tests.experts.test_imports import upload

TEXTS = ["=1+1", "-40 °C start fails", "0012", "'quoted", "two\nlines"]


def contents(project):
    project.refresh_from_db()
    fields = ("failure_mode__code", "description", "owner", "due_date", "status", "evidence", "ratings_after")
    return {
        "rows": [state_of(row) for row in project.failure_modes.live()],
        "factors": [(f.key, f.name, f.lower_is_riskier, f.scale) for f in project.factors.all()],
        "actions": list(Action.objects.filter(failure_mode__project=project).values_list(*fields)),
        "columns": project.extra_columns,
    }


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
@pytest.mark.parametrize("kind", ["ten", "five", "terms"])
def test_an_export_imports_back_to_the_same_data(api, cast, extension, kind):
    original = create_project(cast.owner, "Pump", scales={key: builtin_scale(kind, key) for key in "SOD"})
    add_factor(original, cast.owner, "RI")
    add_factor(original, cast.owner, "Cost", "Repair cost")
    ratings = {"S": 3 if kind == "five" else "MG", "O": 2.5, "D": 1, "RI": 8.2, "Cost": 4}
    values = [{"code": t, "name": t, "cause": t, "ratings": ratings, "extra": {"Status": t, "Batch": t}} for t in TEXTS]
    first, *_ = create_failure_modes(original, cast.owner, [*values, {"name": "Unrated"}])
    first.actions.create(description="=A1", owner="Lab", due_date=date(2027, 3, 4), ratings_after={"O": 1, "RI": 9})
    first.actions.create(description="", status="cancelled")
    client, copy = api(cast.owner), create_project(cast.owner, "Copy")
    data = client.get(f"/api/v1/projects/{original.pk}/export.{extension}").content

    reply = client.post(f"/api/v1/projects/{copy.pk}/imports/", {"file": upload(data)}, "multipart").data
    assert (reply["warnings"], contents(copy)) == ([], contents(original))
    again = client.post(f"/api/v1/projects/{original.pk}/imports/", {"file": upload(data)}, "multipart").data
    assert (again["unchanged"], again["effects"], again["warnings"]) == (6, [], [])


def test_a_row_that_only_the_panel_rated_says_so(api, cast, project):
    import_ratings(project, cast.owner, read_sheet(b"Failure mode,Expert,S,O,D\nLeak,E1,9,6,4\nLeak,E2,8,6,4", "a.csv"))
    reply = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/export.csv", headers={"Accept": "text/csv"})
    (row,) = csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig")))
    assert (row["Severity (1-10)"], row["Action priority [computed]"]) == ("", "H")
    assert row["Panel's mean, where no rating is agreed [computed]"] == "S 8.5, O 6, D 4, RPN 204"


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_members_download_even_an_empty_project_and_outsiders_do_not(web, cast, project, extension):
    url = f"/api/v1/projects/{project.pk}/export.{extension}"
    assert web(cast.viewer).get(url)["Content-Disposition"] == f'attachment; filename="Blood transfusion.{extension}"'
    assert web(cast.outsider).get(url).status_code == 404


@pytest.mark.parametrize(
    ("title", "name"),
    [('../<b>"a"\r\n', "b a.csv"), ("CON", "FMEA.csv"), ("///", "FMEA.csv"), ("锅炉 2", "锅炉 2.csv")],
)
def test_a_file_name_is_safe_whatever_the_title(title, name):
    assert file_name(title, "csv") == name


def test_a_revision_exports_as_it_stood_with_its_approval(web, cast, project, rows):
    revision = approve_revision(create_revision(project, cast.editor, "Rev A"), cast.owner)
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": 1}})
    url = f"/api/v1/revisions/{revision.pk}/export.xlsx"
    data = web(cast.viewer).get(url).content
    assert read_sheet(data, "a.xlsx").rows[0].ratings == {"S": 7, "O": 6, "D": 3}
    details = {line[left]: line[left + 1] for line in load_workbook(io.BytesIO(data)).active.values for left in (0, 6)}
    assert (details["Revision:"], details["Approved by:"].split(",")[0]) == ("Rev A", "owner")
    assert web(cast.outsider).get(url).status_code == 404


@pytest.fixture
def action(cast, rows):
    return create_action(rows["FM1"], cast.owner, {"description": "Check", "status": "done", "ratings_after": {"O": 2}})


def first_line(project):
    return next(csv.DictReader(io.StringIO(write_csv(worksheet_form(project)).decode("utf-8-sig"))))


def test_the_rpn_after_a_partial_re_rating_counts_the_other_ratings(project, action):
    assert (first_line(project)["RPN"], first_line(project)["RPN after action"]) == ("126", "42")


def test_the_ratings_before_an_applied_action_stay_on_the_form(cast, project, action):
    apply_to_worksheet(action, cast.owner)
    line = first_line(project)
    assert line["RPN"] == "42"
    assert line["Ratings before each applied action [computed]"].endswith(": S 7, O 6, D 3, RPN 126")


def test_an_import_cannot_change_an_applied_re_rating(api, cast, project, action):
    apply_to_worksheet(action, cast.owner)
    sheet = upload("ID,Failure mode,S,O,D,Action,Owner,Status,O after\nFM1,Form,7,2,3,Check,Lab,Open,5")
    reply = api(cast.owner).post(f"/api/v1/projects/{project.pk}/imports/", {"file": sheet}, "multipart").data
    action.refresh_from_db()
    assert (action.owner, action.status, action.ratings_after) == ("Lab", "done", {"O": 2})
    assert "re-ratings of FM1 have been applied" in reply["warnings"][-1]
