"""Find where a recorder stopped measuring: samples that it filled in, and values that it held."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from jdcore.arrays import Array

# A value is held if it repeats this often.
SHORTEST_HOLD = 16
# Silence is reached by fading. A gap cuts into a signal that moves by at least this share of its usual step.
ABRUPT = 0.2
# A channel that holds its value more often than this does so by nature, like a square wave or a coarse converter.
MOST_HOLDS = 8
# A filled sample is this many usual steps away from a measured one beside it.
FAR = 12


def runs(mask: Array) -> list[range]:
    """The stretches in which a boolean array is true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [range(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def find_gaps(channels: Array) -> tuple[Array, dict[int, Array]]:
    """Masks over the samples: where every channel has a gap, and by row, where only that channel is stuck."""
    live = [row for row, channel in enumerate(channels) if (channel != channel[0]).any()]
    gaps = _filled([channels[row] for row in live], _same_everywhere(channels, live))
    held = {row: mask for row in live if (mask := _held(channels[row], gaps)).any()}
    if held:
        still = (channels[:, 1:] == channels[:, :-1]).all(axis=0)
        gaps |= (np.r_[still, False] | np.r_[False, still]) & np.any(list(held.values()), axis=0)
    stuck = {row: mask & ~gaps for row, mask in held.items() if (mask & ~gaps).sum() >= SHORTEST_HOLD}
    for row in live:
        if (zeros := _filled([channels[row]], (channels[row] == 0) & ~gaps)).any():
            stuck[row] = zeros | stuck.get(row, False)
    return gaps, stuck


def _same_everywhere(channels: Array, live: list[int]) -> Array:
    """The samples with one value in every channel, such as 0 or −9999. Of several values, the commonest."""
    is_same = np.all([channels[row] == channels[live[0]] for row in live[1:]], axis=0) if len(live) > 1 else False
    if not np.any(is_same):
        return np.zeros(channels.shape[1], dtype=bool)
    values, counts = np.unique(channels[live[0], is_same], return_counts=True)
    return np.asarray(is_same & (channels[live[0]] == values[counts.argmax()]))


def _filled(channels: list[Array], is_fill: Array) -> Array:
    """These samples if they are far from those around them, or else none."""
    if not is_fill.any():
        return is_fill
    is_edge = is_fill[1:] != is_fill[:-1]
    is_far = np.zeros_like(is_edge)
    for channel in channels:
        steps = np.abs(np.diff(channel))
        measured = np.where(is_edge, 0, steps)
        if np.count_nonzero(measured) >= SHORTEST_HOLD:
            usual = np.maximum(measured.sum() / np.count_nonzero(measured), uniform_filter1d(measured, 33))
            is_far |= is_edge & (steps > FAR * usual)
    # Such values also occur by chance, above all near silence. Then most edges are steps like any other.
    return is_fill & (is_far.sum() > 0.5 * is_edge.sum())


def _held(channel: Array, gaps: Array) -> Array:
    """The samples in which a channel that otherwise keeps moving stops short."""
    steps = np.abs(np.diff(channel))
    is_still = steps == 0
    held = np.zeros(len(channel), dtype=bool)
    if not SHORTEST_HOLD <= is_still.sum() <= 0.7 * len(steps):
        return held
    moving = steps[~is_still & ~gaps[1:] & ~gaps[:-1]]
    holds = [run for run in runs(is_still) if len(run) >= SHORTEST_HOLD]
    if moving.size and len(holds) <= MOST_HOLDS:
        for run in holds:
            sides = steps[: max(run.start - 1, 0)][-8:], steps[run.stop + 1 :][:8]
            calmer_side = min(np.median(side) for side in sides if side.size)
            held[run.start : run.stop + 1] = calmer_side > ABRUPT * np.quantile(moving, 0.75)
    return held
