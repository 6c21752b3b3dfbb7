"""Every page in a real browser, with markup in every name."""

import pytest

from tests.browser.checks import accessibility_faults
from tests.world import ACCESS, World

# `setup` is spent once there are users, and the other two are no pages.
PAGES = [
    route
    for route, methods in ACCESS.items()
    if "GET" in methods and not route.startswith("api:") and route not in ("setup", "healthz", "simulation-csv")
]
VIEWS = {"rate": ["#table"], "meeting": ["?show=agreed"], "ranking": ["?method=probabilistic_fuzzy"]}
INJECTED = """() => window.injected
    || document.querySelector('img[src="x"]') !== null
    || [...document.querySelectorAll('b, tspan[style*="bold"]')].some((node) => node.textContent === 'bold')"""
HOVER = """(chart) => chart.data.some(({type}, curveNumber) => {
    Plotly.Fx.hover(chart, [{curveNumber, pointNumber: type === "heatmap" ? [0, 0] : 0}]);
    return chart.querySelector(".hovertext");
})"""
WIDER_THAN = """(width) => document.documentElement.scrollWidth > width && [...document.querySelectorAll("main *")]
    .findLast((node) => !node.closest(".scroll, .tabs") && node.getBoundingClientRect().right > width)?.outerHTML"""


@pytest.fixture
def world(transactional_db, cast, api):
    world = World(cast, api)
    world.open_everything_to_the_owner()
    return world


def each_page(page, world):
    for route in PAGES:
        for view in ["", *VIEWS.get(route, [])]:
            page.goto("about:blank")
            assert page.goto(world.url(route) + view).ok, route
            page.wait_for_load_state("networkidle" if route == "worksheet" else "load")
            page.locator("[data-chart]:not([data-drawn])").first.wait_for(state="detached")
            yield route + view


def test_markup_stays_text_and_axe_finds_nothing_serious(visit, world):
    page, faults = visit(world.cast.owner, "/"), []
    for name in each_page(page, world):
        page.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true; })")
        for chart in page.locator("[data-chart]").all():
            chart.evaluate(HOVER)
            faults += [f"{name}: a chart runs markup"] * bool(page.evaluate(INJECTED))
        faults += [f"{name}: runs markup"] * bool(page.evaluate(INJECTED))
        faults += [f"{name}: {fault}" for fault in accessibility_faults(page)]
    assert not faults, "\n".join(faults)


def test_no_page_is_wider_than_a_phone(visit, world):
    page = visit(world.cast.owner, "/", phone=True)
    width = page.viewport_size["width"]
    wide = [(name, page.evaluate(WIDER_THAN, width)) for name in each_page(page, world)]
    faults = [f"{name}: {culprit!s:.150}" for name, culprit in wide if culprit is not False]
    assert not faults, "\n".join(faults)


def test_the_api_browser_works_under_the_content_security_policy(visit, world):
    page = visit(world.cast.owner, "/api/v1/docs/")
    page.locator('[data-path="/api/v1/me/"]').first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    assert '"owner"' in page.locator(".live-responses-table pre").first.text_content()
