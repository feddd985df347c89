"""One HTML file that holds its scripts, styles and data, and asks for nothing else."""

import base64
import gzip
import json
import posixpath
import re
from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path

from plotly.offline import get_plotlyjs

from pages.common import scripts

MOST_BYTES = 10_000_000
_PAGES = Path(__file__).parents[1]
_START = "export/start.js"
_IMPORT = re.compile(r"""^(?P<words>(?:import|export)\s(?:[^;"]*?\sfrom\s)?)"(?P<path>\.[^"]+)";""", re.MULTILINE)
# The browser itself then holds the file to making no request.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:; media-src data: blob:"
)


def single_file(title: str, entry: str, styles: Sequence[str], data: object, plotly: bool = True) -> str:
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
    plotly
        Whether `globalThis.Plotly` is loaded first.

    Raises
    ------
    ValueError
        If the file would be larger than `MOST_BYTES`.
    """
    modules = {f"pages/{path}": _data_url(source) for path, source in _with_imports([_START, entry]).items()}
    library = f"<!-- plotly.js, © Plotly, Inc., MIT licence -->\n{_packed_plotly()}" if plotly else ""
    body = f"""<main><p class="jd-opening">Opening… This needs JavaScript, and a browser from 2023 or later.</p></main>
{library}
{_block("data", json.dumps(data, separators=(",", ":"), allow_nan=False))}
<script type="importmap">{json.dumps({"imports": modules})}</script>
<script type="module">
import {{ start }} from "pages/{_START}";
import show from "pages/{entry}";
start(show);
</script>"""
    page = plain_page(title, styles, body)
    if (size := len(page.encode())) > MOST_BYTES:
        raise ValueError(f"{title} would take {size / 1e6:.1f} MB, and a file may take {MOST_BYTES / 1e6:g} MB.")
    return page


def plain_page(title: str, styles: Sequence[str], body: str) -> str:
    """A page in the dashboard's colours around `body`, which is HTML."""
    css = scripts.styles(("export/file.css", *styles))
    icon = base64.b64encode((_PAGES / "common" / "icon.svg").read_bytes()).decode()
    return f"""<!DOCTYPE html>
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


def packed(text: str) -> str:
    """Text as the file holds it. Base 64 has no sign that HTML could mistake for its own."""
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _block(name: str, text: str) -> str:
    return f'<script type="application/gzip" id="packed-{name}">{packed(text)}</script>'


@cache
def _packed_plotly() -> str:
    return _block("plotly", get_plotlyjs())


def _with_imports(entries: Sequence[str]) -> dict[str, str]:
    """These modules and all that they import. A data URL has no folder, so imports get the import map's names."""
    found: dict[str, str] = {}
    waiting = list(entries)

    def rename(statement: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), statement["path"]))
        waiting.append(imported)
        return f'{statement["words"]}"pages/{imported}";'

    while waiting:
        path = waiting.pop()
        if path not in found:
            found[path] = _IMPORT.sub(rename, scripts.sources()[path])
    return found


def _data_url(source: str) -> str:
    return f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
