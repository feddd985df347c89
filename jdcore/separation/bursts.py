"""Find loud stretches that are faults, and not sources.

Loudness alone does not tell: a blink is loud, and is the very source that the user wants. But a source is loud in
one direction, which several channels share. A knock is loud in most directions at once, a loose cable in exactly one
channel, and a glitch jumps further between two samples than anything else does. Even so, what comes again in the same
shape is a source, such as a heartbeat, and so are voices that all speak up together.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from jdcore.arrays import Array, adjoint
from jdcore.separation.gaps import runs
from jdcore.separation.views import power

BLOCKS = 200
FEWEST_BLOCKS = 20
# Faults are the exception. What fills more than this share of the blocks is the recording itself.
RARE = 0.25
# Powers over the usual: in each of most directions, and in one channel.
LOUD = 10
LOUD_ALONE = 40
# A glitch's step is this many times the largest step in 19 blocks of 20.
SUDDEN = 8
# Two events have the same shape if they correlate this well.
SAME_SHAPE = 0.85
SAME_DIRECTION = 0.98
# Voices: in a small patch of time and frequency, one direction holds this share of the power.
ONE_AT_A_TIME = 0.72
SHORTEST_SPEECH = 2048


class Bursts(NamedTuple):
    """Masks over the samples."""

    everywhere: Array
    by_channel: dict[int, Array]


def find_bursts(channels: Array) -> Bursts:
    """Look through channels of about unit size, which are left as they are."""
    count, samples = channels.shape
    blocks = min(BLOCKS, samples // max(8, 2 * count))
    if blocks < FEWEST_BLOCKS or count < 2:
        return Bursts(np.zeros(samples, dtype=bool), {})
    pieces = np.array_split(channels, blocks, axis=1)
    lengths = np.array([piece.shape[1] for piece in pieces])
    # Measured from a running median, which follows any drift.
    levels = _running_median(np.array([piece.mean(axis=1) for piece in pieces]), blocks // 8)[:, :, None]
    covariances = np.array([_covariance(piece - level) for piece, level in zip(pieces, levels, strict=True)])

    whitening, loudness = _quiet_whitening(covariances)
    if len(whitening) < 2:
        return Bursts(np.zeros(samples, dtype=bool), {})
    white = whitening @ covariances @ adjoint(whitening)
    bad = _loud_in_most_directions(white)
    alone = _loud_in_one_channel(white, whitening)
    alone[bad] = -1
    jumps = _sudden(channels, lengths)
    for run in runs(jumps | (loudness > LOUD * np.median(loudness))):
        if jumps[run].any() and (alone[run] < 0).all():
            bad[run] = True  # with whatever the jump led to, such as a level that is held

    if (bad | (alone >= 0)).any():
        repeated = _loudest_repeat(channels, lengths, levels, whitening, loudness)
        for run in runs(bad | (alone >= 0)):
            if loudness[run].max() < 3 * repeated:
                bad[run], alone[run] = False, -1
    if bad.mean() > RARE or _are_voices(whitening, channels[:, np.repeat(bad, lengths)]):
        return Bursts(np.zeros(samples, dtype=bool), {})

    def widened(mask: Array) -> Array:
        return np.repeat(ndimage.binary_dilation(mask), lengths)

    faulty = [row for row in np.unique(alone[alone >= 0]).tolist() if np.mean(alone == row) <= RARE]
    return Bursts(widened(bad), {row: widened(alone == row) for row in faulty})


def _covariance(signals: Array) -> Array:
    return signals @ adjoint(signals) / signals.shape[1]


def _running_median(means: Array, reach: int) -> Array:
    if np.iscomplexobj(means):
        return _running_median(means.real, reach) + 1j * _running_median(means.imag, reach)
    return np.asarray(ndimage.median_filter(means, (2 * reach + 1, 1), mode="nearest"))


def _quiet_whitening(covariances: Array) -> tuple[Array, Array]:
    """What whitens the quieter blocks, (directions, channels), and each block's mean power after it."""
    variances = np.einsum("bii->bi", covariances).real
    loudness = (variances / (np.quantile(variances, 1 - RARE, axis=0) + 1e-40)).sum(axis=1)
    for _ in range(3):
        usual = covariances[loudness <= np.quantile(loudness, 1 - RARE)].mean(axis=0)
        sizes = np.sqrt(np.diag(usual).real + 1e-12 * variances.mean(axis=0) + 1e-40)
        strengths, directions = np.linalg.eigh(usual / np.outer(sizes, sizes))
        whitening = adjoint(directions) / np.sqrt(np.maximum(strengths, 1e-10))[:, None] / sizes
        powers = np.einsum("ij,bji->b", adjoint(whitening) @ whitening, covariances).real
        loudness = powers / len(whitening)
    # Directions that are empty throughout, as after an average reference, are no directions.
    is_used = np.einsum("ij,jk,ik->i", whitening, covariances.mean(axis=0), whitening.conj()).real > 0.01
    return whitening[is_used], loudness


