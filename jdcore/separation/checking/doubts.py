"""Which outputs are probably still mixed, and what to tell the user about a run."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint, unit_rows
from jdcore.driver import Result
from jdcore.separation.checking.crosstalk import Crosstalk, measure_crosstalk
from jdcore.separation.checking.leaks import estimate_leaks, segments
from jdcore.separation.checking.views import power
from jdcore.separation.whitening import Whitened
from jdcore.wording import decibels, listed, percent

# An output is doubted from this crosstalk. It is mixed from 10 %, and estimates of large leaks run low.
DOUBTED = 0.04
# So is one of which more than this share may be noise.
DROWNED = 0.8
# Of a long recording, only so many segments are checked, spread over its length, and the loudest.
CHECKED_SEGMENTS = 4
# Echoes are looked for among at most so many real outputs.
MOST_MICROPHONES = 8
# A delay must last through so many parts, by so many standard errors, and not survive a shift of so many frames.
PARTS, EVIDENCE, SHIFT = 8, 2, 5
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
    crosstalk: Crosstalk

    def has_echoes(self, channels: int, samples: int, rate: float | None) -> bool:
        """Whether delays keep the outputs mixed, in a recording that the room method takes."""
        is_sound = samples >= LOWEST_AUDIO_RATE if rate is None else LOWEST_AUDIO_RATE <= rate <= samples
        return is_sound and channels <= ROOM_MICROPHONES and self.delayed_power > ECHOES


def find_doubts(V: Array, white: Whitened) -> Doubts:
    stretches = segments(white.signals)
    loudest = np.argmax([np.linalg.norm(stretch) for stretch in stretches])
    spread = np.linspace(0, len(stretches) - 1, CHECKED_SEGMENTS).round().astype(int)
    checked = [stretches[number] for number in sorted({*spread, loudest})]
    leaks = estimate_leaks(V, white, checked)
    outputs = V @ (np.hstack(checked) if len(V) <= MOST_MICROPHONES else stretches[loudest])
    delayed = _delayed_leaks(outputs)
    leaking = leaks.expected_power() + _even_leaks(outputs) + delayed > DOUBTED
    gains = np.diag(white.noise_pattern(V)).real  # of a noise that is equally strong in all sensors
    drowned = gains * np.min(leaks.floors / gains) > DROWNED
    return Doubts(tuple(np.flatnonzero(leaking | drowned).tolist()), delayed, measure_crosstalk(outputs, leaks))


def crosstalk_on(unmixing: Array, white: Whitened) -> Crosstalk:
    """The crosstalk that an unmixing of the channels leaves in whitened data that it was not fitted on."""
    return find_doubts(unit_rows(unmixing @ (white.scales * white.loadings) + 1e-30), white).crosstalk


def _even_leaks(outputs: Array) -> Array:
    """The power of leaks between sources with flat distributions, which `estimate_leaks` misses when they are even.

    A half-and-half mixture is a saddle of the likelihood. There one output is weak whenever the other is strong.
    """
    y = (outputs - outputs.mean(axis=1, keepdims=True)) / np.maximum(outputs.std(axis=1, keepdims=True), 1e-30)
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

    They give the cross-spectra an imaginary part. They reach every output, so the least is returned: a few
    outputs that follow one another are parts of one source, such as a heart.
    """
    count, samples = outputs.shape
    frame = min(1024, samples // (4 * PARTS))
    if np.iscomplexobj(outputs) or count > MOST_MICROPHONES or frame < 16:
        return 0.0
    frames = outputs[:, : samples - samples % (PARTS * frame)].reshape(count, -1, frame)
    spectra = np.fft.rfft(frames * np.hanning(frame))
    # Sources with the same period, such as the rows of two pictures, have such a part too. But a delay shows at
    # faint frequencies as well as loud ones, and is gone when one output is shifted by a few frames.
    phases = np.sign(spectra)
    excess = _lasting(_cross(phases, phases).imag) - _lasting(_cross(phases, np.roll(phases, SHIFT, axis=1)))
    is_delayed = excess.mean(axis=2) > EVIDENCE * excess.std(axis=2) / np.sqrt(excess.shape[2])
    levels = power(spectra).sum(axis=1) + 1e-30
    shares = (_lasting(_cross(spectra, spectra).imag) / levels).sum(axis=2) / levels.sum(axis=1, keepdims=True)
    return max(0.0, float(shares.max(axis=1).min())) if is_delayed.any(axis=1).all() else 0.0


def _cross(left: Array, right: Array) -> Array:
    """The cross-spectra of each part of the recording: (parts, outputs, outputs, frequencies)."""
    return np.einsum("pitf,pjtf->pijf", np.split(left, PARTS, axis=1), np.split(right.conj(), PARTS, axis=1))


def _lasting(by_part: Array) -> Array:
    """The square of their sum, from products of different parts, in which chance cancels."""
    return (power(by_part.sum(axis=0)) - power(by_part).sum(axis=0)) * PARTS / (PARTS - 1)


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
        cause = "The recording may be too short or noisy, drift, have echoes, or hold more sources than channels."
    else:
        cause = f'The statistics "auto" use more clues than "{statistics}": try them.'
    if mixed or has_echoes:
        amount = f"over {percent(DOUBTED)} crosstalk ({decibels(-10 * np.log10(DOUBTED))})"
        notes.append(
            f"{named_sources(mixed).capitalize()} may still be mixed, with {amount}. {cause}" if mixed else cause
        )
    return notes


def named_sources(rows: tuple[int, ...]) -> str:
    """As a user reads them, counting from 1: source 2, or sources 1, 3 and 5 to 9."""
    numbers = np.array(rows) + 1
    names: list[str] = []
    for run in np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1):
        names += [f"{run[0]} to {run[-1]}"] if len(run) > 3 else map(str, run)
    return f"source {names[0]}" if len(rows) == 1 else f"sources {listed(names)}"
