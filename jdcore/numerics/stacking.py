"""Turns whatever holds a user's matrices into one stack (K, N, N), or says why it cannot."""

from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

import numpy as np

from jdcore.arrays import Array, numeric_array


def stacked(held: Any) -> Array:
    """The matrices of an array, a sequence, a generator, a dictionary or a cell array. Sparse ones become dense."""
    stack = numeric_array(_unpacked(held), "matrices")
    if stack.ndim != 3 or stack.shape[1] != stack.shape[2]:
        cure = _cure(stack.shape, "matrices.toarray()" if hasattr(held, "toarray") else "matrices")
        raise ValueError(f"matrices must be square, of shape (K, N, N), not {stack.shape}{cure}")
    if stack.shape[1] < 2:
        raise ValueError("matrices must be at least 2×2 (N >= 2); a 1×1 matrix is already diagonal")
    return stack


def _unpacked(held: Any) -> Any:
    if type(held) is np.ndarray and held.dtype.kind != "O":
        return held
    if isinstance(held, Mapping):  # loadmat adds entries such as __header__
        named = {f"matrices[{key!r}]": value for key, value in held.items() if not str(key).startswith("__")}
        if len(named) == 1 and np.ndim(only := _unpacked(*named.values())) == 3:
            return only
        return _of_one_shape(named)
    held = _dense(held)
    if isinstance(held, np.ndarray):
        if held.dtype != object:
            return held
        if held.size == 1 and isinstance(held.item(), Mapping):  # a dictionary that np.save has wrapped
            return _unpacked(held.item())
        held = held.ravel(order="F")  # a cell array, in the order in which MATLAB counts it
    if isinstance(held, Iterable) and not isinstance(held, str | bytes):
        return _of_one_shape({f"matrices[{k}]": matrix for k, matrix in enumerate(held)})
    return held


def _dense(value: Any) -> Any:
    """Anything that is an array at heart as a NumPy array, and anything else as it is."""
    if hasattr(value, "toarray"):
        return value.toarray()
    if not hasattr(value, "__array__"):
        return value
    array = np.asanyarray(value)
    if array.dtype == object and array.size and all(isinstance(entry, Number) for entry in array.flat):
        return array.astype(complex)
    return array


def _of_one_shape(named: dict[str, Any]) -> list[Array]:
    matrices = {name: numeric_array(_dense(value), name) for name, value in named.items()}
    first = next(iter(matrices), "")
    for name, matrix in matrices.items():
        if matrix.shape != matrices[first].shape:
            raise ValueError(
                f"the set is ragged: {name} has shape {matrix.shape}, but {first} has {matrices[first].shape}; "
                "pass only the matrices of the set, which all have one size"
            )
    return list(matrices.values())


def _cure(shape: tuple[int, ...], name: str) -> str:
    """What an array of this shape most likely is, and the line that makes a stack of it."""
    if len(shape) == 3 and shape[0] == shape[1] > 1:
        return f"; for N×N×K use np.moveaxis({name}, -1, 0)"
    if len(shape) > 3 and shape[-1] == shape[-2]:
        return f"; to make one set of them all, use np.reshape({name}, (-1, {shape[-1]}, {shape[-1]}))"
    wrapped = len(shape) == 3 and shape[0] == 1
    if len(shape) != 2 and not wrapped:
        return ""
    rows, columns = shape[-2:]
    if rows == columns:
        return "; pass a single matrix M as [M]"
    n, length = sorted((rows, columns))
    k = length // n
    table = f"{name}[0]" if wrapped else name
    recording = "a recording of channels and samples goes to jdcore.separate"
    if n == 1:
        return ""
    if length % n:
        return f"; these are not whole {n}×{n} matrices, and {recording}"
    if columns > rows:
        cure = f"; it looks like {k} matrices of {n}×{n} side by side: use np.hsplit({table}, {k})"
    else:
        cure = f"; it looks like {k} matrices of {n}×{n} one under another: use np.vsplit({table}, {k})"
    return f"{cure} ({recording})" if k > 20 else cure
