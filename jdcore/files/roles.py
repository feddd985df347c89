"""Find the columns that are not signals: clocks, counters and event codes. A doubtful one is kept.

A column's values decide. Its name, and standing first, only lower or raise the evidence that is needed.
"""

import re
from enum import Enum

import numpy as np

from jdcore.files import limits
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
    has_measurements = not all(is_coarse(column) or _mostly_rises(np.diff(column.real)) for column in columns.values)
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
            is_overruled = role is Role.TIME and chosen_time is not None and not is_named_for_time(name)
            is_guessed = role in (Role.CODES, Role.COUNTER) and not is_named_for_codes(name)
            if is_overruled or (is_guessed and _shows_in_others(i, columns.values)):
                role = None
        if role:
            roles[i] = role
        leading = leading and role is not None and (i == 0 or Role.TIME not in roles.values())
    return roles


def guess_layout(table: np.ndarray, notes: list[str]) -> str:
    """Where the channels of a table without a header lie: along its times, or else along its longer side."""
    rows, columns = table.shape
    in_a_row = rows <= limits.MAX_CHANNELS + 1 and (are_times(table[0]) or are_times(table[-1]))
    in_a_column = columns <= limits.MAX_CHANNELS + 1 and (are_times(table[:, 0]) or are_times(table[:, -1]))
    layout = "rows" if (in_a_row if in_a_row != in_a_column else rows < columns) else "columns"
    notes.append(f"The {layout} of the {rows}×{columns} table were taken as channels. The layout option changes that.")
    return layout


def are_times(line: np.ndarray) -> bool:
    """Tell whether a row or column rises evenly, and not by ones, as the numbers of the channels would."""
    values = line.real[np.isfinite(line)].astype(float)
    tolerance = 0.45 if len(values) > 12 else 0.15  # of a step, for rounding
    return len(values) > 5 and values[1] - values[0] != 1 and _follows_a_line(values, tolerance / len(values))


def is_named_for_time(name: str) -> bool:
    """Tell whether this is a name such as Time (s) or Dev_Timestamp."""
    return bool(_TIME.search(words_of(name)))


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
    only_rises = steps.any() and steps.min() >= 0
    if _PERHAPS_TIME.fullmatch(words) and (only_rises or _is_clock(values, steps, "", leading=False)):
        return Role.TIME
    if _CODES.search(words) and len(values) >= _FEWEST_TO_TELL:  # A recorded stimulus is neither held nor a few codes.
        is_held = 2 * np.count_nonzero(steps) < len(steps)
        if is_held or (_is_whole(values) and len(np.unique(values)) <= min(_MOST_CODES, len(values) / 4)):
            return Role.CODES
    if _COUNTER.fullmatch(words) and _mostly_rises(steps) and (len(values) >= _FEWEST_TO_TELL or (steps == 1).all()):
        return Role.COUNTER
    if _WAVEFORM.search(words) or words[-1:].isdigit():  # The user expects to see ch4, whatever it holds.
        return None
    if has_measurements and not steps.any() and len(words) > 3:  # Under a name such as Cz, it is a dead sensor.
        return Role.CONSTANT
    if _is_counter(values, steps, words, leading):
        return Role.COUNTER
    if has_measurements and len(values) >= _FEWEST_WITHOUT_A_HINT and _holds_events(values, len(column)):
        return Role.CODES
    return Role.TIME if _is_clock(values, steps, words, leading) else None


def is_coarse(column: np.ndarray) -> bool:
    """Tell whether a column has only a few different values, as event codes and square waves do."""
    return len(np.unique(column[:: len(column) // 1000 + 1])) <= _MOST_CODES


def _is_whole(values: np.ndarray) -> bool:
    return bool((values == values.round()).all())


def _mostly_rises(steps: np.ndarray) -> bool:
    return bool(np.sum(steps > 0) > 0.9 * np.count_nonzero(steps))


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
    if steps.min() >= 0:
        return bool(by_ones and (starts_low or steps.all()))
    # A sawtooth wraps too, but hardly from 0 or 1 to where a byte or a word ends.
    top = int(values.max())
    fills_its_bits = top >= 15 and (top | 1).bit_count() == top.bit_length()
    if np.median(steps) == 2:
        return fills_its_bits and starts_low
    return bool(by_ones and starts_low and (fills_its_bits or leading or words))


def _holds_events(values: np.ndarray, rows: int) -> bool:
    """Codes or pulses that leave a resting level now and then, or a few codes that some rows lack."""
    levels, counts = np.unique(values, return_counts=True)
    are_codes = levels[0] >= 0 and _is_whole(levels)
    if are_codes and len(values) < rows and len(levels) <= 10:
        return True
    rests = 0.9 <= counts.max() / len(values) < 1 and levels[counts.argmax()] in (0, levels[0], levels[-1])
    return bool(rests and (are_codes or len(levels) == 2))


def _shows_in_others(i: int, columns: np.ndarray) -> bool:
    """Pulses or a sawtooth that other columns share are a source in the mixture."""
    jumps = np.nan_to_num(np.diff(columns[:, :20_000].real))
    measured = (other for j, other in enumerate(jumps) if j != i and not is_coarse(other))
    return any(abs(np.corrcoef(jumps[i], other)[0, 1]) > 0.3 and not _mostly_rises(other) for other in measured)


def _is_clock(values: np.ndarray, steps: np.ndarray, words: str, leading: bool) -> bool:
    """Rises in a straight line. One with a name of its own, such as Distance, must do so exactly."""
    if len(values) < (4 if leading else _FEWEST_WITHOUT_A_HINT):  # So few values must lie on the line exactly.
        return not words and len(values) >= _FEWEST_TO_TELL and _follows_a_line(values, 1e-6)
    if unit_since_1970(values.min()) and np.ptp(values) < 0.01 * values.min():
        return _mostly_rises(steps) or _follows_a_line(values, 0.1)
    if _follows_a_line(values, (1e-6 if len(values) < _FEWEST_TO_TELL else 0.45) / len(steps)):
        return True
    always_rises = leading and steps.min() > 0 and len(values) >= 3 * _FEWEST_TO_TELL
    is_straight = len(values) >= _FEWEST_TO_TELL and _mostly_rises(steps) and _follows_a_line(values, 0.03)
    return not words and bool(always_rises or is_straight)


def _follows_a_line(values: np.ndarray, share: float) -> bool:
    """Never strays from even steps by more than this share of its whole rise."""
    _, wobble = even_steps(values, np.arange(len(values)))
    return bool(wobble < share * (values[-1] - values[0]))
