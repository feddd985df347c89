"""Exported files where students meet them: on a course site, in a sandboxed frame, and in a phone's preview."""

from contextlib import contextmanager
from functools import cache

import pytest
from playwright.sync_api import expect

from pages.export import show
from pages.export.lesson_file import lesson_file
from pages.export.tour import tour_file
from pages.lessons.file_format import read_lesson
from pages.tour.story import STOPS
from scripts.browser import PATIENCE_MS
from tests.browser.lesson_page import ODD, press, ready

SITE = "http://127.0.0.1/course/"
CANVAS = {"Content-Security-Policy": "script-src 'self' 'unsafe-eval' 'unsafe-inline'"}
LESSON = f"""format: 1
title: {ODD}
settings: n=2 algorithms=cjdi
== Starting well
text: There are {{sweeps cjdi}} sweeps. {ODD}
question: Does the start matter? {ODD}
right: Hardly
wrong: {ODD}
move: start=direct
reason: The answer is the same. {ODD}
"""


@cache
def content(name):
    if name == "lesson.html":
        return lesson_file(read_lesson(LESSON.encode(), "lesson.txt"))
    if name == "tour.html":
        return tour_file([("A lesson", "lesson.html", "One card.")])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(show, "_MIXINGS", 2)
        return show.show_file([("Take the tour", "tour.html")])


@contextmanager
def course_site(browser, **options):
    """A tab whose requests are answered as Canvas would. It fails on any error, and on whatever a policy refuses."""
    faults = []
    with browser.new_page(reduced_motion="reduce", **options) as page:
        page.set_default_timeout(PATIENCE_MS)
        page.route(
            f"{SITE}*.html",
            lambda route: route.fulfill(
                body=content(route.request.url.removeprefix(SITE)), content_type="text/html", headers=CANVAS
            ),
        )
        page.on("pageerror", faults.append)
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        yield page
    assert faults == []


def test_the_exhibit_leads_to_the_tour_and_that_to_a_lesson_under_the_policy_of_canvas(browser):
    with course_site(browser) as page:
        page.goto(f"{SITE}show.html")
        page.get_by_role("slider").fill("-2")
        page.evaluate("const now = performance.now.bind(performance); performance.now = () => 30 * now(); null")
        expect(page.get_by_role("button", name="Use my photos")).to_have_count(0)
        for button in ["Next", *["Let the computer try", "Mix again"] * 2, "Let the computer try"]:
            if button == "Mix again":
                expect(page.get_by_role("heading")).to_contain_text("All four!")
            page.get_by_role("button", name=button).click()
        page.get_by_role("button", name="Next").click()
        page.get_by_role("button", name="Find the baby").click()
        page.get_by_role("link", name="Take the tour").click()
        page.get_by_role("button", name=f"Stop {len(STOPS)}").click()
        page.get_by_role("link", name="A lesson").click()
        expect(ready(page).locator(".jd-chart[data-drawn]").first).to_be_visible()


def test_clear_works_in_a_sandboxed_frame_and_print_says_what_to_do(browser):
    with course_site(browser) as page:
        page.set_content(f'<iframe sandbox="allow-scripts" src="{SITE}lesson.html" width="1200" height="700">')
        frame = ready(page.frame_locator("iframe"))
        frame.get_by_role("radio", name="Hardly").check()
        press(frame, "next")
        frame.get_by_role("button", name="Print worksheet").click()
        expect(frame.locator('[data-slot="status"]')).to_contain_text("print")
        frame.get_by_role("button", name="Clear").click()
        frame.get_by_role("button", name="Yes, clear").click()
        expect(frame.get_by_role("radio")).to_have_count(2)
        expect(frame.get_by_role("radio", checked=True)).to_have_count(0)


def test_without_scripts_a_file_shows_its_words_and_how_to_open_it(browser):
    with course_site(browser, java_script_enabled=False) as page:
        for name, words in {"show": "four blends", "tour": STOPS[0].title, "lesson": "Does the start matter?"}.items():
            page.goto(f"{SITE}{name}.html")
            seen = page.locator("main").inner_text()
            assert words in seen and "open it in a browser" in seen
        assert seen.count(ODD) == 4 and "{" not in seen and "The answer is the same." not in seen
        page.get_by_text("What happens").click()
        assert f"The answer is the same. {ODD}" in page.locator("main").inner_text()
