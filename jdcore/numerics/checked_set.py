"""A checked and scaled set of matrices, in the forms that the update rules read."""

import math
from collections.abc import Iterator, ValuesView
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import EPS, Array, adjoint, double, finite_array
from jdcore.kernels.scaling import real_peaks, symmetrize
from jdcore.numerics.stacking import stacked


class CheckedSet(NamedTuple):
    matrices: Array
    """(K, N, N), scaled so that the largest entry is near 1: the update rules square the data."""
    parts: Array
    """(L, N, N): the Hermitian parts T_l that are not zero to rounding. Real for a real symmetric set."""
    origins: Array
    """(L,): the matrix that each part comes from."""
    hermitian: bool
    precision: float
    """The relative rounding error of the input's number type."""
    weights: Array | None = None
    """(K,): the caller's weights, none of them zero. `matrices` is already multiplied by their roots, which is all
    that a least-squares cost needs. A cost that ignores each matrix's size must apply them itself."""
    unweighted: Array | None = None
    """With any weights, all the matrices that were given, each scaled so that its largest entry is 1."""
    places: Array | None = None
    """(K,): where each of `matrices` stood among those, if weights of zero may have left some out."""

    @classmethod
    def of(cls, held: Any, weights: ArrayLike | None = None) -> "CheckedSet":
        given = stacked(held)
        precision = EPS
        if given.dtype.kind in "fc" and given.dtype != float:
            precision = max(EPS, float(np.finfo(given.dtype).eps))
        if weights is None:
            return cls.split(double(given), precision)

        matrices = double(finite_array(given, "matrices"))
        peaks = _peaks(matrices)
        unweighted = matrices / np.maximum(peaks, 1e-300)[:, None, None]
        if isinstance(weights, str) and weights == "equal":
            norms = np.linalg.norm(unweighted, axis=(1, 2), keepdims=True)
            return cls.split(unweighted / np.where(norms > 0, norms, 1), precision)._replace(unweighted=unweighted)
        weights = _checked_weights(weights, len(matrices))
        kept = weights > 0
        weighted = cls.split(double(matrices[kept] * np.sqrt(weights[kept, None, None])), precision)
        return weighted._replace(weights=weights[kept], unweighted=unweighted, places=np.flatnonzero(kept))

    @classmethod
    def split(cls, matrices: Array, precision: float) -> "CheckedSet":
        real = matrices.dtype.kind == "f"
        if real and not matrices.flags.carray:
            matrices = matrices.copy()  # so that the kernels are compiled just once
        peaks = real_peaks(matrices) if real else _peaks(matrices)
        largest = peaks[peaks.argmax()]  # or the first NaN
        if not math.isfinite(largest):
            finite_array(matrices, "matrices")  # names the entry
        scale = math.ldexp(1.0, min(-math.frexp(largest)[1], 1023))  # a power of two rounds nothing
        tolerance = max(1e-12, 8 * precision)
        if real and symmetrize(matrices, scale, peaks, tolerance, halves := np.empty_like(matrices)):
            return cls._hermitian(halves, peaks, precision)

        matrices = np.multiply(matrices, scale, order="C")
        rounding = peaks * (scale * tolerance)
        skew = matrices - adjoint(matrices)
        skewed = _peaks(skew) > rounding
        skew *= 0.5
        even = matrices - skew
        if not skewed.any():
            return cls._hermitian(even, peaks, precision)
        kept = _peaks(even) > rounding
        parts = np.concatenate([even[kept], skew[skewed] * -1j])
        origins = np.concatenate([np.flatnonzero(kept), np.flatnonzero(skewed)])
        return cls(matrices.astype(complex, copy=False), parts, origins, False, precision)

    @classmethod
    def _hermitian(cls, matrices: Array, peaks: Array, precision: float) -> "CheckedSet":
        origins = peaks.nonzero()[0]
        return cls(matrices, matrices if len(origins) == len(peaks) else matrices[origins], origins, True, precision)

    @property
    def n(self) -> int:
        return self.matrices.shape[1]

    @property
    def given(self) -> int:
        """How many matrices the caller gave, those of weight zero included."""
        return len(self.matrices if self.unweighted is None else self.unweighted)

    @property
    def real(self) -> bool:
        """Whether the set is real and symmetric."""
        return self.parts.dtype.kind == "f"

    @property
    def definite(self) -> bool:
        """Whether every matrix is Hermitian and positive definite."""
        try:
            return self.hermitian and bool(np.isfinite(np.linalg.cholesky(self.matrices)).all())
        except np.linalg.LinAlgError:
            return False


def _peaks(matrices: Array) -> Array:
    return np.abs(matrices).reshape(len(matrices), -1).max(axis=1)


def _checked_weights(given: Any, count: int) -> Array:
    """The weights over the largest of them."""
    wanted = f'weights must be "equal", or one number for each of the {count} matrices'
    if isinstance(given, str):
        raise ValueError(f"{wanted}, not {given!r}")
    weights = double(finite_array(list(given) if isinstance(given, Iterator | ValuesView) else given, "weights"))
    if weights.size != count or max(weights.shape, default=1) != count:
        raise ValueError(f"{wanted}, not an array of shape {weights.shape}")
    if weights.dtype.kind == "c" or weights.min() < 0 or not weights.any():
        raise ValueError("weights must be real and not negative, and at least one must be above zero")
    return weights.ravel() / weights.max()
