"""Find loud stretches that may be faults. Whether a fit is better without them is tried afterwards.

Loudness alone does not tell: a blink is loud, and is the very source that the user wants. But a source is loud in
one direction, which several channels share. A knock is loud in most directions at once, a loose cable in exactly one
channel, and a glitch jumps further between two samples than anything else does. Even so, what comes again in the same
shape is a source, such as a heartbeat.
"""

from functools import partial

import numpy as np
from scipy import ndimage

from jdcore.arrays import Array, adjoint
from jdcore.separation.checking.views import power
from jdcore.separation.tidying.gaps import runs

BLOCKS = 200
FEWEST_BLOCKS = 20
# Faults are the exception. What fills more than this share of the blocks is the recording itself.
RARE = 0.25
# What follows an event is heard over so many blocks, since it may swing through zero.
FADING = 5
# Powers over the usual: in each of most directions, and in one channel.
LOUD = 10
LOUD_ALONE = 40
# An event in few directions is remarked on if it has this many times the power of all the rest in one of them.
ONE_OFF = 100
# A glitch's step is this many times the largest step in 19 blocks of 20.
SUDDEN = 8
# Two events have the same shape if they correlate this well, and one is at most so many times the other.
SAME_SHAPE = 0.85
SAME_SIZE = 5


