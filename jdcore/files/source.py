"""Open a path or an upload, find its companion files, and let only ValueError out."""

import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from jdcore.files import limits
from jdcore.files.errors import BadFile, damaged, quoted
from jdcore.files.kinds import detect_kind

FilePath = str | os.PathLike[str]
Content = bytes | Path
"""An upload: its bytes, or the file where a server keeps them under a name of its own."""


_COMPANION_SUFFIXES = {".vhdr": (".eeg", ".vmrk"), ".ahdr": (".eeg", ".amrk"), ".set": (".fdt",)}


def is_companion(name: str, header_name: str) -> bool:
    """Tell whether a file could belong to this header. A .dat can also be a table of its own."""
    file, header = Path(name.lower()), Path(header_name.lower())
    if header.suffix == ".vhdr" and file.suffix in (".dat", ".seg"):
        return file.stem == header.stem
    return file.suffix in _COMPANION_SUFFIXES.get(header.suffix, ())


@dataclass(frozen=True)
class Source:
    """An open file. `companions` is None for a file on the user's own disk: they then lie beside it."""

    path: Path
    stream: BinaryIO
    kind: str
    companions: Mapping[str, Content] | None

    def companion(self, named: str, notes: list[str]) -> Content:
        """The file of samples that this header names. Its folders are ignored, so it can name no other file."""
        wanted = PureWindowsPath(named.strip())
        available = self.companions
        if available is None:
            available = {file.name: file for file in self.path.parent.iterdir() if file.is_file()}
        by_lower_name = {name.lower(): content for name, content in available.items()}
        if found := available.get(wanted.name, by_lower_name.get(wanted.name.lower())):
            return found
        # People rename the files together, which leaves the old name inside the header.
        renamed = self.path.stem + wanted.suffix
        if renamed.lower() != self.path.name.lower() and (found := by_lower_name.get(renamed.lower())):
            notes.append(f"The header names {quoted(wanted.name)}, which is absent. Read {quoted(renamed)} instead.")
            return found
        cure = "Put it in the same folder" if self.companions is None else "Add it to the upload"
        raise BadFile(f"its samples are in {quoted(wanted.name)}, which is missing or empty. {cure}.")


@contextmanager
def opened(
    path: FilePath, content: Content | None, companions: Mapping[str, Content] | None = None
) -> Iterator[Source]:
    """Yield the open file; any failure inside becomes a ValueError that names it."""
    name = Path(path).name or os.fspath(path)
    if content is not None and companions is None:
        companions = {}
    try:
        with open_content(Path(path) if content is None else content) as stream:
            size = size_of(stream)
            if not size:
                raise BadFile("the file is empty. Save or copy it again.")
            limits.check(size, limits.MAX_FILE_BYTES, "bytes")
            kind = detect_kind(stream, Path(name).suffix.lower())
            if kind != "text":  # Only text is never in memory whole.
                limits.check_unpacked(size)
            stream.seek(0)
            yield Source(Path(path), stream, kind, companions)
    except BadFile as error:
        error.args = (f"{name}: {error}",)
        raise
    except MemoryError:
        raise BadFile(f"{name}: not enough memory to read it. Save a smaller part of it.") from None
    except ImportError as error:
        raise BadFile(f"{name}: reading it needs a package that is missing ({error}). Install it.") from error
    except Exception as error:  # Third-party readers raise every kind of error on damaged input.
        raise BadFile(f"{name}: {damaged(in_brief(error))}") from error


def in_brief(error: Exception) -> str:
    """What a library says, on one short line."""
    return " ".join(str(error).split())[:120] or type(error).__name__


def size_of(stream: BinaryIO) -> int:
    """Measure a stream and rewind it."""
    size = stream.seek(0, os.SEEK_END)
    stream.seek(0)
    return size


def open_content(content: Content) -> BinaryIO:
    """A stream of the bytes, or of the file."""
    if not isinstance(content, Path):
        return io.BytesIO(content)
    if content.exists() and not content.is_file():
        raise BadFile("this is a folder or a device. Give the path of a file.")
    try:
        return content.open("rb")
    except OSError as error:
        raise BadFile(f"cannot open the file ({error.strerror}). Check the path.") from error
