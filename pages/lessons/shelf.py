"""The lessons on offer: ours, then those in the lecturer's folder."""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from pages.lessons.file_format import MOST_BYTES, read_lesson
from pages.lessons.lesson import Lesson

FOLDER_VARIABLE = "JDCORE_LESSONS"
_OURS = Path(__file__).with_name("texts")
_read = lru_cache(maxsize=128)(read_lesson)


class Shelf(NamedTuple):
    """Both by the name that a link uses."""

    lessons: dict[str, Lesson]
    mistakes: dict[str, str]


def load_shelf() -> Shelf:
    """Read the folders afresh, so that an edit shows at once. A lecturer's lesson replaces ours of its name."""
    shelf = _load(_OURS)
    if folder := os.environ.get(FOLDER_VARIABLE, "").strip(' "'):
        theirs = _load(Path(folder).expanduser())
        lessons = {name: lesson for name, lesson in shelf.lessons.items() if name not in theirs.mistakes}
        return Shelf((lessons | theirs.lessons) or shelf.lessons, theirs.mistakes)
    return shelf


def link_name(file_name: str) -> str:
    """`3-Week one.txt` is `week-one`: a leading number only sets the order."""
    stem = re.sub(r"(?<!\.txt)(\.txt)+$", "", file_name.lower())
    return re.sub(r"\W+", "-", re.sub(r"^\d+[-_. ]+(?=\w)", "", stem)).strip("-") or "lesson"


def _load(folder: Path) -> Shelf:
    shelf = Shelf({}, {})
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() == ".txt" and path.name[0] not in ".~"]
    except OSError as error:
        return Shelf({}, {"": f"The folder named by {FOLDER_VARIABLE} cannot be read: {error.strerror}."})
    for path in sorted(paths, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(9), path.name.lower())):
        name = link_name(path.name)
        if name in shelf.lessons:
            twin = shelf.lessons[name].file_name
            shelf.mistakes[path.name] = f"{path.name} would have the same link as {twin}. Rename one."
            continue
        try:
            with path.open("rb") as file:
                shelf.lessons[name] = _read(file.read(MOST_BYTES + 1), path.name)
        except OSError as error:
            shelf.mistakes[name] = f"{path.name} cannot be read: {error.strerror}."
        except ValueError as error:
            shelf.mistakes[name] = str(error)
    return shelf
