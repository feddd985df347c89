"""The array type, and the checks that turn a user's input into one."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

EPS = float(np.finfo(float).eps)


def adjoint(matrices: Array) -> Array:
    """The conjugate transpose of a matrix, or of each matrix in a stack."""
    return matrices.conj().swapaxes(-1, -2)


def congruence(V: Array, matrices: Array) -> Array:
    """V M_k V^H for each matrix of a stack."""
    return V @ matrices @ adjoint(V)


def unit_rows(V: Array) -> Array:
    """V with each row scaled to unit length."""
    return V / np.sqrt(np.vecdot(V, V).real)[:, None]


def numeric_array(values: ArrayLike, name: str) -> Array:
    """`values` as a non-empty array of numbers, in the precision that it came in."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them in or leave them out")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} is ragged; every row and matrix must have the same shape") from None
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must hold numbers, not values of type {array.dtype}")
    if array.size == 0:
        raise ValueError(f"{name} is empty (shape {array.shape})")
    return array


def finite_array(values: ArrayLike, name: str) -> Array:
    """`values` as a non-empty array of finite numbers, in the precision that it came in."""
    array = numeric_array(values, name)
    if not np.isfinite(array).all():
        position = tuple(int(i) for i in np.argwhere(~np.isfinite(np.atleast_1d(array)))[0])
        raise ValueError(f"{name} has a NaN or infinite value at index {position}; every entry must be finite")
    return array


def double(array: Array) -> Array:
    """The array in double precision, real unless an entry has an imaginary part."""
    if array.dtype.kind == "c" and array.imag.any():
        return array.astype(complex, copy=False)
    return array.real.astype(float, copy=False)


def whole_number(value: Any, name: str, least: int) -> int:
    """`value` as an int of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, (int, numbers.Integral)) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def number_between(value: Any, name: str, low: float, high: float) -> float:
    """`value` as a float from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, (float, numbers.Real)) or not low <= float(value) <= high:
        raise ValueError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}")
    return float(value)
