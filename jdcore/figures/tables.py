"""Tables as HTML, for the pages and for files. Every cell is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from jdcore.algorithms import describe
from jdcore.evaluation.sensitivity import COLUMNS, LEVELS, PAPER_LETTERS, Cell
from jdcore.problems.factors import FACTORS

TABLE_STYLE = """
.jd-scroll { overflow-x: auto; }
.jd-table { border-collapse: collapse; width: 100%; font-size: .875rem; font-variant-numeric: tabular-nums; }
.jd-table caption { caption-side: top; text-align: left; font-weight: 600; color: inherit; padding: .2rem 0; }
.jd-table th, .jd-table td { border-bottom: 1px solid #8884; padding: .3rem .45rem; text-align: left; }
.jd-table th { white-space: nowrap; }
.jd-table small { display: block; font-size: .78rem; font-weight: 400; line-height: 1.2; white-space: pre-line; }
.jd-letters td, .jd-letters th { height: 4.8rem; }
.jd-letters small { white-space: pre; }
.jd-L { background: #1f7fc422; } .jd-M { background: #e6a70038; } .jd-H { background: #d53e0055; }
.jd-pair { display: flex; flex-wrap: wrap; gap: 1.2rem; }
.jd-pair > :first-child { flex: 5 1 34rem; } .jd-pair > :last-child { flex: 1 1 auto; }
"""


class Entry(NamedTuple):
    text: str
    detail: str = ""
    style: str = ""


def table(caption: str, header: Sequence[str | Entry], rows: Iterable[Sequence[str | Entry]], style: str = "") -> str:
    """A table whose first column names its rows. It needs `TABLE_STYLE` on the page."""
    head = "".join(_cell("th", entry, "col") for entry in header)
    body = ""
    for name, *entries in rows:
        body += f"<tr>{_cell('th', name, 'row')}{''.join(_cell('td', entry) for entry in entries)}</tr>"
    return (
        f'<div class="jd-scroll" tabindex="0" role="group" aria-label="{escape(caption)}">'
        f'<table class="jd-table {style}"><caption>{escape(caption)}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def sensitivity_tables(
    methods: Sequence[str],
    cells: Mapping[tuple[str, str], Cell],
    hard: Mapping[str, str],
    caption: str = "Measured here",
    in_words: bool = False,
) -> str:
    """Our letters with their numbers, beside the paper's. `hard` says what each factor was pushed to."""
    spelled = LEVELS if in_words else {}

    def ours(method: str, factor: str) -> Entry:
        if (method, factor) not in cells:
            return Entry("…")
        letter, numbers = cells[method, factor]
        detail = numbers.replace(", ", "\n").replace(" (", "\n(")
        return Entry(spelled.get(letter, letter), detail, f"jd-{letter}" if letter in LEVELS else "")

    def papers(method: str, factor: str) -> Entry:
        letter = PAPER_LETTERS.get(method, {}).get(factor)
        return Entry(spelled.get(letter, letter), style=f"jd-{letter}") if letter else Entry("–")

    measured = table(
        caption,
        ["Algorithm", *(Entry(FACTORS[factor].name, hard[factor]) for factor in COLUMNS)],
        ([describe(method).label, *(ours(method, factor) for factor in COLUMNS)] for method in methods),
        "jd-letters",
    )
    published = table(
        "The paper's own table",
        ["Algorithm", *(FACTORS[factor].name for factor in COLUMNS)],
        ([describe(method).short_label, *(papers(method, factor) for factor in COLUMNS)] for method in methods),
        "jd-letters",
    )
    return f'<div class="jd-pair">{measured}{published}</div>'


def _cell(tag: str, entry: str | Entry, scope: str = "") -> str:
    text, detail, style = Entry(entry) if isinstance(entry, str) else entry
    attributes = ""
    if scope:
        attributes += f' scope="{scope}"'
    if style:
        attributes += f' class="{escape(style)}"'
    content = f"<b>{escape(text)}</b><small>{escape(detail)}</small>" if detail else escape(text)
    return f"<{tag}{attributes}>{content}</{tag}>"
