"""Test problems M_k = A D_k A^H + noise, made to order. The noise is added, or comes from few samples."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint, congruence, number_between, whole_number
from jdcore.numerics.metrics import diagonal_condition, modulus_of_uniqueness
from jdcore.problems.diagonals import shape_diagonals, welch_bound
from jdcore.wording import format_mou

LARGEST_CONDITION = 1e12
MOST_SAMPLES = 10**15
_NESTED_UP_TO = 64


@dataclass(frozen=True)
class Problem:
    """A matrix set and the truth behind it.

    Attributes
    ----------
    matrices : ndarray, shape (K, N, N)
    mixing : ndarray, shape (N, N)
    diagonals : ndarray, shape (K, N)
    note : str
        Why a target was missed; empty when all were met.
    definite : bool
        Whether it was made positive definite, with Hermitian noise.
    samples : int or None
        How many samples each matrix is the covariance of, if it is one.
    sensor_noise : ndarray, shape (K, N, N), or None
        The part of `noise` that was added on top of such covariances.
    """

    matrices: Array
    mixing: Array
    diagonals: Array
    note: str = ""
    definite: bool = False
    samples: int | None = None
    sensor_noise: Array | None = None

    @property
    def noise(self) -> Array:
        """How far each matrix is from its A D_k A^H, shape (K, N, N)."""
        return self.matrices - exact_matrices(self.mixing, self.diagonals, self.definite)

    def measured(self) -> dict[str, float | None]:
        """mou, cond_a, cond_d and pl_db as measured on the arrays; pl_db is None without noise."""
        noise = self.noise
        levels = None
        if noise.any(axis=(1, 2)).all():
            levels = 10 * np.log10(_norms(self.matrices - noise) / _norms(noise))
        return {
            "mou": modulus_of_uniqueness(self.diagonals),
            "cond_a": float(np.linalg.cond(self.mixing)),
            "cond_d": diagonal_condition(self.diagonals),
            "pl_db": None if levels is None else float(levels.mean()),
        }


class Recipe(NamedTuple):
    """The arguments of `make_problem`, as a value that can be a cache key."""

    n: int = 5
    k: int = 5
    mou: float | None = None
    cond_a: float | None = None
    cond_d: float | None = None
    pl_db: float | None = None
    field: str = "complex"
    seed: int = 0
    definite: bool = False
    samples: int | None = None

    @property
    def noisy(self) -> bool:
        """Whether the problem has either kind of noise."""
        return self.pl_db is not None or self.samples is not None

    def but(self, **changes: Any) -> "Recipe":
        return self._replace(**changes)


def make_problem(
    n: int = 5,
    k: int = 5,
    mou: float | None = None,
    cond_a: float | None = None,
    cond_d: float | None = None,
    pl_db: float | None = None,
    field: str = "complex",
    seed: int = 0,
    definite: bool = False,
    samples: int | None = None,
) -> Problem:
    """Draw a Gaussian problem and bend it to the targets. A target of None stays as drawn.

    Parameters
    ----------
    n, k : int
        The size N of the matrices, and their number K.
    mou : float, optional
        The modulus of uniqueness; 1 − MOU is met within 1 %. Where the targets cannot be met together it
        gives way, and the problem's `note` says why.
    cond_a, cond_d : float, optional
        The condition number of A, and the largest one among the D_k.
    pl_db : float, optional
        10·log10(‖A D_k A^H‖ / ‖noise‖) for each matrix, so 20 dB is noise at 1 % of the norm. None: no noise.
    field : {"complex", "real"}
        Real problems get symmetric noise.
    seed : int
        With one seed, changing one target leaves the other measures alone and morphs the problem.
    definite : bool
        Positive diagonals and Hermitian noise.
    samples : int, optional
        Make each matrix the covariance of this many samples of Gaussian sources with the variances D_k, as
        real data give. At least N. It implies `definite`, and `pl_db` adds its noise on top.

    Returns
    -------
    Problem
        With `matrices` (K, N, N), the true `mixing` (N, N) and the `diagonals` (K, N).

    Examples
    --------
    >>> import jdcore
    >>> problem = jdcore.make_problem(n=3, k=8, cond_a=10, samples=1000)
    >>> problem.matrices.shape
    (8, 3, 3)
    >>> round(problem.measured()["cond_a"], 6)
    10.0
    """
    n = whole_number(n, "n", 2)
    k = whole_number(k, "k", 1)
    seed = whole_number(seed, "seed", 0)
    if field not in ("complex", "real"):
        raise ValueError(f"field must be 'complex' or 'real', not {field!r}")
    if definite not in (True, False):
        raise ValueError(f"definite must be True or False, not {definite!r}")
    for name, value, low, high in (
        ("mou", mou, 0, 1),
        ("cond_a", cond_a, 1, LARGEST_CONDITION),
        ("cond_d", cond_d, 1, LARGEST_CONDITION),
        ("pl_db", pl_db, -100, 300),
    ):
        if value is not None:
            number_between(value, name, low, high)
    if samples is not None:
        samples, definite = _checked_samples(samples, n), True

    # Separate streams, drawn wider than needed: a larger N or K extends the same draw.
    mixing_stream, diagonal_stream, noise_stream = (np.random.default_rng([seed, part]) for part in range(3))
    width = max(n, _NESTED_UP_TO)
    mixing = gaussian(mixing_stream, (n, width), field)[:, :n].copy()
    if cond_a is not None:
        mixing = with_condition(mixing, cond_a)
    drawn = gaussian(diagonal_stream, (k, width), field)[:, :n]
    diagonals = shape_diagonals(np.abs(drawn) if definite else drawn, mou, cond_d, definite)

    if samples is None:
        matrices = exact_matrices(mixing, diagonals, definite)
    else:
        matrices = congruence(mixing * np.sqrt(diagonals)[:, None], white_covariances(k, n, samples, field, seed))
        matrices = (matrices + adjoint(matrices)) / 2
    sensor_noise = None
    notes = [] if mou is None else _missed_uniqueness(diagonals, mou, definite)
    if pl_db is not None:
        noise = gaussian(noise_stream, matrices.shape, field)
        if definite or field == "real":
            noise = noise + adjoint(noise)
        before, matrices = matrices, add_noise(matrices, noise, pl_db)
        sensor_noise = None if samples is None else matrices - before
        if definite and (lost := int((np.linalg.eigvalsh(matrices)[:, 0] <= 0).sum())):
            notes.append(f"With this much noise, {lost} of the {k} matrices are no longer positive definite.")
    return Problem(matrices, mixing, diagonals, " ".join(notes), bool(definite), samples, sensor_noise)


def _checked_samples(samples: Any, n: int) -> int:
    if isinstance(samples, float) and samples.is_integer():
        samples = int(samples)  # 1e6 is how people write a million
    samples = whole_number(samples, "samples", 1)
    if samples < n:
        raise ValueError(
            f"samples must be at least N = {n}, not {samples}: the covariance of fewer samples than sources is "
            "singular. Use more samples or fewer sources"
        )
    if samples > MOST_SAMPLES:
        raise ValueError(f"samples must be at most {MOST_SAMPLES:.0e}; leave it out for exact matrices")
    return samples


def white_covariances(k: int, n: int, samples: int, field: str, seed: int) -> Array:
    """K sample covariances of N independent Gaussian sources of unit variance, without drawing the samples.

    By Bartlett's decomposition each is L L^H ÷ samples, where the triangle L has normal entries below its
    diagonal and the roots of χ² variables on it. Those are read off at fixed quantiles, so that one seed gives
    a problem that changes smoothly with the number of samples.
    """
    from scipy.special import gammaincinv  # slow to import, and the first page does not need it

    triangles = np.tril(gaussian(np.random.default_rng([seed, 3]), (k, n, n), field), -1)
    quantiles = np.random.default_rng([seed, 4]).random((k, n))
    freedoms = float(samples) - np.arange(n)
    squares = 2 * gammaincinv(freedoms / 2, quantiles) if field == "real" else gammaincinv(freedoms, quantiles)
    triangles[:, range(n), range(n)] = np.sqrt(squares)
    return triangles @ adjoint(triangles) / samples


def gaussian(stream: np.random.Generator, shape: tuple[int, ...], field: str) -> Array:
    """Independent normal entries of zero mean and unit variance."""
    pairs = stream.standard_normal((*shape, 2))
    return pairs[..., 0] if field == "real" else pairs.view(complex)[..., 0] / np.sqrt(2)


def with_condition(mixing: Array, condition: float) -> Array:
    """The matrix with its singular values raised to the power that gives this condition number."""
    left, values, right = np.linalg.svd(mixing)
    bent = (values / values[0]) ** (np.log(condition) / np.log(values[0] / values[-1]))
    return (left * bent * (np.linalg.norm(values) / np.linalg.norm(bent))) @ right


def exact_matrices(mixing: Array, diagonals: Array, hermitian: bool = False) -> Array:
    matrices = (mixing * diagonals[:, None]) @ adjoint(mixing)
    return (matrices + adjoint(matrices)) / 2 if hermitian or matrices.dtype.kind == "f" else matrices


def add_noise(matrices: Array, noise: Array, pl_db: float) -> Array:
    """Add the noise, scaled for each matrix to the paper's perturbation level."""
    return matrices + noise * (10 ** (-pl_db / 10) * _norms(matrices) / _norms(noise))[:, None, None]


def _norms(matrices: Array) -> Array:
    return np.linalg.norm(matrices, axis=(1, 2))


def misses_mou(note: str) -> bool:
    """Whether a problem with this note has another MOU than was asked for."""
    return note.startswith("MOU is")


def _missed_uniqueness(diagonals: Array, asked: float, definite: bool) -> list[str]:
    k, n = diagonals.shape
    reached = modulus_of_uniqueness(diagonals)
    if abs(reached - asked) <= 0.01 * (1 - asked) + 1e-15:
        return []
    condition = f"cond(D) = {diagonal_condition(diagonals):.3g}"
    kind = "real" if diagonals.dtype.kind == "f" else "complex"
    if definite:
        kind = "positive"
    if k == 1:
        reason = "with a single matrix (K = 1) every two sources look alike"
    elif asked < welch_bound(n, k):
        reason = f"{n} sources cannot differ that much over {k} matrices (never below {welch_bound(n, k):.2f})"
    else:
        reason = f"that is the closest found for {n} sources over {k} {kind} diagonals with {condition}"
    return [f"MOU is {format_mou(reached)}, not {format_mou(asked)}: {reason}."]
