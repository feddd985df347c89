"""Compiled building blocks of the pair-by-pair methods.

Numba's disk cache watches only the file of the function that was called. After editing a file here,
delete the `__pycache__` folders under `jdcore/`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# nogil lets visitors' threads run side by side; parallel=True would abort when two of them enter it.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a helper of kernels. It may not allocate, and so counts no references."""
    options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


@inlined
def power(z: complex) -> float:
    """|z|², without the square root."""
    return z.real * z.real + z.imag * z.imag
