"""What the cocktail, radio and data pages share."""

from collections.abc import Hashable, Iterable, Sequence
from html import escape
from typing import Any

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.demos.account import Account
from jdcore.figures.signals import leaks, matrix_pairs
from jdcore.playground.settings import RANGES, Settings, number_parser, short_label
from jdcore.pool import Job
from jdcore.separation import STATISTICS
from jdcore.wording import format_mou, short
from pages.widgets import controls
from pages.widgets.chart import chart
from pages.widgets.controls import link, tip
from pages.widgets.work import gather

_STYLE = """<style>
.jd-warning { border-left: 4px solid #d55e00; background: #d55e001a; padding: .4rem .7rem; white-space: pre-line; }
.jd-warning, .jd-plain, .jd-read { overflow-wrap: anywhere; }
.jd-plain { font-size: .875rem; }
</style>"""
_MADE_FROM = {
    "lags": "compares the signals with themselves a moment later",
    "blocks": "says which signals rise and fall together in one short stretch of time and one range of pitch",
    "cumulants": "measures how the signals' values depart, together, from a bell curve",
}


def introduce(html: str) -> None:
    """The page's first line, and the style of what follows."""
    st.html(_STYLE)
    st.html(f'{html}<span class="jd-phone"> The controls are behind » at the top left.</span>')


def warn(text: str) -> None:
    """Show a message that may quote a visitor's file. Unlike `st.warning`, it is never read as Markdown."""
    st.html(f'<div class="jd-warning" role="alert">{escape(text)}</div>')


def remark(lines: Iterable[str]) -> None:
    """Small print that may quote a visitor's file."""
    if text := " ".join(lines):
        st.html(f'<div class="jd-plain">{escape(text)}</div>')


def latest(purpose: str, jobs: Sequence[Job], doing: str, subject: Hashable = None) -> list[Any]:
    """The jobs' results. Until all are in, the last ones about the same subject, so that nothing flashes."""
    results = gather(purpose, jobs, doing)
    if all(result is not None for result in results):
        st.session_state[f"latest {purpose}"] = subject, results
    earlier_subject, earlier = st.session_state.get(f"latest {purpose}", (subject, results))
    return earlier if earlier_subject == subject else results


def choose_method() -> str:
    names = {short_label(method): method for method in TABLE}
    help = "The method that looks for the unmixing. [What each does](algorithms)"
    return controls.choice("Algorithm", "algorithm", names, help, menu=True)


def choose_statistics(default: str, label: str = "What tells them apart") -> str:
    help = "\n\n".join([tip("statistics"), *STATISTICS.values()])
    names = {name: name for name in (default, *STATISTICS)}
    return controls.choice(label, "statistics", names, help, menu=True)


def choose_noise(default: float | None) -> float | None:
    stops = [None, 60, 50, 40, 35, 30, 25, 20, 15, 10, 5, 0]
    return controls.stop_slider("Noise: SNR in dB (0 is the most)", "snr_db", stops, default, tip("snr"), _noise)


def _noise(text: str) -> float | None:
    return None if text.strip().lower() == "none" else number_parser(0, 60)(text)


def choose_seed() -> int:
    help = "Another number gives another random arrangement, and other noise."
    return controls.whole_number("Seed", "seed", 0, int(RANGES["seed"][1]), 0, help)


def show_leaks(account: Account, sensor: str, height: int = 300) -> None:
    st.markdown("**What is left mixed: the global matrix**", help=tip("g"))
    shown = leaks(account.mixing, account.global_matrix, account.names, sensor)
    chart(shown, "global-matrix", f"How much of each source is in each {sensor} and each output", height)
    st.caption(
        f"Each row shows how much of each source reaches one {sensor} or one output. Success is a single "
        "bright cell in each output's row."
    )


def show_matrices(account: Account, statistics: str, field: str, height: int = 300) -> None:
    """The bridge to the rest of the site: the matrices that the algorithm was given, and their MOU."""
    st.markdown("**What the algorithm saw: matrices**", help=tip("joint-diagonalization"))
    shown = matrix_pairs(account.before, account.after, account.numbers)
    chart(shown, "matrices", "Some of the matrices, before and after unmixing", height)
    n, (before, after) = len(account.names), account.shares
    st.markdown(
        f"The signals were boiled down to {account.k} matrices of {n}×{n}; each {_MADE_FROM[statistics]}. "
        f"Unmixing cut what lies off their diagonals from {short(100 * before)} % to {short(100 * after)} %. "
        "That is joint diagonalization."
    )
    st.markdown(
        f"Their **MOU is {format_mou(account.mou)}**: near 0 the sources are easy to tell apart, near 1 hard.",
        help=tip("mou"),
    )
    mou = min(round(account.mou, 2 if account.mou < 0.985 else 8), RANGES["mou"][1])
    alike = Settings().but(n=n, k=min(account.k, int(RANGES["k"][1])), mou=mou, field=field)
    st.html(link("Try a problem with this MOU in the playground", f"./?{alike.query()}"))
