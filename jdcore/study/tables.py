"""The study's tables, as rows of plain text."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from jdcore.algorithms import PAPER_NINE, describe
from jdcore.evaluation import sensitivity
from jdcore.problems.scenarios import HARD_VALUES, SCENARIOS
from jdcore.study import comparisons
from jdcore.study import summaries as stats
from jdcore.study.plan import NOISE_LEVELS, K, Setup
from jdcore.study.results import FAILED, Missing, Results
from jdcore.wording import counted, duration, listed, percent, short

Table = list[dict[str, str]]

PAPER_FLOPS = {
    "cjdi": "16 K N³",
    "acdc": "20 K N³ + O(N⁴)",
    "als": "20 K N³ + O(N⁴)",
    "qdiag": "36 K N³",
    "fajd": "12 K N⁴",
    "uwedge": "8 K N³",
    "just": "32 K N³",
    "cvffdiag": "8 K N³",
    "lucjd": "24 K N³",
}
"""The leading terms of the paper's own counts of real flops a sweep."""

ABOUT_RUNS = (
    "Every run counts, and a failed one has the PI of its last sound V. Shares carry a 95 % Wilson interval. "
    "Without noise, solved means PI < 1e-10. With noise nothing gets that low, so the table counts the runs within "
    f"{stats.NEAR_BEST}× of the lowest PI that the paper's algorithms reached on the same problem. In strong noise "
    "even that PI can be poor."
)
ABOUT_COST = (
    f"The flops are the paper's own counts; the times are measured, with K = {K}: the median processor time "
    "a sweep over all runs of that size, on one thread. They time our implementations, not the ideas. CJDi, "
    "JUST and LUCJD are compiled loops, and so is most of ACDC at N = 5. The others call NumPy and LAPACK, "
    "and at N = 5 the calls cost more than the arithmetic. Our FAJD keeps its matrices up to date "
    "row by row, so it needs fewer flops than the paper counts."
)
ABOUT_BASIC = (
    "The basic generalization runs the real JDi on matrices of twice the size, with N(2N − 1) rotations a "
    "sweep to CJDi's N(N − 1). Sweeps and rotations are means, to solve the exact problems. The last "
    "columns compare the two on the same noisy problems, run by run, over all levels."
)


def default_methods(results: Results) -> list[str]:
    """The paper's nine, as far as the study has them, and its plugins."""
    present = list(results.plan.algorithms)
    compared = [name for name in present if name in PAPER_NINE]
    return compared + results.plan.plugins() if compared else present


def runs_table(results: Results, setup: Setup, methods: Sequence[str]) -> Table:
    table = []
    for method in methods:
        scores = results.scores(setup, method)
        exact = setup.pl_db is None
        done = scores.solved if exact else stats.near_best(results, setup, method)
        low, high = stats.wilson_interval(int(done.sum()), len(done))
        row = {
            "Algorithm": describe(method).label,
            "Mean PI": short(scores.mean_pi),
            "Median PI": short(scores.median_pi),
            "Middle half": " to ".join(map(short, stats.quartiles(scores.pi))),
            "Solved" if exact else f"Within {stats.NEAR_BEST}× of the best": percent(done.mean()),
            "95 % interval": f"{percent(low)[:-2]} to {percent(high)}",
            "Failed": f"{scores.failed_count} of {scores.runs}",
        }
        if exact:
            row["Median sweeps"] = short(scores.median_sweeps_when_solved, digits=4)
        table.append(row)
    return table


def solved_table(results: Results, setups: Sequence[Setup], methods: Sequence[str]) -> Table:
    table = []
    for method in methods:
        scores = {SCENARIOS[setup.scenario]: results.scores(setup, method) for setup in setups}
        solved = {name: f"{each.solved_count} of {each.runs}" for name, each in scores.items()}
        missed = np.mean([~each.solved for each in scores.values()])
        table.append({"Algorithm": describe(method).label, **solved, "Not solved, of all": percent(float(missed))})
    return table


def failures(results: Results, setup: Setup, methods: Sequence[str]) -> list[str]:
    """Why runs failed, and how often. The reasons may come from a user's file."""
    counts: Counter[int] = Counter()
    for method in methods:
        runs = results.runs(setup, method)
        counts.update(runs["reason"][runs["status"] == FAILED].tolist())
    return [f"{counted(count, 'run')}: {results.reasons[reason]}" for reason, count in counts.most_common(12)]


