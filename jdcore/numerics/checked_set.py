"""A checked and scaled set of matrices, in the forms that the update rules read."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import EPS, Array, adjoint, double, finite_array


@dataclass(frozen=True)
class CheckedSet:
    matrices: Array
    """(K, N, N), scaled so that the largest entry is near 1: the update rules square the data."""
    parts: Array
    """(L, N, N): the Hermitian parts T_l that are not zero to rounding. Real for a real symmetric set."""
    origins: Array
    """(L,): the matrix that each part comes from."""
    hermitian: bool
    precision: float
    """The relative rounding error of the input's number type."""

    @classmethod
    def of(cls, values: ArrayLike) -> "CheckedSet":
        given = finite_array(values, "matrices")
        if given.ndim != 3:
            hint = "; pass a single matrix M as [M]" if given.ndim == 2 else ""
            raise ValueError(f"matrices must be a stack of shape (K, N, N), not {given.shape}{hint}")
        if given.shape[1] != given.shape[2]:
            hint = "; for N×N×K use np.moveaxis(matrices, -1, 0)" if given.shape[0] == given.shape[1] else ""
            raise ValueError(f"matrices must be square, of shape (K, N, N), not {given.shape}{hint}")
        if given.shape[1] < 2:
            raise ValueError("matrices must be at least 2×2 (N >= 2); a 1×1 matrix is already diagonal")
        precision = max(EPS, float(np.finfo(given.dtype).eps)) if given.dtype.kind in "fc" else EPS
        return cls.split(double(given), precision)

    @classmethod
    def split(cls, matrices: Array, precision: float) -> "CheckedSet":
        peaks = _peaks(matrices)
        scale = math.ldexp(1.0, min(-math.frexp(peaks.max())[1], 1023))  # a power of two rounds nothing
        matrices = np.multiply(matrices, scale, order="C")
        if peaks.all() and (matrices == adjoint(matrices)).all():
            return cls(matrices, matrices, np.arange(len(matrices)), True, precision)
        rounding = peaks * (scale * max(1e-12, 8 * precision))
        skew = matrices - adjoint(matrices)
        skewed = _peaks(skew) > rounding
        skew *= 0.5
        if not skewed.any():
            matrices -= skew
            return cls(matrices, matrices[peaks > 0], np.flatnonzero(peaks), True, precision)
        even = matrices - skew
        kept = _peaks(even) > rounding
        parts = np.concatenate([even[kept], skew[skewed] * -1j])
        origins = np.concatenate([np.flatnonzero(kept), np.flatnonzero(skewed)])
        return cls(matrices.astype(complex, copy=False), parts, origins, False, precision)

    @property
    def n(self) -> int:
        return self.matrices.shape[1]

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
