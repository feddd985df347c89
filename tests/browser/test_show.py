"""The exhibit, as a passer-by meets it."""

import io
import re
from urllib.parse import urlparse

import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from pages.show.blends import SIDE, blended, edge_matrices, mixing, pictures
from scripts.browser import PATIENCE_MS, PHONE, PROJECTOR

SIZES = [(320, 568), PHONE, PHONE[::-1], (768, 1024), (1024, 768), (1920, 1080), PROJECTOR]
HURRY = "const now = performance.now.bind(performance); performance.now = () => 30 * now(); null"
# On a busy machine, one step of a test could take the minute after which the exhibit starts again.
NO_RESTART = """const set = setTimeout;
window.setTimeout = (act, ms, ...more) => ms >= 60000 ? 0 : set(act, ms, ...more); null"""
SCREEN = """() => {
  const boxes = (selector) => [...document.querySelectorAll(`.jd-show :is(${selector})`)]
    .filter((part) => part.checkVisibility()).map((part) => part.getBoundingClientRect().toJSON());
  const words = document.createRange();
  words.selectNodeContents(document.querySelector(".jd-show h1"));
  const parts = boxes("button, a, input, canvas, figcaption, .jd-show-tables");
  parts.push(words.getBoundingClientRect().toJSON());
  return { text: document.querySelector(".jd-show").innerText, controls: boxes("button, a, input"), parts };
}"""
# Every 48th pixel of every 48th row.
PIXELS = """canvas => {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const places = Array.from({ length: width / 48 }, (_, i) => 4 * 48 * i);
  return places.flatMap((y) => places.flatMap((x) => [...data.subarray(y * width + x, y * width + x + 3)]));
}"""
ORIGINALS = pictures()


def press(page, name):
    page.get_by_role("button", name=name).click()


def says(page, words):
    expect(page.get_by_role("heading", level=1)).to_contain_text(words)


def shown(canvas, candidates=ORIGINALS):
    """Which of the pictures a canvas shows, to within a few levels of 255; or None."""
    errors = np.abs(candidates[:, ::48, ::48].reshape(len(candidates), -1) - canvas.evaluate(PIXELS)).mean(axis=1)
    return errors.argmin() if errors.min() < 4 else None


def keeps_its_limits(page, sizes=(PROJECTOR,)):
    for width, height in sizes:
        page.set_viewport_size({"width": width, "height": height})
        screen = page.evaluate(SCREEN)
        words = screen["text"].split()
        assert len(words) <= 25
        assert all(re.fullmatch(r"[A-Za-z][a-z’]*[.,!]?", word) for word in words), words
        assert len(screen["controls"]) <= 6
        assert all(min(box["width"], box["height"]) >= 44 for box in screen["controls"])
        for number, box in enumerate(screen["parts"]):
            assert min(box["left"], box["top"], width - box["right"], height - box["bottom"]) >= 0
            for other in screen["parts"][:number]:
                across = min(box["right"], other["right"]) - max(box["left"], other["left"])
                down = min(box["bottom"], other["bottom"]) - max(box["top"], other["top"])
                assert min(across, down) <= 1, (width, height, box, other)


