"""The steps of a separation in a simulated room, judged by its truth. The separation itself never saw that."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, congruence
from jdcore.demos.audio import RATE
from jdcore.demos.room import Heard
from jdcore.numerics.metrics import off_diagonal_energy
from jdcore.separation.room import RoomSeparation
from jdcore.separation.room.filters import as_first_microphone_hears, filter_in_place, to_filters
from jdcore.separation.room.frequencies import covariances_of_blocks
from jdcore.separation.room.ordering import best_order, in_order
from jdcore.separation.room.pipeline import WINDOW_SECONDS
from jdcore.separation.room.spectra import short_time_spectra, window_length

SHOWN_BLOCKS = 5
_WINDOW = window_length(WINDOW_SECONDS, RATE)


class Frequency(NamedTuple):
    """The joint diagonalization of one frequency."""

    position: int
    """Among all frequencies."""
    blocks: int
    seconds: Array
    """When the loudest blocks start. `before` and `after` hold the sizes of their covariances' entries."""
    before: Array
    after: Array
    share_before: float
    share_after: float
    """The share of all blocks' energy that is off their diagonals."""


class RoomSteps(NamedTuple):
    hertz: Array
    frequencies: dict[int, Frequency]
    unsorted_talkers: Array
    sorted_talkers: Array
    """(frequencies, outputs): which talker is in each output, before and after sorting."""
    unsorted_sir_db: float
    sorted_sir_db: float
    """The mean over the talkers, before the refinement."""


def retrace(heard: Heard, found: RoomSeparation, shown_hertz: Sequence[int]) -> RoomSteps:
    """Outputs are numbered as the talkers that they end up with."""
    unmixing = as_first_microphone_hears(found.unmixing)
    voices = [short_time_spectra(voice, _WINDOW, RATE) for voice in heard.voices.swapaxes(0, 1)]
    power = np.stack([np.linalg.norm(unmixing @ voice, axis=2) ** 2 for voice in voices], axis=2)
    talkers = np.argsort(best_order(np.log(power + 1e-30)), axis=1)
    order = found.order[:, best_order(np.log(in_order(power, found.order).sum(axis=0)))]
    sorted_unmixing = in_order(unmixing, order)

    spectra = short_time_spectra(heard.samples, _WINDOW, RATE)
    nearest = {hertz: int(np.abs(found.hertz - hertz).argmin()) for hertz in shown_hertz}
    return RoomSteps(
        hertz=found.hertz,
        frequencies={hertz: _frequency(at, spectra[at], sorted_unmixing[at]) for hertz, at in nearest.items()},
        unsorted_talkers=talkers.astype(np.uint8),
        sorted_talkers=in_order(talkers, order).astype(np.uint8),
        unsorted_sir_db=_mean_sir_db(heard, unmixing),
        sorted_sir_db=_mean_sir_db(heard, sorted_unmixing),
    )


def _frequency(position: int, spectrum: Array, unmixing: Array) -> Frequency:
    before = covariances_of_blocks(spectrum[None])[0]
    equally_loud = unmixing / np.linalg.norm(unmixing @ spectrum, axis=1, keepdims=True)
    after = congruence(equally_loud, before)
    loudest = np.sort(np.argsort(np.einsum("kii->k", after).real)[-SHOWN_BLOCKS:])
    return Frequency(
        position=position,
        blocks=len(before),
        seconds=loudest * _WINDOW / RATE,
        before=np.abs(before[loudest]),
        after=np.abs(after[loudest]),
        share_before=_off_diagonal_share(before),
        share_after=_off_diagonal_share(after),
    )


def _off_diagonal_share(matrices: Array) -> float:
    return off_diagonal_energy(matrices) / float(np.linalg.norm(matrices)) ** 2


def _mean_sir_db(heard: Heard, unmixing: Array) -> float:
    filters = to_filters(unmixing, _WINDOW)
    outputs = heard.through(lambda microphones: filter_in_place(filters, microphones.copy()))
    return float(np.diag(outputs.sir_table_db).mean())
