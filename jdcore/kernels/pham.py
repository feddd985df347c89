"""Pham's compiled sweep. `jdcore.algorithms.pham` states the rule that it follows."""

import math

from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.packed import Layout, mix


@kernel
def pham_sweep(spans: Array, T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
    """The means over the matrices divide term k by `spans[k]`: the sum of the weights over its own weight."""
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    for i in range(n - 1):
        for j in range(i + 1, n):
            g1 = g2 = 0j
            w1 = w2 = 0.0
            for k in range(count):
                span = spans[k]
                p, q = T[where[i, i] + k], T[where[j, j] + k]
                off = complex(T[where[i, j] + k], T[where[i, j] + width + k] if is_complex else 0.0)
                g1, g2 = g1 + off * (1 / (p * span)), g2 + off * (1 / (q * span))
                w1, w2 = w1 + q / (p * span), w2 + p / (q * span)
            omega = math.sqrt(w1 * w2)
            t = math.sqrt(w2 / w1)
            plus = (t * g1 + g2) * (1 / (omega + 1))
            minus = (t * g1 - g2) * (1 / max(omega - 1, 1e-12))  # ω is 1 when the two profiles are alike
            h12, h21 = plus + minus, (plus - minus).conjugate() * (1 / t)
            shrink = -1 / (1 + math.sqrt(max(1 - (h12 * h21).real, 0.0)))
            mix(T, layout, i, j, 1 + 0j, h12 * shrink, h21 * shrink, 1 + 0j)
