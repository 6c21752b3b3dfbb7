from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from methods.models import Run
from tests.methods.jobs import held_queue


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [fault["id"] for fault in found if fault["impact"] in ("serious", "critical")]


def test_a_simulation_runs_inside_the_server_and_its_page_appears(visit, cast, project, rows):
    page = visit(cast.editor, f"/projects/{project.pk}/simulations/")
    assert serious_faults(page) == []
    page.get_by_label("Seed").fill("1")
    page.get_by_role("button", name="Start the simulation").click()
    expect(page.locator("#verdict")).to_contain_text("FM11 is in the top 3 in")
    expect(page.locator("[data-drawn]")).to_have_count(6)
    assert serious_faults(page) == []
    page.get_by_role("link", name="Map of FM11").click()
    expect(page.get_by_role("heading", name="D–S: 94% over the line")).to_be_visible()


def test_progress_shows_and_the_run_can_be_cancelled(visit, cast, project, rows, settings):
    settings.JOB_QUEUE = held_queue.__name__
    page = visit(cast.editor, f"/projects/{project.pk}/simulations/")
    page.get_by_role("button", name="Start the simulation").click()
    expect(page.get_by_role("status")).to_have_text("Waiting for its turn.")
    Run.objects.update(status="running", progress=0.4, waiting_for="")
    expect(page.get_by_role("heading", name="Running: 40% done")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_js_property("value", 0.4)
    page.get_by_role("button", name="Cancel the run").click()
    expect(page.get_by_role("heading", name="This run was cancelled")).to_be_visible()
    assert Run.objects.get().status == "cancelled"
