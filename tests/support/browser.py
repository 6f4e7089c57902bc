import re
import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support.servers import installed

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]

_PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""

# The timer runs after the page's own, which starts the write. A read then queues behind that write.
_UNTIL_SAVED = """async () => {
  const { painted } = await import("./static/dom.js");
  const { earlierDrafts } = await import("./static/storage.js");
  await painted();
  await earlierDrafts();
}"""


@contextmanager
def chromium(*flags):
    """Launch Chromium. Its headless shell is preferred, which builds no browser window and so costs half as much."""
    program = shutil.which("chromium-headless-shell") or installed("chromium", "chromium-headless-shell")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=[*OFFLINE, "--disable-gpu", *flags])
        yield browser
        browser.close()


class Workbench:
    """The page's usual steps."""

    def __init__(self, page):
        self.page, self.loads = page, page.locator("#board .load")

    def upload(self, content, name="line.csv"):
        buffer = content.encode() if isinstance(content, str) else content
        self.page.locator("#file").set_input_files({"name": name, "mimeType": "text/plain", "buffer": buffer})
        expect(self.page.locator("#line-name")).to_have_value(re.compile(name.partition(".")[0]))
        expect(self.page.locator("#line-facts")).not_to_have_text("Reading…")

    def reload(self):
        """Reload the page a moment after the last change, as a person would."""
        self.page.evaluate(_UNTIL_SAVED)
        self.page.reload()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def show(self, view):
        self.page.get_by_role("tab", name=view).click()

    def task(self, name):
        return self.page.locator(f"#board [data-task='{name}']")

    def type(self, label, text):
        self.page.get_by_label(label).fill(text)
        self.page.keyboard.press("Enter")

    def paste(self, label, text):
        self.page.get_by_label(label).evaluate(_PASTE, text)

    def solve(self, goal=None, verdict="Proved best", **fields):
        if goal:
            self.page.get_by_label(goal).check()
        for name, value in fields.items():
            self.page.locator(f"#goal [name={name}]").fill(str(value))
        self.press("Balance the line")
        expect(self.page.locator("#verdict")).to_have_text(verdict)
