"""The glossary behind the tooltips. A term's key is its anchor."""

import streamlit as st

from pages.common import frame, scripts
from pages.common.controls import link
from pages.common.glossary import GLOSSARY

# Streamlit scrolls to an anchor before the formulas above it have their height, and then the term is off screen.
FOLLOW_ANCHOR = """export default function ({ parentElement }) {
  const show = () => {
    document.querySelector("[data-asked]")?.removeAttribute("data-asked");
    const term = document.getElementById(location.hash.slice(1));
    term?.setAttribute("data-asked", "");
    term?.scrollIntoView({ block: "center" });
  };
  const growing = new ResizeObserver(show);
  const stop = () => growing.disconnect();
  growing.observe(document.querySelector(".st-key-terms"));
  for (const touch of ["wheel", "pointerdown", "keydown"]) addEventListener(touch, stop, { once: true });
  addEventListener("hashchange", show);
  return () => {
    if (parentElement.isConnected) return; // Streamlit also calls this while the page stays
    stop();
    removeEventListener("hashchange", show);
  };
}"""

st.html(f"<style>{scripts.styles(('reference/reference.css',))}</style>")
terms = sorted(GLOSSARY.items(), key=lambda item: item[1].title.lower())
left, stage = frame.frame("Glossary", "Every term in everyday words, with its formula.", controls_first=True)
index = "".join(link(term.title.split(",")[0], f"#{key}") for key, term in terms)
left.html(f'<nav class="jd-index" aria-label="Terms">{index}</nav>')
with stage.container(key="terms", gap=None):
    for key, term in terms:
        words, formula = st.columns(2, vertical_alignment="center")
        words.header(term.title, anchor=key)
        words.markdown(term.plain)
        if term.formula:
            formula.markdown(f"$\\displaystyle {term.formula}$")  # unlike st.latex, it wraps on a phone
st.components.v2.component("follow_anchor", js=FOLLOW_ANCHOR)()
