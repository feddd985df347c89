"""What the demos share: known sources at noisy sensors, and how well any sweep recovers them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jdcore.algorithms import Method
from jdcore.arrays import Array, congruence
from jdcore.numerics.metrics import matching_order, modulus_of_uniqueness
from jdcore.separation import Separation, separate

# Ratios are held within this many decibels; beyond it they would measure floating-point rounding.
DECIBEL_LIMIT = 200.0


@dataclass(frozen=True, eq=False)
class Signals:
    """N signals, the i-th judged as a copy of source i.

    Attributes
    ----------
    samples : (N, samples) array
    global_matrix : (N, N) array
        How much of each source (column) is in each signal (row).
    sir_db, snr_db : (N,) arrays
        The wanted source's power over that of the other sources, and over that of the noise.
    """

    samples: Array
    global_matrix: Array
    sir_db: Array
    snr_db: Array

    @property
    def shares(self) -> Array:
        """(N, N + 1): how each signal's power is shared among the sources, and last the noise's share of the whole."""
        power = np.abs(self.global_matrix) ** 2
        power /= power.sum(axis=1, keepdims=True)
        noise = power.diagonal() * 10 ** (-self.snr_db / 10)
        return np.column_stack([power, noise / (1 + noise)])


@dataclass(frozen=True, eq=False)
class Scene:
    """`sensors = mixing @ sources + noise`, with as many sensors as sources."""

    names: tuple[str, ...]
    sources: Array
    mixing: Array
    sensors: Array
    delivered: Callable[[Array], Array] = np.asarray
    """What happens to signals on their way to the user. They are scored after it."""

    def mixed(self) -> Signals:
        """The sensors' signals with their SIR."""
        return self.through(np.eye(len(self.sensors)))

    def through(self, unmixing: Array) -> Signals:
        """The combinations of the sensors that the rows of `unmixing` make, with their SIR."""
        samples = unmixing @ self.sensors
        ratios = measure(self.delivered(samples), self.delivered(self.sources))
        return Signals(samples, unmixing @ self.mixing, *ratios)

    def unmix(
        self, method: Method, statistics: str, max_sweeps: int = 100, on_sweep: Callable[[int], None] | None = None
    ) -> "Unmixed":
        """Separate blindly: the method sees the sensors and nothing else."""
        found = separate(
            self.sensors, method, statistics, max_sweeps=max_sweeps, keep_history=True, on_sweep=on_sweep, tidy=False
        )
        return Unmixed(self, found)


@dataclass(frozen=True, eq=False)
class Unmixed:
    """A scene and its separation. The truth is used only to order, align and score the outputs."""

    scene: Scene
    separation: Separation

    @property
    def sweeps(self) -> int:
        """The algorithm's last sweep. Sweep 0 is the method's start, just after whitening."""
        return len(self.separation.history) - 1

    @property
    def is_refined(self) -> bool:
        return self.separation.refinement_rounds > 0

    @property
    def last_step(self) -> int:
        """The refinement, if there was one, is one more step after the last sweep, and is asked for like a sweep."""
        return self.sweeps + 1 if self.is_refined else self.sweeps

    @property
    def mou(self) -> float:
        """Modulus of uniqueness of the matrices' true diagonals, whatever the method found."""
        ideal = np.linalg.inv(self.separation.whitening @ self.scene.mixing)
        return modulus_of_uniqueness(np.einsum("kii->ki", congruence(ideal, self.separation.matrices)))

    def outputs(self, sweep: int = -1) -> Signals:
        """The outputs after a sweep (by default the last step): unit power, in the sources' order and phase."""
        return self.scene.through(self._aligned_unmixing(sweep))

    def matrices(self, sweep: int = -1) -> Array:
        """The matrix set, (K, N, N), as a sweep leaves it, in the sources' order."""
        V = self._aligned_unmixing(sweep) @ np.linalg.inv(self.separation.whitening)
        return congruence(V, self.separation.matrices)

    def _aligned_unmixing(self, sweep: int) -> Array:
        if not -1 <= sweep <= self.last_step:
            raise ValueError(f"There is no sweep {sweep}. Choose one from 0 to {self.last_step}.")
        is_last = sweep in (-1, self.last_step)
        unmixing = self.separation.unmixing if is_last else self.separation.history[sweep]
        unmixing = unmixing[matching_order(unmixing @ self.scene.mixing)]
        gains = np.diag(unmixing @ self.scene.mixing)
        return unmixing * np.where(gains, np.sign(gains), 1).conj()[:, None]


def make_scene(
    names: tuple[str, ...], sources: Array, mixing: Array, snr_db: float | None, rng: np.random.Generator
) -> Scene:
    """Mix the sources and add white noise `snr_db` below each sensor's power (None: no noise)."""
    sensors = mixing @ sources
    if snr_db is not None:
        if not snr_db >= -40:
            raise ValueError(f"snr_db is {snr_db}. Give -40 or more, or None for no noise.")
        noise = rng.standard_normal(sensors.shape)
        if np.iscomplexobj(sensors):
            noise = (noise + 1j * rng.standard_normal(sensors.shape)) / np.sqrt(2)
        sensors += noise * sensors.std(axis=1, keepdims=True) * 10 ** (-snr_db / 20)
    return Scene(names, sources, mixing, sensors)


def measure(signals: Array, sources: Array) -> tuple[Array, Array]:
    """SIR and SNR in decibels of each signal as a copy of the source in the same row.

    Each signal is fitted by least squares as a sum of the sources. The fit's own term is the wanted part,
    its other terms are the interference, and the residual is the noise.
    """
    gains = np.linalg.lstsq(sources.T, signals.T)[0].T
    wanted = np.diag(gains)[:, None] * sources
    fitted = gains @ sources
    return _decibels(wanted, fitted - wanted), _decibels(wanted, signals - fitted)


def _decibels(wanted: Array, unwanted: Array) -> Array:
    with np.errstate(divide="ignore"):
        ratio = 20 * np.log10(np.linalg.norm(wanted, axis=1) / np.linalg.norm(unwanted, axis=1))
    return ratio.clip(-DECIBEL_LIMIT, DECIBEL_LIMIT)
