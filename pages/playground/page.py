"""The playground: sliders drive the algorithms live."""

import streamlit as st

from pages.common.controls import link
from pages.common.shell import presenting
from pages.playground import details, downloads, sliders
from pages.playground.narration import summary
from pages.playground.view import show_measured, show_view

welcome = "" if presenting() else f"New here? {link('Start with the first lesson', 'lessons')}."
st.html(
    f"<b>Joint diagonalization</b> unmixes signals that were recorded together. {welcome}"
    '<span class="jd-phone"> The sliders are behind » at the top left.</span>'
)
settings = sliders.read_settings()
sliders.presets(settings.recipe)
show_measured(settings)
view = show_view(settings)

rows = summary(view.results.runs, noisy=settings.recipe.pl_db is not None)
details.show_matrices(settings, view.results.runs)
st.html(details.summary_table(rows))
st.caption(
    "Stuck: V stopped moving at a wrong answer. Settled: it stopped under noise. LL exists only for "
    "positive-definite sets. [What the criteria mean](glossary#dls)"
)
downloads.show_downloads(settings, view, rows)
details.show_sensitivity(settings)
