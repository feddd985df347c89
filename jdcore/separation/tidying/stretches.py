"""The stretches that a fit is better off without, and the sentences that name them.

Leaving out samples does not change the mixing, so what is learnt from the rest holds for the whole recording.
"""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.separation.channels import channel_labels, complete_samples, fewest_samples
from jdcore.separation.checking.doubts import LOWEST_AUDIO_RATE
from jdcore.separation.tidying.bursts import find_bursts
from jdcore.separation.tidying.gaps import find_gaps, runs
from jdcore.wording import listed, percent

NAMED_STRETCHES = 4
NAMED_CHANNELS = 4
# A channel is clipped if it has many values, and yet sits at its highest or lowest for this share of the time.
CLIPPED = 0.005


class Screening(NamedTuple):
    kept: Array
    """A mask over the samples."""
    notes: list[str]


def screen(channels: Array, rate: float | None, labels: list[str] | None = None) -> Screening:
    """Which samples to fit on. With a rate, the notes give seconds as well as samples."""
    count, samples = channels.shape
    labels = labels or channel_labels(None, count)
    needed = fewest_samples(count, samples)
    is_complete = complete_samples(channels, needed, labels)
    gaps, stuck = find_gaps(channels if is_complete.all() else channels[:, is_complete])
    gaps, stuck = _spread(gaps, is_complete), {row: _spread(mask, is_complete) for row, mask in stuck.items()}
    faults = [("Values are missing", ~is_complete), ("The channels are zero or stand still", gaps)]
    faults += [(f"Channel {labels[row]} alone is zero or stands still", mask) for row, mask in stuck.items()]
    kept = ~np.any([mask for _, mask in faults], axis=0)
    nothing = Screening(is_complete, [])
    if kept.sum() < needed:
        return nothing

    live = [row for row, channel in enumerate(channels) if np.ptp(channel[kept]) != 0]
    measured = channels[np.ix_(np.array(live, int), kept)]
    for channel in measured:
        channel /= np.abs(channel).max()  # squares of 1e200 would overflow
    bursts = find_bursts(measured, may_be_sound=rate is None or rate >= LOWEST_AUDIO_RATE)
    loud = {"A burst or a jump disturbs the channels": bursts.everywhere}
    loud |= {f"Channel {labels[live[i]]} alone is far louder than usual": mask for i, mask in bursts.by_channel.items()}
    doubtful = _spread(bursts.doubtful, kept)
    faults += [(cause, _spread(mask, kept)) for cause, mask in loud.items()]
    kept = ~np.any([mask for _, mask in faults], axis=0)
    if kept.sum() < needed or not any(np.ptp(channels[row, kept]) for row in live):
        return nothing

    notes = [f"{cause} at {_places(runs(mask), rate)}." for cause, mask in faults if mask.any()]
    if len(notes) > NAMED_CHANNELS + 1:
        notes[NAMED_CHANNELS:] = [f"{len(notes) - NAMED_CHANNELS} more channels have such faults."]
    if notes:
        notes[-1] += (
            f" The unmixing was fitted without {'that' if len(runs(~kept)) == 1 else 'those'} "
            f"({percent(1 - kept.mean())} of the recording), and the sources mean nothing there."
        )
    if doubtful.any():
        notes.append(
            f"Something far louder than the rest happens at {_places(runs(doubtful), rate)}. "
            "It was kept, since it may be a source. If it is a fault, cut it out: it can spoil every source."
        )
    return Screening(kept, notes + _clipping(channels, kept, labels))


def _spread(mask: Array, kept: Array) -> Array:
    """A mask over the kept samples as one over all."""
    whole = np.zeros_like(kept)
    whole[kept] = mask
    return whole


def _places(stretches: list[range], rate: float | None) -> str:
    """Counting from 1: sample 7, or samples 1 to 40 and 501 to 560 (0 to 0.16 s and 2 to 2.24 s)."""
    named = stretches[:NAMED_STRETCHES]
    samples = [str(run.stop) if len(run) == 1 else f"{run.start + 1} to {run.stop}" for run in named]
    text = f"{'sample' if sum(map(len, stretches)) == 1 else 'samples'} {listed(samples)}"
    if rate:
        ends = [dict.fromkeys(f"{round(end / rate, 2):g}" for end in (run[0], run[-1])) for run in named]
        text += f" ({listed([' to '.join(pair) + ' s' for pair in ends])})"
    return text + (f", and in {len(stretches) - len(named)} more" if len(stretches) > len(named) else "")


def _clipping(channels: Array, kept: Array, labels: list[str]) -> list[str]:
    clipped = []
    for label, channel in zip(labels, channels, strict=True):
        values = channel.real[kept]
        at_limit = max(np.sum(values == values.max()), np.sum(values == values.min()))
        if at_limit >= max(8, CLIPPED * len(values)):
            _, counts = np.unique(values, return_counts=True)
            if len(counts) > 64 and at_limit > 8 * counts[1:-1].max():
                clipped.append(label)
    if not clipped:
        return []
    which = f"Channel {clipped[0]} is" if len(clipped) == 1 else f"Channels {listed(clipped)} are"
    return [f"{which} clipped at the recorder's limit, so the loudest moments stay mixed. Record with less gain."]
