"""What the algorithms made of a visitor's file, and its downloads."""

from collections.abc import Mapping

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.arrays import Array
from jdcore.figures.signals import matrix_pairs, off_diagonal_curves, stacked
from jdcore.figures.tables import table
from jdcore.wording import counted, short
from pages.common import messages
from pages.common.chart import chart
from pages.common.controls import tip
from pages.common.jobs import latest
from pages.data.analysis import LOWEST_AUDIO_RATE, SHOWN_N, Analysis, Excerpt, downloads, excerpt, export
from pages.data.reading import Reading
from pages.data.upload import Subject, on_demand
from pages.pool import Failure, JobResult

Outcomes = Mapping[str, JobResult[Analysis]]

_ROWS = 8
_HEIGHT = 270
_ENDINGS = {"converged": "settled", "max_sweeps": "still moving", "failed": "failed"}


def show_recording(read: Subject, solved: Subject, reading: Reading, shown: Analysis | None) -> None:
    """The channels beside the sources. `read` stands for the reading, and `solved` for `shown`."""
    left, right = st.columns(2, gap="medium")
    rows, stretch = _choose_excerpt(read, reading)

    def draw(key: str, title: str, subject: Subject, unmixing: Array | None) -> None:
        st.markdown(f"**{title}**, real parts" if reading.is_complex else f"**{title}**")
        job = subject.job(excerpt, (reading, unmixing), rows, stretch)
        (drawn,) = latest(key, [job], "Drawing", subject)
        if isinstance(drawn, Failure):
            messages.warn(drawn.message)
        elif isinstance(drawn, Excerpt):
            figure = stacked(drawn.names, drawn.times, drawn.values, drawn.unit, unmixing is not None)
            chart(figure, key, f"{title}: {counted(len(drawn.names), 'signal')} over time", _HEIGHT)
            _players(drawn, key)

    with left:
        draw("channels", "Channels as read", read, None)
    if shown:
        with right:
            if rows.start < len(shown.unmixing):
                draw("sources", f"Sources found by {TABLE[shown.method].label}", solved, shown.unmixing)
            else:
                st.caption(f"The sources end at number {len(shown.unmixing)}.")
    st.caption(
        "Each line is scaled to fill its row. A channel holds a little of every source; each source should show "
        "one thing only. Their true order, sign and size cannot be known, so the strongest comes first."
    )


def _choose_excerpt(read: Subject, reading: Reading) -> tuple[range, range]:
    channels, samples = reading.shape
    groups = [range(start, min(start + _ROWS, channels)) for start in range(0, channels, _ROWS)]
    rows = groups[0]
    key = hash(read)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if len(groups) > 1:
            help = f"{_ROWS} are drawn at a time. All are separated."
            rows = st.selectbox(
                "Channels and sources drawn",
                groups,
                0,
                lambda g: f"{g.start + 1} to {g.stop}",
                f"rows {key}",
                help,
                width=220,
            )
        if samples < 5000:
            return rows, range(samples)
        step = 1 / (reading.rate or 1)
        ends = [samples * place // 500 for place in range(501)]
        is_audio = (reading.rate or 0) >= LOWEST_AUDIO_RATE  # other long signals are a blur when drawn whole
        opening = samples if is_audio else next(end for end in ends if end >= min(samples, 10_000))
        start, stop = st.select_slider(
            f"Stretch drawn, in {'seconds' if reading.rate else 'samples'}",
            ends,
            (0, opening),
            lambda end: f"{end * step:.4g}" if reading.rate else str(end),
            f"stretch {key}",
            "This only moves the view. The whole recording is separated.",
        )
    start = min(start, ends[-2])
    return rows, range(start, max(stop, start + ends[1]))


def _players(drawn: Excerpt, key: str) -> None:
    if not drawn.sounds:
        return
    with st.container(horizontal=True, key=f"players_{key}", gap="xsmall"):
        for name, wav in zip(drawn.names, drawn.sounds, strict=True):
            with st.container(width=245, gap=None):
                messages.remark([name if wav else f"{name} is silent here, or has gaps."])
                if wav:
                    st.audio(wav, alt=f"One of the {key}")


def show_matrix_set(outcomes: Outcomes, shown: Analysis | None) -> None:
    runs = {method: (run.sweeps, run.shares) for method, run in outcomes.items() if isinstance(run, Analysis)}
    left, right = st.columns(2, gap="medium")
    if runs:
        with left:
            st.markdown("**Off-diagonal share, sweep by sweep**", help=tip("share"))
            chart(off_diagonal_curves(runs), "share", "Each algorithm's off-diagonal share by sweep", _HEIGHT)
            st.caption("The lower a line ends, the more nearly diagonal that algorithm made the matrices.")
    if shown:
        with right:
            st.markdown(f"**The first matrices, before and after {TABLE[shown.method].label}**")
            pairs = matrix_pairs(shown.before, shown.after, range(1, len(shown.before) + 1))
            chart(pairs, "matrices", "The first matrices before and after", _HEIGHT)
            caption = "One V should leave just a bright diagonal in every matrix."
            if len(shown.unmixing) > SHOWN_N:
                caption += f" The first {SHOWN_N} rows and columns are drawn."
            st.caption(caption)


def show_outcome(reading: Reading, shown: Analysis) -> None:
    found = f" and found {counted(len(shown.unmixing), 'source')}" if reading.is_recording else ""
    st.markdown(
        f"In {counted(shown.sweeps[-1], 'sweep')}, {TABLE[shown.method].label} took the off-diagonal share from "
        f"{short(shown.untouched_share)} to {short(shown.shares[-1])}{found}.",
        help=tip("share"),
    )
    messages.remark(shown.notes)
    obstacles = downloads(reading)
    with st.container(horizontal=True, gap="xsmall"):
        for name, obstacle in obstacles.items():
            st.download_button(
                name,
                on_demand(export, reading, shown.unmixing, name),
                name.replace(".", f"-{shown.method}."),
                help=obstacle,
                on_click="ignore",
                icon=":material/download:",
                disabled=bool(obstacle),
            )


def show_table(reading: Reading, outcomes: Outcomes) -> None:
    has_truth = reading.mixing is not None
    header = ["Algorithm", "Off-diagonal share", "PI", "Sweeps", "Status", "Why"]
    if not has_truth:
        header.remove("PI")
    rows = [{"Algorithm": TABLE[method].label} | _cells(run) for method, run in outcomes.items()]
    st.html(table("How each run ended", header, ([row.get(column, "–") for column in header] for row in rows)))
    st.caption(
        "Settled means that the answer stopped moving, not that it is right. "
        + ("PI compares it with the file's A." if has_truth else "Without the true mixing matrix A there is no PI.")
    )


def _cells(run: JobResult[Analysis]) -> dict[str, str]:
    """What is known of a run, by column."""
    if run is None:
        return {"Status": "running", "Why": ""}
    if isinstance(run, Failure):
        return {"Status": "did not run", "Why": run.message}
    return {
        "Off-diagonal share": short(run.shares[-1]),
        "PI": "–" if run.pi is None else short(run.pi),
        "Sweeps": str(run.sweeps[-1]),
        "Status": _ENDINGS[run.status],
        "Why": run.message,
    }
