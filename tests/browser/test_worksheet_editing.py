import pytest
from playwright.sync_api import expect

from analyses.models import FailureMode
from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from tests.browser.worksheet_page import WorksheetPage
from tests.support import MARKUP, invented_rows


@pytest.fixture
def sheet(visit, cast, project, rows):
    return WorksheetPage(visit, cast.editor, project)


def stored(code):
    return FailureMode.objects.live().get(code=code)


def test_a_row_is_edited_by_keyboard_alone_and_its_scores_follow(sheet):
    sheet.press("ArrowDown", "Tab")
    sheet.type("Wrong unit\tHaste")
    sheet.press("Alt+Enter")
    sheet.type("and noise\t9")
    expect(sheet.page.get_by_role("option", selected=True).filter(has_text="Harmful")).to_be_visible()
    sheet.type("\t8\t2\n")
    # Enter has gone back under the cell where the Tabs began.
    sheet.press("ArrowRight", "F2")
    sheet.type("never kept")
    sheet.press("Escape", "ArrowLeft", "F2")
    sheet.type("ed")
    sheet.press("ArrowLeft", "ArrowLeft", "r", "Enter")
    sheet.settle()

    row = stored("FM2")
    assert (row.effect, row.cause, row.ratings) == ("Wrong unit", "Haste\nand noise", {"S": 9, "O": 8, "D": 2})
    assert (stored("FM3").name[-3:], stored("FM3").effect, stored("FM3").cause) == ("red", "", "")
    assert [sheet.cell("FM2", score).inner_text() for score in ("rpn", "priority", "prism")] == ["144", "High", "⚑ 72"]


def test_a_pasted_block_keeps_its_multi_line_cell_adds_rows_and_is_undone_as_one(sheet, project):
    sheet.cell("FM19", "name").click()
    sheet.paste('Bag torn\t"Spill\r\nand ""waste"""\t"Sharp" edge\t4\t5\t6\t999\r\n=1+1\t0012\t\tHigh\t2,5\t1\t\r\n')
    sheet.settle()
    changed, added = stored("FM19"), stored("FM20")
    assert (changed.name, changed.effect, changed.cause) == ("Bag torn", 'Spill\nand "waste"', '"Sharp" edge')
    assert (added.name, added.effect, added.ratings) == ("=1+1", "0012", {"S": "G", "O": 2.5, "D": 1})
    expect(sheet.cell("FM19", "rpn")).to_have_text("120")

    sheet.cell("FM19", "name").click()
    sheet.press("Shift+ArrowRight", "Shift+ArrowDown", "ControlOrMeta+c")
    copied = sheet.page.evaluate("navigator.clipboard.readText()").replace("\r\n", "\n")
    assert copied == 'Bag torn\t"Spill\nand ""waste"""\n=1+1\t0012\n'

    sheet.press("ControlOrMeta+z")
    sheet.settle()
    assert (stored("FM19").ratings, project.failure_modes.live().count()) == ({"S": 7, "O": 4, "D": 4}, 11)
    sheet.press("ControlOrMeta+y")
    sheet.settle()
    assert (stored("FM19").name, stored("FM20").pk) == ("Bag torn", added.pk)


def test_paste_and_fill_reach_the_rows_shown_under_a_sort_and_a_filter(sheet, project):
    sheet.click("Filter")
    sheet.page.get_by_label("Filter Severity", exact=True).fill(">=8")
    sheet.click("RPN")
    assert sheet.codes() == ["FM16", "FM18", "FM11", "FM12"]
    sheet.cell("FM16", "cause").click()
    sheet.paste("first\t1\nsecond\t2\n")
    sheet.cell("FM18", "cause").click()
    sheet.press("Shift+ArrowDown", "ControlOrMeta+d")
    sheet.settle()
    causes = dict(project.failure_modes.exclude(cause="").values_list("code", "cause"))
    assert causes == {"FM16": "first", "FM18": "second", "FM11": "second"}
    assert sheet.codes() == ["FM16", "FM18", "FM11", "FM12"]


