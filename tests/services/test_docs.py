"""Runs the commands that the README and the manual show, page by page, against a real server."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.installation import Installation
from tests.support import BLOOD_TRANSFUSION, missing

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# This suite is itself `make test`, and test_compose.py stands in for Docker.
NOT_RUN = re.compile(r"^make |^docker |USER:PASSWORD", re.MULTILINE)
# Inside a pipe or `$(…)`, a refusal would otherwise go unnoticed.
STRICT = """set -euo pipefail; shopt -s inherit_errexit 2>/dev/null || true
curl() { command curl --fail --noproxy "*" "$@"; }
"""


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [block for block in found if not NOT_RUN.search(block)]


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    """The files, the token and the project 1 that the manual takes for granted."""
    if not (shutil.which("bash") and shutil.which("curl")):
        missing("bash with curl", "Install them (Debian: apt-get install curl).")
    with Installation(tmp_path_factory.mktemp("docs")) as installation:
        client = installation.add_user("reader")
        installation.serve()
        client.post("projects/", json={"name": "First", "example": "blood-transfusion"}).raise_for_status()
        shutil.copytree(ROOT / "methods/examples", installation.folder / "methods/examples")
        workbook = openpyxl.Workbook()
        workbook.active.title = "DFMEA"
        workbook.active.append(["ID", "Item", "Failure mode", "Effect", "S", "O", "D"])
        for code, name, *ratings in BLOOD_TRANSFUSION:
            workbook.active.append([code, "Ward", name, "Harm", *ratings])
        for name in ("worksheet.xlsx", "pump.xlsx"):
            workbook.save(installation.folder / name)
        installation.env |= {"TOKEN": client.token, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        yield installation


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "(?:sh|python)")], ids=lambda page: page.name)
def test_the_commands_on_a_page_work(reader, page):
    shell = "\n".join([STRICT, *blocks(page, "sh")]).replace("http://127.0.0.1:8000", reader.url)
    output = ""
    for command in (["bash", "-c", shell], *([sys.executable, "-c", block] for block in blocks(page, "python"))):
        done = subprocess.run(command, env=reader.env, cwd=reader.folder, capture_output=True, text=True)
        assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"
        output += done.stdout
    assert output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_a_heading(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
