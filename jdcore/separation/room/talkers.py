"""Whether there is something to separate: channels that differ, a talker for each output, and no more."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from jdcore.arrays import Array
from jdcore.separation.room.spectra import short_time_spectra, window_length
from jdcore.wording import counted, listed

# A channel is a copy if the others explain all but this share of its power.
COPY = 1e-6
# Two outputs carry one talker if their spectrograms correlate more than this. In simulated rooms, one talker
# gave 0.4 to 0.7 and two gave under 0.2.
SAME_TALKER = 0.3
# An output is only a remnant if it has this share of the loudest one's power; a steady hiss may have more.
REMNANT = 0.02
STEADY_REMNANT = 0.1
# Three signs of mixed outputs are added up, with a weight and a threshold that were fitted to the 480 recordings
# `benchmarks.room_mixtures.random_mixture(0)` to `(479)`. The lack of pauses is capped, since music has none either.
PAUSE_WEIGHT = 2.5
NO_PAUSES = 0.1
MIXED = 0.4

STILL_MIXED = (
    "The talkers are probably still mixed. There may be more of them than microphones, or they moved, or the echo "
    "or the noise is too strong. Add a microphone, move closer, or record for longer."
)


class Verdict(NamedTuple):
    notes: list[str]
    still_mixed: bool


def distinct_channels(channels: Array, labels: list[str]) -> tuple[list[int], list[str]]:
    """Which centred channels add something to those before them, and a sentence on each of the others."""
    products = channels @ channels.T
    kept: list[int] = []
    notes = []
    for channel, power in enumerate(np.diag(products)):
        shared = products[kept, channel]
        unexplained = power - shared @ np.linalg.solve(products[np.ix_(kept, kept)], shared)
        copied = [
            other for other in kept if products[other, channel] ** 2 > (1 - COPY) * products[other, other] * power
        ]
        if power == 0:
            notes.append(f"Channel {labels[channel]} is silent and was left out.")
        elif copied:
            notes.append(f"Channels {labels[copied[0]]} and {labels[channel]} are the same, apart from their volume.")
        elif unexplained < COPY * power:
            notes.append(f"Channel {labels[channel]} is only a mix of the channels before it, and was left out.")
        else:
            kept.append(channel)
    if not kept:
        raise ValueError("Every channel is silent, so there is nothing to separate. Check the recording.")
    if len(kept) == 1:
        notes.append(
            "That makes this a mono recording, which cannot be separated, so it is returned as it is. "
            "Record with two microphones, each on a channel of its own."
        )
    return kept, notes


def judge_outputs(sources: Array, rate: float) -> Verdict:
    """Whether the outputs (loudest first) seem to hold one talker each, judged by their spectrograms."""
    sizes = np.abs(short_time_spectra(sources, window_length(0.064, rate), rate))
    power = np.einsum("fit,fit->it", sizes, sizes)
    mean_power = power.mean(axis=1)
    pause_levels = np.quantile(power, 0.2, axis=1) / (mean_power + 1e-300)
    overlap = _overlap(sizes)
    sizes -= sizes.mean(axis=2, keepdims=True)
    products = np.einsum("fit,fjt->ij", sizes, sizes)
    norms = np.sqrt(np.diag(products)) + 1e-150
    likeness = np.tril(products / np.outer(norms, norms), -1)

    is_remnant = mean_power < np.where(pause_levels > 0.3, STEADY_REMNANT, REMNANT) * mean_power[0]
    notes = _missing_talkers(is_remnant | (likeness > SAME_TALKER).any(axis=1))
    # Talkers that came apart seldom sound in the same place of the spectrogram, do not rise and fall together, and
    # leave pauses in their own output.
    signs = overlap + likeness.max() + PAUSE_WEIGHT * min(pause_levels.min(), NO_PAUSES)
    still_mixed = bool(len(sources) > 1 and signs > MIXED)
    return Verdict(notes or [STILL_MIXED] * still_mixed, still_mixed)


def _overlap(sizes: Array) -> float:
    """Where an output sounds, the share of the power that is in the others, on average."""
    power = uniform_filter1d(np.square(sizes, dtype=np.float32), 3, axis=0).clip(0)
    others = 1 - power / (power.sum(axis=1, keepdims=True) + 1e-30)
    return float(np.mean(np.einsum("fit,fit->i", power, others, dtype=float) / (power.sum(axis=(0, 2)) + 1e-30)))


def _missing_talkers(is_spare: Array) -> list[str]:
    spare = [str(output + 1) for output in np.flatnonzero(is_spare)]
    talkers = len(is_spare) - len(spare)
    if not spare:
        return []
    if talkers == 1:
        return [
            "This sounds like one talker alone, so there is nothing to separate: the outputs are parts of one voice "
            "and its echo. If there were more, they were too faint or too close together, or the echo too strong."
        ]
    which = f"source {spare[0]} is" if len(spare) == 1 else f"sources {listed(spare)} are"
    return [
        f"This sounds like {counted(talkers, 'talker')} at {len(is_spare)} microphones: {which} only noise, an echo "
        f"or part of another voice. Separating just {talkers} of the channels may work better."
    ]
