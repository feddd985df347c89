"""What `jdcore export` does: it writes the tour, every lesson and an index of them into a folder."""

import sys
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from tqdm import tqdm

from pages.export.lesson_file import OnStop, lesson_file, stop_count
from pages.export.single_file import plain_page
from pages.export.tour import tour_file
from pages.lessons.lesson import Lesson
from pages.lessons.shelf import load_shelf

_TOUR_STOPS = 20  # the tour takes about as long as this many stops of a lesson


class _Entry(NamedTuple):
    file_name: str
    title: str
    about: str
    stops: int
    make: Callable[[OnStop], str]


def export(folder: Path) -> list[str]:
    """Write the files, with a progress bar. Returns what went wrong: one bad lesson does not stop the others."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"the folder {folder} cannot be made: {error.strerror}; choose another --out") from None
    shelf = load_shelf()
    mistakes = list(shelf.mistakes.values())
    entries = [
        _Entry("tour.html", "The tour", "Start here: it needs no background.", _TOUR_STOPS, lambda _: tour_file())
    ]
    for name, lesson in shelf.lessons.items():
        if name in ("index", "tour"):
            mistakes.append(f"{lesson.file_name} would take the place of {name}.html. Rename it.")
        else:
            entries.append(_lesson_entry(name, lesson))

    written = []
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
    _write(folder / "index.html", _index(written))
    print(f"Wrote {len(written) + 1} files. Open {folder / 'index.html'}, or hand out any one of them alone.")
    return mistakes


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
