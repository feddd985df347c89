"""One of the paper's figures, with its controls and its numbers."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlencode

import streamlit as st

from jdcore.algorithms import PAPER_NINE, lookup
from jdcore.study import sections, tables
from jdcore.study.exhibits import Exhibit, Kind, about_bound, how_to_read, run_count, what_happened
from jdcore.study.figures import study_figure
from jdcore.study.plan import Plan, runnable
from jdcore.study.results import Missing, Results
from jdcore.study.summaries import Average
from jdcore.study.verdicts import Ruling
from jdcore.wording import counted
from pages.common.charts.chart import chart
from pages.common.controls import choice, switch, tip
from pages.paper.sources import Live, rerun

# The names on the buttons are also the values in the URL.
SETS: dict[Kind, str] = {"exact": "Exact", "single": "Single runs", "noisy": "Noisy", "sweeps": "Sweeps to solve"}
SCENARIOS = {"reference": "Reference", "cond_a": "cond(A)", "cond_d": "cond(D)", "mou": "MOU"}
PROBLEMS = {"": "All", "acdc": "ACDC converges", "als": "ALS converges"}


class Choices(NamedTuple):
    exhibit: Exhibit
    average: Average
    against_time: bool
    deep: bool


def evidence_url(ruling: Ruling) -> str:
    """The view that the verdict rests on."""
    if not (exhibit := ruling.exhibit):
        return "paper?view=JDi-basic"
    methods = (*ruling.claim.methods, *ruling.variants)
    query = {
        "sets": SETS[exhibit.kind],
        "size": exhibit.n,
        "scenario": exhibit.kind != "sweeps" and SCENARIOS[exhibit.scenario],
        "problems": exhibit.only and PROBLEMS[exhibit.only],
        "level": ruling.example.pl_db,
        "algorithms": methods != PAPER_NINE and [lookup(method).short_label for method in methods],
    }
    return "paper?" + urlencode({name: value for name, value in query.items() if value}, doseq=True)


def show_figure(
    stored: Results, choices: Choices, methods: Sequence[str], live: Live | None, chosen: Sequence[str]
) -> None:
    """`methods` are those of the `chosen` algorithms that the stored results have."""
    exhibit, average, against_time, deep = choices
    box = st.container()  # above the progress bar, so that its coming and going does not move the chart
    if live:
        methods = [name for name in chosen if name in runnable()] or PAPER_NINE
        for name in chosen:
            if refusal := lookup(name).refusal(is_complex=True):
                st.caption(f"The study's sets are complex. {refusal}")
    fresh = rerun(exhibit, methods, live)
    results = fresh if live else stored
    if results is None:
        box.markdown(f"**{exhibit.title}** · live: waiting for the first run")
        return

    try:
        results = exhibit.problems(results)
    except Missing:
        box.info(f"These results hold no problem on which {lookup(exhibit.only).label} converges at every noise level.")
        return

    setups = exhibit.setups(results.plan)
    with box:
        heading = f"**{exhibit.title}**"
        if live:
            heading += f" · live, {counted(results.plan.runs[0], 'run')}"
        st.markdown(heading)
        happened = what_happened(results, exhibit, methods, average, against_time)
        if results.steps is None and exhibit.kind in ("exact", "single"):
            st.info("A results.csv holds no curves. Open the results.npz beside it to see them.")
        else:
            figure = study_figure(results, exhibit, methods, average, against_time, deep)
            runs = counted(run_count(results, exhibit), "problem")
            footer = f"{exhibit.title} · {runs} from seed {results.plan.seed}"
            chart(figure, "paper-figure", f"{exhibit.title}. {happened}", 420, footer=footer)
        st.markdown(happened)
        st.caption(f"{how_to_read(results, exhibit, average, against_time)} {about_bound(results, exhibit)}")
    if exhibit.kind == "sweeps":
        st.html(sections.solved_section(results, exhibit, methods))
        return
    setup = setups[0]
    if len(setups) > 1:
        levels = {str(setup.pl_db): setup for setup in setups}
        setup = choice("Noise level (dB) of the table", "level", levels, "Higher means weaker noise.")
    st.html(sections.runs_section(results, setup, methods))
    st.caption(tables.ABOUT_RUNS)


def read_choices(plan: Plan, is_live: bool) -> Choices:
    """Only the controls that apply to the kind of figure are drawn."""
    first = plan.sizes[0], plan.scenarios[0]
    kinds = {name: kind for kind, name in SETS.items() if Exhibit(kind, *first).setups(plan)}
    sizes = {str(n): n for n in plan.sizes}
    scenarios = {name: scenario for scenario, name in SCENARIOS.items() if scenario in plan.scenarios}
    average: Average = "mean"
    scenario, only, against_time, deep = "reference", "", False, False
    sets = "Without noise: averaged, run by run, or as the sweeps that each scenario takes. Or with noise added."
    kind = choice("Sets", "sets", kinds, sets, menu=True)
    if kind != "sweeps":
        hard = "What is hard: nothing, the mixing (cond(A)), a very weak source (cond(D)) or two alike (MOU)."
        scenario = choice("Scenario", "scenario", scenarios, hard, menu=True)
    with st.container(horizontal=True, gap="small"):
        n = choice("Sources, N", "size", sizes, tip("n"))
        if kind != "single":
            averages = "The paper shows the mean, which one bad run can own. The median shows a typical run."
            average = choice("Average", "average", {"Mean": "mean", "Median": "median"}, averages)
    if kind == "exact":
        axes = "A sweep is one full update. Some algorithms need far longer for one than others."
        against_time = choice("Against", "against", {"Sweeps": False, "Time": True}, axes)
    if kind in ("exact", "single"):
        deep = switch("Deep scale", "deep", "Follow the curves below 1e-16, down to the rounding errors.")
    if kind == "noisy" and not is_live:
        picked = "All problems, or only those that one method solves without noise and converges on with it."
        only = choice("Problems", "problems", {words: name for name, words in PROBLEMS.items()}, picked, menu=True)
    return Choices(Exhibit(kind, n, scenario, only), average, against_time, deep)
