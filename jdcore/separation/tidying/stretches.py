"""The stretches that a fit is better off without, and the sentences that name them.

Leaving out samples does not change the mixing, so what is learnt from the rest holds for the whole recording.
"""

from functools import cache

import numpy as np

from jdcore.arrays import Array
from jdcore.separation.channels import fewest_samples
from jdcore.separation.checking.crosstalk import Crosstalk
from jdcore.separation.checking.doubts import DOUBTED, crosstalk_on
from jdcore.separation.fitting import Options, fit, lags_if_better
from jdcore.separation.tidying.bursts import find_bursts
from jdcore.separation.tidying.gaps import SHORTEST_HOLD, find_gaps, runs
from jdcore.separation.tidying.hiss_proof import has_only_hiss
from jdcore.separation.tidying.slow_waves import differences, has_slow_waves
from jdcore.separation.whitening import Whitened, whiten
from jdcore.wording import listed, percent

# Every method and kind of statistics leaves out the same stretches, since this quick fit decides for them all.
TRIAL = Options("cjdi", "auto", max_sweeps=20, refine=False)
# Each trial costs fits, so only the longest stretches are tried singly.
TRIED_SINGLY = 3
NAMED_STRETCHES = 4
NAMED_CHANNELS = 4
# A channel is clipped if it has many values, and yet sits at its highest or lowest for this share of the time.
CLIPPED = 0.005


def screen(
    channels: Array, is_complete: Array, rate: float | None, labels: list[str], n_sources: int | None
) -> tuple[Array, list[str]]:
    """A mask of the samples to fit on, and notes. With a rate, those give seconds as well as samples."""
    gaps, stuck = find_gaps(channels if is_complete.all() else channels[:, is_complete])
    held = {"The channels are zero or stand still": gaps}
    held |= {f"Channel {labels[row]} alone is zero or stands still": mask for row, mask in stuck.items()}
    faults = {"Values are missing": ~is_complete} | {cause: _spread(mask, is_complete) for cause, mask in held.items()}
    kept = ~np.any(list(faults.values()), axis=0)
    # Where nothing was measured, nothing can be lost. But a few zeros may be true, and so may a still beginning.
    measured = is_complete.copy()
    for run in runs(~kept):
        measured[run] &= run.start == 0 or len(run) < SHORTEST_HOLD
    bursts, by_channel, one_offs = find_bursts(np.compress(kept, channels, axis=1))
    loud = {"A burst or a jump disturbs the channels": bursts}
    loud |= {f"Channel {labels[row]} alone is far louder than usual": mask for row, mask in by_channel.items()}
    faults |= {cause: _spread(mask, kept) for cause, mask in loud.items()}
    doubtful = _spread(one_offs, kept)
    kept = ~np.any(list(faults.values()), axis=0)
    is_enough = kept.sum() >= fewest_samples(*channels.shape) and any(np.ptp(channel[kept]) for channel in channels)
    kept = _put_back_harmless(channels, kept, measured & ~kept, n_sources) if is_enough else is_complete

    notes = [f"{cause} at {_places(runs(mask & ~kept), rate)}." for cause, mask in faults.items() if mask[~kept].any()]
    if len(notes) > NAMED_CHANNELS + 1:
        notes[NAMED_CHANNELS:] = [f"{len(notes) - NAMED_CHANNELS} more channels have such faults."]
    if notes:
        notes[-1] += (
            f" The unmixing was fitted without {'that' if len(runs(~kept)) == 1 else 'those'} "
            f"({percent(1 - kept.mean())} of the recording), and the sources mean nothing there."
        )
    if (doubtful & kept).any():
        notes.append(
            f"Something far louder than the rest happens at {_places(runs(doubtful & kept), rate)}. "
            "It was kept, since it may be a source. If it is a fault, cut it out: it can spoil every source."
        )
    return kept, notes + _clipping(channels, kept, labels)


def _put_back_harmless(channels: Array, kept: Array, suspect: Array, n_sources: int | None) -> Array:
    """The kept samples, and each suspect stretch unless a fit with it leaves them more mixed than a fit without."""

    def whitened(mask: Array, as_steps: bool) -> Whitened:
        return whiten(differences(channels, mask) if as_steps else np.compress(mask, channels, axis=1), n_sources)

    @cache
    def trial(mask: bytes, as_steps: bool) -> tuple[Array, Crosstalk]:
        found = lags_if_better(fit(whitened(np.frombuffer(mask, bool), as_steps), TRIAL), TRIAL)
        return found.unmixing, found.doubts.crosstalk

    def is_harmful(wider: Array, as_steps: bool) -> bool:
        (_, without), (unmixing, with_it) = (trial(mask.tobytes(), as_steps) for mask in (kept, wider))
        rest = whitened(kept, as_steps)
        if without.is_below(crosstalk_on(unmixing, rest).seen):
            # The rest is no judge if it has no source at all, or lacks one that the stretch gives without crosstalk.
            lacks_one = len(rest.signals) < len(unmixing) or has_only_hiss(rest.signals, everywhere=False)
            return not (has_only_hiss(rest.signals, everywhere=True) or (lacks_one and with_it.seen < DOUBTED))
        # A drift can spoil both fits alike, but not those on the steps between samples.
        return not as_steps and has_slow_waves(rest.signals) and is_harmful(wider, as_steps=True)

    stretches = sorted(runs(suspect), key=len, reverse=True)
    for group in filter(None, [*([run] for run in stretches[:TRIED_SINGLY]), stretches[TRIED_SINGLY:]]):
        wider = kept.copy()
        wider[np.concatenate(group)] = True
        kept = kept if is_harmful(wider, as_steps=False) else wider
    return kept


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