def _loud_in_most_directions(white: Array) -> Array:
    directions = white.shape[1]
    needed = max(2, (directions + 1) // 2)
    bad = np.einsum("bii->b", white).real > LOUD * needed
    if bad.all() or not bad.any():
        return np.zeros_like(bad)
    inverse = np.eye(directions)
    for _ in range(3):
        bad[bad] = (np.linalg.eigvalsh(inverse @ white[bad] @ adjoint(inverse)) > LOUD).sum(axis=1) >= needed
        # Loud blocks that are not bad raise the standard: they are sources, and show how loud those get.
        inverse = np.linalg.inv(np.linalg.cholesky(white[~bad].mean(axis=0) + 1e-6 * np.eye(directions)))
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
    """The blocks with a huge jump, unless two others jump the same way, as a square wave's edges do."""
    starts = lengths.cumsum() - lengths
    largest = np.array([np.maximum.reduceat(np.abs(np.diff(row, prepend=row[0])), starts) for row in channels]).T
    usual = np.quantile(largest, 0.95, axis=0)
    sizes = np.divide(largest, usual, out=np.zeros_like(largest), where=usual > 0).max(axis=1)
    is_sudden = sizes > SUDDEN
    if is_sudden.any():
        large = np.flatnonzero(sizes > 3 * np.median(sizes))
        jumps = []
        for block in large:
            steps = np.diff(channels[:, max(starts[block] - 1, 0) : starts[block] + lengths[block]])
            jumps.append(steps[:, power(steps).sum(axis=0).argmax()])
        is_sudden[large] &= _events_alike(large, np.array(jumps), SAME_DIRECTION) < 3
    return np.asarray(is_sudden)


def _events_alike(blocks: Array, shapes: Array, correlation: float) -> Array:
    """For each block's shape, the events that show it, its own included. Neighbouring blocks are one event."""
    shapes = shapes / np.linalg.norm(shapes, axis=1, keepdims=True)
    event = np.cumsum(np.diff(blocks, prepend=-2) > 1)
    return np.array([len(set(event[alike])) for alike in np.abs(shapes @ adjoint(shapes)) > correlation])


def _loudest_repeat(channels: Array, lengths: Array, levels: Array, whitening: Array, loudness: Array) -> float:
    """The loudness of the loudest block whose peak has the same shape as another's, or 0."""
    starts = lengths.cumsum() - lengths
    loud = np.flatnonzero(loudness > 3 * np.median(loudness))
    reach = min(lengths[0] // 2, 64)
    shapes = []
    for block in loud:
        piece = channels[:, starts[block] : starts[block] + lengths[block]]
        peak = starts[block] + power(whitening @ (piece - levels[block])).sum(axis=0).argmax()
        around = np.arange(peak - reach, peak + reach + 1).clip(0, channels.shape[1] - 1)
        shapes.append((whitening @ (channels[:, around] - levels[block])).ravel())
    return float(loudness[loud][_events_alike(loud, np.array(shapes), SAME_SHAPE) > 1].max(initial=0)) if shapes else 0


def _are_voices(whitening: Array, loud: Array) -> bool:
    """Voices seldom share a pitch at the same moment, whereas a knock fills every direction at every pitch."""
    frame, patch = 256, 16
    if loud.shape[1] < SHORTEST_SPEECH:
        return False
    frames = (whitening @ loud[:, : min(loud.shape[1] // frame, 256) * frame]).reshape(len(whitening), -1, frame)
    spectra = fft.dct((frames - frames.mean(axis=2, keepdims=True)) * np.hanning(frame)).reshape(len(frames), -1)
    strengths, directions = np.linalg.eigh(_covariance(spectra))
    spectra = adjoint(directions) @ spectra / np.sqrt(np.maximum(strengths, 1e-3 * strengths[-1]) + 1e-300)[:, None]
    patches = power(np.linalg.svdvals(spectra.reshape(len(spectra), -1, patch).swapaxes(0, 1)))
    return bool(patches[:, 0].sum() > ONE_AT_A_TIME * patches.sum())
