"""Child process: a v7.3 file on standard input, its names and arrays as .npy on standard output.

It is run as a script and imports nothing from jdcore, so that it starts quickly.
"""

import io
import sys
from collections.abc import Iterator
from typing import Any

import h5py
import numpy as np

_NUMERIC_CLASSES = ("", "double", "single", "logical", "char", "int", "uint")
_UNREAD = np.empty((0, 0, 0))  # matlab.UNREAD_SHAPE


class _Walker:
    def __init__(self, max_values: int, max_variables: int, max_depth: int, over_limit: int) -> None:
        self.max_values = max_values
        self.max_variables = max_variables
        self.max_depth = max_depth
        self.over_limit = over_limit
        self.values = self.variables = 0

    def members(self, prefix: str, group: Any, depth: int) -> Iterator[tuple[str, np.ndarray]]:
        for name in group:
            # Other links, like external and virtual datasets, could reach into the server's own files.
            if not name.startswith("#") and isinstance(group.get(name, getlink=True), h5py.HardLink):
                yield from self._arrays(prefix + name, group[name], depth)

    def _count(self, values: int, variables: int) -> None:
        self.values += values
        self.variables += variables
        if self.values > self.max_values or self.variables > self.max_variables:
            print(self.values, self.variables)
            sys.exit(self.over_limit)

    def _arrays(self, name: str, node: Any, depth: int) -> Iterator[tuple[str, np.ndarray]]:
        self._count(0, 1)
        stored_class = node.attrs.get("MATLAB_class", "")
        stored_class = stored_class.decode() if isinstance(stored_class, bytes) else stored_class
        if node.attrs.get("MATLAB_empty", 0):
            yield name, np.empty(0)
        elif depth > self.max_depth or "MATLAB_sparse" in node.attrs:
            yield name, _UNREAD
        elif isinstance(node, h5py.Group):
            yield from self.members(name + ".", node, depth + 1)
        elif node.external or node.is_virtual:
            yield name, _UNREAD
        elif h5py.check_ref_dtype(node.dtype):
            self._count(0, node.size)
            self.variables -= node.size  # Each entry counts itself as it is read.
            for number, reference in enumerate(np.ravel(node[()]), 1):
                yield from self._arrays(f"{name}{{{number}}}", node.file[reference], depth + 1)
        else:
            yield name, self._numbers(node, stored_class)

    def _numbers(self, node: Any, stored_class: str) -> np.ndarray:
        is_complex = node.dtype.names == ("real", "imag") and node.dtype.itemsize <= 16
        is_plain = is_complex or node.dtype.kind in "biufc"
        if not is_plain or stored_class.rstrip("0123456789") not in _NUMERIC_CLASSES:
            return _UNREAD
        self._count(max(node.size, int(np.prod(node.chunks or 0))), 0)
        array = np.asarray(node[()]).T  # MATLAB is column-major, so HDF5 sees its axes reversed.
        if stored_class == "char":
            return np.array([row.astype("<u2").tobytes().decode("utf-16-le", "replace") for row in array])
        return array["real"] + 1j * array["imag"] if is_complex else array


if __name__ == "__main__":
    with h5py.File(io.BytesIO(sys.stdin.buffer.read()), "r") as file:
        found = dict(_Walker(*map(int, sys.argv[1:])).members("", file, 0))
    for part in (np.array(list(found), dtype=str), *found.values()):
        packed = io.BytesIO()  # NumPy cannot write straight to a pipe on every platform.
        np.save(packed, part, allow_pickle=False)
        sys.stdout.buffer.write(packed.getbuffer())
