"""Your data's refinement, cleaning and room, judged by the files that come out."""

import io
import re

import numpy as np
import soundfile
from playwright.sync_api import expect

from jdcore.demos.cocktail import RATE, load_clip
from scripts.browser import choose
from tests.browser.data_page import download, upload


def untick(page, number):
    page.locator(".st-key-ticks").get_by_text(str(number), exact=True).click()
    expect(page.get_by_text(re.compile(f"without source {number}$"))).to_be_visible()


def test_unticking_the_hum_takes_it_out_of_the_channels(visit, finish, make):
    rng = np.random.default_rng(0)
    hum = np.outer([9, 7, -8], np.sin(0.4 * np.pi * np.arange(4000)))
    clean = rng.standard_normal((3, 2)) @ rng.uniform(-1, 1, (2, 4000)) + [[100], [0], [-5]]
    page = visit("data?algorithms=CJDi&statistics=auto")
    upload(page, "hum.npy", make.npy(clean + hum))
    expect(finish(page).get_by_text("Sources found by CJDi and the refinement")).to_be_visible()
    expect(page.get_by_text("cleaned.csv")).to_have_count(0)
    untick(page, 1)
    cleaned = np.loadtxt(download(finish(page), "cleaned.csv"), delimiter=",", skiprows=1).T
    assert np.abs(cleaned - clean).max() < 0.05


def test_the_room_switch_separates_what_the_plain_method_warns_of(visit, finish):
    first, second = (load_clip(name)[: 4 * RATE] for name in ("train", "weather"))
    heard = [first + 0.8 * np.roll(second, 9), 0.8 * np.roll(first, 7) + second]
    file = io.BytesIO()
    soundfile.write(file, np.transpose(heard) / 2, RATE, format="WAV")
    page = visit("data?algorithms=CJDi&statistics=auto")
    upload(page, "room.wav", file.getvalue())
    expect(page.locator(".jd-warning")).to_contain_text(re.compile("may still be mixed.*Recorded in a room"))

    page.locator(".st-key-room").get_by_text("Recorded in a room").click()
    expect(page.get_by_text("Sources found by CJDi in a room")).to_be_visible()
    sources = soundfile.read(download(finish(page), "sources.wav"))[0].T
    assert np.abs(np.corrcoef([first, np.roll(second, 9)], sources)[:2, 2:]).max(axis=1).min() > 0.97
    untick(page, 1)
    cleaned = soundfile.read(download(finish(page), "cleaned.wav"))[0]
    assert np.corrcoef(cleaned, sources[1])[0, 1] > 0.999


def test_each_burst_is_named_and_can_be_seen_however_late(visit, finish, make):
    rng = np.random.default_rng(0)
    data = rng.standard_normal((3, 3)) @ rng.uniform(-1, 1, (3, 40_000))
    for start in (21_000, 38_000):
        data[:, start : start + 100] += 50 * rng.standard_normal((3, 100))
    page = visit("data?algorithms=CJDi&statistics=cumulants")
    upload(page, "knock.npy", make.npy(data))
    expect(page.locator(".jd-warning")).to_contain_text(re.compile(r"samples 2[01],?\d{3} to 21,?\d{3}"))
    expect(finish(page).locator(".shapelayer path")).to_have_count(2)
    choose(page.get_by_role("combobox", name="Go to a fault"), "", place=-1)
    expect(page.locator(".st-key-channels .xtick").last).to_contain_text(re.compile("^(3[89]|40)"))
    expect(finish(page).locator(".shapelayer path")).to_have_count(2)
