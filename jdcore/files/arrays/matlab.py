"""MATLAB files as flat names: M, s.data for a struct's field, M{2} for a cell's entry.

A field of a struct array is given as a cell array would be: s(2).label is s.label{2}.

SciPy's v5 reader and the HDF5 library are native code that a damaged file can crash. A v5 file is
therefore checked tag by tag before SciPy sees it, and a v7.3 file is read in a child process.
"""

import io
import math
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import damaged

_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _CHAR, _NUMERIC = 1, 2, 4, range(6, 16)
_ITEM_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}
_V4_ITEM_BYTES = (8, 4, 4, 2, 2, 1)
_TEXT_TYPES = (1, 2, 4, 16, 17, 18)
_MAX_DEPTH = 8
_MOST_FIELDS = 10_000  # A larger struct array is a list of events, which is not needed.
UNREAD_SHAPE = (0, 0, 0)
"""Stands for a variable of a class that is not read, as opposed to one that is empty."""
_OVER_LIMIT = 3  # The child's exit status.


def read(stream: BinaryIO, kind: str) -> dict[str, np.ndarray]:
    """Read the numbers and text of a v4, v5 to v7, or v7.3 file."""
    content = stream.read()
    if kind == "mat73":
        return _read_in_child(content)
    from scipy.io import loadmat

    if kind == "mat5":
        content = _Checker(content).clean_file()
    else:
        _check_v4(content)
    stored = loadmat(io.BytesIO(content))
    return dict(pair for name in stored if name[:2] != "__" for pair in _flatten(name, stored[name]))


