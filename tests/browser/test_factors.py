from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from methods.engines.repairability import GRADES
from tests.methods.test_repairability_grades import TABLE_9
from tests.support import MARKUP


def assert_sound(page):
    faults = Axe().run(page).response["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []
    assert page.evaluate("window.injected") is None


def test_an_editor_draws_a_scale_of_their_own_and_converts_the_ratings(visit, cast, project, rows):
    page = visit(cast.editor, f"/projects/{project.pk}/factors/")
    page.get_by_role("link", name="Edit Severity").click()
    page.get_by_role("link", name="Own terms").click()
    page.get_by_role("button", name="Add a level").click()
    page.keyboard.type("<b>X")
    expect(page.locator("#plot")).to_contain_text("The triangle of <b>X needs a low")
    for name, value in {"label": MARKUP, "low": "9", "peak": "10", "high": "10"}.items():
        page.locator(f"#levels [name={name}]").last.fill(value)
    expect(page.locator("#plot .textpoint", has_text="<b>X")).to_have_count(1)
    assert_sound(page)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Back to editing").click()
    expect(page.locator("#levels [name=label]").last).to_have_value(MARKUP)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="10 Catastrophic")).to_contain_text(MARKUP)
    assert_sound(page)
    page.get_by_label("Convert them").check()
    page.get_by_role("button", name="Change Severity").click()
    expect(page.get_by_role("status")).to_have_text("Severity is saved.")
    assert_sound(page)
    severities = {row.code: row.ratings["S"] for row in project.failure_modes.all()}
    assert [severities[code] for code in ("FM9", "FM1", "FM11")] == ["M", "H", "<b>X"]


def test_the_index_shows_as_the_grades_are_chosen_on_a_phone(visit, cast, project, rows):
    page = visit(cast.editor, f"/projects/{project.pk}/factors/", phone=True)
    page.get_by_role("button", name="Add the repairability index").click()
    page.get_by_role("link", name="Grade FM1").click()
    for grade in GRADES:
        expect(page.locator("#index")).to_have_text("–")
        page.locator(f"[name={grade.key}][value='{TABLE_9[grade.key]}']").check()
    expect(page.locator("#index")).to_have_text("7")
    assert_sound(page)
    page.get_by_role("button", name="Save and grade the next").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("FM2")
    assert project.failure_modes.get(code="FM1").ratings["RI"] == 7


PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_counts_are_typed_pasted_and_charted(visit, cast, project, rows):
    page = visit(cast.editor, f"/failure-modes/{rows['FM1'].pk}/failure-counts/")
    page.get_by_label("Failures").focus()
    page.keyboard.type("4\n5\n")
    page.get_by_label("Failures").last.evaluate(PASTE, "2\r\n1\r\n")
    page.get_by_role("button", name="Save counts").click()
    expect(page.get_by_text("12 failures in 4 periods: 3 per period.")).to_be_visible()
    assert project.failure_modes.get(code="FM1").failure_counts[-1] == ["Week 4", 1]
    assert_sound(page)
    page.get_by_role("link", name="All failure modes").click()
    page.get_by_role("link", name="Record a period").click()
    page.get_by_label("Period").fill("Week 4")
    page.keyboard.press("Enter")
    expect(page.get_by_label("FM1 Insufficient")).to_have_value("1")
    page.get_by_label("FM2 Blood plasma").fill("27")
    assert_sound(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".lead")).to_contain_text("1 of the 2 counted failure modes causes 90% of the failures")
    expect(page.locator("[data-drawn] .bars .point")).to_have_count(2)
    assert_sound(page)
