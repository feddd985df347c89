"""Lays out both faces of every card and every stop of the tour, on a projector and a phone, as contact sheets.

Run `python -m scripts.contact_sheets --out DIR`, and look at them after any change to a lesson or its layout.
"""

import argparse
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageDraw
from playwright.sync_api import Page

from pages.lessons.lesson import Lesson
from pages.lessons.shelf import load_shelf
from pages.tour.story import STOPS
from scripts.browser import PHONE, PROJECTOR, chromium, server, settle, wait_until

_LABEL_HEIGHT = 24
_GAP = 8
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Screen(NamedTuple):
    size: tuple[int, int]
    query: str
    columns: int
    rows: int
    shrunk_to: float


SCREENS = {
    "projector": Screen(PROJECTOR, "presenter=true", columns=4, rows=5, shrunk_to=0.45),
    "phone": Screen(PHONE, "", columns=10, rows=3, shrunk_to=0.62),
}


def tour_views(page: Page, url: str, query: str) -> Iterator[str]:
    """Brings each stop on screen in turn, and yields its label."""
    page.goto(f"{url}tour?{query}")
    for number in range(1, len(STOPS) + 1):
        page.wait_for_selector(f'.jd-tour[data-stop="{number}"]')
        yield f"tour {number}"
        page.keyboard.press("PageDown")


def lesson_views(page: Page, url: str, query: str, lessons: Mapping[str, Lesson]) -> Iterator[str]:
    """The same for each face of each card, and the summing-up. The clicker's key goes through them all."""
    for name, lesson in lessons.items():
        page.goto(f"{url}lessons?lesson={name}&{query}")
        labels = [
            f"{name} {number}{face}"
            for number, card in enumerate(lesson.cards, 1)
            for face in ((", front", ", back") if card.slider else ("",))
        ]
        if any(card.question for card in lesson.cards):
            labels.append(f"{name}, summing-up")
        for label in labels:
            if label != labels[0]:
                page.keyboard.press("PageDown")
            wait_until(page, """() => document.querySelector('.jd-lesson:not([data-state="waiting"])')""")
            yield label


def photograph(page: Page, label: str, screen: Screen) -> Image.Image:
    settle(page)
    page.evaluate(_PAINTED)
    width, height = (round(side * screen.shrunk_to) for side in screen.size)
    shot = Image.open(io.BytesIO(page.screenshot())).resize((width, height), Image.Resampling.LANCZOS)
    tile = Image.new("RGB", (width + _GAP, height + _LABEL_HEIGHT), "#444")
    tile.paste(shot, (0, _LABEL_HEIGHT))
    ImageDraw.Draw(tile).text((4, 4), label, "white", font_size=15)
    return tile


def sheets(tiles: list[Image.Image], screen: Screen) -> Iterator[Image.Image]:
    capacity = screen.columns * screen.rows
    for first in range(0, len(tiles), capacity):
        batch = tiles[first : first + capacity]
        width, height = batch[0].size
        last_row = (len(batch) - 1) // screen.columns
        sheet = Image.new("RGB", (width * screen.columns, height * (last_row + 1)), "#444")
        for place, tile in enumerate(batch):
            row, column = divmod(place, screen.columns)
            sheet.paste(tile, (column * width, row * height))
        yield sheet


def main() -> None:
    lessons = load_shelf().lessons
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--only", nargs="+", choices=["tour", *lessons], default=["tour", *lessons])
    args = parser.parse_args()
    chosen = {name: lesson for name, lesson in lessons.items() if name in args.only}
    args.out.mkdir(parents=True, exist_ok=True)
    with server() as dashboard, chromium() as browser:
        for name, screen in SCREENS.items():
            width, height = screen.size
            with browser.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce") as page:
                views = [tour_views(page, dashboard.url, screen.query)] if "tour" in args.only else []
                views.append(lesson_views(page, dashboard.url, screen.query, chosen))
                tiles = [photograph(page, label, screen) for labels in views for label in labels]
            for number, sheet in enumerate(sheets(tiles, screen), 1):
                sheet.save(path := args.out / f"{name}-{number}.png")
                print(path, flush=True)


if __name__ == "__main__":
    main()
