"""How cleanly the exhibit's pictures come apart, and the time to draw one of its frames without a graphics card."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.timing import judged
from pages.export.show import show_file
from pages.show.blends import blended, edge_matrices, mixing, pictures
from pages.show.sweeps import sweeps
from scripts.browser import PROJECTOR, chromium

MIXINGS = 100
# The times between frames, while the slider moves at each of them, or is left alone.
_FRAMES = """async (isDragged) => {
  const slider = document.querySelector("input");
  const times = [];
  for (let frame = 0; frame < 150; frame++) {
    times.push(await new Promise(requestAnimationFrame));
    if (!isDragged) continue;
    slider.valueAsNumber = 3 * Math.sin(frame / 10);
    slider.dispatchEvent(new Event("input"));
  }
  return times.slice(1).map((time, i) => time - times[i]);
}"""


def separation() -> None:
    originals = pictures()
    powers = originals.reshape(4, -1).var(axis=1)
    worst, counts = [], []
    for seed in range(MIXINGS):
        steps = sweeps(edge_matrices(blended(mixing(seed), originals)))
        heard = (steps[-1]["weights"] @ mixing(seed)) ** 2 * powers
        worst.append((1 - heard.max(axis=1) / heard.sum(axis=1)).max())
        counts.append(len(steps) - 1)
    for name, crosstalk in {"median": np.median(worst), "largest": max(worst)}.items():
        print(f"the worst output's crosstalk, {name}: {crosstalk:.3%} ({-10 * np.log10(crosstalk):.0f} dB)")
    print(f"{MIXINGS} mixings, in {min(counts)} to {max(counts)} sweeps")


def frame_ms(page: Page, is_dragged: bool) -> float:
    return float(np.mean(page.evaluate(_FRAMES, is_dragged)))


def main() -> None:
    separation()
    with tempfile.TemporaryDirectory() as folder, chromium("--disable-gpu") as browser:
        path = Path(folder) / "show.html"
        path.write_text(show_file(), encoding="utf-8")
        page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]}, reduced_motion="reduce")
        page.goto(path.as_uri())
        page.get_by_role("slider").wait_for()
        still, dragged = frame_ms(page, False), frame_ms(page, True)
        page.get_by_role("button", name="Next").click()
        page.get_by_role("button", name="Let the computer try").click()
        playing = frame_ms(page, False)
    print(f"a frame of the still page: {still:.1f} ms")
    print(f"dragging: {dragged:.1f} ms, {dragged / still:.2f}× (target: every frame, {judged(dragged < 1.1 * still)})")
    print(f"four pictures coming apart: {playing:.1f} ms, {playing / still:.2f}×")
