"""The sampling rate: the one that a file states, or else the one that its clock gives."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jdcore.files.errors import Doubt

_SECONDS = {
    "ns|nanos(?:ec(?:ond)?s?)?": 1e-9,
    "[uµμ]s(?:ec)?|micros(?:ec(?:ond)?s?)?": 1e-6,
    "ms(?:ecs?)?|millis(?:ec(?:ond)?s?)?": 1e-3,
    "s|secs?|seconds?|sekunden?": 1.0,
    "mins?|minutes?": 60.0,
    "h|hours?": 3600.0,
}
_UNIT_NAMES = {1.0: "seconds", 1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}
_SLOW = 10  # Hz. A clock that seems this slow may count in a smaller unit than was assumed.
_AGREEMENT = 0.01  # A recorder's crystal and a computer's clock differ by less.


class Clock(NamedTuple):
    """The time of each sample."""

    times: np.ndarray
    name: str
    """May hold the unit."""
    label: str
    """How a note refers to it."""


class _Pace(NamedTuple):
    """What a clock says."""

    rate: float | None
    note: str
    possible: tuple[float, ...] = ()
    """The rate in each unit that the clock may have, lowest first."""


def settle_rate(stated: Sequence[float], clocks: Sequence[Clock], notes: list[str]) -> float | None:
    """A stated rate wins, with a note if the clock disagrees. Otherwise the first clock with a rate gives it."""
    paces = [_pace(clock) for clock in clocks]
    best = max(paces, key=lambda pace: (bool(pace.rate), bool(pace.possible)), default=_Pace(None, ""))
    possible = [rate for pace in paces for rate in pace.possible]
    confirmed = [rate for rate in stated if np.isclose(possible, rate, _AGREEMENT, 0).any()]
    for clock, pace in zip(clocks, paces, strict=True):
        detail = pace.note if pace is best and not stated else "."
        if pace is best and pace.rate and stated and not confirmed:
            detail = f". It gives {pace.rate:g} Hz and disagrees with the stated {stated[0]:g} Hz, which was taken."
        notes.append(f"{clock.label} is time{detail}")
    if not stated and len(best.possible) > 1 and best.possible[0] < _SLOW:
        choices = [f"{rate:g}" for rate in best.possible if rate < 1e6]
        units = [*_UNIT_NAMES.values()][-len(best.possible) :]
        cures = (f" If it counts {u}, set the rate option to {r}." for u, r in zip(units, choices, strict=False))
        notes.append(Doubt("The clock names no unit." + "".join(cures), "rate", choices))
    return (confirmed or stated)[0] if stated else best.rate


def _pace(clock: Clock) -> _Pace:
    rows = np.flatnonzero(np.isfinite(clock.times))
    times = clock.times[rows]
    runs_backwards = len(times) > 1 and bool((np.diff(times) <= 0).all())
    rows, rising = _without_strays(rows, -times if runs_backwards else times)
    if len(rising) > 1 and (np.maximum.accumulate(rising) - rising).max() < 0.25 * np.ptp(rising):
        step, error, remark = _fit(rising, rows)
    elif _restarts_with_each_epoch(rising):
        step, error = _fit_between_pauses(rising, rows)
        remark = " It starts again and again, as in epochs, which were left end to end."
    else:
        return _Pace(None, ". It gives no rate, as it does not rise steadily.")
    if runs_backwards:
        remark += " The rows run backwards in time, and were left so."
    first = abs(float(np.median(times[:3])))
    unit, assumption = _unit(clock.name, first, step)
    exact = float(np.reciprocal(step * unit))
    if not 0 < exact < np.inf:
        return _Pace(None, ". Its steps are out of range and give no rate.")
    # Give no more digits than the times support: 256 Hz, not 256.003.
    rounded = (float(f"{exact:.{digits}g}") for digits in range(3, 12))
    rate = next((value for value in rounded if abs(value - exact) <= max(error, 1e-9) * exact), exact)
    if assumption is None:
        return _Pace(rate, f": it gives {rate:g} Hz.{remark}", (rate,))
    possible = tuple(rate * unit / smaller for smaller in _UNIT_NAMES if smaller <= unit <= 1) or (rate,)
    if len(possible) > 1 and (rate < 1 or (rate == 1 and assumption == "seconds")):
        return _Pace(None, ". It gives no rate until its unit is known.", possible)
    return _Pace(rate, f", taken as {assumption}: it gives {rate:g} Hz.{remark}", possible)


def _restarts_with_each_epoch(times: np.ndarray) -> bool:
    starts = np.flatnonzero(np.diff(times) < 0) + 1
    return len(starts) > 1 and bool(np.mean(np.diff(times) > 0) > 0.9 and np.ptp(times[starts]) == 0)


def _without_strays(rows: np.ndarray, times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Drop the odd time that lies far outside the whole record, such as a zero among times since 1970."""
    if len(times) < 20:
        return rows, times
    early, late = np.quantile(times, [0.1, 0.9])
    is_outside = np.abs(times - (early + late) / 2) > 2 * (late - early)
    return (rows[~is_outside], times[~is_outside]) if late > early else (rows, times)


