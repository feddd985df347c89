"""What `jdcore export` does: it writes the exhibit, the tour, every lesson and an index of them into a folder."""

import os
import sys
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from tqdm import tqdm

from jdcore.wording import listed
from pages.export.lesson_file import lesson_file, stop_count
from pages.export.own_files import is_ours
from pages.export.show import show_file
from pages.export.single_file import plain_page
from pages.export.tour import tour_file
from pages.lessons.shelf import load_shelf


class _Link(NamedTuple):
    title: str
    address: str
    about: str


_TOUR = _Link("The tour", "tour.html", "How it works, in ten minutes, with two voices. It needs no background.")
_INDEX = _Link("All the lessons", "index.html", "Short cards: you predict, move one slider, and read why.")


def export(folder: Path, overwrite: bool = False) -> list[str]:
    """Write the files, with a progress bar. Returns what went wrong: one bad lesson does not stop the others."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"the folder {folder} cannot be made: {error.strerror}; choose another --out") from None
    shelf = load_shelf()
    mistakes = list(shelf.mistakes.values())
    lessons = {f"{name}.html": lesson for name, lesson in shelf.lessons.items()}
    for name in (_INDEX.address, _TOUR.address):
        if name in lessons:
            mistakes.append(f"{lessons.pop(name).file_name} would take the place of {name}. Rename it.")
    show_name = "show.exhibit.html" if "show.html" in lessons else "show.html"  # a lesson keeps its address
    show = _Link("Two minutes", show_name, "Mixed pictures come apart. It needs no background and no sound.")
    _check_room(folder, [_INDEX.address, show.address, _TOUR.address, *lessons], overwrite)

    written = []
    warned = {""}

    def on_stop(warning: str) -> None:
        bar.update()
        if warning not in warned:
            warned.add(warning)
            bar.write(f"jdcore: warning: {warning}", sys.stderr)

    with _progress_bar(sum(map(stop_count, lessons.values()))) as bar:
        for name, lesson in lessons.items():
            bar.set_description(name)
            at_its_end = bar.n + stop_count(lesson)
            try:
                _write(folder / name, lesson_file(lesson, on_stop))
                written.append(_Link(lesson.title, quote(name), " · ".join(card.title for card in lesson.cards)))
            except ValueError as mistake:
                mistakes.append(str(mistake))
            bar.update(at_its_end - bar.n)
    _write(folder / show.address, show_file([("Lessons", _INDEX.address), ("Take the tour", _TOUR.address)]))
    _write(folder / _TOUR.address, tour_file([*written[:4], show, _INDEX]))
    _write(folder / _INDEX.address, _index([show, _TOUR, *written]))
    print(f"Wrote {len(written) + 3} files. Open {folder / _INDEX.address}, or hand out any one of them alone.")
    return mistakes


def _check_room(folder: Path, names: list[str], overwrite: bool) -> None:
    paths = [folder / name for name in names if os.path.lexists(folder / name)]
    if folders := [path.name for path in paths if path.is_dir()]:
        raise ValueError(f"nothing was written, because {folder / folders[0]} is a folder; choose another --out")
    if not overwrite and (foreign := [path.name for path in paths if not is_ours(path)]):
        raise ValueError(
            f"nothing was written, because that would replace {listed(foreign)} in {folder}, which you have written "
            "or edited; choose another --out, or add --overwrite"
        )


def _progress_bar(total: int) -> tqdm:
    interval = 0.2 if sys.stderr.isatty() else 5
    return tqdm(total=total, bar_format="{l_bar}{bar}| {elapsed}, {remaining} left", mininterval=interval, smoothing=0)


def _write(path: Path, page: str) -> None:
    """An earlier export stays whole if this one is stopped."""
    unfinished = path.with_name(f"{path.name}.part")
    try:
        unfinished.write_bytes(page.encode())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def _index(links: list[_Link]) -> str:
    items = "\n".join(
        f'<li><a href="{address}">{escape(title)}</a><small>{escape(about)}</small></li>'
        for title, address, about in links
    )
    body = f"""<main class="jd-index">
<h1>See joint diagonalization work</h1>
<p>In a lesson you predict, move one slider, and read why. Each page works with no network, so you can save it.</p>
<ul>
{items}
</ul>
</main>"""
    return plain_page("The tour and the lessons", ["export/index.css"], body)
