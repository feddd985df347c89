"""From signals to matrices, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from jdcore.demos.two_sources import lagged, record
from scripts.browser import PHONE, settle
from scripts.hand import grab


def open_signals(visit, query="", **options):
    page = visit(f"signals?{query}", **options)
    expect(page.locator(".jd-whitening").last).to_be_attached()
    return page


def on_strip(page, share):
    plot = page.locator(".jd-strip-plot").bounding_box()
    return plot["x"] + share * plot["width"], plot["y"] + plot["height"] / 2


def test_a_dragged_lag_takes_its_table_its_curve_and_the_answers_along(visit, serious_violations):
    page = open_signals(visit, "lags=6")
    for part in (".jd-clouds", ".jd-map", ".jd-map-words", ".jd-signal-grid", ".st-key-dock"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    settle(page)
    page.get_by_text("Save", exact=True).click()
    with page.expect_download() as saving:
        page.get_by_role("button", name="Map as SVG").click()
    assert "lags = 6 · SNR = none · samples = 10000" in saving.value.path().read_text(encoding="utf-8")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Map as SVG")).to_be_hidden()

    page.mouse.move(*on_strip(page, 6 / 30))
    page.mouse.down()
    page.mouse.move(*on_strip(page, 18 / 30))
    expect(page.locator(".jd-remark")).to_contain_text("At lag 18 the sources are alike")
    expect(page.locator(".jd-number")).to_have_text("18")
    cells = page.locator(".jd-signal-tables figure", has_text="lag 18").locator("span").all_inner_texts()
    truth = lagged(record("hums", 10_000, 4, None, 0).heard, [18]).ravel()
    assert [float(cell.replace("−", "-")) for cell in cells] == pytest.approx(truth, abs=0.006)
    expect(page.locator(".jd-map-words")).to_contain_text("Where the autocorrelations meet")
    assert "lags=6" in page.url
    page.mouse.up()
    expect(page).to_have_url(re.compile("lags=18"))
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("lags=17"))
    assert serious_violations(page) == []


def test_a_held_slider_and_a_cell_of_the_grid_change_the_picture_and_the_address(visit):
    page = open_signals(visit)
    words = page.locator(".jd-map-words")
    page.mouse.move(*on_strip(page, 6 / 30))
    page.mouse.down()
    page.mouse.move(*on_strip(page, 8 / 30), steps=2)
    page.mouse.up()
    expect(page).to_have_url(re.compile("lags=3(,|%2C)8(,|%2C)12"))
    grab(page, "snr_db")(5 / 7)
    expect(words).to_contain_text("SOBI cannot leave it")
    page.mouse.up()
    expect(page).to_have_url(re.compile("snr_db=10"))
    expect(page.get_by_role("link", name="Two hisses by blocks")).to_have_attribute("href", re.compile("snr_db=10"))
    page.get_by_role("link", name="Two hisses by blocks").click()
    expect(words).to_contain_text("defeat every statistic")
    expect(page).to_have_url(re.compile("(?=.*sources=hisses)(?=.*statistics=blocks)(?=.*snr_db=10)"))
    page.go_back()
    expect(words).to_contain_text("SOBI cannot leave it")
    page.get_by_role("button", name="New samples").first.click()
    expect(page).to_have_url(re.compile("seed=1"))
    expect(page.get_by_role("link", name="Two hums by lags")).to_have_attribute("href", re.compile("seed=1"))
    page.get_by_role("button", name="Reset").first.click()
    expect(page).to_have_url(re.compile(r"signals\??$"))


def test_a_direction_on_a_dark_phone(visit, serious_violations):
    page = open_signals(visit, "sources=rattles&statistics=cumulants&direction=25", size=PHONE, theme="dark")
    expect(page.locator(".jd-remark")).to_contain_text("flatter than a Gaussian (kurtosis −1.2)")  # a uniform source's
    page.mouse.click(*on_strip(page, 70 / 180))
    expect(page.locator(".jd-remark")).to_contain_text("(kurtosis −0.6)")  # an equal blend of two
    expect(page).to_have_url(re.compile("direction=70"))
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert serious_violations(page) == []