def cost_table(results: Results, methods: Sequence[str]) -> Table:
    table = []
    for method in methods:
        row = {"Algorithm": describe(method).label, "Flops a sweep (the paper's)": PAPER_FLOPS.get(method, "–")}
        for n in results.plan.sizes:
            seconds = time_a_sweep(results, n, method)
            row[f"Time a sweep, N = {n}"] = "–" if math.isnan(seconds) else duration(seconds)
        table.append(row)
    return table


def time_a_sweep(results: Results, n: int, method: str) -> float:
    setups = [setup for setup in results.plan.setups() if setup.n == n]
    return stats.sweep_seconds(np.concatenate([results.runs(setup, method) for setup in setups]))


def basic_table(results: Results) -> Table:
    """CJDi against the basic generalization; empty unless the study has both."""
    table = []
    for setup in results.plan.setups():
        if setup.pl_db is None:
            with suppress(Missing):
                pair = ("cjdi", "jdi-basic")
                sweeps = [stats.sweeps_needed(results.scores(setup, name)).mean() for name in pair]
                rotations = [comparisons.rotations_to_solve(results, setup, name).mean() for name in pair]
                won, lost = _duel(results, setup.n, setup.scenario)
                table.append(
                    {
                        "Case": comparisons.place(setup.n, setup.scenario),
                        "Sweeps, CJDi / basic": " / ".join(f"{value:.1f}" for value in sweeps),
                        "Rotations, CJDi / basic": " / ".join(f"{value:,.0f}" for value in rotations),
                        "CJDi better": percent(won),
                        "Within 1 %": percent(round(1 - won - lost, 9)),
                        "Basic better": percent(lost),
                    }
                )
    return table


def _duel(results: Results, n: int, scenario: str) -> tuple[float, float]:
    """The shares of noisy runs in which CJDi's PI, and the basic generalization's, is over 1 % lower."""
    ours, basic = (
        np.concatenate([results.runs(Setup(n, scenario, level), name)["pi"] for level in NOISE_LEVELS])
        for name in ("cjdi", "jdi-basic")
    )
    return float(np.mean(ours < 0.99 * basic)), float(np.mean(basic < 0.99 * ours))


def sensitivity_cells(results: Results, methods: Sequence[str]) -> dict[tuple[str, str], sensitivity.Cell]:
    """The playground's rule on the study's runs. Cells that the study did not run are left out."""
    small, *larger = results.plan.sizes
    setups = {factor: Setup(small, factor) for factor in HARD_VALUES}
    if larger:
        setups["n"] = Setup(larger[-1], "reference")
    noisy = Setup(small, "reference", int(sensitivity.NOISE_DB))

    def batch(setup: Setup, method: str) -> sensitivity.Batch:
        scores = results.scores(setup, method)
        return sensitivity.Batch(scores, scores.solved_share)

    cells = {}
    for method in methods:
        with suppress(Missing):
            easy = batch(Setup(small, "reference"), method)
            for factor, setup in setups.items():
                with suppress(Missing):
                    cells[method, factor] = sensitivity.factor_cell(easy, batch(setup, method))
            cells[method, "pl_db"] = _noise_cell(results, noisy, method, easy)
    return cells


def _noise_cell(results: Results, setup: Setup, method: str, exact: sensitivity.Batch) -> sensitivity.Cell:
    """A study keeps PI and not the crosstalk, so its letter rests on the ratio alone."""
    scores = results.scores(setup, method)
    yardstick = sensitivity.Yardstick(float(np.median(results.runs(setup, method)["bound"])))
    if not yardstick.pi > 0:
        if sensitivity.STAND_IN not in results.plan.algorithms:
            return sensitivity.Cell("no bound", f"PI {short(scores.median_pi)}")
        yardstick = sensitivity.Yardstick.stand_in(results.scores(setup, sensitivity.STAND_IN))
    cell = sensitivity.noise_cell(exact, sensitivity.Batch(scores, 1.0, noisy=True), yardstick)
    if cell.letter == "H" and not exact.works:
        return sensitivity.Cell(sensitivity.FAILS_ALREADY, f"{exact.tally}, even when easy")
    return cell


def about_sensitivity(results: Results) -> str:
    sizes, runs = results.plan.sizes, results.plan.runs
    counts = [f"{counted(count, 'run')} at N = {n}" for n, count in zip(sizes, runs, strict=True)]
    return (
        "The two tables measure different things, so their letters need not agree. The paper's sums up all its "
        "results, noisy and large ones too, and states no rule. Ours starts from the exact reference at "
        f"N = {sizes[0]} and makes one factor hard in each column ({listed(counts)}). L, M and H mean low, moderate "
        "and high sensitivity to it. A study keeps only PI, so its letter for noise rests on the bound alone."
    )
