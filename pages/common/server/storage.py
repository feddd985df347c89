"""The server's private folder, for uploads and sounds. Nothing in it outlives the server."""

import os
import re
import shutil
import tempfile
import threading
from pathlib import Path

import psutil

_NAME = re.compile(r"jdcore-server-(?P<pid>\d+)-\w{8}")
_lock = threading.Lock()
_folder: Path | None = None


def folder() -> Path:
    global _folder
    with _lock:
        if _folder is None or not _folder.exists():  # systems clear old temporary folders
            _folder = Path(tempfile.mkdtemp(prefix=f"jdcore-server-{os.getpid()}-"))
        return _folder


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
