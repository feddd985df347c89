"""What a V leaves off the diagonals of a set, how far to trust it, and the warning."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.numerics import causes
from jdcore.numerics.causes import MUCH, ROUNDING, Finding, misfit_shares, off_diagonal_shares, overall
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.estimate import Pairs, judge_pairs, worst_crosstalk
from jdcore.numerics.metrics import modulus_of_uniqueness
from jdcore.wording import fine_percent, format_mou

CURES = {
    "equal": 'Pass weights="equal" to make all count alike.',
    "leave_out": "A weight of 0 leaves a matrix out.",
    "jade": 'Pass method="jade" for the V that holds their eigenvectors.',
    "direct": 'Pass method="gevd" to get it.',
}
"""In Python's words. A command or a page has its own."""
_FAR_FROM_DIAGONAL = {
    True: Finding("The set is not diagonal. A V that makes it so exists, but this run has not found it.", "direct"),
    False: Finding(
        "The set is not diagonal. No V exists that makes it exactly so, and this run found none that is close."
    ),
    None: Finding("The set is not diagonal. Either no V makes it so, or this run has not found it."),
}


class Leftover(NamedTuple):
    """As in `Result`."""

    off_diagonal: Array
    estimated_pi: float
    estimated_crosstalk: Array
    verdict: str
    findings: tuple[Finding, ...]
    warning: str


def worded(findings: Iterable[Finding], cures: Mapping[str, str] = CURES) -> str:
    """The warning, with those cures that the reader has at hand."""
    return " ".join(filter(None, (words for each in findings for words in (each.text, cures.get(each.cure)))))


def measure_leftover(V: Array, data: CheckedSet, rank: int, failed: bool, solve: Callable[[Array], Array]) -> Leftover:
    """Of a V that has `failed`, only the causes that lie in the set are worth telling.

    `solve` gives V for some of the matrices, which shows whether the others are foreign.
    """
    with np.errstate(all="ignore"):
        shares, sizes, diagonals = off_diagonal_shares(V, data.matrices)
        total = overall(shares, sizes)
        pairs = Pairs(*(table[0] for table in judge_pairs(V[None, :rank], data)[0]))
        much = total > MUCH and (total > 0.45 or overall(*misfit_shares(V, data)) > MUCH)
        findings = [] if data.hermitian or total < ROUNDING else causes.not_hermitian(data, total, much)
        solvable, obstacle = causes.solvability(data) if rank > 1 else (True, "")
        if obstacle and not findings:
            findings = [Finding(f"No V exists that makes these matrices diagonal: {obstacle}.")]
        if not findings and total > ROUNDING:
            findings = causes.foreign(V, data, rank, total, solve)
        if not findings and not failed and data.unweighted is None:
            findings = causes.outweighed(shares, sizes, diagonals)
        # Diagonals that are proportional though much is left between them: a rounded set that has no V ends so.
        stuck = solvable is False and total > MUCH / 100 and modulus_of_uniqueness(diagonals[:, :rank]) > 1 - 1e-6
        if (much or stuck) and not findings and not failed:
            findings = [_FAR_FROM_DIAGONAL[solvable]]
        hopeless = failed or any(not each.cure and not each.matrices for each in findings)
        if not findings and not failed and total < MUCH / 100 and pairs.free.any():
            findings = [causes.not_unique(pairs.free, V[:rank], data)]
        elif solvable and total > ROUNDING and judge_pairs(solve(data.matrices)[None, :rank], data)[0].free.any():
            findings.append(Finding("V is not unique: two sources have proportional diagonals."))
            hopeless = True
        verdict = _verdict(total, pairs, diagonals, len(data.parts), hopeless)
        if data.unweighted is not None:
            shares = off_diagonal_shares(V, data.unweighted)[0]
    powers = np.pad(pairs.powers.astype(float), (0, data.n - len(pairs.powers)))  # outputs beyond the rank are silent
    return Leftover(shares, float(pairs.pi()), powers, verdict, tuple(findings), worded(findings))


def _verdict(total: float, pairs: Pairs, diagonals: Array, parts: int, hopeless: bool) -> str:
    left = "V leaves nothing but rounding" if total < 1e-24 else f"V leaves {fine_percent(total)} of the energy"
    left += " off the diagonal"
    if len(pairs.powers) < 2:
        return f"{left}, and has no two outputs to confuse."
    doubts = np.triu(1 + np.maximum(pairs.powers, pairs.powers.T) + pairs.alike + pairs.free, 1)
    i, j = np.unravel_index(doubts.argmax(), doubts.shape)
    worst, crosstalk = f"outputs {i + 1} and {j + 1}", float(worst_crosstalk(pairs.powers))
    if hopeless or pairs.free.any():
        return f"{left} and cannot be trusted, least of all for {worst}."
    trust = "cannot be trusted" if crosstalk > 0.1 else "is rough" if crosstalk > 0.01 else "can be trusted"
    mou, caveat = modulus_of_uniqueness(diagonals[:, [i, j]]), ""
    if crosstalk <= 0.1 and mou > 0.99 and (pairs.alike[i, j] or parts <= 2):
        caveat = f", which are so alike (MOU {format_mou(mou)}) that noise may hide far more"
    if crosstalk <= 0.1 and parts <= 2:
        trust += " if the matrices are exact (too few are given to show any noise)"
    elif caveat:
        trust = "is in doubt"
    size = "nil" if crosstalk < 1e-20 else fine_percent(crosstalk)
    return f"{left} and {trust}: its estimated crosstalk is {size}, and its worst pair is {worst}{caveat}."
