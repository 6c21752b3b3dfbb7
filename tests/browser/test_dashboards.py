from playwright.sync_api import expect

from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from tests.browser.checks import check
from tests.methods.dashboards.cases import act
from tests.support import MARKUP, invented_rows


def test_a_manager_goes_from_the_portfolio_to_a_failure_mode_and_a_report(visit, cast, project, rows):
    update_failure_mode(rows["FM3"], cast.owner, {"name": MARKUP, "item": "<b>Ward</b>", "code": "<i>3</i>"})
    act(rows["FM3"], cast.owner, days=-1, owner=MARKUP, ratings_after={"O": 2})
    page = visit(cast.viewer, "/")
    check(page, 0)
    page.get_by_role("table").get_by_role("link", name="Blood transfusion").click()
    check(page, 3)
    expect(page.locator("#items .ytick").last).to_contain_text("<b>Ward</b>")

    page.get_by_label("Ranked by").select_option("prism")
    expect(page.locator("#what")).to_contain_text("Fix FM11 first")
    assert "method=prism" in page.url
    expect(page.locator("[data-drawn]")).to_have_count(3)
    bar = page.locator("#pareto .bars .point").first
    bar.hover(force=True)
    expect(page.locator("#pareto .hovertext")).to_contain_text("<i>3</i> <img src=x")
    bar.click(force=True)
    expect(page.get_by_role("heading", level=1)).to_contain_text(MARKUP)
    check(page, 1)

    page.get_by_role("link", name="Reports and export").click()
    check(page, 0)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Download the workbook").click()
    assert saved.value.suggested_filename.endswith(".xlsx")


def test_a_long_worksheet_on_a_phone(visit, cast, project):
    created = create_failure_modes(project, cast.owner, invented_rows(2000))
    act(created[0], cast.owner, ratings_after={"O": 1})
    page = visit(cast.owner, project.get_absolute_url(), phone=True)
    check(page, 3)
    cell = page.get_by_title("Severity 10, occurrence 10")
    count = int(cell.text_content().removesuffix("H"))
    cell.click()
    expect(page.locator("tbody tr")).to_have_count(count)
    check(page, 0)
    page.goto(f"/projects/{project.pk}/before-and-after/")
    check(page, 0)
