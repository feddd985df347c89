"""From a move on the landscape or the signals page to the repainted map, against the bare page's release."""

from collections.abc import Callable
from functools import partial

import numpy as np
from playwright.sync_api import Page

from benchmarks.slider import BARE_PAGE, DRAGGED_OVER, LAST_STOP, ROUNDS, releases, visit
from benchmarks.timing import judged
from pages.pictures.signals.settings import LONGEST_LAG
from scripts.browser import PROJECTOR, chromium, server
from scripts.hand import grab

TARGET = 0.4
_MS_A_MOVE = 150
_MOVES = 15
# Ends on the frame after the mark has changed, which is when it has been painted.
_WATCH = """([selector, attribute]) => {
  const drawn = () => document.querySelector(selector).getAttribute(attribute);
  const before = drawn();
  window.repainted = new Promise(done => addEventListener('pointermove', () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(drawn() !== before ? () => done(performance.now() - start) : look);
    look();
    setTimeout(done, 5000, 5000);
  }, {once: true, capture: true}));
}"""
Mark = tuple[str, str]
"""An element's selector, and its attribute that changes."""
_PATH = (".jd-path > path", "d")


def drag(page: Page, over: str, shares: list[tuple[float, float]], mark: Mark) -> list[float]:
    """Drag across an element, through these shares of its width and height, and time each repainting of the mark."""
    box = page.locator(over).bounding_box()
    assert box
    first, *places = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in shares]
    page.mouse.move(*first)
    page.mouse.down()
    delays = []
    for place in places:
        page.wait_for_timeout(_MS_A_MOVE)
        page.evaluate(_WATCH, list(mark))
        page.mouse.move(*place)
        delays.append(page.evaluate("repainted"))
    page.mouse.up()
    return delays


def drag_start(page: Page) -> list[float]:
    """Every place is new to the server, so nothing can be fetched ahead."""
    shares = [(share, 0.3 + 0.6 * share) for share in np.linspace(0.1, 0.9, _MOVES + 1)]
    return drag(page, ".jd-axes rect", shares, _PATH)


def drag_lag(page: Page, mark: Mark) -> list[float]:
    """The last lag, from 12 upwards."""
    return drag(page, ".jd-strip-plot", [(lag / LONGEST_LAG, 0.5) for lag in range(12, 13 + _MOVES)], mark)


def drag_slider(page: Page, stops: range = DRAGGED_OVER, last: int = LAST_STOP) -> list[float]:
    move_to = grab(page, "cond_a")
    delays = []
    for stop in stops:
        page.evaluate(_WATCH, list(_PATH))
        move_to(stop / last)
        delays.append(page.evaluate("repainted"))
        page.wait_for_timeout(_MS_A_MOVE)
    page.mouse.up()
    return delays


def main() -> None:
    floors: list[float] = []
    cases: dict[str, tuple[str, Callable[[Page], list[float]]]] = {
        "drag of the start": ("landscape", drag_start),
        "drag of cond(A)": ("landscape", drag_slider),
        "signals, drag of a lag, to its curve": ("signals", partial(drag_lag, mark=(".jd-curve", "d"))),
        "signals, drag of a lag, to the answers": ("signals", partial(drag_lag, mark=(".jd-signals", "data-drawn"))),
        "signals, drag of cond(A)": ("signals", partial(drag_slider, stops=range(5, 10), last=9)),
    }
    found: dict[str, list[float]] = {title: [] for title in cases}
    with chromium() as browser:
        for _round in range(ROUNDS):
            with server(BARE_PAGE) as bare:
                floors += visit(browser, bare.url, releases)
            with server() as dashboard:
                for title, (address, measure) in cases.items():
                    page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]})
                    page.goto(f"{dashboard.url}{address}")
                    page.wait_for_selector(".jd-path", state="attached", timeout=90_000)
                    page.wait_for_timeout(2000)
                    found[title] += measure(page)
                    page.close()
    floor = float(np.median(floors))
    print(f"floor: {floor:.0f} ms, the median of {len(floors)} releases")
    for title, delays in found.items():
        ratio = float(np.median(delays)) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {TARGET}×, {judged(ratio <= TARGET)})")
