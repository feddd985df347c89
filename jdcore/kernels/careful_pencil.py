"""The JDi step where its closed form would cancel: nearly equal profiles, degenerate pairs and damping.

With p, q and o the runs of entries (i, i), (j, j) and (i, j), the paper minimizes v^T R v under
v^T J v = 1. The minimizer does not depend on the scale of rows i and j, so p and q are first brought to
unit norm. Their half sum s and half difference t are then orthogonal, R is [[S, 0, a], [0, D, b], [a, b, E]],
and nothing cancels when the sources are nearly alike or far apart in power.
"""

import math

from jdcore.arrays import EPS, Array
from jdcore.kernels import inlined, kernel
from jdcore.kernels.lanes import LANES, load, total, zeros

_ROUNDING = (8 * EPS) ** 2
_RANK_ONE = 1e-20
_STEEPEST_SHEAR = 1e-10


@kernel
def careful_transform(T: Array, ii: int, jj: int, ij: int, width: int, damping: float) -> tuple[float, float, float]:
    """(c, x, z) of H = [[c, x], [z, c]], which is the paper's S(y) G(θ) but for the scale of its rows.

    `damping` adds damping · E · sinh² 2y to the criterion; the paper has none.
    """
    pp = qq = oo = zeros()
    for lane in range(0, width, LANES):
        p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
        pp, qq, oo = pp + p * p, qq + q * q, oo + o * o
    norm_p = math.sqrt(total(pp))
    norm_q = math.sqrt(total(qq))
    off = total(oo)
    if off <= _ROUNDING / 64 * norm_p * norm_q:
        return 1.0, 0.0, 0.0
    if norm_p * norm_q > EPS * off:
        half_p, half_q = 0.5 / norm_p, 0.5 / norm_q
        ss = tt = so = to = zeros()
        for lane in range(0, width, LANES):
            p, q, o = half_p * load(T, ii + lane), half_q * load(T, jj + lane), load(T, ij + lane)
            s, t = p + q, p - q
            ss, tt, so, to = ss + s * s, tt + t * t, so + s * o, to + t * o
        unit = math.sqrt(4 * half_p * half_q)
        S = total(ss)
        D = total(tt)
        a = total(so) * unit
        b = total(to) * unit
        E = off * unit * unit
        if a * a + b * b <= _ROUNDING * E and E < D:
            return 1.0, 0.0, 0.0
        # What is left of o once s and t have cleared all they can; subtracting the sums would cancel.
        # Where the two profiles are proportional, s or t is rounding noise and clears nothing.
        a = a if S > _RANK_ONE else 0.0
        along_s = a / max(S, _RANK_ONE)
        along_t = b / D if D > _RANK_ONE else 0.0
        rest = zeros()
        for lane in range(0, width, LANES):
            p, q = half_p * load(T, ii + lane), half_q * load(T, jj + lane)
            left = unit * load(T, ij + lane) - (along_s + along_t) * p - (along_s - along_t) * q
            rest += left * left
        residual = total(rest)
        if min(S, D) > _RANK_ONE or residual > _RANK_ONE * (1 + E):
            stiffness = max(S + damping * E, _ROUNDING)
            base = residual + b * along_t + a * along_s * damping * E / stiffness
            v1, v2, v3 = _median_eigenvector(stiffness, D, a, b, base)
            length = v2 * v2 + v3 * v3 - v1 * v1
            if length > _STEEPEST_SHEAR * v1 * v1:
                length = math.sqrt(length)
                gain = 1 / math.sqrt(2 * length * (v3 + length))
                balance = norm_p * unit
                return (v3 + length) * gain, (v1 - v2) * gain * balance, (v1 + v2) * gain * norm_q * unit
    return _givens(T, ii, jj, ij, width, off, norm_p + norm_q)


@inlined
def _median_eigenvector(S: float, D: float, a: float, b: float, base: float) -> tuple[float, float, float]:
    """The eigenvector of (R, J) for its median eigenvalue λ, with v3 ≥ 0; `base` is E − a²/S.

    Eliminating v1 = −a v3/(S + λ) leaves λ as the smaller eigenvalue of [[D, b], [b, E − a²/(S + λ)]]. That
    is concave in λ, so Newton's method converges from any point where v^T J v > 0.
    """
    bend = a * a / S
    ceiling = min(D, base + bend)
    value = 0.0 if bend < 0.5 * S else ceiling
    v1 = v2 = v3 = 0.0
    for _ in range(60):
        inverse = 1 / (S + value)
        corner = base + bend * value * inverse
        half_gap = 0.5 * (D - corner)
        radius = math.sqrt(half_gap * half_gap + b * b)
        if half_gap >= 0:
            v2, v3 = -b, half_gap + radius
        else:
            v2, v3 = math.copysign(radius - half_gap, -b), abs(b)
        v1 = -a * inverse * v3
        reach = radius + abs(half_gap)
        circle = reach * reach + b * b
        # The smaller eigenvalue is min(D, corner) − b²/reach; one division serves it and the step.
        step = ((min(D, corner) - value) * reach - b * b) * circle / ((circle - v1 * v1) * reach)
        if not abs(step) * (1 + radius * inverse) * abs(v1 * inverse) > 1e-13 * radius * reach:
            break
        value = min(max(value + step, 0.0), ceiling)
    return v1, v2, v3


@inlined
def _givens(T: Array, ii: int, jj: int, ij: int, width: int, off: float, size: float) -> tuple[float, float, float]:
    """The best rotation with y = 0, for a pair whose pencil is degenerate."""
    tt = to = zeros()
    for lane in range(0, width, LANES):
        t = 0.5 * (load(T, ii + lane) - load(T, jj + lane))
        tt, to = tt + t * t, to + t * load(T, ij + lane)
    gap = total(tt) - off
    cross = total(to)
    rounding = _ROUNDING * size * size
    if off <= rounding or (gap > 0 and cross * cross <= _ROUNDING * off * size * size / 64):
        return 1.0, 0.0, 0.0
    angle = 0.25 * math.atan2(2 * cross, gap)
    return math.cos(angle), math.sin(angle), -math.sin(angle)
