"""The playground's chart against one factor, and its maps against two."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from jdcore.evaluation.outcomes import success_word
from jdcore.figures.scans import Measure, scan_chart, scan_maps
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems import misses_mou
from jdcore.problems.factors import FACTORS
from pages.common import controls
from pages.common.charts.chart import chart
from pages.common.jobs import gather
from pages.common.parsers import choice_parser
from pages.common.server.served_files import download
from pages.common.settings import Settings
from pages.pictures.narration import why_not_unique
from pages.playground import moves
from pages.playground.vary.scan_plan import Piece, ScanPlan
from pages.playground.vary.scan_words import about_chart, about_maps
from pages.pool import Failure, Job

_MEASURES: dict[str, Measure] = {"PI": "pi", "Success": "success"}
_BY_LABEL = {factor.name: name for name, factor in FACTORS.items()}
_parse_label = choice_parser({spelling: label for label, name in _BY_LABEL.items() for spelling in (name, label)})
_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def is_map(factor: str) -> bool:
    """Whether a second factor is chosen. It may be asked before the controls are drawn."""
    given = st.session_state.get("second", st.query_params.get("second")) or ""
    try:
        return _BY_LABEL[_parse_label(given)] != factor
    except ValueError:
        return False


def show_scan(settings: Settings, factor: str) -> None:
    controls_row = st.container(horizontal=True, vertical_alignment="center", key="scan_controls", wrap=False)
    with controls_row:
        second = _second_factor(factor)
        measure: Measure = "success" if second else _measure()
    plan = ScanPlan.of(settings, factor, second)
    pieces = plan.pieces()
    bound_jobs = plan.bound_jobs()
    chart_place = st.container()
    jobs: list[Job[Any]] = [*(piece.job for piece in pieces), *bound_jobs.values()]
    results = gather("scan", jobs, "Varying")
    for message in {result.message for result in results if isinstance(result, Failure)}:
        st.error(message)
    runs = results[: len(pieces)]
    found = plan.collect(pieces, runs)
    bounds = {
        value: bound
        for value, bound in zip(bound_jobs, results[len(pieces) :], strict=True)
        if isinstance(bound, float) and bound <= SMALL_BOUND
    }
    complete = None not in results

    noisy = any(recipe.noisy for recipe in plan.recipes().values())
    if plan.up:
        figure = scan_maps(plan.across, plan.up, found)
        sentence = about_maps(found, noisy, settings.max_sweeps)
    else:
        figure = scan_chart(plan.across, found, measure, bounds, legend=False)
        sentence = about_chart(plan.across, found, noisy, settings.max_sweeps)
    if not complete:
        sentence = f"So far: {sentence}" if sentence else "Running the first problems…"
    elif not settings.algorithms:
        sentence = "Choose at least one algorithm."
    with chart_place:
        chart(figure, "scan", sentence, 280, caption=f"{sentence} {_caveat(plan, runs)}", on_click=moves.move)
    with controls_row:
        told = _how_to_read(plan, measure, noisy, bool(bounds))
        st.html(f'<style>{_STYLE}</style><div class="jd-scan-help">{told}</div>', width="stretch")
        file = partial(_csv, plan, pieces, runs)
        download("CSV", file, f"vary-{factor}.csv", help="A row for each run.", disabled=not complete)


def _measure() -> Measure:
    help = "PI: the middle problem's error. Success: the share of the problems solved, or under noise separated."
    return controls.choice("Show", "measure", _MEASURES, help, label_visibility="collapsed")


def _second_factor(factor: str) -> str | None:
    """Its menu and the URL hold the label, cond(A); a link may also give the name, cond_a."""
    controls.from_url("second", _parse_label)
    if st.session_state.get("second") == FACTORS[factor].name:
        st.session_state["second"] = None
    label = st.selectbox(
        "Second factor",
        list(_BY_LABEL),
        index=None,
        key="second",
        placeholder="Second factor",
        help="Vary a second thing too, for a map of where each algorithm works.",
        label_visibility="collapsed",
        width=170,
        **controls.BOUND,
    )
    second = _BY_LABEL.get(label or "")
    return None if second == factor else second


def _how_to_read(plan: ScanPlan, measure: Measure, noisy: bool, has_bound: bool) -> str:
    counts = [plan.runs(recipe) for recipe in plan.recipes().values()]
    many = str(counts[0]) if min(counts) == max(counts) else f"{min(counts)} to {max(counts)}"
    if plan.up:
        colour = f"The stronger the colour, the more are {success_word(noisy)}."
        if any(axis.place_of_current() is None for axis in plan.axes):
            return f"{many} problems a cell. {colour} Click a cell to move the sliders there."
        return f"{many} problems a cell. {colour} The dot marks the sliders: click a cell to move them."
    told = f"{many} problems a point: click one."
    if measure == "pi":
        told += " Band: their middle half."
        if has_bound:
            told += " Dotted: the bound."
    return told


def _caveat(plan: ScanPlan, results: list[Any]) -> str:
    factors = [axis.factor for axis in plan.axes]
    if "k" not in factors and (cause := why_not_unique(plan.settings.recipe)):
        return f"{cause}."
    if len(plan.recipes()) < math.prod(len(axis.values) for axis in plan.axes):
        return "Where there are fewer samples than sources, nothing is drawn."
    if not any(misses_mou(run.note) for runs in results if isinstance(runs, list) for run in runs):
        return ""
    if "mou" in factors:
        return "Where that MOU cannot be reached, nothing is drawn."
    return "Some problems cannot have the slider's MOU."


def _csv(plan: ScanPlan, pieces: list[Piece], results: list[Any]) -> str:
    import pandas as pd  # slow to import

    rows = []
    for piece, runs in zip(pieces, results, strict=True):
        if isinstance(runs, list):
            settings = {axis.factor: getattr(piece.recipe, axis.factor) for axis in plan.axes}
            for seed, run in zip(piece.seeds, runs, strict=True):
                rows.append({**settings, "algorithm": piece.method, "run": seed, **run.columns()})
    if not rows:
        return ""
    order = [*(axis.factor for axis in plan.axes), "algorithm", "run"]
    return pd.DataFrame(rows).astype({"sweeps_to_solve": "Int64"}).sort_values(order).to_csv(index=False)
