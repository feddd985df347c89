"""Whether there is something to separate: channels that differ, and a talker for each output."""

import numpy as np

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


def distinct_channels(channels: Array) -> tuple[list[int], list[str]]:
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
            notes.append(f"Channel {channel + 1} is silent and was left out.")
        elif copied:
            notes.append(f"Channels {copied[0] + 1} and {channel + 1} are the same, apart from their volume.")
        elif unexplained < COPY * power:
            notes.append(f"Channel {channel + 1} is only a mix of the channels before it, and was left out.")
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


def missing_talkers(sources: Array, rate: float) -> list[str]:
    """A sentence, if the outputs (loudest first) seem to hold fewer talkers than there are outputs."""
    sizes = np.abs(short_time_spectra(sources, window_length(0.064, rate), rate))
    power = np.einsum("fit,fit->it", sizes, sizes)
    mean_power = power.mean(axis=1)
    is_steady = np.quantile(power, 0.2, axis=1) > 0.3 * mean_power
    is_remnant = mean_power < np.where(is_steady, STEADY_REMNANT, REMNANT) * mean_power[0]

    sizes -= sizes.mean(axis=2, keepdims=True)
    products = np.einsum("fit,fjt->ij", sizes, sizes)
    norms = np.sqrt(np.diag(products))
    follows_a_louder_one = np.tril(products > SAME_TALKER * np.outer(norms, norms), -1).any(axis=1)

    spare = [str(output + 1) for output in np.flatnonzero(is_remnant | follows_a_louder_one)]
    talkers = len(sources) - len(spare)
    if not spare:
        return []
    if talkers == 1:
        return [
            "This sounds like one talker alone, so there is nothing to separate: the outputs are parts of one voice "
            "and its echo. If there were more, they were too faint or too close together, or the echo too strong."
        ]
    which = f"source {spare[0]} is" if len(spare) == 1 else f"sources {listed(spare)} are"
    return [
        f"This sounds like {counted(talkers, 'talker')} at {len(sources)} microphones: {which} only noise, an echo or "
        f"part of another voice. Separating just {talkers} of the channels may work better."
    ]
