"""Which outputs are probably still mixed, and what to tell the user about a run."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.driver import Result
from jdcore.separation.checking.leaks import estimate_leaks, segments
from jdcore.separation.checking.views import power
from jdcore.separation.whitening import Whitened
from jdcore.wording import listed

# An output is doubted when its likely SIR is below this. It is mixed below 10 dB, and estimates of large leaks run low.
DOUBTED_DB = 14
# So is one of which more than this share may be noise.
DROWNED = 0.8
# Of a long recording, only so many segments are checked, spread over its length.
CHECKED_SEGMENTS = 4
# Echoes are looked for among at most so many real outputs.
MOST_MICROPHONES = 8
# The room method is suggested for sound at up to so many microphones, from this share of delayed leaks.
ROOM_MICROPHONES = 4
LOWEST_AUDIO_RATE = 4000
ECHOES = 0.01
TRY_THE_ROOM = "If microphones heard this, try the room method: separate_room, or --room on the command line."


class Doubts(NamedTuple):
    mixed: tuple[int, ...]
    """The outputs that hold large leaks, or are so like another or so noisy that leaks would not show."""
    delayed_power: float
    """The share of every output that is a delayed leak from another."""

    def has_echoes(self, channels: int, samples: int, rate: float | None) -> bool:
        """Whether delays keep the outputs mixed, in a recording that the room method takes."""
        is_sound = samples >= LOWEST_AUDIO_RATE if rate is None else LOWEST_AUDIO_RATE <= rate <= samples
        return is_sound and channels <= ROOM_MICROPHONES and self.delayed_power > ECHOES


def find_doubts(V: Array, white: Whitened) -> Doubts:
    stretches = segments(white.signals)
    picked = np.unique(np.linspace(0, len(stretches) - 1, CHECKED_SEGMENTS).round().astype(int))
    checked = [stretches[number] for number in picked]
    leaks = estimate_leaks(V, white, checked)
    outputs = V @ np.hstack(checked) if len(V) <= MOST_MICROPHONES else V @ checked[len(checked) // 2]
    delayed = _delayed_leaks(outputs)
    leak_power = leaks.expected_power() + _even_leaks(outputs) + delayed
    leaking = leak_power > 10 ** (-DOUBTED_DB / 10)
    drowned = _noise_shares(white.noise_pattern(V), leaks.floors) > DROWNED
    return Doubts(tuple(np.flatnonzero(leaking | drowned).tolist()), delayed)


def _even_leaks(outputs: Array) -> Array:
    """The power of leaks between sources with flat distributions, which `estimate_leaks` misses when they are even.

    A half-and-half mixture is a saddle of the likelihood. There one output is weak whenever the other is strong.
    """
    centred = outputs - outputs.mean(axis=1, keepdims=True)
    y = centred / np.maximum(centred.std(axis=1, keepdims=True), 1e-30)
    samples = y.shape[1]
    fourth = power(y) @ power(y).T / samples
    cumulants = fourth - 1 - power(y @ adjoint(y) / samples) - power(y @ y.T / samples)
    flatness = -np.diag(cumulants)
    together = flatness[:, None] + flatness
    spread = np.sqrt(np.maximum(np.diag(fourth) - 1, 0))
    opposed = np.maximum(-cumulants - 4 * np.outer(spread, spread) / np.sqrt(samples), 0)  # beyond chance
    np.fill_diagonal(opposed, 0)
    return np.divide(opposed, together, out=np.zeros_like(opposed), where=together > 0).sum(axis=1)


def _delayed_leaks(outputs: Array) -> float:
    """The power of leaks that arrive with a delay, as in a room, where no weighted sum can remove them.

    They alone give the cross-spectra an imaginary part. They reach every output, so the least is returned: a few
    outputs that follow one another are parts of one source, such as a heart.
    """
    count, samples = outputs.shape
    parts = 8
    frame = min(1024, samples // (4 * parts))
    if np.iscomplexobj(outputs) or count > MOST_MICROPHONES or frame < 16:
        return 0.0
    frames = outputs[:, : samples - samples % (parts * frame)].reshape(count, parts, -1, frame)
    spectra = np.fft.rfft(frames * np.hanning(frame))
    delayed = np.einsum("iptf,jptf->pijf", spectra, spectra.conj()).imag
    # Products of different parts of the recording, in which chance cancels.
    repeated = (delayed.sum(axis=0) ** 2 - (delayed**2).sum(axis=0)) * parts / (parts - 1)
    levels = power(spectra).sum(axis=(1, 2)) + 1e-30
    shares = (repeated / levels).sum(axis=2) / levels.sum(axis=1, keepdims=True)
    return max(0.0, float(shares.max(axis=1).min()))


def _noise_shares(pattern: Array, floors: Array) -> Array:
    """The largest share of each output that can be the sensors' noise, if it is equally strong in all of them."""
    gains = np.diag(pattern).real
    return gains * np.min(floors / gains)


def advice(result: Result, mixed: tuple[int, ...], statistics: str, has_echoes: bool) -> list[str]:
    """Sentences for the user; none if all looks well."""
    notes = []
    if result.status == "failed":
        notes.append(f"{result.ending} Try another method.")
    if result.status == "max_sweeps":
        notes.append(
            f"The method had not settled by sweep {result.sweeps}. "
            "Raise the sweep limit (max_sweeps, or --max-sweeps on the command line)."
        )
    if has_echoes:
        cause = f"The channels hear the same sounds with delays or echoes, which no weighted sum undoes. {TRY_THE_ROOM}"
    elif statistics == "auto":
        cause = "The recording may be too short or noisy, have echoes, or hold more sources than channels."
    else:
        cause = f'The statistics "auto" use more clues than "{statistics}": try them.'
    if mixed:
        notes.append(f"{named_sources(mixed).capitalize()} may still be mixed. {cause}")
    elif has_echoes:
        notes.append(cause)
    return notes


def named_sources(rows: tuple[int, ...]) -> str:
    """As a user reads them, counting from 1: source 2, or sources 1, 3 and 5 to 9."""
    numbers = np.array(rows) + 1
    names: list[str] = []
    for run in np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1):
        names += [f"{run[0]} to {run[-1]}"] if len(run) > 3 else map(str, run)
    return f"source {names[0]}" if len(rows) == 1 else f"sources {listed(names)}"
