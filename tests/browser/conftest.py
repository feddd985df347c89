"""Fixtures that open the real dashboard in Chromium. No test here ever skips."""

from urllib.parse import urlparse

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scripts.browser import PROJECTOR, chromium, server, settle

expect.set_options(timeout=120_000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def shared_url():
    with server() as running:
        yield running.url


@pytest.fixture
def fresh_url():
    """A server on which nothing has been opened yet."""
    with server() as running:
        yield running.url


@pytest.fixture
def visit(browser, request):
    """visit("paper?view=Claims", url=shared_url, size=PROJECTOR, theme="light") is a new visitor's settled page.

    The test fails if a page shows an exception, throws in JavaScript or sends a request off the machine.
    """
    pages, faults = [], []

    def keep_local(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def open_page(path="", url=None, size=PROJECTOR, theme="light"):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, color_scheme=theme)
        page.set_default_timeout(120_000)
        page.route(lambda target: urlparse(target).hostname not in ("127.0.0.1", None), keep_local)
        page.on("pageerror", lambda error: faults.append(str(error)))
        pages.append(page)
        page.goto((url or request.getfixturevalue("shared_url")) + path)
        settle(page)
        return page

    yield open_page
    for page in pages:
        if not page.is_closed():
            faults += page.get_by_test_id("stException").all_inner_texts()
            page.close()
    assert faults == []


@pytest.fixture
def serious_violations():
    """What axe-core finds serious or critical in the page's main part and controls."""

    def check(page):
        found = Axe().run(page, context='[data-testid="stMain"], [data-testid="stSidebarUserContent"]')
        return [
            f"{violation['id']}: {node['html'][:150]}"
            for violation in found.response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]

    return check


@pytest.fixture
def tab_to():
    """tab_to(locator) presses Tab until the element, or something inside it, has the focus."""

    def reach(target):
        for _ in range(120):
            target.page.keyboard.press("Tab")
            if target.evaluate("element => element.contains(document.activeElement)"):
                return
        pytest.fail("the keyboard never reached the control")

    return reach


@pytest.fixture
def finish():
    """finish(page) waits for the pooled work too, and returns the page."""

    def wait(page):
        page.wait_for_function(
            """() => document.querySelector('[data-test-script-state="notRunning"]')
                && !document.querySelector('[data-testid="stProgress"]')"""
        )
        settle(page)
        return page

    return wait
