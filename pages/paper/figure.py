"""One of the paper's figures, with its controls and its numbers."""

from collections.abc import Sequence

import streamlit as st

from jdcore.algorithms import PAPER_NINE, lookup
from jdcore.study import sections, tables
from jdcore.study.exhibits import Exhibit, Kind, about_bound, how_to_read, what_happened
from jdcore.study.figures import study_figure
from jdcore.study.plan import Plan, runnable
from jdcore.study.results import Results
from jdcore.study.summaries import Average
from jdcore.wording import counted
from pages.common.charts.chart import chart
from pages.common.controls import choice
from pages.paper.sources import Live, rerun

# The names on the buttons are also the values in the URL.
SETS: dict[Kind, str] = {"exact": "Exact", "single": "Single runs", "noisy": "Noisy"}
SCENARIOS = {"reference": "Reference", "cond_a": "cond(A)", "cond_d": "cond(D)", "mou": "MOU"}
_ONE_ROW = "<style>.st-key-figure_choices button { padding-inline: 8px; }</style>"  # also in large type


def figure_query(exhibit: Exhibit) -> dict[str, object]:
    return {"sets": SETS[exhibit.kind], "size": exhibit.n, "scenario": SCENARIOS[exhibit.scenario]}


def show_figure(stored: Results, methods: Sequence[str], live: Live | None, chosen: Sequence[str]) -> None:
    """`methods` are those of the `chosen` algorithms that the stored results have."""
    exhibit, average, against_time = _read_choices(stored.plan)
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

    setups = exhibit.setups(results.plan)
    with box:
        heading = f"**{exhibit.title}**"
        if live:
            heading += f" · live, {counted(results.plan.runs[0], 'run')}"
        st.markdown(heading)
        happened = what_happened(results, exhibit, methods, average, against_time)
        if results.steps is None and exhibit.kind != "noisy":
            st.info("A results.csv holds no curves. Open the results.npz beside it to see them.")
        else:
            figure = study_figure(results, exhibit, methods, average, against_time)
            chart(figure, "paper-figure", f"{exhibit.title}. {happened}", 380)
        st.markdown(happened)
        st.caption(f"{how_to_read(results, exhibit, average, against_time)} {about_bound(results, exhibit)}")
    setup = setups[0]
    if len(setups) > 1:
        levels = {str(setup.pl_db): setup for setup in setups}
        setup = choice("Noise level (dB) of the table", "level", levels, "Higher means weaker noise.")
    st.html(sections.runs_section(results, setup, methods))
    st.caption(tables.ABOUT_RUNS)


def _read_choices(plan: Plan) -> tuple[Exhibit, Average, bool]:
    first = plan.sizes[0], plan.scenarios[0]
    kinds = {name: kind for kind, name in SETS.items() if Exhibit(kind, *first).setups(plan)}
    sizes = {str(n): n for n in plan.sizes}
    scenarios = {name: scenario for scenario, name in SCENARIOS.items() if scenario in plan.scenarios}
    average: Average = "mean"
    against_time = False
    st.html(_ONE_ROW)
    with st.container(horizontal=True, gap="xsmall", key="figure_choices"):
        kind = choice("Sets", "sets", kinds, "Without noise, averaged or run by run; or with noise added.")
        n = choice("N", "size", sizes, "The size of the matrices: how many sources are mixed.")
        hard = "What is hard: nothing, the mixing (cond(A)), a very weak source (cond(D)) or two alike (MOU)."
        scenario = choice("Scenario", "scenario", scenarios, hard)
        if kind != "single":
            averages = "The paper shows the mean, which one bad run can own. The median shows a typical run."
            average = choice("Average", "average", {"Mean": "mean", "Median": "median"}, averages)
        if kind == "exact":
            axes = "A sweep is one full update. Some algorithms need far longer for one than others."
            against_time = choice("Against", "against", {"Sweeps": False, "Time": True}, axes)
    return Exhibit(kind, n, scenario), average, against_time
