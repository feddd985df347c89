"""From a file's columns to a recording: which are channels, what the rate is, and what to warn of."""

from collections.abc import Sequence

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, quoted, quoted_list
from jdcore.files.recording import Columns, Recording, as_floats, channel_names
from jdcore.files.roles import Role, find_roles, is_coarse
from jdcore.files.timing import Clock, settle_rate

_WILD = 10  # times as far from a channel's median as nearly all of its samples
_NEARLY_ALL = 0.985
_FEWEST_TO_JUDGE = 100


def choose_channels(
    columns: Columns, wanted: Sequence[str | int] | None, time: str | None, notes: list[str]
) -> Recording:
    """Take the wanted columns, or else those that are signals."""
    if not columns.values.size:
        raise BadFile("the file holds no samples of any channel. Check what was saved.")
    roles = _roles(columns, time)
    signals = [i for i in range(len(columns.names)) if i not in roles]
    others = sorted(roles, key=lambda i: roles[i] is Role.TIME)
    available = channel_names([columns.names[i] for i in signals])
    available += [columns.names[i] or f"column {i + 1}" for i in others]
    picks = range(len(signals)) if wanted is None else channel_positions(wanted, available)
    order = signals + others
    taken = [order[pick] for pick in picks]
    if not taken:
        raise BadFile(f"none of {quoted_list(available)} looks like a signal. Name some with the channels option.")
    limits.check(len(taken), limits.MAX_CHANNELS, "channels", "Choose fewer with the channels option")

    clocks = [_clock(columns, i, i in taken) for i, role in roles.items() if role is Role.TIME]
    rate = settle_rate(columns.stated_rates, clocks, notes)
    left_out: dict[Role, list[str]] = {}
    for i in others:
        if roles[i] is not Role.TIME and i not in taken:
            left_out.setdefault(roles[i], []).append(available[order.index(i)])
    if left_out:
        reasons = "; ".join(f"{quoted_list(names)} ({role.value})" for role, names in left_out.items())
        notes.append(f"Left out {reasons}. Choose the channels to bring one back.")
    if unwanted := [name for pick, name in enumerate(available[: len(signals)]) if pick not in picks]:
        notes.append(f"Left out {quoted_list(unwanted)}: not among the chosen channels.")

    takes_all = taken == list(range(len(columns.names)))
    data = as_floats(columns.values if takes_all else columns.values[taken])
    names = [available[pick] for pick in picks]
    coarse = [name for name, channel in zip(names, data, strict=True) if is_coarse(channel)]
    if wanted is None and 0 < len(coarse) < len(names) and data.shape[1] >= _FEWEST_TO_JUDGE:
        notes.append(f"Kept {quoted_list(coarse)}, with few different values. Leave out any that is not a signal.")
    _note_wild_samples(data, names, notes)
    _note_gaps(data, names, notes)
    times: dict[str, np.ndarray] = {}
    markers = {name: text for name, text in columns.texts.items() if name not in names}
    for i, name in zip(others, available[len(signals) :], strict=True):
        if i not in taken:
            column = markers.pop(name) if name in markers else columns.values[i].real.copy()
            name = name if columns.names[i] or roles[i] is not Role.TIME or times else "time"
            name += f" ({unit})" if (unit := columns.units.get(i, "").strip("()[]")) else ""
            (times if roles[i] is Role.TIME else markers)[name] = column
    return Recording(data, rate, names, notes, available, times, markers)


def _roles(columns: Columns, time: str | None) -> dict[int, Role]:
    if columns.is_sound:
        return {}
    if time is None:
        return find_roles(columns, None)
    if time in columns.names:
        return find_roles(columns, columns.names.index(time))
    if time.lower() == "none":
        return dict.fromkeys(columns.clocks, Role.TIME)
    if time.isdecimal() and 1 <= int(time) <= len(columns.names):
        return find_roles(columns, int(time) - 1)
    choices = quoted_list(["none", *filter(None, columns.names)])
    raise BadFile(f"there is no column {quoted(time)}. Set the time option to a column number or {choices}.")


def channel_positions(wanted: Sequence[str | int], available: list[str]) -> list[int]:
    """The positions in `available` of the wanted names and numbers."""
    lower_names = [name.lower() for name in available]
    picks = []
    for channel in wanted:
        text = str(channel).strip()
        if isinstance(channel, str) and text in available:
            pick = available.index(text)
        elif text.isdecimal() and 1 <= int(text) <= len(available):
            pick = int(text) - 1
        elif isinstance(channel, str) and text.lower() in lower_names:
            pick = lower_names.index(text.lower())
        else:
            raise BadFile(
                f"there is no channel {quoted(text)}. Choose by number, from 1 to {len(available)}, "
                f"or among {quoted_list(available)}."
            )
        if pick in picks:
            raise BadFile(f"the channel {quoted(available[pick])} is chosen twice. Choose it once.")
        picks.append(pick)
    return picks


def _clock(columns: Columns, i: int, is_taken: bool) -> Clock:
    name = columns.names[i]
    column = f"{i + 1} ({quoted(name)})" if name else i + 1
    label = f"Column {column}" if is_taken else f"Left out column {column}, which"
    times = columns.values[i].real.astype(float)
    if i in columns.clocks:
        known = np.isfinite(times)
        times[known] = np.unwrap(times[known], period=86400)
        return Clock(times, "s", label)
    return Clock(times, f"{name} {columns.units.get(i, '')}", label)


def _note_wild_samples(data: np.ndarray, names: list[str], notes: list[str]) -> None:
    """A few samples that hold most of a channel's power decide its covariances, and so the separation."""
    if data.shape[1] < _FEWEST_TO_JUDGE:
        return
    some = slice(None, None, data.shape[1] // 20_000 + 1)
    wildest = {}
    for name, channel in zip(names, data, strict=True):
        distances = np.abs(channel - np.median(channel[some].real))
        usual = np.quantile(distances[some], _NEARLY_ALL, method="lower")
        wild = distances[distances > _WILD * usual]
        if usual > 0 and 2 * (wild @ wild) > distances @ distances:
            wildest[name] = int(distances.argmax()) + 1
    if wildest:
        notes.append(
            f"A few wild samples dominate {quoted_list(wildest)}, such as sample {min(wildest.values())}. "
            "They can spoil a separation: if they are faults, remove them."
        )


def _note_gaps(data: np.ndarray, names: list[str], notes: list[str]) -> None:
    if not (known := np.isfinite(data)).all():
        sample, channel = divmod(int(known.T.argmin()), len(known))
        notes.append(
            f"{known.size - known.sum():,} value(s) are missing or infinite, the first in "
            f"{quoted(names[channel])} at sample {sample + 1}."
        )
