"""How much a file may hold. Readers check what a header declares before they allocate it."""

from jdcore.files.errors import BadFile

MAX_FILE_BYTES = 2_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_VALUES = 128_000_000
MAX_CHANNELS = 512
MAX_N = 512
MAX_K = 100_000
MAX_VARIABLES = 200_000
MAX_LINE_CHARACTERS = 50_000_000
MAX_WORKBOOK_EXTRAS_BYTES = 100_000_000


def check(amount: int, limit: int, what: str, cure: str = "Save a shorter or smaller part of it") -> None:
    """Refuse an amount above its limit."""
    if amount > limit:
        raise BadFile(f"too many {what}: {amount:,}, and the limit is {limit:,}. {cure}.")


def check_values(count: int) -> None:
    """Refuse more numbers than one file may hold."""
    check(count, MAX_VALUES, "values")


def check_unpacked(size: int) -> None:
    """Refuse compressed content that would grow too large."""
    check(size, MAX_UNPACKED_BYTES, "bytes once unpacked")


def check_recording(channels: int, samples: int) -> None:
    """Refuse a recording that is too wide or too long."""
    check(channels, MAX_CHANNELS, "channels", "Save fewer channels")
    check_values(channels * samples)
