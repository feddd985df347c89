"""The comparisons that verdicts are made of. Each raises Missing if the study lacks what it compares."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from jdcore.algorithms import PAPER_NINE, TABLE
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study.plan import MAX_SWEEPS, NOISE_LEVELS, Setup
from jdcore.study.results import Missing, Results
from jdcore.study.summaries import Average, average, sweeps_needed
from jdcore.wording import listed, percent, short

RELIABLE = 0.9
"""As in the sensitivity rule."""
CLEAR_LEAD = 0.9
"""The best PI is at most this share of every other; less of a lead is a tie."""
SLIGHT_LEAD = 0.99


class Finding(NamedTuple):
    passed: bool
    evidence: str


Check = Callable[[Results], Finding]


def place(n: int, scenario: str) -> str:
    return f"N = {n}, {SCENARIOS[scenario].lower()}"


def rotations_a_sweep(method: str, n: int) -> int:
    """Index pairs in one sweep, as the paper counts them."""
    return n * (n - 1) if method == "cjdi" else n * (2 * n - 1)


def solves_under(results: Results, setup: Setup, method: str, share: float) -> Finding:
    done = results.scores(setup, method).solved
    text = f"{place(setup.n, setup.scenario)}: {_label(method)} solves {done.sum()} of {len(done)} runs."
    return Finding(done.mean() < share, text)


def solves_all_within(results: Results, setup: Setup, sweeps: int) -> Finding:
    runs = results.scores(setup, "cjdi")
    needed = sweeps_needed(runs)
    slowest = f"the slowest takes {needed.max():g}" if runs.solved.all() else "some are never solved"
    text = f"CJDi solves {(needed <= sweeps).sum()} of {runs.runs} runs in {sweeps} sweeps or fewer; {slowest}."
    return Finding(needed.max() <= sweeps, text)


def keeps_pace(results: Results, setup: Setup) -> Finding:
    """CJDi is reliable here, and needs at most twice the median sweeps of its reference."""
    runs = results.scores(setup, "cjdi")
    usual = np.median(sweeps_needed(results.scores(setup._replace(scenario="reference"), "cjdi")))
    share = runs.solved_share
    now = np.median(sweeps_needed(runs))
    text = (
        f"{place(setup.n, setup.scenario)}: {percent(share)} solved, in a median of {now:g} sweeps against {usual:g}."
    )
    return Finding(share >= RELIABLE and now <= 2 * usual, text)


def fewer_sweeps(results: Results, setup: Setup, method: str, others: Sequence[str]) -> Finding:
    means = {name: sweeps_needed(results.scores(setup, name)).mean() for name in (method, *others)}
    rival = min(set(others) - {method}, key=lambda name: (means[name], name))
    text = f"Mean sweeps to solve: {_label(method)} {means[method]:.2f}, {_label(rival)} {means[rival]:.2f}."
    return Finding(means[method] < means[rival], text)


def mean_curve_first(results: Results, setup: Setup) -> Finding:
    """CJDi's mean curve, which the paper draws, is the first to reach the solved line."""
    below = {name: results.curves(setup, name).mean(axis=0) < SOLVED_PI for name in PAPER_NINE}
    sweeps = {name: int(flags.argmax()) if flags.any() else MAX_SWEEPS + 1 for name, flags in below.items()}
    rival = min(PAPER_NINE[1:], key=sweeps.__getitem__)
    when = [
        f"{_label(name)} {f'at sweep {sweeps[name]}' if below[name].any() else 'never'}" for name in ("cjdi", rival)
    ]
    return Finding(sweeps["cjdi"] < sweeps[rival], f"The mean curve reaches 1e-10: {', '.join(when)}.")


