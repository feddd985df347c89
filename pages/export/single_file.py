"""One HTML file that holds its scripts, styles and data, and asks for nothing else."""

import base64
import gzip
import json
from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path

from plotly.offline import get_plotlyjs

from pages.common import scripts
from pages.export.bundle import bundle
from pages.export.own_files import sealed

MOST_BYTES = 10_000_000
_PAGES = Path(__file__).parents[1]
# The browser itself then holds the file to making no request.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; media-src data: blob:"
)
_HOW_TO_OPEN = (
    "You are seeing only the words, because this preview runs no scripts. For the pictures and sliders, save the file "
    "and open it in a browser from 2024 or later. If your phone offers no browser for it, use a computer, or ask for a "
    "link to the file."
)


def single_file(title: str, entry: str, styles: Sequence[str], data: object, words: str, plotly: bool = True) -> str:
    """A page that the module `entry` draws.

    Parameters
    ----------
    title
        Plain text for the browser's tab.
    entry
        A path below `pages/`. The module's default export is called with an empty element and `data`.
    styles
        The paths of CSS files below `pages/`.
    data
        Anything that JSON can hold.
    words
        HTML for where no script runs, such as a phone's preview of an attachment.
    plotly
        Whether `globalThis.Plotly` is loaded first.

    Raises
    ------
    ValueError
        If the file would be larger than `MOST_BYTES`.
    """
    library = f"<!-- plotly.js, © Plotly, Inc., MIT licence -->\n{_packed_plotly()}" if plotly else ""
    body = f"""<script>{scripts.sources()["export/start.js"]}</script>
<main><article class="jd-unopened">
<h1>{escape(title)}</h1>
<p class="jd-warning">{_HOW_TO_OPEN}</p>
{words}
</article></main>
{library}
{_block("script", f"globalThis.jdShow = {bundle(entry)};")}
{_block("data", json.dumps(data, separators=(",", ":"), allow_nan=False))}"""
    page = plain_page(title, styles, body)
    if (size := len(page.encode())) > MOST_BYTES:
        raise ValueError(f"{title} would take {size / 1e6:.1f} MB, and a file may take {MOST_BYTES / 1e6:g} MB.")
    return page


def plain_page(title: str, styles: Sequence[str], body: str) -> str:
    """A page in the dashboard's colours around `body`, which is HTML."""
    css = scripts.styles(("common/look.css", "export/file.css", *styles))
    icon = base64.b64encode((_PAGES / "common" / "icon.svg").read_bytes()).decode()
    page = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(title)} · jdcore</title>
<link rel="icon" href="data:image/svg+xml;base64,{icon}">
<style>
{css}</style>
</head>
<body>
{body}
</body>
</html>
"""
    return sealed(page)


def packed(text: str) -> str:
    """Text as the file holds it. Base 64 has no sign that HTML could mistake for its own."""
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _block(name: str, text: str) -> str:
    return f'<script type="application/gzip" id="packed-{name}">{packed(text)}</script>'


@cache
def _packed_plotly() -> str:
    return _block("plotly", get_plotlyjs())
