"""Compiled building blocks of the pair-by-pair methods and of ACDC."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# nogil lets visitors' threads run side by side; parallel=True would abort when two of them enter it.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


_HERE = Path(__file__).parent
_SHARED_SOURCES = [*sorted(_HERE.glob("*.py")), _HERE.parent / "arrays.py"]
_SHARED_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SHARED_SOURCES)).hexdigest()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk if there is anywhere to."""
    try:
        compiled: Any = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # a read-only install, and no home folder
        return cast(Function, numba.njit(**_OPTIONS)(function))
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        # Numba stamps a cached kernel with its own file only, and would miss a change to the helpers that it inlines.
        index = compiled._cache._cache_file
        index._source_stamp = (index._source_stamp, _SHARED_DIGEST)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a helper of kernels. It may not allocate, and so counts no references."""
    options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


@inlined
def power(z: complex) -> float:
    """|z|², without the square root."""
    return z.real * z.real + z.imag * z.imag
