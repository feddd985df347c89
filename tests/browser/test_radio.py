"""The radio page, judged by the dots that it draws."""

import re

import numpy as np
from playwright.sync_api import expect

from scripts.browser import PHONE, PROJECTOR


def qpsk_smear(page):
    """The mean distance of the first output's dots from the nearest of QPSK's four points."""
    x, y = page.locator('.st-key-constellations [data-part="plot"]').evaluate("p => [p.data[0].x, p.data[0].y]")
    assert len(x) > 300
    return np.hypot(np.abs(x) - 0.5**0.5, np.abs(y) - 0.5**0.5).mean()


def own_shares(page):
    """In the table: each output's share of its own transmitter."""
    rows = page.locator('.st-key-shares [data-part="plot"]').evaluate("plot => plot.data[0].z")
    return np.array(rows[-3:], dtype=float).diagonal()


def test_constellations_snap_into_points(visit, fresh_url, finish, tab_to, serious_violations):
    page = finish(visit("radio", url=fresh_url))
    verdict = page.get_by_text(re.compile(r"After \d+ sweeps of CJDi and the refinement, none are"))
    assert verdict.bounding_box()["y"] < PROJECTOR[1] - 30
    expect(page).to_have_url(re.compile("statistics=auto"))
    expect(page.locator('.st-key-constellations [data-part="label"]')).to_contain_text("refinement")
    assert own_shares(page).min() > 0.99
    assert qpsk_smear(page) < 0.1
    assert serious_violations(page) == []

    tab_to(page.locator('.st-key-constellations [data-part="scrubber"]'))
    page.keyboard.press("Home")
    expect(page).to_have_url(re.compile("frame=0"))
    assert qpsk_smear(page) > 0.3
    assert own_shares(page).min() < 0.9
    expect(page.get_by_text("At CJDi's starting point")).to_be_visible()

    tab_to(page.locator(".st-key-algorithm").get_by_role("combobox"))
    page.keyboard.type("JDi (variant)")
    page.get_by_role("option", name="JDi (variant)", exact=True).click()
    expect(page.locator(".jd-warning")).to_contain_text("JDi works on real numbers only")
    expect(page.locator(".st-key-constellations")).to_contain_text("antenna 1")


def test_a_phone_shows_no_blank_band(visit, finish):
    page = finish(visit("radio?seed=0", size=PHONE))
    expect(
        page.get_by_text(re.compile(r"After \d+ sweeps of CJDi, none are"))
    ).to_be_visible()  # a link means cumulants
    plot = page.locator('.st-key-constellations [data-part="plot"]').bounding_box()
    assert plot["height"] < plot["width"]
    assert page.get_by_text("Where the power comes from").bounding_box()["y"] < plot["y"] + plot["height"] + 200
