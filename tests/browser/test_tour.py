"""The tour in Chromium, on the dashboard and as a file."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from pages.export.tour import tour_file
from pages.tour.story import STOPS
from scripts.browser import PHONE, PROJECTOR, wait_until

FITS = """() => [...document.querySelectorAll(".jd-tour-picture :is(p, li, .jd-track, .jd-cells, .jd-map)")]
    .every((part) => part.getBoundingClientRect().bottom <= innerHeight)"""
# The volumes that the page last gave to the two voices.
HEAR = """const set = AudioParam.prototype.setTargetAtTime;
window.volumes = new Map();
AudioParam.prototype.setTargetAtTime = function (value, ...more) {
    volumes.set(this, value);
    return set.call(this, value, ...more);
}; null"""
HEARD_SHARE = "[...volumes.values()].map((volume) => volume ** 2).reduce((first, second) => first / (first + second))"


def at_stop(page, number):
    expect(page.get_by_role("heading", level=1)).to_have_text(STOPS[number - 1].title)


@pytest.mark.parametrize("size", [PROJECTOR, (1920, 1080)])
def test_a_clicker_walks_every_stop_and_each_fills_one_screen(visit, size):
    page = visit("tour?presenter=true", size=size)
    for number in range(1, len(STOPS) + 1):
        at_stop(page, number)
        wait_until(page, FITS)
        box = page.locator(".jd-tour").bounding_box()
        assert np.divide([box["width"], box["height"]], size).min() > 0.8
        assert not re.search(r"\b(PI|SIR|SNR|dB|cond|MOU)\b|\de-\d", page.locator(".jd-tour").inner_text())
        page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("stop=8"))
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("stop=7"))


def test_the_story_is_seen_and_heard_from_a_file_on_a_phone(browser, tmp_path):
    path = tmp_path / "tour.html"
    path.write_text(tour_file(), encoding="utf-8")
    with browser.new_context(viewport={"width": PHONE[0], "height": PHONE[1]}, reduced_motion="reduce") as context:
        page = context.new_page()
        faults = []
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(f"{path.as_uri()}#stop=4")
        at_stop(page, 4)
        page.evaluate(HEAR)
        status = page.get_by_role("status")
        show_me = page.get_by_role("button", name="Show me")
        next_stop = page.get_by_role("button", name="Next")

        show_me.click()
        expect(status).to_contain_text("The table is diagonal, but the voices are still mixed")
        next_stop.click()
        expect(status).to_contain_text("Table 1 is diagonal, but table 2")
        page.get_by_role("button", name="Play Output 1").click()
        wait_until(page, "document.querySelector('audio').currentTime > 0")
        assert 0.3 < page.evaluate(HEARD_SHARE) < 0.7
        show_me.click()
        expect(status).to_contain_text("the voices are apart")
        wait_until(page, f"{HEARD_SHARE} < 0.001")

        next_stop.click()
        expect(status).to_contain_text("All three start at the ring")
        page.get_by_role("button", name="Play", exact=True).click()
        expect(status).to_contain_text("CJDi is there after 1 sweep")

        next_stop.click()
        expect(status).to_contain_text("the voices come apart")
        page.get_by_label("How alike they are").press("End")
        expect(status).to_contain_text("the voices stay mixed")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert faults == []


def test_on_a_small_phone_the_point_of_each_map_is_on_screen(visit):
    page = visit("tour?stop=4", size=(360, 640))
    for number in range(4, 8):
        at_stop(page, number)
        for part in (".jd-tour-head", ".jd-bench-controls"):
            page.locator(part).scroll_into_view_if_needed()
            expect(page.locator(".jd-status")).to_be_in_viewport(ratio=0.99)
        page.keyboard.press("PageDown")


def test_the_window_and_the_ring_are_moved_by_keys_in_the_dark(visit, serious_violations):
    page = visit("tour?stop=3", theme="dark")
    corner = page.locator(".jd-large-table .jd-off").first
    before = corner.inner_text()
    page.get_by_label("Where the window is").press("ArrowRight")
    expect(corner).not_to_have_text(before)
    assert serious_violations(page) == []
    page.keyboard.press("PageDown")
    at_stop(page, 4)
    ring = page.get_by_role("application")
    for _ in range(60):  # it clings to the line on its way down
        ring.press("ArrowDown")
        if page.locator(".jd-cells[data-diagonal]").count():
            break
    expect(page.locator(".jd-status")).to_contain_text("still mixed")
    assert serious_violations(page) == []