def test_rows_are_inserted_duplicated_deleted_and_brought_back(sheet, project):
    sheet.cell("FM2", "name").click()
    sheet.click("Insert row")
    sheet.type("Label unreadable\n")
    sheet.click("Duplicate")
    sheet.cell("FM3", "name").click()
    sheet.press("Shift+Space", "Shift+ArrowDown", "ControlOrMeta+-")
    sheet.settle()
    assert sheet.codes()[:5] == ["FM1", "FM20", "FM2", "FM21", "FM9"]
    assert (stored("FM20").name, stored("FM21").ratings) == ("Label unreadable", stored("FM2").ratings)
    sheet.click("Undo")
    sheet.settle()
    assert sheet.codes()[3:6] == ["FM21", "FM3", "FM4"]
    assert sheet.codes() == list(project.failure_modes.live().values_list("code", flat=True))


def test_an_action_is_typed_into_the_form_and_columns_are_frozen_and_hidden(sheet, cast):
    sheet.page.get_by_label("Column set").select_option("AIAG-VDA form")
    expect(sheet.page.get_by_role("columnheader", name="6 Optimisation")).to_be_attached()
    sheet.enter("FM1", "action.description", "Checklist\texpert\t2030-01-31\tin progress\t\t\t2")
    sheet.settle()
    action = stored("FM1").actions.get()
    assert (action.assignee, action.status, action.ratings_after) == (cast.expert, "in_progress", {"O": 2})
    expect(sheet.cell("FM1", "priority_after")).to_have_text("Low")
    expect(sheet.cell("FM1", "code")).to_be_in_viewport()

    sheet.cell("FM1", "action.owner").click(button="right")
    sheet.click("Hide the selected columns")
    sheet.page.reload()
    expect(sheet.cell("FM1", "action.status")).to_have_text("In progress")
    expect(sheet.cell("FM1", "action.owner")).to_have_count(0)


def test_markup_stays_text_and_a_viewer_changes_nothing(visit, cast, project, rows):
    update_failure_mode(rows["FM1"], cast.owner, {"name": MARKUP, "extra": {MARKUP: MARKUP}})
    sheet = WorksheetPage(visit, cast.viewer, project, "?q=bold")
    sheet.page.get_by_label("Column set").select_option("Classic form")
    assert sheet.codes() == ["FM1"]
    sheet.enter("FM1", "name", "x")
    sheet.paste("x")
    expect(sheet.page.locator("#said")).to_contain_text("not change it")
    assert sheet.page.locator("#grid").get_by_text(MARKUP, exact=True).count() == 3
    assert sheet.page.locator("main img, #grid b").count() == 0
    assert stored("FM1").name == MARKUP


def test_a_link_leads_to_its_row_and_only_the_rows_in_sight_are_drawn(visit, cast, project):
    wanted = create_failure_modes(project, cast.owner, invented_rows(500))[399]
    sheet = WorksheetPage(visit, cast.editor, project, f"?row={wanted.pk}")
    expect(sheet.cell("FM400", "name")).to_be_in_viewport()
    assert len(sheet.codes()) < 50
    sheet.press("ControlOrMeta+ArrowDown", "ArrowDown")
    sheet.type("One more\tIts effect\n")
    sheet.settle()
    assert (stored("FM501").name, stored("FM501").effect) == ("One more", "Its effect")


def test_a_failure_mode_is_added_on_a_phone(visit, cast, project):
    page = WorksheetPage(visit, cast.editor, project, phone=True).page
    page.get_by_role("link", name="Add failure mode").tap()
    page.get_by_label("Failure mode", exact=True).fill("Seal leaks")
    for label, rating in {"Severity (S)": "9", "Occurrence (O)": "2", "Detection (D)": "5"}.items():
        page.get_by_label(label).select_option(rating)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("button", name="Save", exact=True).tap()
    expect(page.locator('[data-code="FM1"] [data-column="rpn"]')).to_have_text("90")
    expect(page.locator('[data-code="FM1"] [data-column="rpn"]')).to_be_in_viewport(ratio=0.9)
