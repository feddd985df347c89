"""Compiled building blocks of the pair-by-pair methods."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# nogil lets visitors' threads run side by side; parallel=True would abort when two of them enter it.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def _drop_stale_caches() -> None:
    """Numba watches only a kernel's own file, and would miss a change to the building blocks here."""
    package = Path(__file__).parents[1]
    changed = max(source.stat().st_mtime for source in package.glob("kernels/*.py"))
    for index in (*package.glob("__pycache__/*.nbi"), *package.glob("*/__pycache__/*.nbi")):
        with suppress(OSError):
            if index.stat().st_mtime < changed:
                index.unlink()


_drop_stale_caches()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk if there is anywhere to."""
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # a read-only install, and no home folder
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a helper of kernels. It may not allocate, and so counts no references."""
    options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


@inlined
def power(z: complex) -> float:
    """|z|², without the square root."""
    return z.real * z.real + z.imag * z.imag
