"""The playground's chart against one factor, and its maps against two."""

import math
from typing import Any, NamedTuple

import streamlit as st

from jdcore.figures.scans import Measure, scan_chart, scan_maps
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems import misses_mou
from pages.common.charts import chart
from pages.common.charts.drawing import Drawing
from pages.common.jobs import gather
from pages.common.settings import NOISE_SLIDERS, Settings
from pages.pictures.narration import why_not_unique
from pages.playground import moves
from pages.playground.vary.scan_plan import Piece, ScanPlan
from pages.playground.vary.scan_words import about_chart, about_maps
from pages.playground.view import View
from pages.pool import Failure, Job


class ShownScan(NamedTuple):
    plan: ScanPlan
    drawing: Drawing
    runs: list[tuple[Piece, Any]]
    """Each piece with its result."""
    complete: bool

    def rows(self) -> list[dict[str, Any]]:
        """A row for each run."""
        factors = [axis.factor for axis in self.plan.axes]
        rows = [
            {name: getattr(piece.recipe, name) for name in factors}
            | {"algorithm": piece.method, "run": seed}
            | run.columns()
            for piece, runs in self.runs
            if isinstance(runs, list)
            for seed, run in zip(piece.seeds, runs, strict=True)
        ]
        return sorted(rows, key=lambda row: [row[name] for name in (*factors, "algorithm", "run")])


def show_scan(settings: Settings, view: View) -> ShownScan:
    measure: Measure = "success" if view.measure == "Success" else "pi"
    plan = ScanPlan.of(settings, view.against, view.second or None)
    pieces = plan.pieces()
    bound_jobs = plan.bound_jobs()
    chart_place = st.container(key="waits_map" if plan.up else "waits_scan")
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
        figure = scan_chart(plan.across, found, measure, bounds, legend=False, deep=view.deep, apart=0.4)
        sentence = about_chart(plan.across, found, noisy, settings.max_sweeps)
    if not complete:
        sentence = f"So far: {sentence}" if sentence else "Running the first problems…"
    elif not settings.algorithms:
        sentence = "Choose at least one algorithm."
    note = f"{_how_to_read(plan, measure, bool(bounds))} {_caveat(plan, runs)}"
    footer = settings.line("seed", "runs", *(axis.factor for axis in plan.axes))
    drawing = Drawing(figure, sentence, sentence, note, footer=footer)
    with chart_place:
        chart.mount("scan", drawing.payload() | chart.surroundings("scan", 280), moves.follow_a_point)
    return ShownScan(plan, drawing, list(zip(pieces, runs, strict=True)), complete)


def _how_to_read(plan: ScanPlan, measure: Measure, has_bound: bool) -> str:
    counts = [plan.runs(recipe) for recipe in plan.recipes().values()]
    many = str(counts[0]) if min(counts) == max(counts) else f"{min(counts)} to {max(counts)}"
    if plan.up:
        if any(axis.place_of_current() is None for axis in plan.axes):
            return f"{many} problems a cell. Click a cell to move the sliders there."
        return f"{many} problems a cell. The dot marks the sliders: click a cell to move them."
    told = f"{many} problems a point: click one."
    if measure == "pi":
        told += " Band: their middle half."
        if has_bound:
            told += " Dotted: the bound."
    return told


def _caveat(plan: ScanPlan, results: list[Any]) -> str:
    factors = [axis.factor for axis in plan.axes]
    for name, other in zip(NOISE_SLIDERS, reversed(NOISE_SLIDERS), strict=True):
        if name in factors and other not in factors and getattr(plan.settings.recipe, other) is not None:
            return f"Every point also has the slider's {'few samples' if name == 'pl_db' else 'added noise'}."
    if "k" not in factors and (cause := why_not_unique(plan.settings.recipe)):
        return f"{cause}."
    if len(plan.recipes()) < math.prod(len(axis.values) for axis in plan.axes):
        return "Where there are fewer samples than sources, nothing is drawn."
    if not any(misses_mou(run.note) for runs in results if isinstance(runs, list) for run in runs):
        return ""
    if "mou" in factors:
        return "Where that MOU cannot be reached, nothing is drawn."
    return "Some problems cannot have the slider's MOU."
