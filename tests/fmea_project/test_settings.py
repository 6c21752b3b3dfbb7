import re
from pathlib import Path

from tests.installation import Installation

ROOT = Path(__file__).parents[2]


def test_the_manual_lists_exactly_the_settings_that_are_read():
    read = re.findall(r'env\.\w+\("(\w+)"', (ROOT / "fmea_project/settings.py").read_text(encoding="utf-8"))
    listed = re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/deployment.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert set(read) == set(listed)


def test_the_deployment_check_is_clean_behind_https(tmp_path):
    installation = Installation(tmp_path, FMEA_URL="https://fmea.example.com")
    assert "no issues (0 silenced)" in installation.run("check", "--deploy", "--fail-level", "WARNING").stdout
