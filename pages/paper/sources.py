"""Where the paper's page gets results: from the package, from the visitor's file, or from a live rerun."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.study.archive import shipped
from jdcore.study.csv_format import MAX_FILE_BYTES, read_results
from jdcore.study.exhibits import Exhibit
from jdcore.study.measure import measure
from jdcore.study.results import Results, assemble
from pages.common import controls, messages
from pages.common.jobs import gather, visitor
from pages.common.server import uploads
from pages.pool import Failure, Job, checkpoint

MOST_RUNS = 50
MOST_LARGE_RUNS = 3
SMALL_N = 10


class Live(NamedTuple):
    runs: int
    seed: int


def live_request() -> Live | None:
    if not controls.switch("Rerun live", "live", "Compute the figure now, on fewer problems, with any algorithms."):
        return None
    runs_tip = f"How many problems. Above N = {SMALL_N}, at most {MOST_LARGE_RUNS}: each takes seconds."
    seed_tip = "Seed 0 repeats the first problems of the shipped study; any other draws new ones."
    return Live(
        controls.whole_slider("Runs", "runs", 1, MOST_RUNS, 10, runs_tip),
        controls.seed(help=seed_tip),
    )


def stored_results(uploader: DeltaGenerator) -> tuple[Results, str]:
    """The visitor's file if there is a sound one, else the shipped study, and a sentence that says which."""
    file = uploader.file_uploader(
        "Open your own results",
        max_upload_size=min(MAX_FILE_BYTES // 10**6, uploads.LARGEST_MB),
        key="own results",
        help="The results.npz that `jdcore study` wrote. Its results.csv opens too, without curves and times.",
    )
    uploads.warn_if_lost("own results")
    jobs = []
    if file:
        try:
            jobs.append(Job(read_results, (uploads.received(file),), (visitor(), file.file_id)))
        except ValueError as refusal:
            _cannot_open(str(refusal))
    for found in gather("results file", jobs, "Reading"):
        if isinstance(found, Results):
            return found, "Your own results."
        if isinstance(found, Failure):
            _cannot_open(found.message)
    return shipped(), "The paper's study, run again."


def _cannot_open(reason: str) -> None:
    messages.warn(f"This file cannot be opened: {reason} The shipped results are shown.")


def rerun(exhibit: Exhibit, methods: Sequence[str], live: Live | None) -> Results | None:
    """The figure's runs that have finished so far, if any. With no request, earlier work is abandoned."""
    if live is None:
        gather("study", [], "")
        return None
    runs = live.runs if exhibit.n <= SMALL_N else min(live.runs, MOST_LARGE_RUNS)
    plan = exhibit.alone(methods, runs, live.seed)
    cases = sorted(plan.cases(), key=lambda case: case.run)
    jobs = [Job(measure, (case, plan.algorithms, live.seed, checkpoint)) for case in cases]
    records = dict(zip(cases, gather("study", jobs, "Computing"), strict=True))
    for message in {record.message for record in records.values() if isinstance(record, Failure)}:
        st.error(message)
    finished = {case: record for case, record in records.items() if isinstance(record, dict)}
    whole = min((case.run for case in cases if case not in finished), default=runs)
    if not whole:
        return None
    return assemble(plan._replace(runs=(whole,)), ((case, finished[case]) for case in cases if case.run < whole))
