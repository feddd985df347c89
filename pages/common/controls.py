"""Widgets whose value lives in the URL under their key.

Streamlit does the syncing. It drops a bad value silently and knows only one spelling of a good one, so
each control first reads the URL itself: it respells what it understands and leaves a notice for the rest.
"""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

import streamlit as st

from jdcore.algorithms import TABLE, VARIANTS
from pages.common.glossary import GLOSSARY
from pages.common.parsers import Number, choice_parser, parse_algorithms, parse_switch, spell
from pages.common.settings import SETTINGS, stops_of

BOUND: dict[str, Any] = {"bind": "query-params"}


def tip(term: str) -> str:
    """A glossary term as a tooltip, with its formula one click away."""
    entry = GLOSSARY[term]
    if entry.formula:
        return f"{entry.plain} [The formula](glossary#{term})"
    return entry.plain


def link(text: str, url: str) -> str:
    """HTML for a link that opens in this tab; Markdown links open a new one."""
    return f'<a class="jd-link" href="{escape(url)}">{escape(text)}</a>'


def open_notices() -> None:
    st.session_state["notices box"] = st.container(key="notices").empty()
    _draw_notices()


def notice(text: str) -> None:
    """Say something at the top of the page, until it is dismissed. The text is never read as Markdown."""
    if text not in st.session_state["notices"]:
        st.session_state["notices"].append(text)
        _draw_notices()


def _draw_notices() -> None:
    if notices := st.session_state["notices"]:
        with st.session_state["notices box"].container(border=True, horizontal=True, vertical_alignment="center"):
            st.html('<div role="alert">' + "<br>".join(f"⚠ {escape(text)}" for text in notices) + "</div>")
            st.button("Dismiss", key=f"dismiss {len(notices)}", on_click=notices.clear)


def from_url(key: str, parse: Callable[[str], Any], respell: Callable[[Any], Any] = spell) -> Any:
    """Check a URL parameter before its widget exists. Returns its value, or None if absent or bad."""
    st.session_state["bound keys"].add(key)
    given = st.query_params.get_all(key)
    if not given:
        return None
    from_link = key not in st.session_state  # or else the widget itself wrote it
    try:
        value = parse(",".join(given))
    except ValueError as expected:
        if from_link:
            told = f"This link has {key}={','.join(given)[:40]}, but {key} must be {expected}. The default is used."
            st.session_state["notices"].append(told)
            del st.query_params[key]
            st.rerun()
        return None
    spelled = respell(value)
    spelled = spelled if isinstance(spelled, list) else [str(spelled)]
    if from_link and sorted(spelled) != sorted(given):
        st.query_params[key] = spelled
        st.rerun()
    return value


def whole_slider(label: str, key: str, low: int, high: int, default: int, help: str, **more: Any) -> int:
    from_url(key, Number(low, high, whole=True))
    return st.slider(label, low, high, default, key=key, help=help, **BOUND, **more)


def whole_number(label: str, key: str, low: int, high: int, default: int, help: str) -> int:
    from_url(key, Number(low, high, whole=True))
    return st.number_input(label, low, high, default, key=key, help=help, **BOUND)


def stop_slider(
    label: str,
    key: str,
    stops: Sequence[float | None],
    default: float | None,
    help: str,
    parse: Callable[[str], Any] | None = None,
    none: str = "none",
    **more: Any,
) -> Any:
    """A slider over uneven stops, rising or falling, with None first if at all, which it calls `none`.

    A value between the stops, from a link or from `put`, becomes a stop of its own.
    """

    def spelled(value: float | None) -> str:
        return none if value is None else str(spell(value))

    numbers = [stop for stop in stops if stop is not None]
    parse = parse or Number(min(numbers), max(numbers))
    extra = [from_url(key, parse, spelled)]
    if (held := st.session_state.get(key)) not in (None, none):
        extra.append(float(held))
    falling = numbers[0] > numbers[-1]
    ordered = sorted({float(value) for value in numbers + extra if value is not None}, reverse=falling)
    options = list(dict.fromkeys(spell(value) for value in ordered))
    if None in stops:
        options.insert(0, none)
    chosen = st.select_slider(label, options, spelled(default), key=key, help=help, **BOUND, **more)
    return None if chosen == none else parse(str(chosen))


