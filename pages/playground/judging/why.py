"""The panel that "why?" opens under the scoreboard: the reason, the runs that show it, and where to go next."""

from html import escape
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import scored
from jdcore.figures.style import NEUTRAL, PI_FLOOR, Spec, curve, figure, log_axis
from pages.common.charts.chart import chart
from pages.common.controls import link
from pages.common.parsers import spell
from pages.common.runs import Run
from pages.common.settings import Settings
from pages.pictures.map import settings as landscape
from pages.playground.judging.choices import choice
from pages.playground.judging.diagnosis import Diagnosis
from pages.playground.judging.reasons import evidence, reason


def show_why(settings: Settings, shown: Settings, found: Diagnosis) -> None:
    """`settings` are those of the failing run alone, and `shown` the playground's."""
    row = lookup(settings.algorithms[0])
    seed = settings.recipe.seed
    which = f" (the worst problem, seed {seed})" if shown.runs > 1 else ""
    steps = []
    if found.easing:
        steps.append(
            f'<button class="jd-link" {choice(found.easing.changes)}>Try {escape(found.easing.words)}</button>'
        )
    steps.append(link("See the landscape for two sources", landscape_url(shown.but(seed=seed))))
    steps.append(link("Take the lesson", f"lessons?lesson={found.cause.lesson}&card={found.cause.card}"))
    steps.append(f'<button class="jd-link" {choice({"why": ""})}>Close</button>')
    shows = evidence(settings, found)

    words, picture = st.container(border=True, key="why_panel").columns([2, 3], vertical_alignment="center")
    words.html(
        f'<div class="jd-why" role="region" aria-label="Why"><b>{escape(row.short_label)}{which}: '
        f"{found.cause.words[0].lower()}{found.cause.words[1:]}.</b>"
        f"<p>{escape(reason(settings, found))}</p><nav>{''.join(steps)}</nav></div>"
    )
    with picture:
        if scored([ending.outcome for ending in found.as_it_is + found.eased]):
            drawn = _runs_figure(row.name, found)
            chart(drawn, "why-runs", "PI against sweeps.", 190, caption=shows, footer=settings.line())
        else:
            st.text(shows)


def landscape_url(settings: Settings) -> str:
    """The landscape's defaults are left out: Streamlit would take each out of the address as a step of history."""
    values, defaults = settings.but(definite=landscape.DEFAULT.recipe.definite).values(), landscape.DEFAULT.values()
    query = {name: spell(values[name]) for name in landscape.NAMES if values[name] != defaults[name]}
    if "algorithms" in query:
        query["algorithms"] = [lookup(method).short_label for method in settings.algorithms]
    return f"landscape?{urlencode(query, doseq=True)}"


def _runs_figure(method: str, found: Diagnosis) -> go.Figure:
    """A line a run: as it is in the algorithm's colour, and eased in grey. The problem in question is bold."""
    traces = _lines(method, found.as_it_is, "as it is", lookup(method).look.colour)
    if found.easing:
        name = "eased" if found.cause.name == "several" else f"with {found.easing.words}"
        traces = _lines(method, found.eased, name, NEUTRAL) + traces
    lowest = min(min(trace["y"]) for trace in traces)
    layout = {
        "xaxis": {"title": {"text": "sweeps"}},
        "yaxis": log_axis("PI", range=[max(np.floor(np.log10(lowest)) - 0.5, -12), 0.3], nticks=4),
        "showlegend": True,
        "hovermode": "closest",
        "margin": {"l": 64, "r": 8, "t": 26, "b": 40},
    }
    return figure(traces, layout)


def _lines(method: str, endings: list[Run], name: str, colour: str) -> list[Spec]:
    lines: list[Spec] = []
    for place, (trial, outcome, *_) in enumerate(endings):
        if outcome.ran:
            line = curve(method, np.arange(len(trial.pi)), np.maximum(trial.pi, PI_FLOOR), name=name)
            look = {"mode": "lines", "line": {"color": colour, "width": 1.2 if place else 3.5}, "legendgroup": name}
            lines.append(line | look | {"showlegend": not lines})
    return lines
