"""The scoreboard under the charts: for each algorithm its verdict, the cause of a failure, and five sensitivities."""

from collections.abc import Mapping
from html import escape
from typing import Any

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.evaluation.sensitivity import LEVELS, Cell, Push
from jdcore.problems.factors import FACTORS
from pages.common.jobs import fill_in
from pages.common.runs import FinishedRuns
from pages.common.settings import Settings
from pages.playground.judging.choices import choice
from pages.playground.judging.diagnosis import Cause, Diagnosis, diagnose
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.verdicts import Verdict, reconciled, upheld, verdict
from pages.playground.judging.why import show_why
from pages.playground.view import EVERYDAY
from pages.pool import Job


def show_scoreboard(settings: Settings, results: FinishedRuns) -> None:
    if not settings.algorithms:
        return
    verdicts = {method: _verdict(settings, results, method) for method in settings.algorithms}
    failing = {
        method: settings._replace(recipe=told.failing, algorithms=(method,), runs=1, y="pi")
        for method, told in verdicts.items()
        if told.failing
    }
    searches = {method: Job(diagnose, (alone,)) for method, alone in failing.items()}
    ratings = Ratings.of(settings)
    jobs: list[Job[Any]] = [*searches.values(), *ratings.jobs()]

    def draw(ready: list[Any]) -> None:
        found = dict(zip(jobs, ready, strict=True))
        asked = st.session_state.get("why")
        explained = None
        rows = [_header(ratings)]
        for method, told in verdicts.items():
            row = ratings.row(method, found)
            diagnosis = found[searches[method]] if method in searches else None
            cause = "Looking for the cause…" if told.failing and diagnosis is None else ""
            if isinstance(diagnosis, Diagnosis):
                diagnosis = diagnosis._replace(cause=upheld(diagnosis.cause, row))
                cause = _cause(method, diagnosis.cause, is_open=method == asked)
                if method == asked:
                    explained = failing[method], diagnosis
            message = results.runs[method].trial.message if method in results.runs else ""
            rows.append(_row(method, _verdict_cell(reconciled(told, row), cause, message), row.cells, ratings))
        st.html(f'<div class="jd-board" role="table" aria-label="Scoreboard">{"".join(rows)}</div>')
        if explained:
            show_why(explained[0], settings, explained[1])

    fill_in("scoreboard", jobs, "Measuring", draw)


def _verdict(settings: Settings, results: FinishedRuns, method: str) -> Verdict:
    if method in results.outcomes:
        return verdict(settings.recipe, method, results.outcomes[method])
    return Verdict("Stopped by an error." if results.complete else "Running…")


def _header(ratings: Ratings) -> str:
    """The heading opens the full table, which has the values and the rule."""
    noise = f" {ratings.noise()}" if ratings.settings.recipe.noisy else ""
    opens = f'class="jd-link" title="Open the full table." {choice({"table": True}, opens="sensitivity")}'
    title = f"<button {opens}><b>Sensitivity</b></button>{noise}: how much each suffers from"
    names = "".join(
        f'<div role="columnheader" title="{escape(_pushed(push))}">{EVERYDAY[push.factor]}</div>'
        for push in ratings.pushes.values()
    )
    return (
        f'<div role="row"><div role="columnheader" aria-colspan="7" class="jd-board-title">{title}</div></div>'
        '<div role="row"><div role="columnheader" aria-colspan="2" class="jd-board-about">What happened</div>'
        f"{names}</div>"
    )


def _pushed(push: Push) -> str:
    return f"{FACTORS[push.factor].name} from {push.spelled(push.easy)} to {push.spelled(push.hard)}"


def _row(method: str, verdict_cell: str, cells: Mapping[str, Cell], ratings: Ratings) -> str:
    row = lookup(method)
    swatch = f'<span class="jd-board-swatch" style="background: {row.look.colour}"></span>'
    name = f'<div role="rowheader" title="{escape(row.description)}">{swatch}{escape(row.short_label)}</div>'
    buttons = [_sensitivity_cell(row.short_label, push, cells.get(column)) for column, push in ratings.pushes.items()]
    return f'<div role="row">{name}{verdict_cell}{"".join(buttons)}</div>'


def _cause(method: str, cause: Cause, is_open: bool) -> str:
    asks = choice({"why": ""}) if is_open else choice({"why": method}, opens="why_panel")
    toggle = f'{asks} aria-expanded="{str(is_open).lower()}"'
    return f'{cause.words}: <button class="jd-link" {toggle}>why?</button>'


def _verdict_cell(told: Verdict, cause: str, message: str) -> str:
    mark = ""
    if told.success:
        mark = "✓"
    elif told.failing:
        mark = "✕"
    content = f'<span class="jd-board-mark" aria-hidden="true">{mark}</span>'
    content += f'<span title="{escape(message)}">{escape(told.words)}</span> {cause}'
    if click := told.remedy or told.worst:
        content += f' <button class="jd-link" {choice(click.settings)}>{click.label}</button>'
    return f'<div role="cell" class="jd-board-verdict">{content}</div>'


def _sensitivity_cell(label: str, push: Push, cell: Cell | None) -> str:
    name = EVERYDAY[push.factor]
    text = LEVELS.get(cell.letter, cell.letter) if cell else "…"
    style = cell.letter if cell and cell.letter in LEVELS else "unrated"
    tooltip = f"Click for the chart against {name}."
    if cell and cell.numbers:
        tooltip = f"{_pushed(push)}: {cell.numbers}. {tooltip}"
    return (
        f'<div role="cell"><button class="jd-board-cell jd-{style}" {choice({"against": push.factor})} '
        f'title="{escape(tooltip)}" aria-label="{escape(label)} against {name}: {text}">{text}</button></div>'
    )
