"""The worksheet page as its tests drive it."""

from playwright.sync_api import expect


class WorksheetPage:
    def __init__(self, visit, user, project, query="", phone=False):
        self.page = visit(user, f"/projects/{project.pk}/worksheet/{query}", phone)
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.wait_for_selector("#grid[data-ready]")
        self.keys = self.page.keyboard

    def cell(self, code, column):
        return self.page.locator(f'[data-code="{code}"] [data-column="{column}"]')

    def codes(self):
        return self.page.locator('[data-code] [data-column="code"]').all_inner_texts()

    def press(self, *keys):
        for key in keys:
            self.keys.press(key)

    def enter(self, code, column, text):
        self.cell(code, column).click()
        self.type(text + "\n")

    def type(self, text):
        """Playwright would put a tab into the text instead of pressing the key."""
        for place, part in enumerate(text.split("\t")):
            if place:
                self.press("Tab")
            self.keys.type(part)

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("ControlOrMeta+v")

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def expect_state(self, text="Saved"):
        expect(self.page.locator("#save-state")).to_have_text(text)

    def settle(self):
        """Waits until nothing is on its way, so that the test has the database to itself."""
        self.expect_state()
        expect(self.page.locator("#grid .stale")).to_have_count(0)
