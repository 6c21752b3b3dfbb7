"""No edit is lost or overwritten without a word."""

import pytest
from playwright.sync_api import expect

from analyses.services.failure_modes import delete_failure_mode, update_failure_mode
from tests.browser.worksheet_page import WorksheetPage
from tests.support import MARKUP

EDITS = "**/worksheet/edits/"


@pytest.fixture
def sheet(visit, cast, project, rows):
    return WorksheetPage(visit, cast.editor, project)


@pytest.mark.parametrize(("choice", "kept"), [("Use mine", "Mine"), ("Keep theirs", MARKUP)], ids=["mine", "theirs"])
def test_the_second_to_edit_a_cell_sees_both_values_and_chooses(sheet, cast, rows, choice, kept):
    sheet.cell("FM1", "cause").click()
    sheet.type("Mine")
    update_failure_mode(rows["FM1"], cast.owner, {"cause": MARKUP})
    sheet.press("Enter")
    dialog = sheet.page.get_by_role("dialog")
    expect(dialog.locator(".value")).to_have_text([MARKUP, "Mine"])
    expect(dialog).to_contain_text("owner, ")
    sheet.press("Enter", "Escape", "Escape")
    sheet.click(choice)
    sheet.settle()
    rows["FM1"].refresh_from_db()
    assert rows["FM1"].cause == sheet.cell("FM1", "cause").inner_text() == kept


def test_other_cells_of_the_row_do_not_collide_and_their_scores_arrive(sheet, cast, rows):
    sheet.cell("FM1", "cause").click()
    sheet.type("Mine")
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": 10}})
    sheet.press("Enter")
    expect(sheet.cell("FM1", "rpn")).to_have_text("180")
    sheet.settle()

    delete_failure_mode(rows["FM2"], cast.owner)
    update_failure_mode(rows["FM3"], cast.owner, {"ratings": {"S": 1}})
    sheet.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(sheet.cell("FM3", "rpn")).to_have_text("35")
    assert (sheet.codes()[:2], sheet.cell("FM1", "cause").inner_text()) == (["FM1", "FM3"], "Mine")


def test_an_edit_of_a_row_deleted_meanwhile_can_bring_it_back(sheet, cast, project, rows):
    sheet.cell("FM1", "cause").click()
    sheet.type("Mine")
    delete_failure_mode(rows["FM1"], cast.owner)
    sheet.press("Enter")
    sheet.click("Restore it with my edit")
    sheet.settle()
    assert project.failure_modes.live().get(code="FM1").cause == "Mine"


def test_a_refused_value_waits_to_be_corrected(sheet, rows):
    sheet.enter("FM1", "ratings.S", "11")
    expect(sheet.page.locator("#said")).to_contain_text("off the scale of 1 to 10")
    sheet.type("often\n")
    expect(sheet.page.locator("#notices")).to_contain_text("FM1, S: “often” is not a rating")
    sheet.expect_state("Not saved")
    expect(sheet.cell("FM1", "ratings.S")).to_have_text("7")
    sheet.click("Correct it")
    expect(sheet.page.locator("#editor")).to_have_value("often")
    sheet.page.get_by_role("option", name="Catastrophic").click()
    sheet.settle()
    rows["FM1"].refresh_from_db()
    assert rows["FM1"].ratings["S"] == 10


def test_edits_outlast_a_lost_connection_and_a_lost_reply_adds_no_row_twice(sheet, project):
    def lose_the_reply(route):
        route.fetch()
        route.abort()

    sheet.page.route(EDITS, lose_the_reply)
    sheet.press("ControlOrMeta+ArrowDown", "ArrowDown")
    sheet.type("Typed offline\tIts effect\n")
    expect(sheet.page.locator("#notices")).to_contain_text("2 edits not saved yet")

    with sheet.page.expect_event("dialog") as asked:
        sheet.page.evaluate("setTimeout(() => location.assign('/my-actions/'))")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()

    sheet.page.unroute_all(behavior="wait")
    sheet.page.evaluate("dispatchEvent(new Event('online'))")
    sheet.settle()
    assert [row.effect for row in project.failure_modes.filter(name="Typed offline")] == ["Its effect"]


def test_following_a_link_saves_what_was_being_typed(sheet, rows):
    sheet.cell("FM1", "cause").click()
    sheet.type("Half a thought")
    sheet.page.get_by_role("link", name="Change log").click()
    expect(sheet.page.locator("ins").first).to_have_text("Half a thought")
