import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_manual_lists_exactly_the_settings_that_are_read():
    read = re.findall(r'env\.\w+\("(\w+)"', (ROOT / "fmea_project/settings.py").read_text(encoding="utf-8"))
    listed = re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/deployment.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert set(read) == set(listed)
