from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def check(page, charts):
    """So many charts are drawn, the page is accessible and fits its window, and no user's markup has run."""
    expect(page.locator("[data-drawn] .main-svg:first-child")).to_have_count(charts)
    faults = [fault for fault in Axe().run(page).response["violations"] if fault["impact"] in ("serious", "critical")]
    assert [(fault["id"], fault["nodes"][0]["html"]) for fault in faults] == []
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")
    assert page.evaluate("window.injected") is None
