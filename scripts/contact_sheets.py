"""Lays out every page, stop of the tour and face of a card as contact sheets: projector and phone, light and dark.

Run `python -m scripts.contact_sheets --out DIR`, and look at them after any change to a page or a lesson. For Safari's
engine add `--webkit`, and see scripts/webkit.py for what that needs.
"""

import argparse
import io
import itertools
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, NamedTuple

from PIL import Image, ImageDraw, ImageOps
from playwright.sync_api import Page

from pages.lessons.lesson import Lesson
from pages.lessons.shelf import load_shelf
from pages.tour.story import STOPS
from scripts.browser import PHONE, PROJECTOR, chromium, server, settle, wait_until
from scripts.webkit import webkit_page

Theme = Literal["light", "dark"]

PAGES = (
    *("playground", "show", "landscape", "signals", "lessons", "inside", "cocktail", "radio", "data"),
    *("paper", "algorithms", "glossary"),
)
THEMES: tuple[Theme, ...] = ("light", "dark")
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


def page_views(page: Page, url: str, query: str, names: list[str]) -> Iterator[str]:
    """Each page's first screen, once its work is done."""
    for name in names:
        page.goto(f"{url}{'' if name == 'playground' else name}?{query}")
        settle(page)
        wait_until(page, """() => !document.querySelector('[role="progressbar"]')""")
        time.sleep(1)  # a page's own scripts load last, and do not all say when they have drawn
        yield name


def tour_views(page: Page, url: str, query: str) -> Iterator[str]:
    """Brings each stop on screen in turn, and yields its label."""
    page.goto(f"{url}tour?{query}")
    for number in range(1, len(STOPS) + 1):
        wait_until(page, f"""() => document.querySelector('.jd-tour[data-stop="{number}"]')""")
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
        if "presenter" not in query and any(card.question for card in lesson.cards):
            labels.append(f"{name}, summing-up")
        for label in labels:
            if label != labels[0]:
                page.keyboard.press("PageDown")
            wait_until(page, """() => document.querySelector('.jd-lesson:not([data-state="waiting"])')""")
            yield label


def photograph(page: Page, label: str, screen: Screen) -> Image.Image:
    settle(page)
    page.evaluate(_PAINTED)
    shot = ImageOps.scale(Image.open(io.BytesIO(page.screenshot())), screen.shrunk_to, Image.Resampling.LANCZOS)
    tile = Image.new("RGB", (shot.width + _GAP, shot.height + _LABEL_HEIGHT), "#444")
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


@contextmanager
def chromium_page(size: tuple[int, int], theme: Theme) -> Iterator[Page]:
    with chromium() as browser:
        width, height = size
        yield browser.new_page(viewport={"width": width, "height": height}, color_scheme=theme, reduced_motion="reduce")


def main() -> None:
    lessons = load_shelf().lessons
    views = [*PAGES, "tour", *(f"lesson-{name}" for name in lessons)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--only", nargs="+", choices=views, default=views)
    parser.add_argument("--themes", nargs="+", choices=THEMES, default=THEMES)
    parser.add_argument("--webkit", action="store_true")
    args = parser.parse_args()
    pages = [name for name in PAGES if name in args.only]
    chosen = {name: lesson for name, lesson in lessons.items() if f"lesson-{name}" in args.only}
    args.out.mkdir(parents=True, exist_ok=True)
    with server() as dashboard:
        for (name, screen), theme in itertools.product(SCREENS.items(), args.themes):
            with (webkit_page if args.webkit else chromium_page)(screen.size, theme) as page:
                labels = itertools.chain(
                    page_views(page, dashboard.url, screen.query, pages),
                    tour_views(page, dashboard.url, screen.query) if "tour" in args.only else [],
                    lesson_views(page, dashboard.url, screen.query, chosen),
                )
                tiles = [photograph(page, label, screen) for label in labels]
            for number, sheet in enumerate(sheets(tiles, screen), 1):
                sheet.save(path := args.out / f"{name}-{theme}-{number}.png")
                print(path, flush=True)


if __name__ == "__main__":
    main()
