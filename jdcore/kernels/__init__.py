"""Compiled building blocks of the pair-by-pair methods and of ACDC."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# nogil lets visitors' threads run side by side; parallel=True would abort when two of them enter it.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


_HERE = Path(__file__).parent
_SHARED_SOURCES = [*sorted(_HERE.glob("*.py")), _HERE.parent / "arrays.py"]
_SHARED_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SHARED_SOURCES)).hexdigest()


class _Cache(FunctionCache):
    """Numba's cache on disk. It only saves time, so a damaged file or a full disk must cost nothing else."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Numba stamps a cached kernel with its own file only, and would miss a change to the helpers that it inlines.
        self._cache_file._source_stamp = (self._cache_file._source_stamp, _SHARED_DIGEST)

    def load_overload(self, *signature_and_context: Any) -> Any:
        try:
            return super().load_overload(*signature_and_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # so that the kernel is saved afresh
            return None

    def save_overload(self, *signature_and_code: Any) -> None:
        with suppress(Exception):
            super().save_overload(*signature_and_code)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk if there is anywhere to."""
    try:
        compiled: Any = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # a read-only install, and no home folder
        return cast(Function, numba.njit(**_OPTIONS)(function))
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a helper of kernels. It may not allocate, and so counts no references."""
    options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


@inlined
def power(z: complex) -> float:
    """|z|², without the square root."""
    return z.real * z.real + z.imag * z.imag
