"""The worksheet in Chromium, at 10,000 rows against 1,000. Run with `python -m benchmarks.grid`."""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.ratios import Ratio, report
from tests.chromium import LAPTOP, launch
from tests.installation import Installation
from tests.support import PASSWORD, invented_rows

SIZES = (10_000, 1_000)
# Work for the rows in sight must not grow with the worksheet; work for every row may grow in step with it.
STEADY, LINEAR = 2, 15

PRESS = "key => document.getElementById('editor').dispatchEvent(new KeyboardEvent('keydown', {key}))"
GESTURES = {
    "an arrow key": (STEADY, f"() => ({PRESS})('ArrowDown')"),
    "scrolling to other rows": (
        STEADY,
        """n => { const s = document.getElementById('scroller');
                  s.scrollTop = s.scrollHeight * (n * 0.37 % 1); s.dispatchEvent(new Event('scroll')); }""",
    ),
    "showing a typed cell": (
        LINEAR,
        f"""n => {{ const box = document.getElementById('editor');
                    box.value = 'Typed ' + n; box.dispatchEvent(new Event('input')); ({PRESS})('Enter'); }}""",
    ),
    "sorting by text": (LINEAR, "() => document.querySelector('.head [data-c=\"1\"] button').click()"),
    "a key in the search box": (
        LINEAR,
        """n => { const box = document.getElementById('search');
                  box.value = 'cause ' + n; box.dispatchEvent(new Event('input')); }""",
    ),
}
# Script and layout, from the event until the browser could paint.
TIMED = """async () => {
  const times = [];
  for (let n = 1; n <= 21; n += 1) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    (GESTURE)(n);
    document.body.offsetHeight;
    times.push(performance.now() - start);
  }
  return times;
}"""


def settled(page: Page) -> None:
    page.locator("#save-state", has_text="Saving").wait_for(state="hidden")
    page.locator("#grid .stale").first.wait_for(state="detached")


def measure(page: Page, project: int, rows: int) -> dict[str, float]:
    """Milliseconds by title."""
    start = time.perf_counter()
    page.goto(f"/projects/{project}/worksheet/")
    page.wait_for_selector("#grid[data-ready]")
    times = {"opening the page": (time.perf_counter() - start) * 1000}

    page.locator('[data-r="0"] [data-column="effect"]').click()
    page.evaluate("text => navigator.clipboard.writeText(text)", "Effect\tCause\t7\n" * rows)
    start = time.perf_counter()
    page.keyboard.press("ControlOrMeta+v")
    page.locator("#save-state", has_text="Saved").wait_for()
    settled(page)
    times["pasting three columns over every row, until saved"] = (time.perf_counter() - start) * 1000

    for title, (_, gesture) in GESTURES.items():
        times[title] = statistics.median(page.evaluate(TIMED.replace("GESTURE", gesture)))
        settled(page)
    return times


def invented_project(client: Any, rows: int) -> int:
    project = client.post("projects/", json={"name": "Invented"}).json()["id"]
    cells = [
        {f"ratings.{key}": value for key, value in row.pop("ratings").items()} | row for row in invented_rows(rows)
    ]
    client.post(f"projects/{project}/worksheet/edits/", json={"new_rows": cells}).raise_for_status()
    return project


def ratios(installation: Installation) -> Iterator[Ratio]:
    client = installation.add_user("owner")
    set_password = f"user = User.objects.get(); user.set_password({PASSWORD!r}); user.save()"
    installation.run("shell", "-c", set_password)
    installation.serve()
    with sync_playwright() as playwright:
        permissions = ["clipboard-read", "clipboard-write"]
        page = launch(playwright).new_page(base_url=installation.url, permissions=permissions, **LAPTOP)
        page.set_default_timeout(180_000)
        page.goto("/sign-in/")
        page.fill("[name=username]", "owner")
        page.fill("[name=password]", PASSWORD)
        page.click("main button")
        large, small = (measure(page, invented_project(client, rows), rows) for rows in SIZES)
    for title in large:
        yield Ratio(title, large[title], small[title], at_most=GESTURES.get(title, (LINEAR,))[0], unit="ms")


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, Installation(folder) as installation:
        return report("The grid: 10,000 rows against 1,000", ratios(installation))


if __name__ == "__main__":
    sys.exit(main())
