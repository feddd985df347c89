"""The tour in Chromium."""

import re

from pages.tour.stops import STOPS
from playwright.sync_api import expect

from scripts.browser import PHONE, wait_until

FITS = """() => {
    const stop = document.querySelector('[class*="st-key-tour_stop"]');
    return stop.getBoundingClientRect().bottom <= innerHeight;
}"""


def at_stop(page, number, finish):
    expect(page.get_by_role("heading", level=1)).to_have_text(STOPS[number - 1].title)
    finish(page)
    expect(page.locator("body")).to_have_attribute("data-tour-keys", "")


def test_a_clicker_walks_every_stop_on_one_screen_each(visit, finish):
    page = visit("tour?presenter=true")
    for number in range(1, len(STOPS) + 1):
        at_stop(page, number, finish)
        wait_until(page, FITS)
        assert not re.search(r"\b(PI|SIR|SNR|dB|cond)\b", page.get_by_test_id("stMain").inner_text())
        page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("stop=8"))
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("stop=7"))


def test_the_puzzle_is_solved_by_a_turn_and_a_shear_on_a_phone(visit, finish, serious_violations):
    page = visit("tour?stop=4", size=PHONE, theme="dark")
    at_stop(page, 4, finish)
    status = page.locator('.jd-puzzle p[role="status"]')
    expect(status).to_contain_text("100 %")
    page.get_by_label("Turn").press("ArrowLeft")
    expect(status).not_to_contain_text("100 %")
    page.emulate_media(reduced_motion="reduce")
    page.get_by_role("button", name="Show me").click()
    expect(status).to_contain_text("the two voices are apart")
    expect(page).to_have_url(re.compile("stop=4"))
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert serious_violations(page) == []
