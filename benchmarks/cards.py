"""From a stop of a lesson's slider to the repainted pictures, in Chromium, against a page that computes nothing."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from benchmarks.slider import BARE_PAGE, releases, visit
from benchmarks.timing import judged
from pages.export.lesson_file import lesson_file
from pages.lessons.shelf import load_shelf
from scripts.browser import PATIENCE_MS, PROJECTOR, chromium, server

TARGET = 0.3
CARDS = {"curves and heatmaps": ("noise", 4), "profiles and curves": ("uniqueness", 2), "landscape": ("uniqueness", 1)}
_MOST_STOPS = 18
_MS_A_STOP = 150  # the pause of a hand that sweeps the track in about three seconds
_THUMB = 22  # pixels
# Ends on the frame after every picture has been drawn anew, which is when they have been painted.
_WATCH = """() => {
  const counts = () => [...document.querySelectorAll('.jd-stage [data-drawn]')].map(view => view.dataset.drawn);
  const before = counts();
  const changed = () => counts().every((count, view) => count !== before[view]);
  window.repainted = new Promise(done => addEventListener('pointermove', () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(changed() ? () => done(performance.now() - start) : look);
    look();
  }, {once: true, capture: true}));
}"""
_REPAINTED = "Promise.race([repainted, new Promise(done => setTimeout(done, 5000, 5000))])"


def drag(browser: Browser, url: str) -> list[float]:
    """One drag from the card's start to the right, stop by stop."""
    page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]}, reduced_motion="reduce")
    page.goto(url)
    page.wait_for_selector(".jd-stage [data-drawn]", timeout=PATIENCE_MS)
    page.wait_for_timeout(2000)
    slider = page.locator(".jd-hand input")
    box = slider.bounding_box()
    assert box
    first, last = int(slider.input_value()), int(slider.get_attribute("max") or 0)

    def move_to(stop: int) -> None:
        page.mouse.move(box["x"] + _THUMB / 2 + (box["width"] - _THUMB) * stop / last, box["y"] + box["height"] / 2)

    move_to(first)
    page.mouse.down()
    delays = []
    for stop in range(first + 1, min(first + _MOST_STOPS, last) + 1):
        page.evaluate(_WATCH)
        move_to(stop)
        delays.append(page.evaluate(_REPAINTED))
        page.wait_for_timeout(_MS_A_STOP)
    page.close()
    return delays


def main() -> None:
    lessons = load_shelf().lessons
    found: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for title, (name, card) in CARDS.items():
            path = Path(folder, f"{name}.html")
            if not path.exists():
                path.write_text(lesson_file(lessons[name]), encoding="utf-8")
                print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")
            found[f"file, {title}"] = drag(browser, f"{path.as_uri()}#card={card}")
        with server(BARE_PAGE) as bare:
            floors = visit(browser, bare.url, releases)
        with server() as dashboard:
            for title, (name, card) in CARDS.items():
                found[f"dashboard, {title}"] = drag(browser, f"{dashboard.url}lessons?lesson={name}&card={card}")
    floor = float(np.median(floors))
    print(f"floor: {floor:.0f} ms, the median of {len(floors)} releases")
    for title, delays in found.items():
        ratio = float(np.median(delays)) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {TARGET}×, {judged(ratio <= TARGET)})")
