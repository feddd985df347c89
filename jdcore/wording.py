"""Numbers as the pages and reports print them: no more digits than they deserve."""

import math


def short(value: float, digits: int = 2) -> str:
    """A few significant digits: 0.25, 150, 3.1e-7."""
    if not math.isfinite(value):
        return "–"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or 0.01 <= abs(rounded) < 1e4:
        return f"{rounded:g}"
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def percent(share: float) -> str:
    """A share to two digits, which never rounds to all or to none: 0 %, under 0.1 %, 0.25 %, 12 %, over 99 %."""
    if 0 < share < 0.001:
        return "under 0.1\N{NO-BREAK SPACE}%"
    if 0.995 <= share < 1:
        return "over 99\N{NO-BREAK SPACE}%"
    return fine_percent(share)


def fine_percent(share: float) -> str:
    """A share to two digits, however small: 12 %, 3.1e-5 %."""
    return f"{short(100 * share)}\N{NO-BREAK SPACE}%"


def format_mou(mou: float) -> str:
    """0.55, 0.995 or 1 − 5e-7: near 1 it is the distance that matters."""
    if mou > 1 - 1e-14:
        return "1"
    if mou > 0.9991:
        return f"1 − {short(1 - mou)}"
    return f"{mou:.2f}" if mou < 0.985 else f"{mou:.3f}".rstrip("0")


def duration(seconds: float) -> str:
    return f"{short(seconds)} s" if seconds >= 1 else f"{short(1000 * seconds)} ms"


def listed(names: list[str]) -> str:
    """A, B and C."""
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def counted(count: float, noun: str) -> str:
    """1 sweep, 4 sweeps."""
    return f"{count:g} {noun}{'' if count == 1 else 's'}"


def decibels(value: float) -> str:
    """A whole number of them: 38 dB, −1 dB."""
    return f"{round(value)} dB".replace("-", "−")