def find_bursts(channels: Array) -> tuple[Array, dict[int, Array], Array]:
    """Masks over the samples: bursts, by row those of one channel, and one-offs in few directions. Scales in place."""
    count, samples = channels.shape
    blocks = min(BLOCKS, samples // max(8, 2 * count))
    nothing: tuple[Array, dict[int, Array], Array] = np.zeros(samples, dtype=bool), {}, np.zeros(samples, dtype=bool)
    if blocks < FEWEST_BLOCKS:
        return nothing
    for channel in channels:
        channel /= np.abs(channel).max() if np.ptp(channel) else np.inf  # squares of 1e200 would overflow
    pieces = np.array_split(channels, blocks, axis=1)
    lengths = np.array([piece.shape[1] for piece in pieces])
    # Measured from a running median, which follows any drift.
    means = np.array([piece.mean(axis=1, keepdims=True) for piece in pieces])
    levels = ndimage.median_filter(means.view(float), (2 * (blocks // 8) + 1, 1, 1), mode="nearest").view(means.dtype)
    covariances = np.array([part @ adjoint(part) / part.shape[1] for part in map(np.subtract, pieces, levels)])
    whitening = _quiet_whitening(covariances)
    if len(whitening) < 2:
        return nothing
    white = whitening @ covariances @ adjoint(whitening)
    is_loud = np.linalg.eigvalsh(white)[:, -1] > LOUD
    if not is_loud.any():
        return nothing
    if (repeats := _repeats(channels, lengths, levels, covariances, is_loud)).any():
        like_repeats = np.eye(len(whitening)) + white[repeats].mean(axis=0)
        is_loud &= ~repeats & (_powers_over(like_repeats, white)[:, -1] > LOUD)

    bad, alone, once = _judge_events(white, whitening, is_loud, _sudden(channels, lengths))
    # An event lasts until it has died away, and a fit on its last traces would be no fit on the rest.
    mean_ahead = partial(ndimage.correlate1d, weights=np.ones(FADING) / FADING, axis=0, origin=-(FADING // 2))
    offsets = mean_ahead(whitening @ (means - levels))
    ahead = np.linalg.eigvalsh(mean_ahead(white) - offsets @ adjoint(offsets))[:, -1]

    def whole(mask: Array) -> Array:
        mask = ndimage.binary_propagation(mask, [False, True, True], mask | (ahead > 2 * np.median(ahead)))
        return np.repeat(ndimage.binary_dilation(mask) & (mask.mean() <= RARE), lengths)

    return whole(bad), {row: whole(alone == row) for row in sorted({*alone} - {-1})}, np.repeat(once, lengths)


def _judge_events(white: Array, whitening: Array, is_loud: Array, jumps: Array) -> tuple[Array, Array, Array]:
    """For each block: whether it is bad, the one channel at fault or −1, and whether it is a one-off."""
    bad = _loud_in_most_directions(white, is_loud)
    suspects = _loud_in_one_channel(white, whitening)
    alone, once = np.full(len(white), -1), np.zeros_like(bad)
    loudness = np.einsum("bii->b", white).real
    for run in runs(is_loud):
        event = np.array(run)[loudness[run] > 0.01 * loudness[run].max()]  # without the voices that adjoin it
        row = suspects[event[loudness[event].argmax()]]
        if bad[event].any():
            bad[event] = True
        elif row >= 0 and np.mean(suspects[event] == row) > 0.5:
            alone[event] = row
        elif len(run) <= RARE * len(white) and bad.mean() <= RARE:
            elsewhere = ~bad
            elsewhere[run] = False
            # A slow movement fills the directions one after another, so it shows only in the event as a whole.
            powers = _powers_over(white[elsewhere].mean(axis=0), white[event].mean(axis=0))
            bad[event] = jumps[event].any() or _is_broad(powers)
            once[event] = ~bad[event] & (powers[-1] > ONE_OFF)
    return bad, alone, once


def _powers_over(usual: Array, covariances: Array) -> Array:
    """How many times louder than usual each covariance is in each of its directions, in rising order."""
    strengths, directions = np.linalg.eigh(usual)
    scaled = directions / np.sqrt(np.maximum(strengths, 1e-6))
    return np.linalg.eigvalsh(adjoint(scaled) @ covariances @ scaled)


def _is_broad(powers: Array) -> Array:
    return (powers > LOUD).sum(axis=-1) >= max(2, powers.shape[-1] / 2)


def _quiet_whitening(covariances: Array) -> Array:
    """What whitens the quieter blocks: (directions, channels)."""
    variances = np.einsum("bii->bi", covariances).real
    loudness = (variances / (np.quantile(variances, 1 - RARE, axis=0) + 1e-40)).sum(axis=1)
    for _ in range(3):
        usual = covariances[loudness <= np.quantile(loudness, 1 - RARE)].mean(axis=0)
        sizes = np.sqrt(np.diag(usual).real + 1e-12 * variances.mean(axis=0) + 1e-40)
        strengths, directions = np.linalg.eigh(usual / np.outer(sizes, sizes))
        whitening = adjoint(directions) / np.sqrt(np.maximum(strengths, 1e-10))[:, None] / sizes
        loudness = np.einsum("ij,bji->b", adjoint(whitening) @ whitening, covariances).real
    # Directions that are empty throughout, as after an average reference, are no directions.
    return whitening[np.einsum("ij,jk,ik->i", whitening, covariances.mean(axis=0), whitening.conj()).real > 0.01]


def _loud_in_most_directions(white: Array, is_loud: Array) -> Array:
    bad = is_loud.copy()
    usual = np.eye(white.shape[1])
    for _ in range(3):
        bad[bad] = _is_broad(_powers_over(usual, white[bad]))
        if bad.all():
            break
        # Loud blocks that are not bad raise the standard: they are sources, and show how loud those get.
        usual = white[~bad].mean(axis=0)
    return bad


def _loud_in_one_channel(white: Array, whitening: Array) -> Array:
    """For each block, the one channel that explains all of its loudness, or −1."""
    axes = whitening / (np.linalg.norm(whitening, axis=0) + 1e-300)
    explained = np.sum(axes.conj() * (white @ axes), axis=1).real
    unexplained = np.einsum("bii->b", white).real[:, None] - explained
    best, second = np.sort(unexplained, axis=1)[:, :2].T
    row = unexplained.argmin(axis=1)
    is_alone = (explained.max(axis=1) > LOUD_ALONE * np.sqrt(len(axes))) & (best < 4 * len(axes)) & (second > 4 * best)
    return np.where(is_alone, row, -1)


def _sudden(channels: Array, lengths: Array) -> Array:
    """The blocks with a huge jump."""
    starts = lengths.cumsum() - lengths
    largest = np.array([np.maximum.reduceat(np.abs(np.diff(row, prepend=row[0])), starts) for row in channels]).T
    usual = np.quantile(largest, 0.95, axis=0)
    return np.asarray(((largest > SUDDEN * usual) & (usual > 0)).any(axis=1))


def _repeats(channels: Array, lengths: Array, levels: Array, covariances: Array, is_loud: Array) -> Array:
    """The loud blocks whose peak has the same shape as another's."""
    # A direction that only blinks fill must not outweigh the others, or every event would look like a blink.
    variances = np.einsum("bii->bi", covariances).real
    sizes = np.sqrt(np.median(variances, axis=0) + 1e-6 * variances.mean(axis=0) + 1e-40)
    powers = (variances / sizes**2).mean(axis=1)
    capped = np.tensordot(1 / np.maximum(powers, 3), covariances, 1) / np.outer(sizes, sizes)
    strengths, directions = np.linalg.eigh(capped)
    whitening = adjoint(directions) / np.sqrt(strengths.clip(0) + 1e-6 * strengths[-1])[:, None] / sizes

    starts = lengths.cumsum() - lengths
    loud = np.flatnonzero(is_loud)
    reach = min(lengths[0] // 2, 64)
    peaks = []
    for block in loud:
        piece = channels[:, starts[block] : starts[block] + lengths[block]]
        peak = starts[block] + power(whitening @ (piece - levels[block])).sum(axis=0).argmax()
        around = np.arange(peak - reach, peak + reach + 1).clip(0, channels.shape[1] - 1)
        peaks.append((whitening @ (channels[:, around] - levels[block])).ravel())
    shapes = np.array(peaks)
    norms = np.linalg.norm(shapes, axis=1, keepdims=True).clip(1e-100)
    is_alike = (np.abs(shapes @ adjoint(shapes)) > SAME_SHAPE * norms * norms.T) & (norms < SAME_SIZE * norms.T)
    event = np.cumsum(np.diff(loud, prepend=-2) > 1)  # neighbouring blocks are one event
    return np.isin(np.arange(len(lengths)), loud[(is_alike & (event != event[:, None])).any(axis=1)])
