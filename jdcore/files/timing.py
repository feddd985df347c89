"""Find the columns that count time or rows rather than measure something, and the rate they give."""

import re
from collections.abc import Sequence

import numpy as np

from jdcore.files.errors import BadFile, quoted, quoted_list

_SECONDS = {
    "ns|nanos(?:econds?)?": 1e-9,
    "[uµμ]s(?:ec)?|micros(?:econds?)?": 1e-6,
    "ms(?:ecs?)?|millis(?:econds?)?": 1e-3,
    "s|secs?|seconds?|sekunden?": 1.0,
    "mins?|minutes?": 60.0,
    "h|hours?": 3600.0,
}
_TIME_WORD = re.compile(
    r"\b(?:(?:date)?times?|timestamps?|elapsed|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間)\b"
    r"|^(?:(?:milli|micro)?seconds|secs?|msec|millis|micros)$"
)
_SHORT_TIME_WORD = re.compile(r"(?:t|ts|s|ms)(?: \w+)?")  # Could as well be a temperature.
_INDEX_WORD = re.compile(
    r"|index|idx|i|n|k|nr?|no|id|row|frame|count(?:er)?|unnamed 0|samples?(?: (?:index|number|no|nr))?"
)
_FEWEST_TO_TELL = 8  # In fewer rows, a channel can rise by chance.


def find_time(
    columns: np.ndarray, names: Sequence[str], clocks: Sequence[int], wanted: str | None, notes: list[str]
) -> tuple[list[int], float | None]:
    """Return the positions of the time and index columns, and the sampling rate if they give one."""
    if wanted is not None and wanted.lower() == "none" and wanted not in names:
        return list(clocks), None
    chosen = None if wanted is None else _position(wanted, names)
    dropped: list[int] = []
    rate = None
    for i, (column, name) in enumerate(zip(columns, names, strict=True)):
        words = _words(name)
        leading = i == len(dropped) and not (rate and not words and i > 1)
        role = "time" if i == chosen or i in clocks else _role(column, words, leading)
        if role is None or (role == "time" and chosen not in (None, i) and i not in clocks):
            continue
        dropped.append(i)
        label = f"Column {i + 1} ({quoted(name)})" if name else f"Column {i + 1}"
        if role == "index":
            notes.append(f"{label} counts the rows and is not a channel.")
        elif rate is not None:
            notes.append(f"{label} is a second time column and is not a channel.")
        elif i in clocks:
            rate = rate_from(np.unwrap(column.real, period=86400), "s", label, notes)
        else:
            rate = rate_from(column.real.astype(float), name, label, notes)
    return dropped, rate


def rate_from(times: np.ndarray, name: str, label: str, notes: list[str]) -> float | None:
    """Return the rate that these times give, in the unit that their name states, and note how."""
    known = np.flatnonzero(np.isfinite(times))
    steps = np.diff(times[known]) / np.diff(known)
    if not len(steps) or not steps.any() or steps.min() < 0 < steps.max():
        notes.append(f"{label} is time and is not a channel. It gives no rate, as it does not rise steadily.")
        return None
    unit, assumed = _unit(name, abs(times[known[0]]), abs(steps.mean()))
    step, wobble = _fit(times[known], known)
    remark = " The rows run backwards in time, and were left so." if step < 0 else ""
    step, steps = abs(step), np.abs(steps)
    usual, finest = float(np.median(steps)), steps[steps > 0].min()
    # Rounded times also have uneven steps, but many, and they never stray beyond the last digit.
    only_rounded = wobble <= 1.01 * finest and np.sum(np.abs(steps - usual) > usual / 4) > 2 + len(steps) / 100
    if wobble > 0.45 * step and not only_rounded:
        sample = known[np.argmax(np.abs(steps - usual)) + 1] + 1
        remark += f" Its steps are uneven, most of all before sample {sample}; the samples were not moved."
        steps = steps[steps <= 1.5 * usual] if usual else steps
        step, wobble = float(steps.mean()), float(steps.std())
    exact = float(np.reciprocal(step * unit))
    # Give no more digits than the times support: 256 Hz, not 256.003.
    slack = max(2 * wobble * exact * unit / len(steps), 1e-9) * exact
    rounded = (float(f"{exact:.{digits}g}") for digits in range(3, 12))
    rate = next((value for value in rounded if abs(value - exact) <= slack), exact)
    if not 0 < rate < np.inf:
        notes.append(f"{label} is time and is not a channel. Its steps are out of range and give no rate.")
        return None
    notes.append(f"{label} is time{assumed} and is not a channel: it gives {rate:g} Hz.{remark}")
    return rate


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower()))


def _position(wanted: str, names: Sequence[str]) -> int:
    if wanted in names:
        return names.index(wanted)
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    choices = quoted_list(["none", *filter(None, names)])
    raise BadFile(f"there is no column {quoted(wanted)}. Set the time option to a column number or {choices}.")


def _role(column: np.ndarray, words: str, leading: bool) -> str | None:
    named_time = bool(_TIME_WORD.search(words))
    short_name = bool(_SHORT_TIME_WORD.fullmatch(words))
    named_index = bool(_INDEX_WORD.fullmatch(words))
    if not (named_time or short_name or leading or (words and named_index)):
        return None
    times = column.real[np.isfinite(column)]
    steps = np.diff(times)
    if len(steps) < 1 or (np.iscomplexobj(column) and column.imag.any()):
        return None
    rises = steps.min() >= 0 and steps.max() > 0
    if named_time:  # "Reaction time" and "time series 1" are measurements; a clock may be reset.
        one_way = max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.9
        return "time" if rises or (leading and one_way) else None
    if short_name:
        return "time" if rises else None
    enough = len(times) >= _FEWEST_TO_TELL
    # A packet counter starts again from time to time.
    counts = np.mean(steps == 1) > 0.9 and (times == times.round()).all()
    if counts and (named_index or not words[-1].isdigit()) and (enough or words or times[0] in (0, 1)):
        return "index" if len(times) > 2 or words else None
    if not rises or not leading or words[-1:].isdigit() or len(times) < 4:
        return None
    step, wobble = _fit(times, np.arange(len(times)))
    if words or not enough:
        tolerance = 0.45 if enough else 1e-6
        return "time" if wobble <= tolerance * step else None
    steady = wobble <= max(0.45 * step, 0.01 * (times[-1] - times[0]))
    return "time" if steady or (steps.all() and len(times) >= 3 * _FEWEST_TO_TELL) else None


def _fit(times: np.ndarray, rows: np.ndarray) -> tuple[float, float]:
    """The mean step, and the farthest that a time strays from even steps."""
    step = (times[-1] - times[0]) / (rows[-1] - rows[0])
    return float(step), float(np.abs(times - times[0] - step * (rows - rows[0])).max())


def _unit(name: str, first_time: float, step: float) -> tuple[float, str]:
    for pattern, seconds in _SECONDS.items():
        if re.search(rf"\b(?:{pattern})\b", _words(name)):
            return seconds, ""
    # Counted from 1970, the present is about 2e9 seconds.
    for seconds, word in ((1e-9, "nanoseconds"), (1e-6, "microseconds"), (1e-3, "milliseconds")):
        if 5e8 < first_time * seconds < 5e9:
            return seconds, f", taken as {word} since 1970,"
    if 3e4 < first_time < 6e4 and step < 2e-5:
        return 86400.0, ", taken as a spreadsheet's count of days,"
    return 1.0, ", taken as seconds,"
