"""Find the columns that are not signals: clocks, counters and event codes.

A column's values decide. Its name, and standing first, only lower or raise the evidence that is needed.
"""

import re
from enum import Enum

import numpy as np

from jdcore.files.recording import Columns
from jdcore.files.timing import even_steps, unit_since_1970, words_of


class Role(Enum):
    """What a column is, other than a signal. The values are the words of its note."""

    TIME = "time"
    COUNTER = "a count of rows, packets or epochs"
    CODES = "event codes, triggers or status"
    CONSTANT = "the same value throughout"
    SPARSE = "values on at most half of the rows"


_TIME = re.compile(
    r"\b(?:(?:date)?times?(?! series)|timestamps?|elapsed|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間)\b"
    r"|^(?:(?:milli|micro)?sec(?:ond)?s?|msec|millis|micros)$"
)
_PERHAPS_TIME = re.compile(r"(?:t|ts|s|ms|min|minutes|hours)(?: \w+)?|.*\b(?:clock|ticks?)\b.*")  # Or a temperature.
_COUNTER = re.compile(
    r"idx|i|n|k|nr?|no|id|row|frame|unnamed 0|samples?(?: (?:number|num|no|nr))?"
    r"|.*\b(?:index|count(?:er)?|n?seq(?:uence)?|packet|package)\b.*"
)
_CODES = re.compile(
    r"\b(?:markers?|mrk|trig(?:gers?)?|events?|sti|stim(?:ulus)?|status|state|annotations?|labels?|class|target"
    r"|condition|epochs?|trials?|block|run|session|subject|flags?|ttl|sync|codes?|digital"
    r"|interpolated|battery|quality|cq|hsi)\d*\b"
)
_WAVEFORM = re.compile(r"square|saw|ramp|pulse|sine|wave|triang|spike|drift|trend|source")
_FEWEST_TO_TELL = 8  # In fewer rows, a channel can rise by chance.
_FEWEST_WITHOUT_A_HINT = 50
_MOST_CODES = 32


def find_roles(columns: Columns, chosen_time: int | None) -> dict[int, Role]:
    """The role of each column that is not a signal, by position; a chosen time column comes first."""
    roles = {} if chosen_time is None else {chosen_time: Role.TIME}
    filled = np.isfinite(columns.values).sum(axis=1)
    # Where every column is a coarse pattern, the patterns are the signals.
    has_measurements = any(_is_finely_graded(column) for column in columns.values)
    leading = True
    for i, (column, name) in enumerate(zip(columns.values, columns.names, strict=True)):
        role: Role | None
        if i == chosen_time or i in columns.clocks:
            role = Role.TIME
        elif i in columns.triggers:
            role = Role.CODES
        elif filled[i] and 2 * filled[i] <= filled.max() + 1 and filled.max() >= _FEWEST_WITHOUT_A_HINT:
            role = Role.SPARSE
        else:
            role = _role(column, words_of(name), leading, has_measurements)
            if role is Role.TIME and chosen_time is not None and not _TIME.search(words_of(name)):
                role = None
        if role:
            roles[i] = role
        leading = leading and role is not None and (i == 0 or Role.TIME not in roles.values())
    return roles


def is_named_for_codes(name: str) -> bool:
    """Tell whether this is a name such as Marker0, Trigger or STI 014."""
    return bool(_CODES.search(words_of(name)))


def _role(column: np.ndarray, words: str, leading: bool, has_measurements: bool) -> Role | None:
    values = column.real[np.isfinite(column)].astype(float)
    if len(values) < 2 or (np.iscomplexobj(column) and column.imag.any()):
        return None
    steps = np.diff(values)
    if _TIME.search(words):  # "Reaction time" is a measurement; a clock may be reset, or run backwards.
        one_way = max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.9
        return Role.TIME if _mostly_rises(steps) or _follows_a_line(values, 0.1) or (leading and one_way) else None
    if _PERHAPS_TIME.fullmatch(words) and (_only_rises(steps) or _is_clock(values, steps, "", leading=False)):
        return Role.TIME
    if _CODES.search(words) and len(values) >= _FEWEST_TO_TELL and _is_stepped(values, steps):
        return Role.CODES
    if _COUNTER.fullmatch(words) and _mostly_rises(steps) and (len(values) >= _FEWEST_TO_TELL or (steps == 1).all()):
        return Role.COUNTER
    if _WAVEFORM.search(words):
        return None
    is_numbered_sensor = words[-1:].isdigit()
    # Under a name such as Cz or ch4, or none, a flat line is a dead sensor, which the user expects to see.
    if has_measurements and not steps.any() and len(words) > 3 and not is_numbered_sensor:
        return Role.CONSTANT
    if not is_numbered_sensor and _is_counter(values, steps, words, leading):
        return Role.COUNTER
    if has_measurements and len(values) >= _FEWEST_WITHOUT_A_HINT and _holds_codes(values, steps):
        return Role.CODES
    if not is_numbered_sensor and _is_clock(values, steps, words, leading):
        return Role.TIME
    return None


