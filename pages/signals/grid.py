"""Which statistic separates which sources, as a table whose cells choose them."""

from collections.abc import Mapping
from html import escape

from pages.pictures.map.survey import SEPARATED
from pages.pictures.signals.answers import GRID_SEEDS
from pages.pictures.signals.settings import PAIRS, STATISTICS, SignalSettings
from pages.pictures.signals.words import share

_ABOUT = {
    "hums": "Gaussian noise that rings at a pitch of its own, one low and one high.",
    "turns": "White noise that swells and fades, each source at its own time.",
    "rattles": "White noise that takes every value between two limits equally often.",
    "hisses": "White Gaussian noise: no pitch, no swell, and a bell curve of values.",
    "lags": "Covariances of the recording with itself a few samples earlier. They see pitch.",
    "blocks": "Covariances of ten stretches of the recording. They see changes of loudness.",
    "cumulants": "Averages of four values at a time, less what a Gaussian would give. They see the values' spread.",
}


def grid_html(crosstalk: Mapping[str, Mapping[str, float]], chosen: SignalSettings) -> str:
    def heading(name: str, title: str, scope: str) -> str:
        return f'<th scope="{scope}" title="{escape(_ABOUT[name])}">{title}</th>'

    def cell(pair: str, kind: str) -> str:
        value = crosstalk[pair][kind]
        mark = "✓" if value < SEPARATED else "✗"
        address = escape(f"signals?{chosen.but(sources=pair, statistics=kind).query()}")
        is_chosen = str((pair, kind) == (chosen.sources, chosen.statistics)).lower()
        return (
            f'<td><a href="{address}" data-sources="{pair}" data-statistics="{kind}" aria-current="{is_chosen}" '
            f'class="{"jd-works" * (mark == "✓")}" aria-label="{PAIRS[pair]} by {kind}: {share(value)}">'
            f"{mark} {share(value, 1).split()[0]}</a></td>"
        )

    head = "".join(heading(kind, title, "col") for kind, title in STATISTICS.items())
    rows = "".join(
        f"<tr>{heading(pair, title, 'row')}{''.join(cell(pair, kind) for kind in STATISTICS)}</tr>"
        for pair, title in PAIRS.items()
    )
    return (
        '<table class="jd-signal-grid"><caption>Choose the sources and the statistic</caption>'
        f"<thead><tr><td></td>{head}</tr></thead><tbody>{rows}</tbody></table>"
        f'<div class="jd-note">Crosstalk in % after whitening and turning: the median of {GRID_SEEDS} recordings '
        f"of {SignalSettings().samples:,} samples, with no noise.</div>"
    )
