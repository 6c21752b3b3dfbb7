import os

import pytest
from django.conf import settings
from playwright.sync_api import expect, sync_playwright

from tests.chromium import LAPTOP, PHONE, find_chromium, launch
from tests.support import missing

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        missing("Chromium", "Install it or Chrome (Debian: apt-get install chromium), or set FMEA_TEST_CHROMIUM.")
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def open_page(browser):
    """`open_page(base_url)` is a fresh browser. The test fails if a script throws or the console shows an error."""
    contexts, faults = [], []

    def note(message):
        # Refusals and dropped connections are logged too, and tests provoke those on purpose.
        refused = message.text.startswith("Failed to load resource") and "/static/" not in message.location["url"]
        if message.type == "error" and (not refused or "status of 500" in message.text):
            faults.append(f"{message.text} at {message.location['url']}")

    def opened(base_url, phone=False):
        contexts.append(browser.new_context(base_url=base_url, **(PHONE if phone else LAPTOP)))
        page = contexts[-1].new_page()
        page.on("console", note)
        page.on("pageerror", lambda error: faults.append(str(error)))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def visit(live_server, transactional_db, open_page, web):
    """`visit(user, path)` is a page signed in as that user, loaded from a live server."""

    def visited(user, path, phone=False):
        page = open_page(live_server.url, phone)
        if user is not None:
            session = web(user).cookies[settings.SESSION_COOKIE_NAME]
            page.context.add_cookies([{"name": session.key, "value": session.value, "url": live_server.url}])
        page.goto(path)
        return page

    return visited
