"""Takes the manual's pictures from a real server: `python -m tests.browser.screenshots`. The panel is invented."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.chromium import LAPTOP, launch
from tests.installation import Installation, wait_for
from tests.support import PASSWORD

IMAGES = Path(__file__).parents[2] / "docs/images"
COLUMNS = ("item", "name", "effect", "cause", "prevention", "detection_controls")
HOSE = [
    "Crimping|Fitting pulls off|Loss of braking on one circuit|Worn crimp die|Die changed monthly|Pull test",
    "Crimping|Slow leak at the crimp|Pedal goes soft over weeks|Hose not pushed home|Depth stop|Leak test",
    "Cutting|Debris left in the bore|Valve sticks|Blunt blade|Blade changed weekly|Air blow-through",
    "Marking|Batch code unreadable|A recall cannot be traced|Clogged nozzle|Purge at start|Camera reads each code",
]
OPINIONS = {
    "design": ([(10, 3, 4), (8, 4, 3), (6, 4, 6), (4, 5, 2)], "The pull test has caught every worn die so far."),
    "process": ([(10, 3, 5), (8, 4, 3), (6, 5, 6), (4, 4, 2)], ""),
    "service": ([(10, 3, 8), (8, 5, 4), (6, 4, 7), (4, 5, 3)], "Only five parts a shift are pulled."),
}


def post(client, path, body):
    reply = client.post(path, json=body)
    reply.raise_for_status()
    return reply.json()["id"]


def fill(installation):
    """Returns each picture's address."""
    owner = installation.add_user("engineer")
    set_password = f"from experts.models import User; u = User.objects.get(); u.set_password({PASSWORD!r}); u.save()"
    installation.run("shell", "-c", set_password)
    installation.serve()
    example = f"projects/{post(owner, 'projects/', {'name': 'Blood transfusion', 'example': 'blood-transfusion'})}/"
    run = post(owner, f"{example}runs/", {"method": "prism", "simulation": {"draws": 20_000, "seed": 1}})
    wait_for(lambda: owner.get(f"runs/{run}/").json()["status"] == "done", "the simulation")

    hose = f"projects/{post(owner, 'projects/', {'name': 'Brake hose (invented)'})}/"
    rows = [post(owner, f"{hose}failure-modes/", dict(zip(COLUMNS, row.split("|"), strict=True))) for row in HOSE]
    closed = f"rounds/{post(owner, f'{hose}rounds/', {})}/"
    for name, (ratings, reason) in OPINIONS.items():
        expert = installation.add_user(name)
        post(owner, f"{hose}members/", {"username": name, "role": "expert"})
        cells = [
            {"failure_mode": row, "factor": key, "value": value, "reason": reason * (row == rows[0] and key == "D")}
            for row, values in zip(rows, ratings, strict=True)
            for key, value in zip("SOD", values, strict=True)
        ]
        expert.put(f"{closed}ratings/", json=cells).raise_for_status()
    post(owner, f"{closed}close/", None)
    post(owner, f"{hose}experts/", {"username": "engineer"})
    rating = f"rounds/{post(owner, f'{hose}rounds/', {'shows_previous': True})}/"
    owner.put(f"{rating}ratings/", json=cells[:2]).raise_for_status()
    return {
        "dashboard": example,
        "worksheet": f"{example}worksheet/",
        "risk-map": f"{example}risk-map/",
        "simulation": f"simulations/{run}/",
        "rating": f"{rating}rate/",
        "meeting": f"{closed}meeting/",
    }


def main():
    with tempfile.TemporaryDirectory() as folder, Installation(folder) as installation, sync_playwright() as playwright:
        pictures = fill(installation)
        page = launch(playwright).new_page(base_url=installation.url, **LAPTOP)
        page.goto("/")
        page.get_by_label("Username").fill("engineer")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        for name, path in pictures.items():
            page.goto(f"/{path}", wait_until="networkidle")
            page.locator("[data-chart]:not([data-drawn])").first.wait_for(state="detached")
            page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
