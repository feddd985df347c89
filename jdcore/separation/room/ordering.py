"""Put the talkers in the same order at every frequency.

Each frequency was solved alone, so its outputs come in any order. But a talker is loud, and starts to speak, at
the same moments at neighbouring frequencies, and that tells which outputs belong together.
"""

from itertools import permutations

import numpy as np
from scipy.ndimage import uniform_filter1d

from jdcore.arrays import Array
from jdcore.separation.room.spectra import bands

# How many frequencies around it each one is matched to, round by round. Wide rounds mend whole runs that are
# swapped, and narrow ones follow a voice's harmonics.
NEIGHBOURHOODS = (2049, 1025, 513, 257, 129, 65, 33, 17, 9)


def talker_order(unmixing: Array, spectra: Array) -> Array:
    """(frequencies, talkers): the output that carries each talker at each frequency."""
    activity = np.concatenate([_activity(unmixing[band], spectra[band]) for band in bands(spectra)])
    order = _merge_neighbours(activity)
    for width in NEIGHBOURHOODS:
        ordered = in_order(activity, order)
        neighbours = uniform_filter1d(ordered, width, axis=0, mode="constant") - ordered / width
        order = best_order(activity @ _unit(neighbours).mT)
    return order


def in_order(rows: Array, order: Array) -> Array:
    """Each frequency's rows, (frequencies, outputs, any), in that frequency's order."""
    return rows[np.arange(len(rows))[:, None], order]


def best_order(likeness: Array) -> Array:
    """For each (outputs, talkers) table of a stack, the output for each talker that gives the largest sum."""
    talkers = np.arange(likeness.shape[-1])
    orders = np.array(list(permutations(talkers)))
    return orders[likeness[..., orders, talkers].sum(axis=-1).argmax(axis=-1)]


def _activity(unmixing: Array, spectra: Array) -> Array:
    """Each output's share of its frequency's power over time, followed by its onsets.

    Shares suit voices. Onsets also link a drum's low thud to its high rattle, across a note that is held.
    """
    loudness_at_microphones = np.linalg.norm(np.linalg.inv(unmixing), axis=1)
    power = np.abs(loudness_at_microphones[:, :, None] * unmixing @ spectra) ** 2
    share = power / (power.sum(axis=1, keepdims=True) + 1e-30)
    level = np.log(power + 0.01 * power.mean(axis=2, keepdims=True) + 1e-30)
    onsets = np.maximum(np.diff(level), 0)
    profiles = [_unit(profile - profile.mean(axis=2, keepdims=True)) for profile in (share, onsets)]
    return np.concatenate(profiles, axis=2, dtype=np.float32)


def _merge_neighbours(activity: Array) -> Array:
    """A first order: match frequencies in pairs, then the pairs in pairs, until one group holds them all."""
    bins, count, _ = activity.shape
    order = np.tile(np.arange(count), (bins, 1))
    groups = activity.copy()  # a group's summed activity stands at its lowest frequency
    size = 1
    while size < bins:
        upper = np.arange(size, bins, 2 * size)
        matches = best_order(groups[upper] @ groups[upper - size].mT)
        groups[upper - size] += in_order(groups[upper], matches)
        for start, match in zip(upper, matches, strict=True):
            order[start : start + size] = order[start : start + size, match]
        size *= 2
    return order


def _unit(rows: Array) -> Array:
    return rows / (np.sqrt(np.einsum("fit,fit->fi", rows, rows))[:, :, None] + 1e-20)
