import io
import shutil
import subprocess

import openpyxl
import pytest
import typst
from django.utils import timezone

from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from analyses.services.projects import update_project
from analyses.sheets import read_sheet
from methods.dashboards.register import risk_register
from methods.engines import METHODS
from methods.reports import pdf
from methods.reports.typeset import typeset
from methods.services.revisions import approve_revision, create_revision
from methods.services.runs import start_run
from tests.methods.dashboards.cases import act, add_rows, panel_round, project_on, simulated
from tests.support import MARKUP, invented_rows, missing

TYPST = '#panic("x") *b* $y$ ] \\ @ref'


def text_of(content):
    if not shutil.which("pdftotext"):
        missing("pdftotext", "Install Poppler (Debian: apt-get install poppler-utils).")
    read = subprocess.run(["pdftotext", "-raw", "-enc", "UTF-8", "-", "-"], input=content, capture_output=True)
    return " ".join(read.stdout.decode().replace("\u200b", "").split())


@pytest.fixture
def report(api, cast):
    return lambda project, kind, **query: api(cast.owner).get(f"/api/v1/projects/{project.pk}/report.{kind}", query)


@pytest.fixture
def workbook(report):
    def sheets(project, **query):
        book = openpyxl.load_workbook(io.BytesIO(report(project, "xlsx", **query).content))
        return {sheet.title: list(sheet.values) for sheet in book}

    return sheets


def test_the_pdf_holds_what_an_audit_needs(api, cast, project, rows):
    act(rows["FM16"], cast.owner, days=-1, description="Pre-alert the ward", ratings_after={"O": 2})
    simulated(project, cast.owner, seed=4711)
    approve_revision(create_revision(project, cast.owner, "Rev B"), cast.owner)
    reply = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/report.pdf", headers={"accept": "application/pdf"})
    assert reply["Content-Type"] == "application/pdf"
    text = text_of(reply.content)
    for expected in (
        "Fix FM16 first",
        f"data version {project.data_version}",
        str(timezone.localdate()),
        "Rev B (approved by owner",
        "Partial risk map O–D",
        "seed = 4711",
        "threshold = 64",
        "Pre-alert the ward",
        "Blood plasma abuse",
    ):
        assert expected in text
    assert "Install" not in text


def test_users_text_stays_text_in_the_pdf_and_its_name(report, cast, project):
    update_project(project, cast.owner, name='../"A" <b>\r\n/x', description=f"{MARKUP} {TYPST} \x07 Ошибка Défaut")
    add_rows(project, cast.owner, (5, 5, 5), name=TYPST, code=TYPST, item=TYPST)
    reply = report(project, "pdf")
    assert reply["Content-Disposition"] == f'attachment; filename="A b x report {timezone.localdate()}.pdf"'
    assert f"{MARKUP} {TYPST} Ошибка Défaut" in text_of(reply.content)


def test_chinese_prints_or_the_report_names_the_font(report, cast, project):
    add_rows(project, cast.owner, (5, 5, 5), name="血袋标签错误")
    text = text_of(report(project, "pdf").content)
    assert ("血袋标签错误" in text) != ("Install Noto Sans CJK" in text)


@pytest.mark.parametrize(
    ("name", "font"), [("Défaut Łódź Ошибка", None), ("血袋", "Noto Sans CJK"), ("ข้อผิดพลาด", "the Noto Sans font")]
)
def test_a_server_without_fonts(cast, project, name, font):
    add_rows(project, cast.owner, (10, 1, 8), name=name)
    data = pdf.report_json(risk_register(project), cast.owner)
    text = text_of(typeset(data, typst.Fonts(include_system_fonts=False)))
    assert f"Install {font}" in text if font else name in text and "Install" not in text


def test_the_pdf_says_what_it_leaves_out(report, workbook, cast, project, monkeypatch):
    monkeypatch.setattr(pdf, "MOST_PDF_ROWS", 20)
    create_failure_modes(project, cast.owner, invented_rows(25))
    add_rows(project, cast.owner, (10, 10, 10), cause="word " * 6000)
    text = text_of(report(project, "pdf").content)
    assert "These are the first 20 of 26 lines" in text
    assert "is shortened; the workbook has all of it" in text
    assert len(workbook(project)["Rankings"]) == 4 + 26


def test_an_empty_project_and_another_scale_have_reports(report, workbook, cast, project):
    assert "No failure mode is fully rated yet" in text_of(report(project, "pdf").content)
    assert list(workbook(project)) == ["Summary", "Methods", "FMEA", "Scales"]
    short, _ = project_on(cast.owner, 4, (4, 4, 1), (1, 2, 3))
    assert "Action priority needs the 1–10 scale" in text_of(report(short, "pdf").content)


def test_the_workbook_s_ranks_and_scores_are_those_of_stored_runs(workbook, cast, project, rows):
    sheets = workbook(project)
    for title, figure in (("Rankings", "rank"), ("Scores", "score")):
        header, *lines = sheets[title][3:]
        for key, method in METHODS.items():
            expected = {row["code"]: row[figure] for row in start_run(project, cast.owner, key).result["rows"]}
            assert {line[0]: line[header.index(method.title)] for line in lines} == pytest.approx(expected)


def test_the_workbook_keeps_text_and_imports_back(report, cast, project):
    names = ["=1+1", "{=A1}", "0012", "<r><t>x</t></r>", "https://example.org", MARKUP]
    create_failure_modes(
        project, cast.owner, [row | {"name": n} for row, n in zip(invented_rows(6), names, strict=True)]
    )
    content = report(project, "xlsx").content
    cells = [row[1] for row in openpyxl.load_workbook(io.BytesIO(content))["Rankings"].iter_rows(min_row=5)]
    assert {(cell.value.strip(), cell.data_type) for cell in cells} == {(name, "s") for name in names}
    assert [row.name for row in read_sheet(content, "report.xlsx").rows] == names


def test_a_stored_run_is_added_with_its_parameters_and_its_age(workbook, report, cast, project, rows):
    earlier = simulated(project, cast.owner, seed=11)
    simulated(project, cast.owner, seed=22)
    run = start_run(project, cast.owner, "topsis", {"weights": {"method": "equal"}})
    update_failure_mode(rows["FM1"], cast.owner, {"name": "Renamed"})
    sheets = workbook(project, run=run.pk)
    assert "weights.method = equal" in str(sheets["Stored ranking"])
    assert "The data has changed since" in str(sheets["Stored ranking"])
    assert "seed = 22" in str(sheets["Simulation"])
    assert "seed = 11" in str(workbook(project, run=earlier.pk)["Simulation"])
    other, _ = project_on(cast.owner, 10, (1, 2, 3))
    for given in (run.pk, "x", 10**30):
        reply = report(other, "pdf", run=given)
        assert (reply.status_code, list(reply.json())) == (400, ["run"])


def test_the_panel_s_mean_is_marked_and_no_expert_is_named(report, workbook, cast, project):
    (row,) = add_rows(project, cast.owner, (7,))
    panel_round(row, cast.owner, {"First expert": (2, 3, 4), "Second expert": (2, 6, 4)})
    text = text_of(report(project, "pdf").content)
    assert "4.5*" in text
    assert "First expert" not in text + str(workbook(project))


def test_a_change_while_the_report_is_made_is_on_the_record(cast, project, rows):
    register = risk_register(type(project).objects.get(pk=project.pk))
    add_rows(project, cast.owner, (5, 5, 5))
    assert "The data changed while this report was being made" in pdf.report_json(register, cast.owner)
