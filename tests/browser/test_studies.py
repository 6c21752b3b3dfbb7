import re

from playwright.sync_api import expect

from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from methods.services.runs import start_run
from tests.browser.checks import check
from tests.support import MARKUP, invented_rows


def listed(page):
    return page.locator("#rows tbody .subject strong")


def test_a_click_on_a_cell_lists_its_failure_modes(visit, cast, project, rows):
    update_failure_mode(rows["FM17"], cast.owner, {"name": MARKUP})
    page = visit(cast.viewer, f"/projects/{project.pk}/risk-map/")
    check(page, 3)
    shared = page.locator("#map-OD .textpoint", has_text="2").last
    shared.hover(force=True)
    expect(page.locator("#map-OD .hovertext")).to_contain_text("FM17 <img src=x")
    shared.click(force=True)
    expect(listed(page)).to_have_text(["FM17", "FM19"])
    expect(page.locator("#rows-title")).to_have_text("In the cell O 4, D 4: 2 failure modes")
    assert "cell=OD-4-4" in page.url
    page.reload()
    expect(listed(page)).to_have_text(["FM17", "FM19"])


def test_the_threshold_and_the_aggregation_follow_their_controls(visit, cast, project, rows):
    page = visit(cast.viewer, f"/projects/{project.pk}/risk-map/")
    page.get_by_label("Move the threshold").fill("48")
    expect(page.locator("#findings")).to_contain_text("4 of 11 failure modes have two ratings")
    page.get_by_role("link", name="2 hidden risks").click()
    expect(listed(page)).to_have_text(["FM11", "FM18"])
    page.get_by_role("link", name="PRISM in depth").click()
    expect(page.get_by_label("Threshold", exact=True)).to_have_value("48")
    check(page, 7)
    page.get_by_label("Combine two ratings by").select_option("squares")
    expect(page.get_by_label("Threshold", exact=True)).to_have_value("136")
    assert "aggregation=squares" in page.url


def test_a_slider_changes_the_ranking_and_the_address(visit, cast, project, rows):
    page = visit(cast.viewer, f"/projects/{project.pk}/sensitivity/")
    check(page, 4)
    expect(listed(page).first).to_have_text("FM16")
    page.get_by_role("slider", name="Severity").fill("87")
    expect(listed(page).first).to_have_text("FM11")
    expect(page).to_have_url(re.compile(r"weights=S%3A0\.87%2CO%3A0\.092857%2CD%3A0\.037143"))
    page.get_by_role("slider", name="Share of your weights").fill("0")
    expect(page).to_have_url(re.compile("weights=.*phi=0"))
    expect(listed(page).first).to_have_text("FM3")
    expect(page.locator("[data-drawn]")).to_have_count(4)
    order = listed(page).all_text_contents()
    page.reload()
    expect(listed(page)).to_have_text(order)
    expect(page.get_by_role("slider", name="Severity")).to_have_value("87")
    page.get_by_role("link", name="open them on the Ranking page").click()
    expect(page.locator("main")).to_contain_text("Fix FM3 first")


def test_a_lost_connection_is_reported_and_the_next_move_recovers(visit, cast, project, rows):
    page = visit(cast.viewer, f"/projects/{project.pk}/sensitivity/")
    expect(page.locator("[data-drawn]")).to_have_count(4)
    page.context.set_offline(True)
    page.get_by_role("slider", name="Severity").fill("90")
    expect(page.get_by_role("alert")).to_contain_text("still shows your earlier choices")
    page.context.set_offline(False)
    page.get_by_role("slider", name="Severity").fill("91")
    expect(listed(page).first).to_have_text("FM11")
    expect(page.locator("#live-error")).to_be_hidden()


def test_methods_and_a_stored_run_are_compared(visit, cast, project, rows):
    update_failure_mode(rows["FM18"], cast.owner, {"name": MARKUP, "code": "<i>18</i>"})
    run = start_run(project, cast.owner, "vikor")
    page = visit(cast.viewer, f"/projects/{project.pk}/comparison/")
    check(page, 5)
    expect(page.locator("#bump .annotation").nth(1)).to_have_text("<i>18</i>")
    page.get_by_text("Choose what to compare").click()
    page.get_by_label(f"Run {run.pk}, VIKOR").check()
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#findings")).to_contain_text("All 7 rankings")
    page.locator("#show-disputed").click()
    expect(listed(page)).to_have_text(["FM16", "FM3", "FM11", "FM1"])
    expect(page.locator("#bump .annotation")).to_have_count(4)
    assert f"runs={run.pk}" in page.url
    assert "show=disputed" in page.url


def test_a_long_worksheet_on_a_phone(visit, cast, project):
    create_failure_modes(project, cast.owner, invented_rows(500))
    page = visit(cast.viewer, "/", phone=True)
    for route, charts in (("risk-map", 3), ("prism", 7), ("comparison", 5), ("sensitivity", 4)):
        page.goto(f"/projects/{project.pk}/{route}/")
        expect(page.locator("[data-drawn]")).to_have_count(charts)
        assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")
