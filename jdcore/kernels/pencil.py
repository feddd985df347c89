"""The JDi step: the real 2×2 transform that best clears one off-diagonal entry of every matrix.

With p, q and o the runs of entries (i, i), (j, j) and (i, j), the new entry is αp + βq + γo, and det H = 1 reads
γ² − 4αβ = 1. That is the paper's pencil (R, J) in another basis. Its median eigenvalue has a closed form.
"""

import math

from jdcore.arrays import Array
from jdcore.kernels import inlined
from jdcore.kernels.careful_pencil import careful_transform
from jdcore.kernels.lanes import LANES, load, total, zeros

_SEPARATED = 1e-5
"""The closed form loses about eps / _SEPARATED; where two eigenvalues are closer, the careful way is taken."""


@inlined
def best_transform(T: Array, ii: int, jj: int, ij: int, width: int, damping: float) -> tuple[float, float, float]:
    """(c, x, z) of H = [[c, x], [z, c]], which is the paper's S(y) G(θ) but for the scale of its rows."""
    squares = products = (zeros(), zeros(), zeros())
    for lane in range(0, width, LANES):
        p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
        squares = squares[0] + p * p, squares[1] + q * q, squares[2] + o * o
        products = products[0] + p * q, products[1] + p * o, products[2] + q * o
    pp, qq, oo = total(squares[0]), total(squares[1]), total(squares[2])
    pq, po, qo = total(products[0]), total(products[1]), total(products[2])
    if oo * oo <= 1e-64 * pp * qq:  # this pair is done
        return 1.0, 0.0, 0.0

    # m = pq + 2λ is the middle root of m³ − 3·centre·m² + linear·m + constant.
    centre, linear = (2 * oo + pq) * (1 / 3), 4 * po * qo - pp * qq
    constant = 3 * centre * pp * qq - 2 * (qq * po * po + pp * qo * qo)
    spread = centre * centre - linear * (1 / 3)
    radius = math.sqrt(spread)
    sine = (constant + centre * (linear - 2 * centre * centre)) / (2 * spread * radius)
    m = centre + 2 * radius * _sine_of_a_third(sine)
    alpha, beta, gamma = m * qo - qq * po, m * po - pp * qo, pp * qq - m * m
    length = math.sqrt(gamma * gamma - 4 * alpha * beta)
    gain = 1 / math.sqrt(2 * length * (gamma + length))
    if damping == 0 and 1 - abs(sine) > _SEPARATED and min(gamma, length) > _SEPARATED * spread:
        return (gamma + length) * gain, 2 * beta * gain, 2 * alpha * gain
    return careful_transform(T, ii, jj, ij, width, damping)


@inlined
def _sine_of_a_third(sine: float) -> float:
    """sin(asin(sine) / 3) without the library calls: it is ±(1/2 − d), where 6d² − 4d³ = 1 − |sine|."""
    gap = 1 - abs(sine)
    root = math.sqrt(gap)
    d = root * (0.4083 + root * 0.0556 + gap * 0.0361)  # within 1 %, so two Halley steps reach rounding
    for _ in range(2):
        error, slope = d * d * (6 - 4 * d) - gap, 12 * d * (1 - d)
        d -= error * slope / (slope * slope - error * (6 - 12 * d))
    return math.copysign(0.5 - d, sine)
