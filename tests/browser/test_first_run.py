"""A newcomer's road, on a copy that is installed from a wheel and run from another folder."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.installation import Installation, wait_for
from tests.support import BLOOD_TRANSFUSION, PASSWORD

METHODS = ("rpn", "action_priority", "prism", "topsis", "vikor", "cocoso")


@pytest.fixture
def installed(tmp_path):
    def python(*arguments):
        subprocess.run([sys.executable, "-m", *arguments], check=True, capture_output=True)

    python("build", "--wheel", "--no-isolation", "--outdir", tmp_path, Path(__file__).parents[2])
    site = tmp_path / "site"
    python("pip", "install", "--no-deps", "--no-index", "--target", site, *tmp_path.glob("*.whl"))
    with Installation(
        tmp_path / "elsewhere", [sys.executable, site / "bin/fmea"], PYTHONPATH=str(site)
    ) as installation:
        yield installation


def test_from_the_printed_link_to_the_risk_map_and_through_a_restart(installed, open_page):
    sheet = installed.folder / "Transfusion.csv"
    lines = [("ID", "Failure mode", "Severity", "Occurrence", "Detection"), *BLOOD_TRANSFUSION]
    sheet.write_text("\n".join(";".join(map(str, line)) for line in lines), encoding="utf-8")
    server = installed.serve()
    assert (
        "/site/" in installed.run("shell", "-v0", "-c", "import fmea_project.settings as s; print(s.ASSET_DIR)").stdout
    )
    link = wait_for(lambda: re.search(r"administrator: (\S+)", installed.log.read_text()), "the link")[1]

    page = open_page(installed.url)
    page.goto(link)
    page.get_by_label("Username").fill("engineer")
    for field in page.get_by_label("Password").all():
        field.fill(PASSWORD)
    page.get_by_role("button", name="Create and sign in").click()
    page.get_by_role("link", name="Import a worksheet").click()
    page.wait_for_load_state()
    page.set_input_files("#file", sheet)
    expect(page.get_by_role("heading", name="11 failure modes will be added")).to_be_visible()
    page.get_by_role("button", name="Confirm import").click()
    page.get_by_role("link", name="Partial risk map", exact=True).click()
    expect(page.locator("[data-drawn]").first).to_be_visible()
    expect(page.get_by_role("main")).to_contain_text(re.compile("FM11.*hidden risk|hidden risk.*FM11", re.I | re.S))

    server.kill()
    server.wait()
    installed.serve()
    assert page.request.get(link).status == 404
    [project] = page.request.get("/api/v1/projects/").json()["results"]
    headers = {"X-CSRFToken": next(one["value"] for one in page.context.cookies() if one["name"] == "csrftoken")}
    for method in METHODS:
        page.goto(f"/projects/{project['id']}/ranking/?method={method}")
        shown = [page.locator(f"#ranked td:nth-child({column})").all_inner_texts() for column in (1, 2)]
        run = page.request.post(f"/api/v1/projects/{project['id']}/runs/", data={"method": method}, headers=headers)
        printed = json.loads(installed.run("rank", sheet, "--method", method, "--format", "json").stdout)
        for result in (run.json()["result"], printed):
            assert [[str(row[field]) for row in result["rows"]] for field in ("rank", "code")] == shown

    example = page.request.post("/api/v1/projects/", data={"name": "Clutch", "example": "clutch"}, headers=headers)
    assert page.request.get(f"/api/v1/projects/{example.json()['id']}/report.pdf").body().startswith(b"%PDF")
