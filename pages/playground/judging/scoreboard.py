"""The scoreboard under the charts: for each algorithm its verdict, the cause of a failure, and five sensitivities."""

from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.problems.factors import FACTORS
from jdcore.sensitivity import COLUMNS, LEVELS, Cell
from pages.common.controls import link
from pages.common.jobs import fill_in
from pages.common.settings import Settings
from pages.common.shell import presenting
from pages.pictures.results import FinishedRuns
from pages.playground import moves
from pages.playground.judging.choices import choice, listen
from pages.playground.judging.details import open_full_table
from pages.playground.judging.diagnosis import Cause, ambiguity, find_cause
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.verdicts import Verdict, reconciled, verdict
from pages.pool import Job

_FULL_TABLE = {"table": True}
_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def show_scoreboard(settings: Settings, results: FinishedRuns) -> None:
    if not settings.algorithms:
        return
    verdicts = {method: _verdict(settings, results, method) for method in settings.algorithms}
    failing = {method: found.failing for method, found in verdicts.items() if found.failing}
    certain = ambiguity(settings.recipe)
    searches = {}
    if not certain:
        searches = {method: Job(find_cause, (failing[method], method, settings.max_sweeps)) for method in failing}
    ratings = Ratings.of(settings)
    jobs: list[Job[Any]] = [*searches.values(), *ratings.jobs.values()]

    def draw(found: list[Any]) -> None:
        causes = dict(zip(searches, found[: len(searches)], strict=True))
        cells = ratings.cells(dict(zip(ratings.jobs, found[len(searches) :], strict=True)))
        rows = [_header()]
        for method, told in verdicts.items():
            cause = causes.get(method, certain) if told.failing else None
            message = results.runs[method].trial.message if method in results.runs else ""
            row_cells = {factor: cells[method, factor] for factor in COLUMNS if (method, factor) in cells}
            told, row_cells = reconciled(told, row_cells, noisy=settings.recipe.pl_db is not None)
            rows.append(_row(method, _verdict_cell(told, cause, message), row_cells, ratings))
        board = f'<div class="jd-board" role="table" aria-label="Scoreboard">{"".join(rows)}</div>'
        st.html(f"<style>{_STYLE}</style>{board}")

    with st.container(key="scoreboard", gap=None):
        listen(_follow)
        fill_in("scoreboard", jobs, "Measuring", draw)


def _follow(values: object) -> None:
    if values == _FULL_TABLE:
        open_full_table()
    else:
        moves.move(values)


def _verdict(settings: Settings, results: FinishedRuns, method: str) -> Verdict:
    if method in results.runs and method in results.trials:
        return verdict(settings.recipe, results.runs[method].outcome, results.trials[method])
    return Verdict("Stopped by an error." if results.complete else "Running…")


def _header() -> str:
    full_table = f'<button class="jd-link" {choice(_FULL_TABLE)}>full table</button>'
    about = f"<span>What happened</span><span>Sensitivity ({full_table}) to</span>"
    names = [
        f'<div role="columnheader" title="{escape(FACTORS[factor].title)}">{FACTORS[factor].name}</div>'
        for factor in COLUMNS
    ]
    return (
        f'<div role="row"><div role="columnheader" aria-colspan="2" class="jd-board-about">{about}</div>'
        f"{''.join(names)}</div>"
    )


def _row(method: str, verdict_cell: str, cells: Mapping[str, Cell], ratings: Ratings) -> str:
    row = lookup(method)
    swatch = f'<span class="jd-board-swatch" style="background: {row.look.colour}"></span>'
    name = f'<div role="rowheader" title="{escape(row.description)}">{swatch}{escape(row.short_label)}</div>'
    buttons = [_sensitivity_cell(row.short_label, factor, cells.get(factor), ratings) for factor in COLUMNS]
    return f'<div role="row">{name}{verdict_cell}{"".join(buttons)}</div>'


def _verdict_cell(told: Verdict, cause: object, message: str) -> str:
    mark = ""
    if told.success:
        mark = "✓"
    elif told.failing:
        mark = "✕"
    content = f'<span class="jd-board-mark" aria-hidden="true">{mark}</span>'
    content += f'<span title="{escape(message)}">{escape(told.words)}</span> '
    if told.remedy:
        content += f'<button class="jd-link" {choice(told.remedy.settings)}>{told.remedy.label}</button>'
    elif isinstance(cause, Cause):
        content += f'<span title="{escape(cause.evidence)}">{cause.words}: {link("why?", _lesson_url(cause))}</span>'
    elif told.failing and cause is None:
        content += "Looking for the cause…"
    return f'<div role="cell" class="jd-board-verdict">{content}</div>'


def _sensitivity_cell(label: str, factor: str, cell: Cell | None, ratings: Ratings) -> str:
    name = FACTORS[factor].name
    text = LEVELS.get(cell.letter, cell.letter) if cell else "…"
    style = "unrated"
    tooltip = f"Click for the chart against {name}."
    if cell and cell.letter in LEVELS:
        style = cell.letter
        tooltip = f"At {name} {ratings.hard_value(factor)}: {cell.numbers}. {tooltip}"
    elif cell and cell.numbers:
        tooltip = f"{cell.numbers}. {tooltip}"
    return (
        f'<div role="cell"><button class="jd-board-cell jd-board-{style}" {choice({"against": factor})} '
        f'title="{escape(tooltip)}" aria-label="{escape(label)} against {name}: {text}">{text}</button></div>'
    )


def _lesson_url(cause: Cause) -> str:
    query = {"lesson": cause.lesson, "card": cause.card}
    if presenting():
        query["presenter"] = "true"
    return f"lessons?{urlencode(query)}"
