"""From moving a slider to the repainted curves and heatmaps, in Chromium, against a page that computes nothing.

`python -m benchmarks.slider --short` measures the previews alone, in about a minute.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.timing import judged
from jdcore.algorithms import PAPER_NINE
from jdcore.problems.scenarios import REFERENCE
from pages.common.settings import Settings
from scripts.browser import PROJECTOR, ROOT, chromium, server
from scripts.hand import grab, point_at_track

BARE_PAGE = [sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks" / "floor_app.py"), "--server.port"]
ROUNDS = 2
LAST_STOP = 18  # of cond(A); the N slider is moved to the same places on its track
RELEASED_AT = (9, 2, 11, 3, 13, 7, 15, 4)  # all different, so that no answer is cached
DRAGGED_OVER = range(6, 19)
_MS_A_KEY = 300  # of a finger that taps, and looks
_MS_TO_AIM = 250  # from reaching the track to pressing
_MS_A_STOP = 150  # the pause of a hand that sweeps the track in about three seconds
# Ends on the frame after both charts have changed, which is when they have been painted.
_WATCH = """(event) => {
  const curve = () => String(document.querySelector('.js-plotly-plot')?._fullData?.[0]?.y ?? '');
  const ours = document.querySelector('.st-key-heatmaps .jd-chart');  // it paints its cells itself
  const heatmap = () => ours ? ours.chart.cells.sizes : document.querySelector('.hm image')?.getAttribute('href');
  const before = { curve: curve(), heatmap: heatmap() };
  const changed = () => curve() && curve() !== before.curve && heatmap() && heatmap() !== before.heatmap;
  window.repainted = new Promise(done => addEventListener(event, () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(changed() ? () => done(performance.now() - start) : look);
    look();
  }, {once: true, capture: true}));
}"""
_REPAINTED = "Promise.race([repainted, new Promise(done => setTimeout(done, 5000, 5000))])"
_REFUSE_PREVIEWS = """() => {
  const usual = fetch;
  window.fetch = (url, ...more) => String(url).includes('api/preview') ? new Promise(() => {}) : usual(url, ...more);
}"""


def releases(page: Page, slider: str = "cond_a") -> list[float]:
    """Without previews, as on a busy server. With them the picture is there before the release."""
    page.evaluate(_REFUSE_PREVIEWS)
    delays = []
    for stop in RELEASED_AT:
        move_to = grab(page, slider)
        move_to(stop / LAST_STOP)
        page.evaluate(_WATCH, "pointerup")
        page.mouse.up()
        delays.append(page.evaluate(_REPAINTED))
        page.wait_for_timeout(1100)  # long enough for the scoreboard to be at work
    return delays


def drag(page: Page) -> list[float]:
    """One drag, stop by stop. Nothing has been computed when it begins."""
    move_to = grab(page, "cond_a")
    delays = []
    for stop in DRAGGED_OVER:
        page.evaluate(_WATCH, "pointermove")
        move_to(stop / LAST_STOP)
        delays.append(page.evaluate(_REPAINTED))
        page.wait_for_timeout(_MS_A_STOP)
    page.mouse.up()
    return delays


def keys(page: Page, slider: str = "cond_a") -> list[float]:
    """The right arrow, again and again."""
    page.locator(f".st-key-{slider}").get_by_role("slider").focus()
    delays = []
    for _stop in DRAGGED_OVER:
        page.wait_for_timeout(_MS_A_KEY)
        page.evaluate(_WATCH, "keydown")
        page.keyboard.press("ArrowRight")
        delays.append(page.evaluate(_REPAINTED))
    return delays


def clicks(page: Page) -> list[float]:
    """On the track, far from the thumb."""
    delays = []
    for stop in RELEASED_AT:
        point_at_track(page, "cond_a", stop / LAST_STOP)
        page.wait_for_timeout(_MS_TO_AIM)
        page.evaluate(_WATCH, "pointerdown")
        page.mouse.down()
        page.mouse.up()
        delays.append(page.evaluate(_REPAINTED))
        page.wait_for_timeout(600)
    return delays


def jumps(page: Page) -> list[float]:
    """A drag's first move, to a far stop. Each is on a new problem, so that nothing can have been fetched."""
    delays = []
    for stop in RELEASED_AT:
        move_to = grab(page, "cond_a")
        page.evaluate(_WATCH, "pointermove")
        move_to(stop / LAST_STOP)
        delays.append(page.evaluate(_REPAINTED))
        page.mouse.up()
        page.get_by_role("button", name="New problem").first.click()
        page.wait_for_timeout(1100)
    return delays


class Case(NamedTuple):
    title: str
    settings: Settings
    measure: Callable[[Page], list[float]]
    target: float


PREVIEWS = [
    Case("drag, default settings", Settings(), drag, 0.4),
    Case("drag that jumps to a stop not yet fetched", Settings(), jumps, 0.4),
    Case("arrow key", Settings(), keys, 0.6),
    Case("arrow key on N", Settings(), partial(keys, slider="n"), 0.8),
    Case("click on the track", Settings(), clicks, 0.6),
]
CASES = [
    *PREVIEWS,
    Case("release, default settings", Settings(), releases, 1.3),
    Case("release of the N slider", Settings(), partial(releases, slider="n"), 1.3),
    Case("release, the paper's nine, N = 5", Settings(algorithms=PAPER_NINE), releases, 1.6),
    Case("release, the paper's nine, N = 50, CJDi's curve", Settings(REFERENCE[50], PAPER_NINE), releases, 2.0),
]


def visit(browser: Browser, url: str, measure: Callable[[Page], list[float]]) -> list[float]:
    page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]}, reduced_motion="reduce")
    page.goto(url)
    page.wait_for_selector(".trace.scatter", state="attached", timeout=90_000)
    page.wait_for_timeout(2000)
    delays = measure(page)
    page.close()
    return delays


def main(cases: list[Case] = CASES, rounds: int = ROUNDS) -> None:
    floors: list[float] = []
    found: dict[str, list[float]] = {case.title: [] for case in cases}
    with chromium() as browser:
        for _round in range(rounds):  # in turns, so that a busy minute hits them all alike
            with server(BARE_PAGE) as bare:  # it starts in the checkout too, so it has the dashboard's settings
                floors += visit(browser, bare.url, releases)
            with server() as dashboard:
                for place, case in enumerate(cases):  # no case finds another's runs in the cache
                    url = f"{dashboard.url}?{case.settings.but(seed=100 * place).query()}"
                    found[case.title] += visit(browser, url, case.measure)
    floor = float(np.median(floors))
    print(f"floor: {floor:.0f} ms, the median of {len(floors)} releases")
    for title, _, _, target in cases:
        ratio = float(np.median(found[title])) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {target}×, {judged(ratio <= target)})")


if __name__ == "__main__":
    if "--short" in sys.argv:
        main(PREVIEWS, rounds=1)
    else:
        main()