def slider(name: str, default: Any, label: str = "", **more: Any) -> Any:
    """The slider of a row of `SETTINGS`, with a stop at its default."""
    row = SETTINGS[name]
    label = label or row.label
    help = tip(row.term)
    if not row.stops:
        return whole_slider(label, name, int(row.range.low), int(row.range.high), default, help, **more)
    return stop_slider(label, name, stops_of(name, default), default, help, row.parse, row.none, **more)


def seed(default: int = 0, help: str = "") -> int:
    row = SETTINGS["seed"]
    return whole_number(row.label, "seed", 0, int(row.range.high), default, help or tip(row.term))


def switch(label: str, key: str, help: str, default: bool = False) -> bool:
    from_url(key, parse_switch)
    return st.toggle(label, default, key=key, help=help, **BOUND)


def choice(label: str, key: str, options: Mapping[str, Any], help: str, menu: bool = False, **more: Any) -> Any:
    """One of the options' values, as buttons or a menu; the first is the default. The URL holds its name."""
    names = list(options)
    from_url(key, choice_parser({name: name for name in names}))
    if menu:
        return options[st.selectbox(label, names, key=key, help=help, filter_mode=None, **BOUND, **more)]
    return options[
        st.segmented_control(label, names, default=names[0], required=True, key=key, help=help, **BOUND, **more)
    ]


def held(key: str, choices: Sequence[str]) -> str:
    """A URL parameter, or "", in a hidden control. Were it written to the URL, a poll under way would undo that."""
    from_url(key, choice_parser({name: name for name in choices}))
    text = st.text_input(key, key=key, placeholder="jd-held", **BOUND)
    return text if text in choices else ""


def worded_choice(label: str, key: str, words: Mapping[str, str], help: str) -> str:
    """A name from a list that shows `words` for each; the first is the default. The URL holds the name."""
    names, shown = list(words), f"{key}_words"

    def keep() -> None:
        st.session_state[key] = "" if st.session_state[shown] == names[0] else st.session_state[shown]

    st.session_state[shown] = held(key, names) or names[0]
    return st.selectbox(label, names, 0, words.__getitem__, shown, help, keep, filter_mode=None)


def algorithms(default: Sequence[str], **more: Any) -> tuple[str, ...]:
    """Any number of algorithms, in the order of the table. hooks.css sets the variants apart."""
    from_url("algorithms", parse_algorithms, lambda names: [TABLE[name].short_label for name in names] or [""])
    chosen = st.pills(
        "Algorithms",
        [TABLE[name].short_label for name in _variants_last()],
        selection_mode="multi",
        default=[TABLE[name].short_label for name in default],
        key="algorithms",
        help="The methods to compare; all get the same input. [What each does](algorithms)",
        wrap=True,
        **BOUND,
        **more,
    )
    return tuple(name for name in TABLE if TABLE[name].short_label in chosen)


def algorithm(label: str, key: str, help: str, **more: Any) -> str:
    """One algorithm from a menu, in which the variants come last and are called so."""
    labels = {name: TABLE[name].short_label for name in _variants_last()}
    entries = {name: f"{text} (variant)" if name in VARIANTS else text for name, text in labels.items()}
    by_entry = {entry: name for name, entry in entries.items()}
    from_url(key, lambda text: parse_algorithm(text.removesuffix(" (variant)")), entries.__getitem__)
    return by_entry[st.selectbox(label, list(by_entry), key=key, help=help, **BOUND, **more)]


def parse_algorithm(text: str) -> str:
    """By its name or by its label."""
    name = text.strip().lower()
    return name if name in TABLE else choice_parser({row.short_label: each for each, row in TABLE.items()})(text)


def _variants_last() -> list[str]:
    return sorted(TABLE, key=lambda name: name in VARIANTS)
