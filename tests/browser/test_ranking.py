from playwright.sync_api import expect

from methods.examples import start_project
from methods.models import Run


def test_parameters_are_tried_without_storing_and_then_stored(visit, cast):
    project = start_project(cast.owner, "Clutch", "clutch")
    page = visit(cast.owner, f"/projects/{project.pk}/ranking/?method=electre")
    page.get_by_label("Weights", exact=True).select_option("entropy")
    page.get_by_role("button", name="Rank", exact=True).click()
    expect(page.get_by_text("Fix CM6 first")).to_be_visible()
    expect(page.locator(".outranking g text").first).to_have_text("CM6")
    assert ("csrf" in page.url, Run.objects.exists()) == (False, False)
    page.get_by_role("button", name="Rank and store").click()
    expect(page.get_by_text("It matches the current worksheet.")).to_be_visible()
    assert Run.objects.get().params["weights"] == {"method": "entropy"}
