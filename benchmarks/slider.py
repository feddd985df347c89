"""From releasing a slider to the repainted curves, in Chromium, against a page that computes nothing."""

import sys

import numpy as np
from playwright.sync_api import Browser

from benchmarks.timing import judged
from jdcore.algorithms import PAPER_NINE
from jdcore.problems.scenarios import REFERENCE
from pages.common.settings import Settings
from scripts.browser import PROJECTOR, ROOT, chromium, server

CASES = {
    "default settings": (Settings(), 1.3),
    "the paper's nine, N = 5": (Settings(algorithms=PAPER_NINE), 1.6),
    "the paper's nine, N = 50, CJDi's curve": (Settings(REFERENCE[50], PAPER_NINE), 2.0),
}
BARE_PAGE = [sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks" / "floor_app.py"), "--server.port"]
ROUNDS = 3
STOPS = (9, 2, 11, 3, 13, 7, 15, 4, 16, 8)  # all different, so that no answer is cached
# Ends on the frame after the first curve has changed, which is when it has been painted.
_WATCH = """() => {
  const curve = () => String(document.querySelector('.js-plotly-plot')?._fullData?.[0]?.y ?? '');
  const before = curve();
  window.repainted = new Promise(done => addEventListener('pointerup', () => {
    const released = performance.now();
    const look = () => requestAnimationFrame(
      curve() && curve() !== before ? () => done(performance.now() - released) : look);
    look();
  }, {once: true, capture: true}));
}"""


def delays(browser: Browser, url: str) -> list[float]:
    page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]})
    page.goto(url)
    page.wait_for_selector(".trace.scatter", state="attached", timeout=90_000)
    page.wait_for_timeout(3000)
    slider, found = page.locator(".st-key-cond_a"), []
    for stop in STOPS:
        track, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
        assert track and thumb
        height = thumb["y"] + thumb["height"] + 6
        page.mouse.move(thumb["x"] + thumb["width"] / 2, height)
        page.mouse.down()
        page.mouse.move(track["x"] + 5 + (track["width"] - 10) * stop / 18, height)
        page.evaluate(_WATCH)
        page.mouse.up()
        found.append(page.evaluate("Promise.race([repainted, new Promise(done => setTimeout(done, 20000, 20000))])"))
        page.wait_for_timeout(1500)  # long enough for the sensitivity table to be at work
    page.close()
    return found


def main() -> None:
    # The bare page starts in the checkout too, so it has the dashboard's server settings.
    pages: dict[str, tuple[list[str], str]] = {"floor": (BARE_PAGE, "")}
    pages |= {title: ([], settings.query()) for title, (settings, _) in CASES.items()}
    found: dict[str, list[float]] = {title: [] for title in pages}
    with chromium() as browser:
        for _round in range(ROUNDS):  # in turns, so that a busy minute hits them all alike
            for title, (command, query) in pages.items():
                with server(command) as running:
                    found[title] += delays(browser, f"{running.url}?{query}")
    floor = float(np.median(found["floor"]))
    print(f"floor: {floor:.0f} ms, the median of {len(found['floor'])} moves")
    for title, (_, target) in CASES.items():
        ratio = float(np.median(found[title])) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {target}×, {judged(ratio <= target)})")
