"""A card for each algorithm, with live runs of where it shines and where it fails."""

from html import escape

import streamlit as st

from jdcore.algorithms import TABLE, VARIANTS
from jdcore.figures.curves import convergence
from jdcore.figures.tables import table
from pages.common import controls, frame, scripts
from pages.common.charts.chart import chart
from pages.common.finished import finished_runs
from pages.pictures.prose import as_html, fill
from pages.pictures.quantities import observe
from pages.reference.algorithm_cards import ORIGINS, Case, card_for


def show_case(case: Case, key: str) -> None:
    settings = case.settings
    st.markdown(f"**{case.heading}**")
    picture = st.container()
    results = finished_runs(settings, key)
    seen = observe(settings, results)
    told = fill(case.text, seen, seen) if seen else ""
    with picture:
        curves = convergence(results.trials, settings.recipe.noisy, results.drawn_bound, deep=False)
        chart(
            curves,
            key,
            f"PI against sweeps. {told}",
            290,
            footer=settings.line(),
        )
        st.html(f"{as_html(told)} {controls.link('Open it in the playground', './?' + settings.query())}")


def show_card(method: str) -> None:
    row, card = TABLE[method], card_for(method)
    st.html(
        f'<h2 class="jd-card-title" style="border-color: {row.look.colour}">{escape(row.label)}'
        f' <span class="jd-note">{ORIGINS[row.origin]}</span></h2>'
    )
    st.markdown(card.idea)
    for number, (column, case) in enumerate(zip(st.columns(len(card.cases)), card.cases, strict=True), 1):
        with column:
            show_case(case, f"case-{number}")
    st.caption("The runs are live. Each line is an algorithm's error ([PI](glossary#pi)): lower and sooner is better.")
    parts = {part: getattr(card, part) for part in ("criterion", "update", "cost", "source", "checked")}
    st.markdown("\n\n".join([*(f"**{part.capitalize()}.** {text}" for part, text in parts.items() if text), card.note]))
    st.caption(
        "Symbols: [A](glossary#a) mixes, [V](glossary#v) unmixes, and the [T](glossary#hermitian) are the "
        "Hermitian parts of the [K](glossary#k) matrices M, each of size [N](glossary#n)."
    )


methods = [name for name in TABLE if name not in VARIANTS]
names = {TABLE[name].short_label: name for name in (*methods, *VARIANTS)}
st.html(f"<style>{scripts.styles(('reference/reference.css',))}</style>")
left, stage = frame.frame("Algorithms", "How each one works, where it shines and where it fails.", controls_first=True)
with left:
    controls.from_url("name", lambda text: TABLE[controls.parse_algorithm(text)].short_label)
    labels = list(names)
    chosen = st.pills(
        "Algorithm",
        labels,
        default=labels[0],
        required=True,
        key="name",
        label_visibility="collapsed",
        wrap=True,
        **controls.BOUND,
    )
with stage:
    show_card(names[chosen])
    for caption, group in (("All the algorithms", methods), ("Variants of JDi and UWEDGE", VARIANTS)):
        rows = ([each.label, each.description, ORIGINS[each.origin]] for each in map(TABLE.__getitem__, group))
        st.html(table(caption, ["Algorithm", "In one line", "Origin"], rows))
