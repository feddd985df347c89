"""How much a file may hold. Readers check what a header declares before they allocate it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from jdcore.files.errors import BadFile

MAX_FILE_BYTES = 2_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_VALUES = 128_000_000
MAX_CHANNELS = 512
MAX_N = 512
MAX_K = 100_000
MAX_VARIABLES = 200_000
MAX_UNREAD_LINES = 1_000_000
MAX_LINE_CHARACTERS = 50_000_000
MAX_WORKBOOK_EXTRAS_BYTES = 100_000_000


class Budget(NamedTuple):
    """The limits that decide how much memory and time reading takes, and what to do about a larger file."""

    values: int
    unpacked_bytes: int
    line_characters: int
    workbook_cells: int
    cure: str


_SHORTEN = "Save a shorter or smaller part of it"
_tighter: ContextVar[Budget | None] = ContextVar("budget", default=None)


def budget() -> Budget:
    """The limits in force."""
    return _tighter.get() or Budget(MAX_VALUES, MAX_UNPACKED_BYTES, MAX_LINE_CHARACTERS, MAX_VALUES, _SHORTEN)


@contextmanager
def within(tighter: Budget) -> Iterator[None]:
    """Read on a smaller budget, as a server must that many visitors share."""
    token = _tighter.set(tighter)
    try:
        yield
    finally:
        _tighter.reset(token)


def check(amount: int, limit: int, what: str, cure: str | None = None) -> None:
    """Refuse an amount above its limit."""
    if amount > limit:
        raise BadFile(f"too many {what}: {amount:,}, and the limit is {limit:,}. {cure or _SHORTEN}.")


def check_values(count: int) -> None:
    """Refuse more numbers than one file may hold."""
    check(count, budget().values, "values", budget().cure)


def check_unpacked(size: int) -> None:
    """Refuse content that would take too much memory."""
    check(size, budget().unpacked_bytes, "bytes once unpacked", budget().cure)


def check_columns(columns: int, samples: int) -> None:
    """Refuse a table far too wide or too long, before it is known which of its columns are channels."""
    check(columns, 2 * MAX_CHANNELS, "channels", "Save fewer channels, or check the layout")
    check_values(columns * samples)