def _check_v4(content: bytes) -> None:
    """Refuse sizes that do not add up, and the VAX and Cray numbers that SciPy would misread."""
    order = "<" if int.from_bytes(content[:4], "little") < 1000 else ">"
    position = values = 0
    while position < len(content):
        code, rows, columns, is_complex, name_bytes = struct.unpack_from(order + "5I", content, position)
        if code // 100 not in (0, 10):
            raise damaged("its numbers are of an unknown kind")
        values += rows * columns
        limits.check_values(values)
        parts = 2 if is_complex else 1
        position += 20 + name_bytes + rows * columns * parts * _V4_ITEM_BYTES[code // 10 % 10]
    if position > len(content):
        raise damaged("a variable runs past its end")


def _flatten(name: str, value: object) -> Iterator[tuple[str, np.ndarray]]:
    if not isinstance(value, np.ndarray) or value.shape == UNREAD_SHAPE:
        yield name, np.empty(UNREAD_SHAPE)
    elif not value.size:
        yield name, np.empty(0)
    elif value.dtype.names:
        for field in value.dtype.names:
            yield from _flatten(f"{name}.{field}", value[field].item() if value.size == 1 else value[field])
    elif value.dtype.hasobject:
        for number, entry in enumerate(value.ravel(order="F"), 1):
            yield from _flatten(f"{name}{{{number}}}", entry)
    else:
        yield name, value


def _read_in_child(content: bytes) -> dict[str, np.ndarray]:
    script = Path(__file__).with_name("matlab_hdf5.py")
    bounds = (limits.budget().values, limits.MAX_VARIABLES, _MAX_DEPTH, _OVER_LIMIT)
    try:
        child = subprocess.run(
            [sys.executable, "-P", script, *map(str, bounds)],
            input=content,
            capture_output=True,
            timeout=30 + len(content) / 200_000,
        )
    except subprocess.TimeoutExpired:
        raise damaged("reading it did not end") from None
    if child.returncode == _OVER_LIMIT:
        values, variables = map(int, child.stdout.split())
        limits.check_values(values)
        limits.check(variables, limits.MAX_VARIABLES, "variables and cells")
    if child.returncode:
        reason = child.stderr.decode(errors="replace").strip().splitlines() or ["HDF5 cannot read it"]
        raise damaged(reason[-1][:120])
    answer = io.BytesIO(child.stdout)
    names = np.load(answer, allow_pickle=False).tolist()
    return {name: np.load(answer, allow_pickle=False) for name in names}


class _Checker:
    """Rebuilds a v5 file, unpacked, from the elements whose sizes and types add up."""

    def __init__(self, content: bytes) -> None:
        self.content = memoryview(content)
        self.order = "<" if content[126:128] == b"IM" else ">"
        self.values = self.unpacked = self.arrays = 0

    def clean_file(self) -> bytes:
        pieces: list[bytes | memoryview] = [self.content[:128]]
        for kind, body, _ in self._elements(self.content[128:]):
            if kind == _COMPRESSED:
                kind, body, _ = next(self._elements(self._inflate(body)))
            pieces += self._array(kind, body, 0)
        return b"".join(pieces)

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview, memoryview]]:
        """Yield the type, the body and the whole of each tagged element."""
        position = 0
        while position < len(data):
            kind, size = struct.unpack_from(self.order + "II", data, position)
            padding = 0 if kind == _COMPRESSED else -size % 8
            start = position + 8
            end = start + size + padding
            if kind >> 16:  # Up to four bytes are packed into the tag itself.
                size, kind = divmod(kind, 1 << 16)
                start, end = position + 4, position + 8
            if start + size > min(end, len(data)):
                raise damaged("a variable runs past its end")
            yield kind, data[start : start + size], data[position:end]
            position = end

    def _inflate(self, packed: memoryview) -> memoryview:
        size = 8 + struct.unpack(self.order + "II", zlib.decompressobj().decompress(packed[:4096], 8))[1]
        self.unpacked += size
        limits.check_unpacked(self.unpacked)
        inflater = zlib.decompressobj()
        data = inflater.decompress(packed, size + 8)
        if not inflater.eof:
            raise damaged("a compressed variable is incomplete")
        return memoryview(data)

    def _array(self, kind: int, body: memoryview, depth: int) -> list[bytes | memoryview]:
        """Check one array. Classes that we do not read become empty arrays of the same name."""
        self.arrays += 1
        limits.check(self.arrays, limits.MAX_VARIABLES, "variables and cells")
        self._require(kind == _MATRIX)
        if not body and depth:
            return self._tagged([])
        elements = self._elements(body)
        _, flags, flags_whole = next(elements)
        _, sizes, sizes_whole = next(elements)
        word = struct.unpack(self.order + "II", flags)[0]
        array_class = word & 0xFF
        is_complex = bool(word & 0x800)
        self._require(1 <= array_class <= 18)
        if array_class == 17:  # An object, such as a table, has its name in place of its shape.
            return self._empty(sizes_whole, UNREAD_SHAPE)
        _, _, name = next(elements)
        shape = struct.unpack(f"{self.order}{len(sizes) // 4}i", sizes)
        self._require(2 <= len(shape) <= 32 and min(shape) >= 0)
        count = math.prod(shape)
        pieces: list[bytes | memoryview] = [flags_whole, sizes_whole, name]
        if count and (array_class in _NUMERIC or array_class == _CHAR):
            self.values += count
            limits.check_values(self.values)
            for _ in range(2 if is_complex else 1):
                item, data, whole = next(elements)
                if array_class == _CHAR:
                    self._require(item in _TEXT_TYPES and count <= max(len(data), 1) and not is_complex)
                else:
                    self._require(len(data) == count * _ITEM_BYTES.get(item, -1))
                pieces.append(whole)
        elif count and depth < _MAX_DEPTH and array_class in (_CELL, _STRUCT):
            if array_class == _STRUCT:
                _, length, length_whole = next(elements)
                _, fields, fields_whole = next(elements)
                per_entry, rest = divmod(len(fields), max(1, struct.unpack(self.order + "i", length)[0]))
                self._require(not rest)
                if count > 1 and count * max(per_entry, 1) > _MOST_FIELDS:
                    return self._empty(name, UNREAD_SHAPE)
                count *= per_entry
                pieces += [length_whole, fields_whole]
            for _ in range(count):
                entry_kind, entry, _ = next(elements)
                pieces += self._array(entry_kind, entry, depth + 1)
        else:
            return self._empty(name, UNREAD_SHAPE if count else (0, 0, 1))
        self._require(next(elements, None) is None)
        return self._tagged(pieces)

    def _empty(self, name: memoryview, shape: tuple[int, int, int]) -> list[bytes | memoryview]:
        flags_and_shape = struct.pack(self.order + "10I", 6, 8, 6, 0, 5, 12, *shape, 0)
        return self._tagged([flags_and_shape, name, struct.pack(self.order + "II", 9, 0)])

    def _tagged(self, pieces: list[bytes | memoryview]) -> list[bytes | memoryview]:
        size = sum(map(len, pieces))
        return [struct.pack(self.order + "II", _MATRIX, size + -size % 8), *pieces, bytes(-size % 8)]

    @staticmethod
    def _require(holds: bool) -> None:
        if not holds:
            raise damaged("a variable's type, shape and size disagree")
