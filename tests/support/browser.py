from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.servers import installed

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@contextmanager
def chromium(*flags):
    program = installed("chromium", "chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=[*OFFLINE, "--disable-gpu", *flags])
        yield browser
        browser.close()
