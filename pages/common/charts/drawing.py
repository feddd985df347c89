"""A figure with its words, and the form in which it travels to the browser."""

import base64
import json
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.figures.animation import Animation
from jdcore.figures.style import Spec


class Drawing(NamedTuple):
    """A figure and its words, which are plain text."""

    shown: go.Figure | Animation
    alt: str
    """For a screen reader."""
    caption: str = ""
    """The sentence under it. An animation's frame may say another."""
    note: str = ""
    """Small print after the sentence."""
    hint: str = ""
    """How to read the figure. It gives way to a note, and a page that is short of room may hide it."""
    footer: str = ""
    """Its settings in one line, under a saved picture."""

    def payload(self) -> dict[str, str]:
        """What the script's `Chart.show` takes."""
        still, frames = self.shown if isinstance(self.shown, Animation) else (self.shown, [])
        spec = _plotly_json(still) | {"frames": frames}
        words = {"alt": self.alt, "caption": self.caption, "note": self.note, "hint": self.hint}
        return {"figure": _as_json(spec), "footer": self.footer, **words}


def _plotly_json(still: go.Figure | Spec) -> Spec:
    if isinstance(still, go.Figure):
        return still.to_plotly_json()
    return still | {"data": [{name: _packed(value) for name, value in trace.items()} for trace in still["data"]]}


def _packed(value: Any) -> Any:
    """An array of floats as Plotly sends it."""
    if not (isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.size):
        return value
    packed = {"dtype": f"f{value.itemsize}", "bdata": base64.b64encode(value.tobytes()).decode()}
    if value.ndim > 1:
        packed["shape"] = ", ".join(map(str, value.shape))
    return packed


def _as_json(spec: dict[str, Any]) -> str:
    try:
        return json.dumps(spec, default=_plain, allow_nan=False)
    except ValueError:  # a NaN in a list; JSON has only null for it
        return json.dumps(json.loads(json.dumps(spec, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    """An array in an animation's frame. Heatmaps travel as the upper half of each float, which holds two digits."""
    if not (isinstance(value, np.ndarray) and value.dtype == np.float32):
        return value.tolist()
    if value.ndim == 1:
        return _packed(value)
    halves = ((np.ascontiguousarray(value).view(np.uint32) + 0x8000) >> 16).astype(np.uint16)
    shape = ",".join(map(str, value.shape))
    return {"dtype": "half", "shape": shape, "bdata": base64.b64encode(halves.tobytes()).decode()}
