"""Takes the pictures of the README and the docs: `python -m scripts.pictures [NAME ...]`."""

import argparse
import io
import math
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect

import jdcore
from pages.export.lesson_file import lesson_file
from pages.lessons.shelf import load_shelf
from scripts.browser import PATIENCE_MS, PROJECTOR, ROOT, chromium, server, settle, wait_until

FOLDER = ROOT / "docs" / "pictures"
_COLOURS = 255
_STEPS_OF_THE_DRAG = 16
_MS_A_STEP = 260
_MS_AT_REST = 1500
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
_PATH = "document.querySelector('.jd-path > path').getAttribute('d')"


def photograph(page: Page) -> Image.Image:
    page.evaluate(_PAINTED)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def finish(page: Page) -> None:
    """Wait for the work in the pool too."""
    settle(page)
    wait_until(page, """() => !document.querySelector('[data-testid="stProgress"]')""")
    settle(page)


def plain(address: str, sign_of_life: str, page: Page, url: str) -> list[Image.Image]:
    page.goto(url + address)
    page.wait_for_selector(sign_of_life, state="attached")
    finish(page)
    return [photograph(page)]


def drag(page: Page, url: str) -> list[Image.Image]:
    """The landscape's start goes once round a loop, so that the animation ends where it began."""
    plain("landscape", ".jd-path", page, url)
    ring, axes = (page.locator(part).bounding_box() for part in (".jd-ring", ".jd-axes rect"))
    assert ring and axes
    x, y = ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    frames = [photograph(page)]
    for step in range(1, _STEPS_OF_THE_DRAG):
        angle = 2 * math.pi * step / _STEPS_OF_THE_DRAG
        before = page.evaluate(_PATH)
        page.mouse.move(x + 0.3 * axes["width"] * math.sin(angle), y - 0.17 * axes["height"] * (1 - math.cos(angle)))
        wait_until(page, f"before => {_PATH} !== before", before)
        frames.append(photograph(page))
    return frames


def playground(page: Page, url: str) -> list[Image.Image]:
    plain("?mou=0.999", ".jd-chart", page, url)
    expect(page.get_by_role("table", name="Scoreboard")).not_to_contain_text("…", timeout=PATIENCE_MS)
    finish(page)
    return [photograph(page)]


def vote(page: Page, url: str) -> list[Image.Image]:
    """A rehearsal, in which one tab votes again and again as a new phone."""
    plain("lessons?lesson=uniqueness&card=1&presenter=true", '.jd-lesson[data-state="ready"]', page, url)
    page.get_by_role("button", name="Ask the class").click()
    page.get_by_role("button", name="Rehearse on this computer").click()
    address = page.get_by_role("dialog").get_by_role("link").get_attribute("href")
    page.keyboard.press("PageDown")
    assert address and page.context.browser
    choices = [0, 0, 0, 0, 0, 1, 1, 1, -1, -1]
    with page.context.browser.new_page() as phone:
        for choice in choices:
            phone.context.clear_cookies()
            phone.goto(address, timeout=PATIENCE_MS)
            answer = phone.get_by_role("button").nth(choice)
            answer.click()
            expect(answer).to_have_attribute("aria-pressed", "true", timeout=PATIENCE_MS)
    board = page.get_by_role("region", name="The class's vote")
    expect(board).to_contain_text(f"{len(choices)} votes", timeout=PATIENCE_MS)
    page.keyboard.press("PageDown")
    board.get_by_role("listitem").first.wait_for()
    return [photograph(page)]


def exported(page: Page, url: str) -> list[Image.Image]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "reading.html"
        path.write_text(lesson_file(load_shelf().lessons["reading"]), encoding="utf-8")
        page.goto(path.as_uri())
        page.wait_for_selector('.jd-lesson[data-state="ready"]')
    page.keyboard.press("PageDown")
    page.wait_for_selector(".jd-chart[data-drawn]")
    return [photograph(page)]


def vary(page: Page, url: str) -> list[Image.Image]:
    """The figure of the example in docs/library.md."""
    scan = jdcore.vary("mou", [0.5, 0.9, 0.99, 0.999], methods=["cjdi", "lucjd"], runs=20, n=5, cond_a=4, seed=0)
    page.set_viewport_size({"width": 760, "height": 420})
    page.set_content(scan.figure().update_layout(height=400).to_html(config={"displayModeBar": False}))
    page.wait_for_selector(".trace", state="attached")
    return [photograph(page)]


PICTURES: dict[str, Callable[[Page, str], list[Image.Image]]] = {
    "drag.gif": drag,
    "vote.png": vote,
    "exported.png": exported,
    "tour.png": partial(plain, "tour?stop=5", '.jd-tour[data-stop="5"]'),
    "playground.png": playground,
    "signals.png": partial(plain, "signals?snr_db=10", ".jd-signals[data-drawn]"),
    "inside.png": partial(plain, "inside", ".jd-chart"),
    "cocktail.png": partial(plain, "cocktail", ".jd-chart"),
    "paper.png": partial(plain, "paper", ".jd-chart"),
    "vary.png": vary,
}


def save(frames: list[Image.Image], path: Path) -> None:
    """One palette without dithering, so that files are small and a frame stores only what has changed."""
    reduced = frames[0].quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2)
    if len(frames) == 1:
        reduced.save(path, optimize=True)
        return
    first, *rest = (frame.quantize(palette=reduced, dither=Image.Dither.NONE) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=[_MS_AT_REST] + [_MS_A_STEP] * len(rest), loop=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(PICTURES)} (default: all)")
    names = parser.parse_args().names or list(PICTURES)
    if unknown := set(names) - set(PICTURES):
        parser.error(f"no such picture: {', '.join(unknown)}")
    FOLDER.mkdir(exist_ok=True)
    width, height = PROJECTOR
    with server() as dashboard, chromium() as browser:
        for name in names:
            with browser.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce") as page:
                page.set_default_timeout(PATIENCE_MS)
                save(PICTURES[name](page, dashboard.url), FOLDER / name)
            print(f"{name}: {(FOLDER / name).stat().st_size // 1000} kB", flush=True)


if __name__ == "__main__":
    main()
