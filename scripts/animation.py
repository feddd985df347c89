"""Films a drag of the MOU slider for the README: `python -m scripts.animation`."""

import io

from PIL import Image
from playwright.sync_api import Page, expect

from pages.common.parsers import spell
from pages.common.settings import stops_of
from scripts.browser import PATIENCE_MS, PROJECTOR, ROOT, chromium, server, settle, wait_until
from scripts.hand import grab

SIZE = (1024, 576)
FIRST_AND_LAST = (0.55, 0.9995)
MS_A_STOP = 320
MS_AT_REST = 2200
# A screenshot has no pointer in it.
_POINTER = """() => {
  const ring = document.body.appendChild(document.createElement("div"));
  ring.style.cssText = `position: fixed; z-index: 9999999; width: 22px; height: 22px; margin: -11px; top: -99px;
    border: 3px solid #d55e00; border-radius: 50%; background: #d55e0033; pointer-events: none`;
  addEventListener("pointermove", (event) => {
    Object.assign(ring.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
  }, true);
}"""


def photograph(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB").resize(SIZE, Image.Resampling.LANCZOS)


def at_rest(page: Page) -> Image.Image:
    expect(page.locator("body[data-dragging]")).to_have_count(0, timeout=PATIENCE_MS)
    expect(page.get_by_role("table", name="Scoreboard")).not_to_contain_text("…", timeout=PATIENCE_MS)
    expect(page.get_by_test_id("stProgress")).to_have_count(0, timeout=PATIENCE_MS)
    settle(page)
    return photograph(page)


def animation(page: Page) -> list[Image.Image]:
    stops = stops_of("mou")
    first, last = map(stops.index, FIRST_AND_LAST)
    page.evaluate(_POINTER)
    frames = [at_rest(page)]
    move_to = grab(page, "mou")
    for place in range(first + 1, last + 1):
        before = page.evaluate("document.querySelector('.jd-chart').dataset.drawn")
        move_to(place / (len(stops) - 1))
        expect(page.locator(".st-key-mou").get_by_test_id("stSliderThumbValue")).to_have_text(spell(stops[place]))
        wait_until(page, "before => document.querySelector('.jd-chart').dataset.drawn !== before", before)
        frames.append(photograph(page))
    page.mouse.up()
    expect(page.get_by_role("table", name="Scoreboard")).to_contain_text("why?", timeout=PATIENCE_MS)
    return [*frames, at_rest(page)]


def save(frames: list[Image.Image]) -> None:
    """One palette without dithering, so that a frame stores only what has changed."""
    ends = Image.new("RGB", (SIZE[0], 2 * SIZE[1]))
    ends.paste(frames[0])
    ends.paste(frames[-1], (0, SIZE[1]))
    palette = ends.quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [MS_AT_REST, *(MS_A_STOP for _ in frames[2:]), MS_AT_REST]
    first.save(ROOT / "docs" / "playground.gif", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    with server() as running, chromium() as browser:
        tab = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]}, reduced_motion="reduce")
        tab.goto(running.url)
        settle(tab)
        save(animation(tab))
