"""The server's private folder, for uploads, downloads and sounds. It has a quota, and goes with the server."""

import os
import re
import shutil
import tempfile
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from pages.pool.machine import LIMITS, amount

_NAME = re.compile(r"jdcore-server-(?P<pid>\d+)-\w{8}")
_VARIABLE = "JDCORE_SERVER_FOLDER"
_lock = threading.Lock()
_folder: Path | None = None


def folder() -> Path:
    global _folder
    with _lock:
        if _folder is None or not _folder.exists():  # systems clear old temporary folders
            _folder = _folder or Path(tempfile.mkdtemp(prefix=f"jdcore-server-{os.getpid()}-"))
            _folder.mkdir(mode=0o700, exist_ok=True)
        return _folder


def share_with_workers() -> None:
    """Their scratch files then go with the uploads, and `check_room` works in them too."""
    os.environ["TMPDIR"] = os.environ[_VARIABLE] = str(folder())


def used_bytes(*folders: Path) -> int:
    """What is on the disk in these folders, whoever wrote it. A file with several links counts once."""
    sizes = {}
    for path in (Path(parent, name) for top in folders for parent, _, names in os.walk(top) for name in names):
        with suppress(OSError):  # deleted meanwhile
            status = path.stat()
            sizes[status.st_ino] = status.st_size
    return sum(sizes.values())


def check_room(size: int) -> None:
    """Call this before writing so many bytes. Raises ValueError, with the limit, if they would pass the quota."""
    top = _folder or os.environ.get(_VARIABLE)
    free = max(LIMITS.storage_bytes - (used_bytes(Path(top)) if top else 0), 0)
    if size > free:
        raise ValueError(
            f"The server has no room for {amount(size)} more: all visitors' files together may take "
            f"{amount(LIMITS.storage_bytes)}, and {amount(free)} is free. Try again later, or use the command line."
        )


def write(path: Path, content: bytes) -> None:
    """The file appears whole or not at all. Raises ValueError, with a sentence for the visitor, if there is no room."""
    check_room(len(content))
    draft = path.with_name(uuid.uuid4().hex)
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        remove(draft)
        raise ValueError(could_not_store(error)) from None


def write_result(path: Path, function: Callable[..., bytes | str], args: tuple[object, ...]) -> Path:
    """A job that leaves a download on the disk, so that it never passes through the server's memory."""
    if not path.exists():
        content = function(*args)
        write(path, content.encode() if isinstance(content, str) else content)
    return path


def could_not_store(error: OSError) -> str:
    return f"The server could not store the file ({error.strerror}). Try a smaller one."


def remove_own() -> None:
    if _folder:
        remove(_folder)


def remove_abandoned() -> None:
    """Remove the folders of servers that were killed, or lost their power, before they could."""
    for path in Path(tempfile.gettempdir()).glob("jdcore-server-*"):
        if path != _folder and (name := _NAME.fullmatch(path.name)):
            pid = int(name["pid"])
            if pid == os.getpid() or not psutil.pid_exists(pid):  # in a container, every start has the same pid
                remove(path)


def remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
