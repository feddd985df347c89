"""Fixtures that open the real dashboard in Chromium. No test here ever skips.

Loading Streamlit's and Plotly's scripts into a new tab costs more than most tests. So tabs are used again, and
servers follow one another on one port, where the scripts that a tab has compiled still apply.
"""

from contextlib import ExitStack
from urllib.parse import urlparse

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scripts.browser import PATIENCE_MS, PROJECTOR, chromium, server, settle, wait_until

# Spinners and fades would be drawn sixty times a second, with no graphics card. Expanders slide open by
# script, which can move a button away between a click's press and its release. A tooltip that opens under the resting
# mouse would block the next click, where a hand would move off and so close it.
STILL = """const still = new CSSStyleSheet();
still.replaceSync("*, ::before, ::after { animation-duration: 0s !important; transition-duration: 0s !important }");
still.insertRule('[role="tooltip"] { pointer-events: none }');
document.adoptedStyleSheets = [still];
const animate = Element.prototype.animate;
Element.prototype.animate = function (keyframes) { return animate.call(this, keyframes, 0); };"""
expect.set_options(timeout=PATIENCE_MS)


class Site(ExitStack):
    """One server at a time."""

    url = ""
    pid = 0
    is_usual = False

    def restart(self, *command_and_folder, **environment):
        self.close()
        self.is_usual = False
        port = urlparse(self.url).port or 0
        self.url, self.pid = self.enter_context(server(*command_and_folder, port=port, **environment))
        self.is_usual = not (command_and_folder or environment)
        return self.url

    def usual(self):
        return self.url if self.is_usual else self.restart()


@pytest.fixture(scope="session")
def browser():
    # A test's page is gone before optimizing its scripts has paid off.
    with chromium("--js-flags=--max-opt=1") as started:
        yield started


@pytest.fixture(scope="session")
def site():
    with Site() as one:
        yield one


@pytest.fixture
def fresh_url(site):
    """A server on which nothing has been opened yet."""
    return site.restart()


@pytest.fixture(scope="session")
def spare_tabs():
    return []


@pytest.fixture
def visit(browser, site, spare_tabs):
    """visit("paper?view=Claims", url=fresh_url, size=PROJECTOR, theme="light") is a new visitor's settled page.

    The test fails if a page shows an exception, throws in JavaScript or sends a request off the machine.
    """
    pages = []
    faults = []

    def on_request(request):
        if urlparse(request.url).hostname not in ("127.0.0.1", None):
            faults.append(f"request to {request.url}")

    def on_error(error):
        faults.append(str(error))

    def open_page(path="", url=None, size=PROJECTOR, theme="light"):
        if not spare_tabs:
            spare_tabs.append(browser.new_page())
            spare_tabs[0].add_init_script(STILL)
        page = spare_tabs.pop()
        width, height = size
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=theme, reduced_motion="no-preference")
        page.set_default_timeout(PATIENCE_MS)
        page.on("request", on_request)
        page.on("pageerror", on_error)
        pages.append(page)
        page.goto((url or site.usual()) + path)
        settle(page)
        return page

    yield open_page
    for page in reversed(pages):
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.evaluate("location.origin !== 'null' && (localStorage.clear(), sessionStorage.clear())")
        page.goto("about:blank")
        page.context.clear_cookies()
        page.remove_listener("request", on_request)
        page.remove_listener("pageerror", on_error)
        spare_tabs.append(page)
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
        element = target.element_handle()
        for _ in range(120):
            target.page.keyboard.press("Tab")
            if element.evaluate("element => element.contains(document.activeElement)"):
                return
        pytest.fail("the keyboard never reached the control")

    return reach


@pytest.fixture
def finish():
    """finish(page) waits for the pooled work too, and returns the page."""

    def wait(page):
        wait_until(
            page,
            """() => document.querySelector('[data-test-script-state="notRunning"]')
                && !document.querySelector('[data-testid="stProgress"]')""",
        )
        settle(page)
        return page

    return wait
