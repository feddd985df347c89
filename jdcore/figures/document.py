"""One HTML file that works offline."""

from collections.abc import Iterable
from html import escape

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from jdcore.figures.tables import TABLE_STYLE


def paragraph(text: str, tag: str = "p") -> str:
    return f"<{tag}>{escape(text)}</{tag}>"


def document(title: str, parts: Iterable[str | go.Figure]) -> str:
    """A page of figures and of HTML that the caller has escaped, with Plotly's script inside it."""
    body = "\n".join(part if isinstance(part, str) else _embedded(part) for part in parts)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<style>body {{ font-family: system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }}
pre {{ background: #f3f4f6; padding: 1rem; overflow-x: auto; }} {TABLE_STYLE}</style>
<script>{get_plotlyjs()}</script></head>
<body><main>{paragraph(title, "h1")}
{body}</main></body></html>
"""


def _embedded(figure: go.Figure) -> str:
    light = go.Figure(figure.to_dict()).update_layout(template="plotly_white")
    options = {"displaylogo": False}
    return light.to_html(full_html=False, include_plotlyjs=False, auto_play=False, default_height=500, config=options)
