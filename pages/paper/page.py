"""The paper: its figures restored, and its statements checked."""

from collections.abc import Sequence
from urllib.parse import urlencode

import streamlit as st

from jdcore.algorithms import PAPER_NINE, TABLE, VARIANTS, lookup
from jdcore.algorithms.plugins import INSTALLED
from jdcore.study import sections
from jdcore.study.exhibits import Exhibit
from jdcore.study.revisions import outdated_note
from jdcore.study.tables import default_methods
from jdcore.study.verdicts import judge_all, overview
from jdcore.wording import listed
from pages.common import controls
from pages.paper.figure import figure_query, show_figure
from pages.paper.sources import live_request, stored_results

VIEWS = ("Figures", "Claims", "Sensitivity", "Cost", "JDi-basic", "Method")


def figure_url(exhibit: Exhibit, methods: Sequence[str]) -> str:
    names = [] if tuple(methods) == PAPER_NINE else [lookup(method).short_label for method in methods]
    return "paper?" + urlencode(figure_query(exhibit) | {"algorithms": names}, doseq=True)


with st.sidebar:
    chosen = controls.algorithms([*PAPER_NINE, *INSTALLED])
    live = live_request()
    results, source = stored_results()
rulings = judge_all(results)
st.html(
    f"{sections.STYLE}<b>{source}</b> {overview(rulings)}"
    '<span class="jd-phone"> More choices are behind » at the top left.</span>'
)
if note := outdated_note(results):
    st.warning(note)
view = controls.choice(
    "View",
    "view",
    {name: name for name in VIEWS},
    "The figures, the verdicts, the two tables, CJDi against its basic form, and how it was all made.",
    label_visibility="collapsed",
    wrap=True,
)
methods = [name for name in chosen if name in results.plan.algorithms] or default_methods(results)
# A plugin that is not loaded has no button, so it is always shown.
methods += [name for name in results.plan.plugins() if name not in TABLE and name not in methods]
methods.sort(key=lambda name: name in VARIANTS)
absent = [lookup(name).short_label for name in chosen if name not in methods]
if absent and view in ("Figures", "Sensitivity", "Cost") and not (live and view == "Figures"):
    st.caption(f"Not in these results: {listed(absent)}. A live rerun draws any algorithm that takes complex sets.")

if view == "Figures":
    show_figure(results, methods, live, chosen)
elif view == "Claims":
    st.html(sections.claims_section(rulings, "./", figure_url))
elif view == "Sensitivity":
    st.html(sections.sensitivity_section(results, methods))
elif view == "Cost":
    st.html(sections.cost_section(results, methods))
    st.html(controls.link("See the error against time", "paper?against=Time&average=Median"))
elif view == "JDi-basic":
    st.html(sections.basic_section(results))
    about_it = [ruling for ruling in rulings if "jdi-basic" in ruling.claim.methods]
    st.html(sections.claims_section(about_it, "./", figure_url))
else:
    st.html(sections.method_section(results))
