"""From moving the landscape's start, or one of its sliders, to the repainted map, against the bare page's release."""

import numpy as np
from playwright.sync_api import Page

from benchmarks.slider import BARE_PAGE, DRAGGED_OVER, LAST_STOP, ROUNDS, releases, visit
from benchmarks.timing import judged
from scripts.browser import PROJECTOR, chromium, server
from scripts.hand import grab

TARGET = 0.4
_MS_A_MOVE = 150
_MOVES = 15
# Ends on the frame after the paths have changed, which is when they have been painted.
_WATCH = """() => {
  const paths = () => document.querySelector('.jd-path > path').getAttribute('d');
  const before = paths();
  window.repainted = new Promise(done => addEventListener('pointermove', () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(paths() !== before ? () => done(performance.now() - start) : look);
    look();
    setTimeout(done, 5000, 5000);
  }, {once: true, capture: true}));
}"""


def drag_start(page: Page) -> list[float]:
    """Every place is new to the server, so nothing can be fetched ahead."""
    box = page.locator(".jd-axes rect").bounding_box()
    assert box
    first, *places = [
        (box["x"] + share * box["width"], box["y"] + (0.3 + 0.6 * share) * box["height"])
        for share in np.linspace(0.1, 0.9, _MOVES + 1)
    ]
    page.mouse.move(*first)
    page.mouse.down()
    delays = []
    for place in places:
        page.wait_for_timeout(_MS_A_MOVE)
        page.evaluate(_WATCH)
        page.mouse.move(*place)
        delays.append(page.evaluate("repainted"))
    page.mouse.up()
    return delays


def drag_slider(page: Page) -> list[float]:
    move_to = grab(page, "cond_a")
    delays = []
    for stop in DRAGGED_OVER:
        page.evaluate(_WATCH)
        move_to(stop / LAST_STOP)
        delays.append(page.evaluate("repainted"))
        page.wait_for_timeout(_MS_A_MOVE)
    page.mouse.up()
    return delays


def main() -> None:
    floors: list[float] = []
    cases = {"drag of the start": drag_start, "drag of cond(A)": drag_slider}
    found: dict[str, list[float]] = {title: [] for title in cases}
    with chromium() as browser:
        for _round in range(ROUNDS):
            with server(BARE_PAGE) as bare:
                floors += visit(browser, bare.url, releases)
            with server() as dashboard:
                for title, measure in cases.items():
                    page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]})
                    page.goto(f"{dashboard.url}landscape")
                    page.wait_for_selector(".jd-path", state="attached", timeout=90_000)
                    page.wait_for_timeout(2000)
                    found[title] += measure(page)
                    page.close()
    floor = float(np.median(floors))
    print(f"floor: {floor:.0f} ms, the median of {len(floors)} releases")
    for title, delays in found.items():
        ratio = float(np.median(delays)) / floor
        print(f"{title}: {ratio * floor:.0f} ms, {ratio:.2f}× the floor (target {TARGET}×, {judged(ratio <= TARGET)})")
