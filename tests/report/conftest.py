"""Headless Chromium, for the tests of pages."""

import os
import shutil

import pytest

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def do_without(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}, which is not installed")


@pytest.fixture(scope="module")
def browser():
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    path = next(filter(None, found), None) or do_without("Chromium")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        do_without("playwright")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=OFFLINE)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page. Whatever a test does there, the page must log nothing and fetch nothing."""
    page, path, logged, requested = browser.new_page(), tmp_path / "page.html", [], []
    page.on("console", lambda message: logged.append(message.text))
    page.on("pageerror", lambda error: logged.append(error))
    page.on("request", lambda request: requested.append(request.url))

    def open_page(html):
        path.write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert logged == []
    assert requested == [path.as_uri()]
