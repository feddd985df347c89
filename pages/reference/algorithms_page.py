"""A card for each algorithm, with live runs of where it shines and where it fails."""

from html import escape

import streamlit as st

from jdcore.algorithms import TABLE, VARIANTS
from jdcore.figures.curves import convergence
from jdcore.figures.tables import table
from pages.common import controls
from pages.common.charts.chart import chart
from pages.common.finished import finished_runs
from pages.pictures.prose import as_html, fill
from pages.pictures.quantities import observe
from pages.reference.algorithm_cards import ORIGINS, Case, card_for

_VARIANTS_APART = f"""<style>
.st-key-name button:nth-last-of-type({len(VARIANTS)}) {{
  margin-left: 5.5em; position: relative; overflow: visible; border-left: 1px solid #8886;
}}
.st-key-name button:nth-last-of-type({len(VARIANTS)})::before {{
  content: "Variants:"; position: absolute; right: calc(100% + .5em); font-size: .875rem; pointer-events: none;
}}</style>"""


def show_case(case: Case, key: str, height: int) -> None:
    settings = case.settings
    st.subheader(case.heading, anchor=False)
    picture = st.container()
    results = finished_runs(settings, key)
    seen = observe(settings, results)
    told = fill(case.text, seen, seen) if seen else ""
    with picture:
        curves = convergence(results.trials, settings.recipe.noisy, results.drawn_bound)
        chart(curves, key, f"PI against sweeps. {told}", height)
        st.html(f"{as_html(told)} {controls.link('Open it in the playground', './?' + settings.query())}")


methods = [name for name in TABLE if name not in VARIANTS]
names = {TABLE[name].short_label: name for name in (*methods, *VARIANTS)}
st.html(_VARIANTS_APART)
method = controls.choice("Algorithm", "name", names, "", label_visibility="collapsed", wrap=True)
row = TABLE[method]
card = card_for(method)

words, runs = st.columns([2, 3], gap="large")
with words:
    st.html(
        f'<h1 style="font-size: 1.7rem; margin: 0; padding: 0 .6rem; border-left: 6px solid {row.look.colour}">'
        f"{escape(row.label)}</h1>"
    )
    st.caption(ORIGINS[row.origin])
    st.markdown(card.idea)
    for part in ("criterion", "update", "cost", "source", "checked"):
        if text := getattr(card, part):
            st.markdown(f"**{part.capitalize()}.** {text}")
    if card.note:
        st.markdown(card.note)
    st.caption(
        "Symbols: [A](glossary#a) mixes, [V](glossary#v) unmixes, and the [T](glossary#hermitian) are the "
        "Hermitian parts of the [K](glossary#k) matrices M, each of size [N](glossary#n)."
    )
with runs:
    height = 380 if len(card.cases) <= 2 else 230
    cells = [cell for _ in range(0, len(card.cases), 2) for cell in st.columns(2)]
    for number, (cell, case) in enumerate(zip(cells, card.cases, strict=False), 1):
        with cell:
            show_case(case, f"case-{number}", height)
    st.caption("The runs are live. Each line is an algorithm's error ([PI](glossary#pi)): lower and sooner is better.")

for caption, group in (("All the algorithms", methods), ("Variants of JDi and UWEDGE", VARIANTS)):
    rows = ([each.label, each.description, ORIGINS[each.origin]] for each in map(TABLE.__getitem__, group))
    st.html(table(caption, ["Algorithm", "In one line", "Origin"], rows))
