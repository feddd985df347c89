"""Open a path or an upload, tell its kind from its content, and let only ValueError out."""

import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from jdcore.files import limits
from jdcore.files.errors import BadFile, damaged

FilePath = str | os.PathLike[str]

_SIGNATURES = {
    b"\x93NUMPY": "npy",
    b"RIFF": "audio",
    b"RIFX": "audio",
    b"RF64": "audio",
    b"fLaC": "audio",
}
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as a plain .xlsx or as CSV",
    b"\x1f\x8b": "a gzip archive. Unpack it first",
    b"\x89HDF": "plain HDF5. Save it as .npz, or as .mat with -v7 or -v7.3",
    b"# Created by Octave": "in Octave's own text format. Save it with save -v7",
    b"\xffBIOSEMI": "a BDF recording. Export it as EDF",
    b"OggS": "Ogg audio. Convert it to WAV or FLAC",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which could run code and is never opened. Save it with numpy.save",
    ),
}


@contextmanager
def opened(path: FilePath, content: bytes | None) -> Iterator[tuple[BinaryIO, str]]:
    """Yield the stream and its kind; any failure inside becomes a ValueError that names the file."""
    name = Path(path).name or os.fspath(path)
    try:
        with _open(path) if content is None else io.BytesIO(content) as stream:
            size = size_of(stream)
            if not size:
                raise BadFile("the file is empty. Save or copy it again.")
            limits.check(size, limits.MAX_FILE_BYTES, "bytes")
            kind = _kind(stream, Path(name).suffix.lower())
            stream.seek(0)
            yield stream, kind
    except BadFile as error:
        error.args = (f"{name}: {error}",)
        raise
    except MemoryError:
        raise BadFile(f"{name}: not enough memory to read it. Save a smaller part of it.") from None
    except Exception as error:  # Third-party readers raise every kind of error on damaged input.
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        raise BadFile(f"{name}: {damaged(detail)}") from error


def size_of(stream: BinaryIO) -> int:
    """Measure a stream and rewind it."""
    size = stream.seek(0, os.SEEK_END)
    stream.seek(0)
    return size


def _open(path: FilePath) -> BinaryIO:
    if os.path.exists(path) and not os.path.isfile(path):
        raise BadFile("this is a folder or a device. Give the path of a file.")
    try:
        return open(path, "rb")
    except OSError as error:
        raise BadFile(f"cannot open the file ({error.strerror}). Check the path.") from error


def _kind(stream: BinaryIO, suffix: str) -> str:
    head = stream.read(256)
    if head.startswith(b"PK\x03\x04"):
        return _archive_kind(stream)
    if head[124:128] in (b"\x00\x01IM", b"\x01\x00MI"):
        return "mat5"
    if head[124:128] in (b"\x00\x02IM", b"\x02\x00MI"):
        return "mat73"
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    for signature, what in _FOREIGN.items():
        if head.startswith(signature):
            raise BadFile(f"the file is {what}.")
    if head.startswith(b"0       ") and b"\n" not in head and b"\r" not in head:
        return "edf"
    if suffix == ".flac" and head.startswith(b"ID3"):
        return "audio"
    if suffix == ".mat" and 0 in head[:4]:
        return "mat4"
    # MATLAB's save -ascii writes text under the name .mat.
    cut_mat = suffix == ".mat" and head.startswith(b"MATLAB")
    if cut_mat or suffix in (".npy", ".npz", ".wav", ".flac", ".edf", ".xlsx"):
        raise damaged(f"it does not start as a {suffix} file does")
    return "text"


def _archive_kind(stream: BinaryIO) -> str:
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
    limits.check(len(members), limits.MAX_VARIABLES, "parts")
    # zipfile stops at a member's declared size, and inflates no further than it is asked to.
    limits.check_unpacked(sum(member.file_size for member in members))
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise BadFile("the archive uses a compression that NumPy and Excel do not write. Save it again.")
    if any(member.filename.startswith("xl/") for member in members):
        return "xlsx"
    if all(member.filename.endswith(".npy") for member in members):
        return "npz"
    raise BadFile("this archive is neither .npz nor .xlsx. Unpack it, or save the data as one of those.")