def test_a_passer_by_walks_through_it_on_any_screen(visit, serious_violations):
    page = visit("show")
    says(page, "Two double exposures")
    page.evaluate(HURRY)
    page.evaluate(NO_RESTART)
    result = page.get_by_role("img", name="What is left")
    box, track = result.bounding_box(), page.get_by_role("slider").bounding_box()
    page.get_by_role("slider").focus()  # which stops its swaying
    page.get_by_role("slider").fill("0.5")
    assert shown(result) is None
    keeps_its_limits(page, SIZES)
    page.mouse.move(box["x"] + 400, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 400 - 0.32 * track["width"], box["y"] + 100)
    says(page, "One picture vanished")
    page.mouse.up()
    assert shown(result) == 0
    page.get_by_role("slider").fill("4")
    says(page, "Too far")
    keeps_its_limits(page)
    page.get_by_role("slider").fill("3")
    says(page, "You found both")
    assert shown(result) == 1
    assert serious_violations(page) == []

    for seed, button in enumerate(["Next", "Mix again"]):
        with page.expect_request("**/api/show?*") as asked:
            press(page, button)
        sums = np.array(urlparse(asked.value.url).query.removeprefix("sums=").split(","), dtype=float)
        in_python = edge_matrices(blended(mixing(seed), ORIGINALS))[:, *np.triu_indices(4)]
        assert sums == pytest.approx(in_python.ravel(), rel=0.02, abs=100)
        assert shown(page.locator(".jd-show canvas").first) is None
        keeps_its_limits(page, SIZES if seed else [PROJECTOR])
        press(page, "Let the computer try")
        says(page, "All four!")
        assert {shown(canvas) for canvas in page.locator(".jd-show canvas").all()} == {0, 1, 2, 3}
    keeps_its_limits(page)

    press(page, "Next")
    keeps_its_limits(page)
    press(page, "Find the baby’s heartbeat")
    expect(page.get_by_role("link", name="Take the tour")).to_have_attribute("href", "tour")
    expect(page.locator(".jd-show figcaption")).to_contain_text(["simulated", "Mother’s heartbeat", "Baby’s heartbeat"])
    keeps_its_limits(page, SIZES)
    assert serious_violations(page) == []


def photo(pixels, name="photo.png"):
    file = io.BytesIO()
    Image.fromarray(np.uint8(pixels)).save(file, "PNG", compress_level=1)
    return {"name": name, "mimeType": "image/png", "buffer": file.getvalue()}


def test_photos_stay_in_the_browser_and_are_gone_after_a_minute(browser, site):
    spots = Image.fromarray(np.random.default_rng(0).integers(0, 256, (24, 24, 3), dtype=np.uint8))
    own = np.array(spots.resize((SIDE, SIDE), Image.Resampling.NEAREST).filter(ImageFilter.BoxBlur(1)))[None]

    def choose(*files):
        with page.expect_file_chooser() as chooser:
            press(page, "Use my photos")
        chooser.value.set_files(files)

    with browser.new_page(reduced_motion="reduce") as page:
        page.set_default_timeout(PATIENCE_MS)
        page.clock.install(time=0)
        sent = []
        page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(len(frame))))
        page.goto(f"{site.usual()}show")
        says(page, "Two double exposures")
        requests = []
        page.on("request", lambda request: request.url.startswith(("blob:", "data:")) or requests.append(request))
        for files, answer in [
            ([photo(np.full((50, 80, 3), 200))], "almost blank"),
            ([{"name": "notes.png", "mimeType": "image/png", "buffer": b"words"}], "will not open"),
            ([photo(own[0]), photo(0.8 * own[0], "darker.png")], "too alike"),
            ([photo(np.rot90(ORIGINALS[0]))], "never leave this device"),
        ]:
            choose(*files)
            says(page, answer)
            keeps_its_limits(page)
        page.get_by_role("slider").fill("3")
        assert shown(page.get_by_role("img", name="What is left"), own) == 0

        page.route("**/api/show?*", lambda route: route.abort())
        press(page, "Next")
        press(page, "Let the computer try")
        says(page, "does not answer")
        page.unroute("**/api/show?*")
        page.evaluate(HURRY)
        press(page, "Let the computer try")
        says(page, "All four!")
        assert 0 in [shown(canvas, own) for canvas in page.locator(".jd-show canvas").all()]
        assert max(len(request.url) + len(request.post_data_buffer or "") for request in requests) < 8000
        assert sum(sent) < 8000

        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 20)
        for _ in range(2):
            page.mouse.click(5, 5)
            page.clock.fast_forward(59_000)
            says(page, "All four!")
        page.clock.fast_forward(1000)
        says(page, "Two double exposures")
        page.get_by_role("slider").fill("3")
        assert shown(page.get_by_role("img", name="What is left")) is not None
