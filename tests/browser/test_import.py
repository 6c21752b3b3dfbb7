from playwright.sync_api import expect

from analyses.models import Project
from tests.analyses.sheets.files import BODY, SAMPLES


def choose_text(page, content):
    page.set_input_files("#file", {"name": "fmea.csv", "mimeType": "text/csv", "buffer": content.encode()})


def confirm(page):
    page.get_by_role("button", name="Confirm import").click()
    expect(page.get_by_text("Imported:")).to_be_visible()


def test_upload_preview_and_confirm_make_a_project(visit, cast):
    page = visit(cast.owner, "/projects/import/")
    page.set_input_files("#file", SAMPLES / "french-four-steps.xlsx")
    expect(page.get_by_role("heading", name="6 failure modes will be added")).to_be_visible()
    expect(page.get_by_label("Warnings")).to_contain_text("choose the scale")
    page.get_by_label("Project name").fill("Espresso")
    page.get_by_label("Scale", exact=True).select_option("1-4")
    expect(page.get_by_text("no warnings")).to_be_visible()
    assert not Project.objects.exists()
    confirm(page)
    project = Project.objects.get(name="Espresso")
    assert (project.failure_modes.count(), project.factors.get(key="S").scale.maximum) == (6, 4)


def test_unknown_columns_are_chosen_in_the_preview(visit, cast, project):
    page = visit(cast.editor, f"/projects/{project.pk}/import/")
    choose_text(page, "Failure mode,Ernst,O,D\n" + BODY * 20)
    expect(page.get_by_role("alert")).to_contain_text("no column for severity")
    page.get_by_label("Ernst").select_option("Severity")
    expect(page.locator("#rows tbody tr")).to_have_count(50)
    page.get_by_role("link", name="Next").click()
    expect(page.locator("#rows tbody tr")).to_have_count(10)
    confirm(page)
    assert project.failure_modes.get(code="FM60").ratings == {"S": 7, "O": 3, "D": 8}


def test_changes_to_existing_rows_are_shown_before_and_after(visit, cast, project, rows):
    page = visit(cast.editor, f"/projects/{project.pk}/import/", phone=True)
    choose_text(page, "ID,Failure mode,S,O,D\nFM2,Blood plasma abuse,9,6,5\nX,Leak,1,2,9")
    expect(page.get_by_role("heading", name="1 failure mode will be added and 1 changed")).to_be_visible()
    expect(page.locator("#rows tbody tr").first).to_contain_text("Severity: 6 → 9")
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
