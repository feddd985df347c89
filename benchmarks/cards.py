"""From a stop of a lesson's slider to the repainted pictures, in Chromium, against a page that computes nothing."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.slider import BARE_PAGE, releases, visit
from benchmarks.timing import judged
from pages.export.lesson_file import lesson_file
from pages.lessons.shelf import load_shelf
from scripts.browser import chromium, server

TARGET = 0.3
CARDS = {"curves and heatmaps": ("noise", 4), "profiles and curves": ("uniqueness", 1)}
_MOST_STOPS = 18
_MS_A_STOP = 150  # the pause of a hand that sweeps the track in about three seconds
_THUMB = 22  # pixels
# Ends on the frame after every chart has been drawn anew, which is when they have been painted.
_WATCH = """() => {
  const counts = () => [...document.querySelectorAll('.jd-stage .jd-chart')].map(chart => chart.dataset.drawn);
  const before = counts();
  const changed = () => counts().every((count, chart) => count !== before[chart]);
  window.repainted = new Promise(done => addEventListener('pointermove', () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(changed() ? () => done(performance.now() - start) : look);
    look();
  }, {once: true, capture: true}));
}"""
_REPAINTED = "Promise.race([repainted, new Promise(done => setTimeout(done, 5000, 5000))])"


def drag(page: Page) -> list[float]:
    """One drag from the card's start towards its mark, stop by stop."""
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
    page.mouse.up()
    return delays


def main() -> None:
    lessons = load_shelf().lessons
    found: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for title, (name, card) in CARDS.items():
            path = Path(folder, f"{name}.html")
            path.write_text(lesson_file(lessons[name]), encoding="utf-8")
            print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")
            found[f"file, {title}"] = visit(browser, f"{path.as_uri()}#card={card}", drag)
        with server(BARE_PAGE) as bare:
            floors = visit(browser, bare.url, releases)
        with server() as dashboard:
            for title, (name, card) in CARDS.items():
                found[f"dashboard, {title}"] = visit(browser, f"{dashboard.url}lessons?lesson={name}&card={card}", drag)
    floor = float(np.median(floors))
    print(f"floor: {floor:.0f} ms, the median of {len(floors)} releases")
    for title, delays in found.items():
        ratio = float(np.median(delays)) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {TARGET}×, {judged(ratio <= TARGET)})")