def _is_finely_graded(column: np.ndarray) -> bool:
    some = column.real[:: len(column) // 1000 + 1]
    return len(np.unique(some)) > _MOST_CODES and not _mostly_rises(np.diff(some))


def _is_whole(values: np.ndarray) -> bool:
    return bool((values == values.round()).all())


def _only_rises(steps: np.ndarray) -> bool:
    return bool(steps.min() >= 0 and steps.max() > 0)


def _mostly_rises(steps: np.ndarray) -> bool:
    return bool(np.sum(steps > 0) > 0.9 * np.count_nonzero(steps))


def _is_stepped(values: np.ndarray, steps: np.ndarray) -> bool:
    """Held for a while, or a few whole numbers again and again: not a waveform, such as a recorded stimulus."""
    if 2 * np.count_nonzero(steps) < len(steps):
        return True
    return _is_whole(values) and len(np.unique(values)) <= min(_MOST_CODES, len(values) / 4)


def _is_counter(values: np.ndarray, steps: np.ndarray, words: str, leading: bool) -> bool:
    """Whole numbers that go up by one, perhaps after a stay, and perhaps start again."""
    if not _mostly_rises(steps) or not _is_whole(values):
        return False
    starts_low = values.min() in (0, 1)
    if leading and np.mean(steps == 1) > 0.9:
        return len(values) >= _FEWEST_TO_TELL or bool(words) or (starts_low and len(values) > 2)
    if len(values) < _FEWEST_WITHOUT_A_HINT:
        return False
    by_ones = np.mean(steps[steps > 0] == 1) > 0.9
    if _only_rises(steps):
        return bool(by_ones and (starts_low or steps.all()))
    # A sawtooth wraps too, but hardly from 0 or 1 to where a byte or a word ends.
    top = int(values.max())
    fills_its_bits = top >= 15 and (top | 1).bit_count() == top.bit_length()
    if np.median(steps) == 2:
        return fills_its_bits and starts_low
    return bool(by_ones and starts_low and (fills_its_bits or leading or words))


def _holds_codes(values: np.ndarray, steps: np.ndarray) -> bool:
    """Events on a resting level, or small whole numbers that are each held for long; not a square wave."""
    changes = np.flatnonzero(steps)
    if not 0 < len(changes) < 0.4 * len(values):
        return False
    levels, counts = np.unique(values, return_counts=True)
    rest = levels[counts.argmax()]
    resting = counts.max() / len(values)
    if len(levels) == 2 and resting < 0.92 and _is_periodic(changes):
        return False
    are_codes = levels[0] >= 0 and _is_whole(levels)
    # A slow measurement, coarsely rounded, passes through the levels between; codes jump.
    jumps = np.abs(np.diff(np.searchsorted(levels, values))[changes])
    if len(levels) > 4 and np.mean(jumps == 1) > 0.9:
        return False
    if resting >= 0.8 and rest in (0, levels[0], levels[-1]):
        touches_rest = np.mean((values[changes] == rest) | (values[changes + 1] == rest)) > 0.9
        levels_recur = len(levels) <= max(2, len(changes) / 4)
        if touches_rest and (are_codes or levels_recur):
            return True
    is_held = len(changes) < 0.05 * len(values)
    return bool(are_codes and is_held and levels[0] <= 1 and len(levels) <= _MOST_CODES)


def _is_periodic(changes: np.ndarray) -> bool:
    """The periods are alike or, if there is only one, its halves are."""
    spans = changes[2:] - changes[:-2] if len(changes) > 3 else np.diff(changes)
    return len(spans) > 1 and bool(np.ptp(spans) <= max(2, 0.1 * spans.mean()))


def _is_clock(values: np.ndarray, steps: np.ndarray, words: str, leading: bool) -> bool:
    """Rises in a straight line. One with a name of its own, such as Distance, must do so exactly."""
    if len(values) < (4 if leading else _FEWEST_WITHOUT_A_HINT):
        return False
    if unit_since_1970(values.min()) and np.ptp(values) < 0.01 * values.min():
        return _mostly_rises(steps) or _follows_a_line(values, 0.1)
    if not _mostly_rises(steps):
        return False
    step, wobble = even_steps(values, np.arange(len(values)))
    if len(values) < _FEWEST_TO_TELL:
        return wobble <= 1e-6 * step
    if wobble <= 0.45 * step:
        return True
    if words:
        return False
    always_rises = steps.min() > 0 and len(values) >= 3 * _FEWEST_TO_TELL
    return _follows_a_line(values, 0.03) or bool(leading and always_rises)


def _follows_a_line(values: np.ndarray, share: float) -> bool:
    """Never strays from even steps by more than this share of its whole rise."""
    _, wobble = even_steps(values, np.arange(len(values)))
    return bool(wobble < share * (values[-1] - values[0]))