def _fit(times: np.ndarray, rows: np.ndarray) -> tuple[float, float, str]:
    """The time from one row to the next, its relative error, and a remark on an uneven clock."""
    step, wobble = even_steps(times, rows)
    steps = np.diff(times) / np.diff(rows)
    usual = np.median(steps)
    # Rounded times also have uneven steps, but many, and they never stray beyond the last digit.
    many_uneven = np.sum(np.abs(steps - usual) > usual / 4) > 2 + len(steps) / 100
    only_rounded = many_uneven and wobble <= 1.01 * steps[steps > 0].min()
    # Samples that are stamped as their packet arrives share a time, and the clock moves between packets.
    starts = np.flatnonzero(steps > max(2.5 * usual, 0)) + 1
    share_of_time = steps[starts - 1].sum() / steps.sum()
    in_bursts = share_of_time > (0.25 if len(starts) > 0.02 * len(steps) else 0.9) and len(starts) > 1 + (usual > 0)
    if wobble <= 0.45 * step or (only_rounded and usual > 0) or (usual <= 0 and not in_bursts):
        return step, 2 * wobble / (times[-1] - times[0]), ""
    fitted, error = _fit_between_pauses(*((times[starts], rows[starts]) if in_bursts else (times, rows)))
    sample = rows[np.argmax(np.abs(steps - usual)) + 1] + 1
    remark = " Its times come in bursts." if in_bursts else f" Its steps are uneven, most before sample {sample}."
    if abs(fitted - step) > _AGREEMENT * step:
        remark += f" From its first time to its last, gaps included, the rate is {fitted / step:.0%} of this."
    return fitted, error, remark


def _fit_between_pauses(times: np.ndarray, rows: np.ndarray) -> tuple[float, float]:
    """A straight line through the clock, which starts anew after each pause or lost sample."""
    steps = np.diff(times) / np.diff(rows)
    usual = np.quantile(steps, 0.5, method="lower")
    oddness = np.abs(steps - usual)
    jitter = np.quantile(oddness, 0.9, method="lower")
    # Odd steps are jitter if they recur and cancel out, as from a coarse clock. Lost samples come at random.
    short = np.where(oddness < 50 * usual, steps / usual, 1)
    drift = np.ptp(np.cumsum(short - short.mean()))
    largest = np.sort(np.abs(short - 1))
    if drift < 1.4 * largest[-5:][0] or drift < 2.3 * largest[-10:][0]:  # The fewer, the more evenly they must come.
        jitter = max(jitter, largest[-5:][0] * usual)
    is_pause = oddness > max(usual / 2, 3 * jitter)
    stretch = np.concatenate([[0], np.cumsum(is_pause)])  # Each is centred, and all share one slope.
    x, y = (line - (np.bincount(stretch, line) / np.bincount(stretch))[stretch] for line in (rows, times - times[0]))
    step = (x @ y) / (x @ x)
    misfit = np.abs(y - step * x).max()
    return float(step), float(misfit / (step * np.abs(x).max()))


def even_steps(times: np.ndarray, rows: np.ndarray) -> tuple[float, float]:
    """The mean step, and the farthest that a time strays from even steps."""
    step = (times[-1] - times[0]) / (rows[-1] - rows[0])
    return float(step), float(np.abs(times - times[0] - step * (rows - rows[0])).max())


def words_of(name: str) -> str:
    """A name as plain lower-case words: TimeStamp_ms is "time stamp ms"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?<![mM]illi)(?<![mM]icro)(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def named_unit(name: str) -> float | None:
    """The seconds in the unit of time that this text names."""
    words = words_of(name)
    return next((seconds for unit, seconds in _SECONDS.items() if re.search(rf"\b(?:{unit})\b", words)), None)


def unit_since_1970(time: float) -> float | None:
    """The unit in which this time is a date from 2001 to 2049, counted since 1970."""
    return next((seconds for seconds in _UNIT_NAMES if 1e9 < time * seconds < 2.5e9), None)


def _unit(name: str, first_time: float, step: float) -> tuple[float, str | None]:
    """The seconds in a clock's unit, and what was assumed."""
    if seconds := named_unit(name):
        return seconds, None
    if seconds := unit_since_1970(first_time):
        return seconds, f"{_UNIT_NAMES[seconds]} since 1970"
    if (3e4 < first_time < 6e4 or 7e5 < first_time < 7.5e5) and step < 2e-5:
        return 86400.0, "a count of days, as in a spreadsheet or MATLAB"
    return 1.0, "seconds"
