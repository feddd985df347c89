"""The cocktail party, heard as a visitor hears it."""

import io
import re
from pathlib import Path
from urllib.parse import urljoin

import numpy as np
import soundfile
from playwright.sync_api import expect

from scripts.browser import PROJECTOR, wait_until

CLIPS = Path(__file__).parents[2] / "jdcore" / "demos" / "clips"
MIXED, APART, ROOM_METHOD = range(3)
PLAYER = ".jd-player audio"
SWITCH_AND_PAUSE = "button => { button.click(); document.querySelector('.jd-player audio').pause(); }"


def clips(*names):
    return [soundfile.read(CLIPS / f"{name}.flac")[0] for name in names]


def tracks(page, side):
    return page.locator('.jd-player [data-part="sides"] > div').nth(side).locator(".jd-track")


def checked_sirs(page, side, sources):
    """The SIRs of the audio that the player fetches, once each is seen to be the one stated beside it."""
    sources = np.array(sources) - np.mean(sources, axis=1, keepdims=True)
    measured = []
    for row, source in enumerate(sources):
        track = tracks(page, side).nth(row)
        served = page.request.get(urljoin(page.url, track.get_attribute("data-url"))).body()
        gains = np.linalg.solve(sources @ sources.T, sources @ soundfile.read(io.BytesIO(served))[0])
        wanted = gains[row] * source
        measured.append(10 * np.log10(np.sum(wanted**2) / np.sum((gains @ sources - wanted) ** 2)))
        over, stated = re.search(r"SIR (over )?(\S+) dB", track.inner_text().replace("−", "-")).groups()
        assert measured[-1] > int(stated) - 0.6
        assert over or measured[-1] < int(stated) + 0.6
    return np.array(measured)


def wait_until_playing(page, selector):
    wait_until(
        page, "name => (audio => !audio.paused && audio.currentTime > 0)(document.querySelector(name))", selector
    )


def test_the_served_audio_has_the_stated_sir(visit, fresh_url, finish, tab_to, serious_violations):
    page = finish(visit("cocktail", url=fresh_url))
    sources = clips("recipe", "train", "tune")
    assert checked_sirs(page, MIXED, sources).max() < 3
    assert checked_sirs(page, APART, sources).min() > 30
    expect(tracks(page, MIXED).first).to_contain_text(re.compile(r"the others are as loud: crosstalk \d\d\s% \(SIR"))
    for shown in (page.locator(".jd-player"), page.get_by_text("This mixing has no echoes")):
        box = shown.bounding_box()
        assert box["y"] + box["height"] < PROJECTOR[1]
    expect(page.get_by_text(re.compile(r"MOU is 0\.\d"))).to_be_visible()
    expect(page.get_by_role("link", name="in the playground")).to_have_attribute("href", re.compile("mou=0"))
    assert serious_violations(page) == []

    # The switch keeps the position.
    audio = page.locator(PLAYER)
    page.get_by_label("Position in seconds").fill("5")
    page.get_by_role("button", name="Apart: what").evaluate(SWITCH_AND_PAUSE)
    wait_until(page, "name => document.querySelector(name).readyState > 0", PLAYER)
    expect(audio).to_have_js_property("currentTime", 5)
    expect(audio).to_have_attribute("src", tracks(page, APART).first.get_attribute("data-url"))

    # New sounds take over from the old ones as they play.
    noiseless = audio.get_attribute("src")
    tab_to(tracks(page, APART).first)
    page.keyboard.press("Space")
    wait_until_playing(page, PLAYER)
    page.locator(".st-key-snr_db").get_by_role("slider").press("ArrowRight")
    expect(tracks(page, APART).first).to_contain_text("SNR")
    expect(audio).not_to_have_attribute("src", noiseless)
    wait_until_playing(page, PLAYER)
    page.get_by_role("button", name="Pause").click()

    tab_to(page.locator(".st-key-sweep"))
    while page.evaluate("document.activeElement.innerText") != "0":
        page.keyboard.press("ArrowLeft")
    page.keyboard.press("Space")
    expect(page.get_by_text("At CJDi's starting point")).to_be_visible()
    expect(page).to_have_url(re.compile("sweep=0"))
    assert checked_sirs(finish(page), APART, sources).min() < 10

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
            *[{"name": "cut.wav", "mimeType": "audio/wav", "buffer": file.getvalue()[:999]}] * 4,  # they take no place
            {"name": name, "mimeType": "audio/wav", "buffer": file.getvalue()},
        ]
    )
    expect(tracks(page, APART).nth(3)).to_contain_text(name)
    expect(page.locator(".jd-warning").first).to_contain_text("cut.wav: the file is damaged")
    expect(page.locator(".st-key-shares")).to_contain_text("<b>*siren*")
    assert checked_sirs(finish(page), APART, [*sources, siren]).min() > 20
    page.get_by_text("as it was before mixing").click()
    expect(page.get_by_test_id("stAudio")).to_have_count(4)

    # Never two sounds at once.
    page.get_by_role("button", name="Play", exact=True).click()
    wait_until_playing(page, PLAYER)
    page.get_by_test_id("stAudio").first.press("Space")
    wait_until_playing(page, '[data-testid="stAudio"]')
    expect(audio).to_have_js_property("paused", True)

    other = finish(visit("", url=page.url))
    expect(other.locator(".jd-track")).to_have_count(6)
    assert "siren" not in other.content()


def test_a_move_in_the_room_is_heard_and_kept_in_the_link(visit, finish, serious_violations):
    page = finish(visit("cocktail?room=true&sounds=recipe,train&talkers=1.5,2"))
    for track in tracks(page, APART).all():
        expect(track).to_contain_text(re.compile("as loud|quieter|louder"))
    for track in tracks(page, ROOM_METHOD).all():
        expect(track).to_contain_text(re.compile("faint|barely there"))
    assert serious_violations(page) == []
    before = tracks(page, ROOM_METHOD).first.get_attribute("data-url")

    talker = page.get_by_label(re.compile("Talker recipe, 1.5 m across and 2 m down"))
    talker.press("Shift+ArrowDown")
    expect(page).to_have_url(re.compile("talkers=1.5%2C2.5%2C"))
    floor = page.locator(".jd-floor").bounding_box()
    page.get_by_label(re.compile("Microphone 2, ")).hover()
    page.mouse.down()
    page.mouse.move(floor["x"] + floor["width"] + 50, floor["y"] - 20)  # through the wall
    page.mouse.up()
    expect(page).to_have_url(re.compile("microphones=2.7%2C2.5%2C5.8%2C0.2"))
    expect(tracks(page, ROOM_METHOD).first).not_to_have_attribute("data-url", before)

    finish(page).locator(".st-key-hertz").get_by_role("slider").press("ArrowRight")
    expect(page.get_by_text("At 550 Hz the outputs came as")).to_be_visible()
    expect(page).to_have_url(re.compile("talkers=1.5%2C2.5%2C"))