def stands_alone(results: Results, setup: Setup) -> Finding:
    """CJDi is reliable, and no rival is so within twice its median sweeps."""
    runs = {name: results.scores(setup, name) for name in PAPER_NINE}
    sweeps = {name: np.median(sweeps_needed(rows)) for name, rows in runs.items()}
    good = [name for name in runs if runs[name].solved_share >= RELIABLE and sweeps[name] <= 2 * sweeps["cjdi"]]
    names = listed([f"{_label(name)} ({sweeps[name]:g} sweeps)" for name in good]) or "none"
    return Finding(good == ["cjdi"], f"Reliable, and within twice CJDi's median sweeps: {names}.")


def most_accurate(
    results: Results,
    n: int,
    scenario: str,
    leaders: Sequence[str],
    kind: Average,
    levels: Sequence[int] = NOISE_LEVELS,
) -> Finding:
    """The leaders' PI is clearly below that of every other of the paper's nine."""
    scores = {name: _score(results, n, scenario, name, kind, levels, slice(None)) for name in PAPER_NINE}
    at = f" at {levels[0]} dB" if len(levels) == 1 else ""
    return _lead(scores, leaders, f"{place(n, scenario)}, {kind} PI{at}")


def most_accurate_when_it_converges(results: Results, n: int, scenario: str, method: str) -> Finding:
    """The same, on the problems that the method solves without noise: noisy results do not pick them."""
    kept = results.scores(Setup(n, scenario), method).solved
    if not kept.any():
        raise Missing(method)
    field = [name for name in PAPER_NINE if name == method or name not in ("acdc", "als")]
    scores = {name: _score(results, n, scenario, name, "median", NOISE_LEVELS, kept) for name in field}
    return _lead(scores, [method], f"Median PI on the {kept.sum()} problems that {_label(method)} solves")


def rotations_to_solve(results: Results, setup: Setup, method: str) -> float:
    return float(sweeps_needed(results.scores(setup, method)).mean()) * rotations_a_sweep(method, setup.n)


def fewer_rotations(results: Results, setup: Setup) -> Finding:
    ours, basic = (rotations_to_solve(results, setup, name) for name in ("cjdi", "jdi-basic"))
    return Finding(ours < basic, f"{place(setup.n, setup.scenario)}: {ours:,.0f} rotations against {basic:,.0f}.")


def duel(results: Results, n: int, scenario: str) -> tuple[float, float]:
    """The shares of noisy runs in which CJDi's PI, and the basic generalization's, is over 1 % lower."""
    ours, basic = (
        np.concatenate([results.runs(Setup(n, scenario, level), name)["pi"] for level in NOISE_LEVELS])
        for name in ("cjdi", "jdi-basic")
    )
    return float(np.mean(ours < SLIGHT_LEAD * basic)), float(np.mean(basic < SLIGHT_LEAD * ours))


def slightly_better(results: Results, n: int, scenario: str) -> Finding:
    won, lost = duel(results, n, scenario)
    text = f"{place(n, scenario)}: CJDi is better in {percent(won)} of the runs, worse in {percent(lost)}."
    return Finding(won > 0.5, text)


def _score(
    results: Results, n: int, scenario: str, method: str, kind: Average, levels: Sequence[int], kept: Any
) -> float:
    """The geometric mean over the levels: the average height of the curve on its log axis."""
    pis = np.array([results.runs(Setup(n, scenario, level), method)["pi"][kept] for level in levels])
    return float(np.exp(np.log(np.maximum(average(pis.T, kind), 1e-40)).mean()))


def _lead(scores: Mapping[str, float], leaders: Sequence[str], where: str) -> Finding:
    rival = min((name for name in scores if name not in leaders), key=scores.__getitem__)
    numbers = ", ".join(f"{_label(name)} {short(scores[name])}" for name in leaders)
    passed = all(scores[name] <= CLEAR_LEAD * scores[rival] for name in leaders)
    tie = all(CLEAR_LEAD * scores[name] <= scores[rival] for name in leaders) and not passed
    other = f"the best other, {_label(rival)}, {short(scores[rival])}"
    if tie:
        other += ": a tie"
    return Finding(passed, f"{where}: {numbers}; {other}.")


def _label(method: str) -> str:
    return TABLE[method].label
