"""The chosen algorithms in their colours, as HTML."""

from collections.abc import Sequence
from html import escape
from itertools import accumulate, cycle

from jdcore.algorithms import lookup

_DASHES = {"solid": [1], "dot": [3, 3], "dash": [8, 4], "longdash": [13, 4], "dashdot": [8, 3, 3, 3]}  # pixels on, off
_BORDERS = {"solid": "solid", "dot": "dotted"}


def legend_html(methods: Sequence[str]) -> str:
    """A list of the methods, each with its line and a tooltip."""
    entries = []
    for row in map(lookup, methods):
        style = (
            f"--colour: {row.look.colour}; --width: {row.look.width + 1}px; --dashes: {_dashes(row.look.dash)}; "
            f"--border: {_BORDERS.get(row.look.dash, 'dashed')}"
        )
        entries.append(
            f'<li tabindex="0" style="{style}"><i></i>{escape(row.short_label)}'
            f'<span role="tooltip">{escape(row.description)}</span></li>'
        )
    return f'<ul class="jd-legend" aria-label="The chosen algorithms">{"".join(entries)}</ul>'


def _dashes(dash: str) -> str:
    """A line's dashes as the stops of a CSS gradient."""
    ends = accumulate(_DASHES[dash])
    return ", ".join(f"{paint} 0 {end}px" for paint, end in zip(cycle(["var(--colour)", "transparent"]), ends))
