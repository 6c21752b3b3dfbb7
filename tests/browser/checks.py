from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def accessibility_faults(page):
    serious = (found for found in Axe().run(page).response["violations"] if found["impact"] in ("serious", "critical"))
    return [f"{found['id']} at {found['nodes'][0]['html'][:150]}" for found in serious]


def check(page, charts):
    """So many charts are drawn, the page is accessible and fits its window, and no user's markup has run."""
    expect(page.locator("[data-drawn] .main-svg:first-child")).to_have_count(charts)
    assert accessibility_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")
    assert page.evaluate("window.injected") is None
