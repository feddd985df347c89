"""Centre the channels, find the subspace that they span, and whiten it."""

from dataclasses import dataclass

import numpy as np

from jdcore.arrays import Array
from jdcore.separation.channels import channel_labels
from jdcore.separation.tidying.rounding import rounding_noise
from jdcore.wording import counted, percent

CHUNK = 8192
# Double precision blurs a value by about this share of its size, offset included.
RESOLUTION = 1e-15
# Bounds on a channel's rounding noise, as shares of its standard deviation. The lower one covers
# single-precision data that were rescaled afterwards, which hides their rounding.
NOISE_BOUNDS = (1e-7, 0.1)
# A direction is kept when it is this many times stronger than rounding alone would make it.
NOISE_MARGIN = 1.5


@dataclass(frozen=True)
class Whitened:
    """`signals = matrix @ (data - means)`, and `data = scales * (loadings @ signals) + means`."""

    signals: Array
    matrix: Array
    loadings: Array
    scales: Array
    means: Array
    """Like `scales`, a column with a row for each channel."""
    notes: list[str]

    def noise_pattern(self, V: Array) -> Array:
        """The covariance that noise as strong as each channel, and independent among them, has after V."""
        gains = V @ self.matrix * self.scales.T
        return gains @ gains.conj().T


def chunks(signals: Array) -> list[Array]:
    """Views of consecutive stretches, short enough to stay in the processor's cache."""
    return [signals[:, start : start + CHUNK] for start in range(0, signals.shape[1], CHUNK)]


def apply_in_place(matrix: Array, signals: Array) -> Array:
    """Return `matrix @ signals` in the memory of `signals`, which a long recording has only once."""
    for chunk in chunks(signals):
        chunk[: len(matrix)] = matrix @ chunk
    return signals[: len(matrix)]


def whiten(channels: Array, most: int | None = None, labels: list[str] | None = None) -> Whitened:
    """Whiten (channels, samples), overwriting them. Neither units nor offsets affect the signals.

    `most` keeps only so many directions: the strongest, once every channel has unit variance.
    """
    count, samples = channels.shape
    labels = labels or channel_labels(None, count)
    means, scales, noise = map(np.array, zip(*map(_standardize, channels), strict=True))
    live = np.flatnonzero(scales)
    if not live.size:
        raise ValueError("Every channel is flat, so there is nothing to separate. Check the recording.")

    # QR in place of the covariance, whose squares would drown the weakest directions.
    triangles = np.vstack([np.linalg.qr(chunk.conj().T, mode="r") for chunk in chunks(channels)])
    factor = np.asarray(np.linalg.qr(triangles, mode="r"))[:, live] / np.sqrt(samples)
    weights = 1 / noise[live]
    _, strengths, directions = np.linalg.svd(factor * weights, full_matrices=False)
    rank = max(1, int(np.sum(strengths > NOISE_MARGIN * (1 + np.sqrt(count / samples)))))
    kept = min(rank, most or rank)
    if rank == live.size or kept < rank:
        weights = np.ones(live.size)
        _, strengths, directions = np.linalg.svd(factor, full_matrices=False)

    matrix = np.zeros((kept, count), channels.dtype)
    matrix[:, live] = directions[:kept] * weights / strengths[:kept, None]
    covariance = factor.conj().T @ factor
    notes = [f"Channel {labels[flat]} is flat and was left out." for flat in np.flatnonzero(scales == 0)]
    if rank < live.size:
        notes += _copies(factor / noise[live], covariance, [labels[row] for row in live])
    if kept < rank:
        share = np.sum(strengths[:kept] ** 2) / live.size
        notes.append(f"Only the strongest {kept} of {rank} directions were separated: {percent(share)} of the power.")
    elif rank < count:
        cause = ": some are combinations of the others, up to rounding" if rank < live.size else ""
        notes.append(
            f"The {count} channels have rank {rank}{cause}. Separation works in that subspace and "
            f"gives {counted(rank, 'source')}."
        )
    loadings = np.zeros((count, kept), channels.dtype)
    loadings[live] = covariance @ matrix[:, live].conj().T
    return Whitened(
        signals=apply_in_place(matrix, channels),
        matrix=matrix / np.where(scales, scales, 1),
        loadings=loadings,
        scales=scales[:, None],
        means=means[:, None],
        notes=notes,
    )


def _standardize(channel: Array) -> tuple[complex, float, float]:
    """Bring a channel to zero mean and unit variance; return its mean, scale (0: flat) and relative noise."""
    noise = rounding_noise(channel)
    peak = np.abs(channel).max() or 1.0
    channel /= peak  # squares of 1e200 would overflow
    mean = channel.mean()
    channel -= mean
    deviation = channel.std()
    if deviation <= 10 * RESOLUTION:
        channel[:] = 0
        return peak * mean, 0.0, 0.0
    channel /= deviation
    return peak * mean, peak * deviation, np.clip(max(noise / peak, RESOLUTION) / deviation, *NOISE_BOUNDS)


def _copies(factor: Array, correlation: Array, labels: list[str]) -> list[str]:
    """Name the channels that repeat an earlier one; `factor` is in units of the rounding noise."""
    notes = []
    for later in range(1, len(labels)):
        earlier = int(np.abs(correlation[later, :later]).round(12).argmax())
        if np.linalg.svdvals(factor[:, [earlier, later]])[1] <= NOISE_MARGIN:
            notes.append(f"Channel {labels[later]} duplicates channel {labels[earlier]}, gain and offset aside.")
    return notes
