"""A recording's channels beside its sources, and the ticks that clean it."""

import bisect

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.figures.signals import stacked
from jdcore.separation.checking.doubts import LOWEST_AUDIO_RATE, named_sources
from jdcore.wording import counted
from pages.common import messages
from pages.common.charts.chart import chart
from pages.common.jobs import latest
from pages.common.server.served_files import sound
from pages.data.analysis import Analysis, Stretches
from pages.data.reading import Reading
from pages.data.samples import Excerpt, cleaned_excerpt, excerpt
from pages.data.upload import Subject
from pages.pool import Failure, Job

_ROWS = 8
_HEIGHT = 250
_OPENING_SAMPLES = 10_000


def show_recording(
    read: Subject, solved: Subject, reading: Reading, shown: Analysis | None, footer: str
) -> tuple[int, ...]:
    """Returns the rows of the sources that are unticked. `read` stands for the reading, and `solved` for `shown`."""
    left, right = st.columns(2, gap="medium")
    bad = shown.bad_stretches if shown else ()
    if shown:  # The view stays where it is while the next result is computed.
        st.session_state[f"faults {hash(read)}"] = bad
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        rows = _choose_rows(read, reading.shape[0])
        stretch = _choose_stretch(read, reading, st.session_state.get(f"faults {hash(read)}", ()))
    dropped: tuple[int, ...] = ()
    if shown:
        with right:
            if rows.start < len(shown.unmixing):
                job = solved.job(excerpt, (reading, shown.unmixing), rows, stretch, bad)
                _draw("sources", f"Sources found by {_finder(shown)}", reading, solved, job, footer)
            else:
                st.caption(f"The sources end at number {len(shown.unmixing)}.")
            dropped = _choose_dropped(solved, shown, rows)
    with left:
        if shown and dropped:
            job = solved.narrowed(dropped).job(cleaned_excerpt, (reading, shown, dropped), rows, stretch, bad)
            what = "The first microphone" if shown.in_room else "Channels"
            _draw("channels", f"{what} without {named_sources(dropped)}", reading, read, job, footer)
        else:
            job = read.job(excerpt, (reading, None), rows, stretch, bad)
            _draw("channels", "Channels as read", reading, read, job, footer)
        if bad:
            st.caption("Shaded stretches were left out of the fit and do not set the scale.")
    return dropped


def _finder(shown: Analysis) -> str:
    label = TABLE[shown.method].label
    if shown.in_room:
        return f"{label} in a room"
    return f"{label} and the refinement" if shown.is_refined else label


def _draw(key: str, title: str, reading: Reading, subject: Subject, job: Job[Excerpt], footer: str) -> None:
    help = "Each line is scaled to fill its row. The sources' true order and sign cannot be known."
    st.markdown(f"**{title}**, real parts" if reading.is_complex else f"**{title}**", help=help)
    (drawn,) = latest(key, [job], "Drawing", subject)
    if isinstance(drawn, Failure):
        messages.warn(drawn.message)
    elif drawn:
        figure = stacked(drawn.names, drawn.times, drawn.values, drawn.unit, key == "sources", drawn.shaded)
        alt = f"{title}: {counted(len(drawn.names), 'signal')} over time"
        chart(figure, key, alt, _HEIGHT, footer=f"{title} · {footer}")
        _players(drawn, key)


def _choose_dropped(solved: Subject, shown: Analysis, rows: range) -> tuple[int, ...]:
    """A tick for each source that is drawn. The others keep theirs."""
    key = f"unticked {hash(solved)}"
    dropped: set[int] = st.session_state.setdefault(key, set())
    help = "Untick a source, such as hum or blinks, to see the channels without it. Save then offers them too."
    with st.container(horizontal=True, vertical_alignment="center", key="ticks"):
        st.markdown("Keep source", help=help, width="content")
        for row in range(rows.start, min(rows.stop, len(shown.unmixing))):
            if st.checkbox(str(row + 1), row not in dropped, key=f"{key} {row}"):
                dropped.discard(row)
            else:
                dropped.add(row)
    return tuple(sorted(dropped))


def _choose_rows(read: Subject, channels: int) -> range:
    groups = [range(start, min(start + _ROWS, channels)) for start in range(0, channels, _ROWS)]
    if len(groups) == 1:
        return groups[0]
    label, help = "Channels and sources drawn", f"{_ROWS} are drawn at a time. All are separated."
    return st.selectbox(label, groups, 0, lambda g: f"{g.start + 1} to {g.stop}", f"rows {hash(read)}", help, width=220)


def _choose_stretch(read: Subject, reading: Reading, bad: Stretches) -> range:
    """A long recording that is no sound would be a blur, so the view opens on a part: around a fault, if it has one."""
    samples = reading.shape[1]
    if samples < 5000:
        return range(samples)

    def when(*moments: int) -> str:
        return " to ".join(f"{sample / reading.rate:.5g}" if reading.rate else str(sample) for sample in moments)

    unit = "seconds" if reading.rate else "samples"
    ends = [samples * place // 500 for place in range(501)]
    opening = (0, samples)
    if (reading.rate or 0) < LOWEST_AUDIO_RATE and samples > _OPENING_SAMPLES:
        label, help = f"Go to a fault, in {unit}", "Each stretch that was left out of the fit."
        key = f"fault {hash((read, bad))}"
        start, stop = st.selectbox(label, bad, 0, lambda span: when(*span), key, help, width=220) if bad else (0, 0)
        first = min(max(start - _OPENING_SAMPLES // 2, 0), samples - _OPENING_SAMPLES)
        last = max(first + _OPENING_SAMPLES, stop)
        opening = (ends[bisect.bisect(ends, first) - 1], ends[bisect.bisect_left(ends, last)])
    key, help = f"view {hash((read, opening))}", "This only moves the view. The whole recording is separated."
    start, stop = st.select_slider(f"Stretch drawn, in {unit}", ends, opening, when, key, help)
    start = min(start, ends[-2])
    return range(start, max(stop, start + ends[1]))


def _players(drawn: Excerpt, key: str) -> None:
    if not drawn.sounds:
        return
    with st.container(horizontal=True, key=f"players_{key}", gap="xsmall"):
        for name, wav in zip(drawn.names, drawn.sounds, strict=True):
            with st.container(width=245, gap=None):
                messages.remark([name if wav else f"{name} is silent here."])
                if wav:
                    sound(wav, f"One of the {key}")
