"""The cocktail party, heard as a visitor hears it."""

import io
import re
from pathlib import Path

import numpy as np
import soundfile
from playwright.sync_api import expect

from scripts.browser import PROJECTOR

CLIPS = Path(__file__).parents[2] / "jdcore" / "demos" / "clips"


def clips(*names):
    return [soundfile.read(CLIPS / f"{name}.flac")[0] for name in names]


def checked_sirs(page, side, sources):
    """The SIRs of the audio that the players fetch, once each is seen to be the one stated beside it."""
    sources = np.array(sources) - np.mean(sources, axis=1, keepdims=True)
    measured = []
    for row, source in enumerate(sources):
        track = page.locator(f".st-key-track_{side}_{row + 1}")
        served = page.request.get(track.locator("audio").evaluate("player => player.src")).body()
        gains = np.linalg.solve(sources @ sources.T, sources @ soundfile.read(io.BytesIO(served))[0])
        wanted = gains[row] * source
        measured.append(10 * np.log10(np.sum(wanted**2) / np.sum((gains @ sources - wanted) ** 2)))
        stated = re.search(r"SIR (\S+) dB", track.inner_text())[1].replace("−", "-")
        assert abs(measured[-1] - int(stated)) < 0.6
    return np.array(measured)


def test_the_served_audio_has_the_stated_sir(visit, fresh_url, finish, tab_to, serious_violations):
    page = finish(visit("cocktail", url=fresh_url))
    sources = clips("recipe", "train", "tune")
    assert checked_sirs(page, "mixed", sources).max() < 3
    assert checked_sirs(page, "apart", sources).min() > 30
    for shown in (page.locator(".st-key-apart"), page.get_by_text("This mixing has no echoes")):
        box = shown.bounding_box()
        assert box["y"] + box["height"] < PROJECTOR[1]
    expect(page.get_by_text(re.compile(r"MOU is 0\.\d"))).to_be_visible()
    expect(page.get_by_role("link", name="in the playground")).to_have_attribute("href", re.compile("mou=0"))
    assert serious_violations(page) == []

    player = page.locator(".st-key-track_mixed_1 audio")
    noiseless = player.get_attribute("src")
    tab_to(page.locator(".st-key-snr_db").get_by_role("slider"))
    page.keyboard.press("ArrowRight")
    expect(page.locator(".st-key-track_apart_1")).to_contain_text("SNR")
    expect(player).not_to_have_attribute("src", noiseless)  # the new sound's arrival would stop the old one
    tab_to(player)
    page.keyboard.press("Space")
    page.wait_for_function("player => player.currentTime > 0", arg=player.element_handle())
    tab_to(page.locator(".st-key-sweep"))
    while page.evaluate("document.activeElement.innerText") != "0":
        page.keyboard.press("ArrowLeft")
    page.keyboard.press("Space")
    expect(page.get_by_text("At CJDi's starting point")).to_be_visible()
    expect(page).to_have_url(re.compile("sweep=0"))
    assert checked_sirs(finish(page), "apart", sources).min() < 10

    # A visitor's own sound joins their party, and nobody else's.
    page.get_by_text("last", exact=True).click()
    expect(page.get_by_text("the sounds are apart")).to_be_visible()
    time = np.arange(8 * 16_000) / 16_000
    siren = np.sin(2 * np.pi * 600 * time + 150 * np.sin(4 * time)) / 2
    soundfile.write(file := io.BytesIO(), siren, 16_000, format="WAV", subtype="FLOAT")
    name = "<b>*siren*.wav"
    page.get_by_text("Add your own sounds").click()
    page.locator("input[type=file]").set_input_files(
        [
            {"name": name, "mimeType": "audio/wav", "buffer": file.getvalue()},
            {"name": "cut.wav", "mimeType": "audio/wav", "buffer": file.getvalue()[:999]},
        ]
    )
    expect(page.locator(".st-key-track_apart_4")).to_contain_text(name)
    expect(page.locator(".jd-warning")).to_contain_text("cut.wav: the file is damaged")
    expect(page.locator(".st-key-global-matrix")).to_contain_text("<b>*siren*")
    assert checked_sirs(finish(page), "apart", [*sources, siren]).min() > 20
    page.get_by_text("as it was before mixing").click()
    expect(page.get_by_test_id("stAudio")).to_have_count(12)

    other = finish(visit("", url=page.url))
    expect(other.get_by_test_id("stAudio")).to_have_count(6)
    assert "siren" not in other.content()
