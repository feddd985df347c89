"""What `jdcore export` does: it writes the exhibit, the tour, every lesson and an index of them into a folder."""

import os
import sys
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from tqdm import tqdm

from jdcore.wording import listed
from pages.export.lesson_file import OnStop, lesson_file, stop_count
from pages.export.own_files import is_ours
from pages.export.show import show_file
from pages.export.single_file import plain_page
from pages.export.tour import tour_file
from pages.lessons.lesson import Lesson
from pages.lessons.shelf import load_shelf

_OPENER_STOPS = 20  # the exhibit and the tour each take about as long as this many stops of a lesson
_ABOUT_THE_EXHIBIT = "Mixed pictures come apart. It needs no background and no sound."
_ABOUT_THE_TOUR = "How it works, in ten minutes, with two voices. It needs no background."
_AFTER_THE_EXHIBIT = (("Lessons", "index.html"), ("Take the tour", "tour.html"))


class _Entry(NamedTuple):
    file_name: str
    title: str
    about: str
    stops: int
    make: Callable[[OnStop], str]


def export(folder: Path, overwrite: bool = False) -> list[str]:
    """Write the files, with a progress bar. Returns what went wrong: one bad lesson does not stop the others."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"the folder {folder} cannot be made: {error.strerror}; choose another --out") from None
    shelf = load_shelf()
    mistakes = list(shelf.mistakes.values())
    lessons = []
    for name, lesson in shelf.lessons.items():
        if name in ("index", "tour"):
            mistakes.append(f"{lesson.file_name} would take the place of {name}.html. Rename it.")
        else:
            lessons.append(_lesson_entry(name, lesson))
    written: list[_Entry] = []
    show_name = "show.exhibit.html" if "show" in shelf.lessons else "show.html"  # a lesson keeps its address
    openers = [
        _Entry(show_name, "Two minutes", _ABOUT_THE_EXHIBIT, _OPENER_STOPS, lambda _: show_file(_AFTER_THE_EXHIBIT)),
        _Entry("tour.html", "The tour", _ABOUT_THE_TOUR, _OPENER_STOPS, lambda _: tour_file(_after_the_tour(written))),
    ]
    entries = [*lessons, *openers]  # the tour comes last, so that it links only to files that were written
    _check_room(folder, ["index.html", *(entry.file_name for entry in entries)], overwrite)

    warned = {""}

    def on_stop(warning: str) -> None:
        bar.update()
        if warning not in warned:
            warned.add(warning)
            bar.write(f"jdcore: warning: {warning}", sys.stderr)

    with _progress_bar(sum(entry.stops for entry in entries)) as bar:
        for entry in entries:
            bar.set_description(entry.file_name)
            at_its_end = bar.n + entry.stops
            try:
                _write(folder / entry.file_name, entry.make(on_stop))
                written.append(entry)
            except ValueError as mistake:
                mistakes.append(str(mistake))
            bar.update(at_its_end - bar.n)
    _write(folder / "index.html", _index([entry for entry in [*openers, *lessons] if entry in written]))
    print(f"Wrote {len(written) + 1} files. Open {folder / 'index.html'}, or hand out any one of them alone.")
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


def _after_the_tour(written: list[_Entry]) -> list[tuple[str, str, str]]:
    """The first lessons, the exhibit, and the index."""
    links = [(entry.title, quote(entry.file_name), entry.about) for entry in [*written[:-1][:2], *written[-1:]]]
    return [*links, ("All the lessons", "index.html", "Short cards: you predict, move one slider, and read why.")]


def _lesson_entry(name: str, lesson: Lesson) -> _Entry:
    about = " · ".join(card.title for card in lesson.cards)
    return _Entry(f"{name}.html", lesson.title, about, stop_count(lesson), partial(lesson_file, lesson))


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


def _index(entries: list[_Entry]) -> str:
    items = "\n".join(
        f'<li><a href="{quote(entry.file_name)}">{escape(entry.title)}</a><small>{escape(entry.about)}</small></li>'
        for entry in entries
    )
    body = f"""<main class="jd-index">
<h1>See joint diagonalization work</h1>
<p>In a lesson you predict, move one slider, and read why. Each page works with no network, so you can save it.</p>
<ul>
{items}
</ul>
</main>"""
    return plain_page("The tour and the lessons", ["export/index.css"], body)
