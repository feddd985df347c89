"""The paper: its figures restored, and its statements checked."""

import streamlit as st

from jdcore.algorithms import PAPER_NINE, TABLE, VARIANTS, lookup
from jdcore.algorithms.plugins import INSTALLED
from jdcore.study import sections
from jdcore.study.revisions import outdated_note
from jdcore.study.tables import default_methods
from jdcore.study.verdicts import judge_all, overview
from jdcore.wording import listed
from pages.common import controls, frame
from pages.paper.figure import evidence_url, read_choices, show_figure
from pages.paper.sources import live_request, stored_results

VIEWS = ("Figures", "Claims", "Sensitivity", "Cost", "JDi-basic", "Method")

left, stage = frame.frame("The paper", "Its experiments are run again here, and its statements checked.")
with left:
    figure_controls = st.container(gap="xsmall")
    with st.container(horizontal=True, gap="xsmall"):
        with frame.menu("Algorithms", "choose"):
            chosen = controls.algorithms([*PAPER_NINE, *INSTALLED])
        more = frame.menu("More", "more")
    with more:
        live = live_request()
    results, source = stored_results(more)
    rulings = judge_all(results)
    st.html(f'{sections.STYLE}<p class="jd-note"><b>{source}</b> {overview(rulings)}</p>')

with stage:
    view = controls.choice(
        "View",
        "view",
        {name: name for name in VIEWS},
        "The figures, the verdicts, the two tables, CJDi against its basic form, and how it was all made.",
        label_visibility="collapsed",
        wrap=True,
    )
    if note := outdated_note(results):
        st.warning(note)
    methods = [name for name in chosen if name in results.plan.algorithms] or default_methods(results)
    # A plugin that is not loaded has no button, so it is always shown.
    methods += [name for name in results.plan.plugins() if name not in TABLE and name not in methods]
    methods.sort(key=lambda name: name in VARIANTS)
    absent = [lookup(name).short_label for name in chosen if name not in methods]
    if absent and view in ("Figures", "Sensitivity", "Cost") and not (live and view == "Figures"):
        st.caption(f"Not in these results: {listed(absent)}. A live rerun draws any algorithm that takes complex sets.")

    if view == "Figures":
        with figure_controls:
            choices = read_choices(results.plan, live is not None)
        show_figure(results, choices, methods, live, chosen)
    elif view == "Claims":
        st.html(sections.claims_section(rulings, "./", evidence_url))
    elif view == "Sensitivity":
        st.html(sections.sensitivity_section(results, methods))
    elif view == "Cost":
        st.html(sections.cost_section(results, methods))
        st.html(controls.link("See the error against time", "paper?against=Time&average=Median"))
    elif view == "JDi-basic":
        st.html(sections.basic_section(results))
        about_it = [ruling for ruling in rulings if "jdi-basic" in ruling.claim.methods]
        st.html(sections.claims_section(about_it, "./", evidence_url))
    else:
        st.html(sections.method_section(results))
