"""The sampling rate: the one that a file states, or else the one that its clock gives."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_SECONDS = {
    "ns|nanos(?:ec(?:ond)?s?)?": 1e-9,
    "[uµμ]s(?:ec)?|micros(?:ec(?:ond)?s?)?": 1e-6,
    "ms(?:ecs?)?|millis(?:ec(?:ond)?s?)?": 1e-3,
    "s|secs?|seconds?|sekunden?": 1.0,
    "mins?|minutes?": 60.0,
    "h|hours?": 3600.0,
}
_UNIT_NAMES = {1e-9: "nanoseconds", 1e-6: "microseconds", 1e-3: "milliseconds", 1.0: "seconds"}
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
    unit_is_guessed: bool = False


def settle_rate(stated: Sequence[float], clocks: Sequence[Clock], notes: list[str]) -> float | None:
    """A stated rate wins, with a note if the clock disagrees. Otherwise the first clock with a rate gives it."""
    paces = [_pace(clock) for clock in clocks]
    best = next((pace for pace in paces if pace.rate), None)
    confirmed = [rate for rate in stated if any(_agrees(pace, rate) for pace in paces)]
    for clock, pace in zip(clocks, paces, strict=True):
        if not stated and (pace is best or best is None):
            detail = pace.note
        elif pace is best and not confirmed:
            detail = f". It gives {pace.rate:g} Hz and disagrees with the stated {stated[0]:g} Hz, which was taken."
        else:
            detail = "."
        notes.append(f"{clock.label} is time{detail}")
    if stated:
        return (confirmed or stated)[0]
    return best.rate if best else None


def _agrees(pace: _Pace, rate: float) -> bool:
    units = _UNIT_NAMES if pace.unit_is_guessed else [1.0]
    return any(abs((pace.rate or 0) / unit - rate) <= _AGREEMENT * rate for unit in units)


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
    is_guessed = assumption == "seconds"
    if is_guessed and rate <= 10:
        remark += f" It names no unit: if it counts milliseconds, set the rate option to {1000 * rate:g}."
    taken_as = f", taken as {assumption}" if assumption else ""
    return _Pace(rate, f"{taken_as}: it gives {rate:g} Hz.{remark}", is_guessed)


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
    if wobble <= 0.45 * step or (only_rounded and usual > 0):
        return step, 2 * wobble / (times[-1] - times[0]), ""

    if (starts := _burst_starts(steps, usual)) is not None:
        remark = "" if only_rounded else " Its times come in bursts, so the whole record was fitted."
        return *_fit_between_pauses(times[starts], rows[starts]), remark
    sample = rows[np.argmax(np.abs(steps - usual)) + 1] + 1
    remark = f" Its steps are uneven, most of all before sample {sample}; the samples were not moved."
    if usual <= 0:
        return step, 2 * wobble / (times[-1] - times[0]), remark
    return *_fit_between_pauses(times, rows), remark


def _burst_starts(steps: np.ndarray, usual: float) -> np.ndarray | None:
    """Samples that are stamped as their packet arrives share a time, and the clock moves between packets."""
    is_long = steps > max(2.5 * usual, 0)
    share_of_time = steps[is_long].sum() / steps.sum()
    recurs = is_long.sum() >= 3 or (is_long.sum() == 2 and usual <= 0)
    if recurs and (share_of_time > 0.9 or (share_of_time > 0.25 and is_long.mean() > 0.02)):
        return np.flatnonzero(is_long) + 1
    return None


def _fit_between_pauses(times: np.ndarray, rows: np.ndarray) -> tuple[float, float]:
    """Least squares for one slope, with a new offset after each step that jitter does not explain."""
    steps = np.diff(times) / np.diff(rows)
    usual = np.quantile(steps, 0.5, method="lower")
    oddness = np.abs(steps - usual)
    is_pause = oddness > max(usual / 2, 3 * np.quantile(oddness, 0.9, method="lower"))
    stretch = np.concatenate([[0], np.cumsum(is_pause)])

    def centred(values: np.ndarray) -> np.ndarray:
        return values - (np.bincount(stretch, values) / np.bincount(stretch))[stretch]

    x = centred(rows.astype(float))
    y = centred(times - times[0])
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
    """The unit in which this time is near the present, about 2e9 seconds since 1970."""
    return next((seconds for seconds in _UNIT_NAMES if 5e8 < time * seconds < 5e9), None)


def _unit(name: str, first_time: float, step: float) -> tuple[float, str | None]:
    """The seconds in a clock's unit, and what was assumed."""
    if seconds := named_unit(name):
        return seconds, None
    if seconds := unit_since_1970(first_time):
        return seconds, f"{_UNIT_NAMES[seconds]} since 1970"
    if 3e4 < first_time < 6e4 and step < 2e-5:
        return 86400.0, "a spreadsheet's count of days"
    return 1.0, "seconds"
