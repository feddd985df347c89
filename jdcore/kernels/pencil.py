"""The JDi step: the real 2×2 transform that best clears one off-diagonal entry of every matrix.

With p, q and o the runs of entries (i, i), (j, j) and (i, j), the new entry is αp + βq + γo, and det H = 1 reads
γ² − 4αβ = 1. That is the paper's pencil (R, J) in another basis. Its median eigenvalue has a closed form.
"""

import math

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import inlined
from jdcore.kernels.careful_pencil import careful_transform
from jdcore.kernels.lanes import LANES, load, total, zeros
from jdcore.kernels.order import BAND

_SEPARATED = 1e-5
"""The closed form loses about eps / _SEPARATED; where two eigenvalues are closer, the careful way is taken."""
WORK = 10 * BAND
"""The size of the work array: six sums, three results and a verdict for each pair of a wave."""


@inlined
def gather(work: Array, slot: int, T: Array, ii: int, jj: int, ij: int, width: int) -> None:
    """Put one pair's sums of products into its slot."""
    pp = qq = oo = pq = po = qo = zeros()
    for lane in range(0, width, LANES):
        p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
        pp, qq, oo, pq, po, qo = pp + p * p, qq + q * q, oo + o * o, pq + p * q, po + p * o, qo + q * o
    own = work[np.uintp(slot) :]
    own[0], own[BAND], own[2 * BAND] = total(pp), total(qq), total(oo)
    own[3 * BAND], own[4 * BAND], own[5 * BAND] = total(pq), total(po), total(qo)


@inlined
def solve_all(work: Array) -> None:
    """The closed form for every slot. It has no branch, so the compiler solves them all as one vector."""
    for slot in range(BAND):
        pp, qq, oo = work[slot], work[BAND + slot], work[2 * BAND + slot]
        pq, po, qo = work[3 * BAND + slot], work[4 * BAND + slot], work[5 * BAND + slot]
        # m = pq + 2λ is the middle root of m³ − 3·centre·m² + linear·m + constant.
        centre = (2 * oo + pq) * (1 / 3)
        linear = 4 * po * qo - pp * qq
        constant = 3 * centre * pp * qq - 2 * (qq * po * po + pp * qo * qo)
        spread = centre * centre - linear * (1 / 3)
        radius = math.sqrt(spread)
        sine = (constant + centre * (linear - 2 * centre * centre)) / (2 * spread * radius)
        m = centre + 2 * radius * _sine_of_a_third(sine)
        alpha, beta, gamma = m * qo - qq * po, m * po - pp * qo, pp * qq - m * m
        length = math.sqrt(gamma * gamma - 4 * alpha * beta)
        gain = 1 / math.sqrt(2 * length * (gamma + length))
        work[6 * BAND + slot] = (gamma + length) * gain
        work[7 * BAND + slot], work[8 * BAND + slot] = 2 * beta * gain, 2 * alpha * gain
        least = _SEPARATED * spread
        work[9 * BAND + slot] = (1 - abs(sine) > _SEPARATED) & (gamma > least) & (length > least)


@inlined
def transform(
    work: Array, slot: int, T: Array, ii: int, jj: int, ij: int, width: int, damping: float
) -> tuple[float, float, float]:
    """(c, x, z) of H = [[c, x], [z, c]], which is the paper's S(y) G(θ) but for the scale of its rows."""
    own = work[np.uintp(slot) :]
    if own[2 * BAND] ** 2 <= 1e-64 * own[0] * own[BAND]:  # this pair is done
        return 1.0, 0.0, 0.0
    if own[9 * BAND] and damping == 0:
        return own[6 * BAND], own[7 * BAND], own[8 * BAND]
    return careful_transform(T, ii, jj, ij, width, damping)


@inlined
def _sine_of_a_third(sine: float) -> float:
    """sin(asin(sine) / 3) without the library calls: it is ±(1/2 − d), where 6d² − 4d³ = 1 − |sine|."""
    gap = 1 - abs(sine)
    root = math.sqrt(gap)
    d = root * (0.4083 + root * 0.0556 + gap * 0.0361)  # within 1 %, so two Halley steps reach rounding
    for _ in range(2):
        error = d * d * (6 - 4 * d) - gap
        slope = 12 * d * (1 - d)
        d -= error * slope / (slope * slope - error * (6 - 12 * d))
    return math.copysign(0.5 - d, sine)
