"""What stands beside a lesson's card: the playground's charts, or a simpler picture of the same run."""

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.figures.heatmaps import before_and_after
from jdcore.wording import percent
from pages.common.chart import chart
from pages.common.settings import Settings
from pages.common.shell import presenting
from pages.lessons.lesson import Card
from pages.playground.finished import FinishedRuns, finished_runs
from pages.playground.runs import problem_for
from pages.playground.view import show_measured, show_view
from pages.playground.voices import MOST_VOICES, voices
from pages.reference.quantities import Observed, leaks, observe


def show(card: Card, settings: Settings) -> tuple[Observed, Observed] | None:
    """Draw the run. Returns the card's starting run and this one, once both have finished."""
    before = card.start if card.slider else None
    if card.show == "playground":
        view = show_view(settings, 400, before)
        now = view.results
        earlier = view.earlier if before else now
        show_measured(settings)
    else:
        picture = st.container()
        now = finished_runs(settings, "curves")
        earlier = finished_runs(before, "pinned") if before and before != settings else now
        with picture:
            if card.show == "matrices":
                _show_matrices(settings, now)
            else:
                _show_voices(card, settings, now, earlier)
    start = earlier and observe(card.start, earlier)
    shown = observe(settings, now)
    return (start, shown) if start and shown else None


def _height() -> int:
    return 480 if presenting() else 500


def _show_matrices(settings: Settings, now: FinishedRuns) -> None:
    if now.runs:
        method, run = next(iter(now.runs.items()))
        figure = before_and_after(problem_for(settings.recipe).matrices, run.V)
        chart(figure, "matrices", "The matrices before and after unmixing", _height())
        st.caption(f"Above: the input. Below: the same matrices as {lookup(method).short_label} leaves them.")


def _show_voices(card: Card, settings: Settings, now: FinishedRuns, earlier: FinishedRuns) -> None:
    mixing = problem_for(settings.recipe).mixing
    told = "Read from left to right. A thicker line carries more of a wave. The waves are made up."
    figure = voices(mixing)
    alt = "Each microphone records a blend of all the voices."
    if card.show == "voices" and now.runs:
        method, run = next(iter(now.runs.items()))
        remarks = [f"leak {percent(leak)}" for leak in leaks(run.sizes[-1])]
        told += " The leaks are really computed."
        faint = None
        if earlier is not now and method in earlier.runs and card.start.recipe.n == settings.recipe.n:
            faint = earlier.runs[method].V @ problem_for(card.start.recipe).mixing
            told += " The faint results are those from before you moved the slider."
        figure = voices(mixing, run.V, remarks, faint)
        alt += f" The results have {', '.join(remarks)}."
    chart(figure, "voices", alt, _height())
    if len(mixing) > MOST_VOICES:
        told += f" Only the first {MOST_VOICES} are drawn."
    st.caption(told)
