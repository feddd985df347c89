"""A figure that can be played frame by frame."""

from typing import NamedTuple

import plotly.graph_objects as go

from jdcore.figures.style import Spec, figure_of


class Animation(NamedTuple):
    """Frames are plain dictionaries in Plotly's form, since a hundred `go.Frame`s are slow to build."""

    still: go.Figure | Spec
    frames: list[Spec]
    """Each has a `name` for the scrubber and `data` for the first traces; `traces` and `layout` are optional.

    The dashboard's player also reads the `sweep` that a frame shows, and the sentence that it `says`.
    """

    @property
    def figure(self) -> go.Figure:
        return self.still if isinstance(self.still, go.Figure) else figure_of(self.still)

    def animated(self) -> go.Figure:
        """The figure with Plotly's own play button and scrubber, for a notebook or a file."""
        jump = {"mode": "immediate", "frame": {"duration": 0, "redraw": True}}
        play = {"frame": {"duration": 300, "redraw": True}}
        steps = [{"label": f["name"], "method": "animate", "args": [[f["name"]], jump]} for f in self.frames]
        buttons = [
            {"label": "Play", "method": "animate", "args": [None, play]},
            {"label": "Pause", "method": "animate", "args": [[None], jump]},
        ]
        frames = [{key: frame[key] for key in frame if key not in ("sweep", "says")} for frame in self.frames]
        animated = go.Figure(self.figure.to_dict() | {"frames": frames})
        above = {"y": 1.02, "yanchor": "bottom"}  # axis titles and colour bars lie below
        return animated.update_layout(
            sliders=[{"steps": steps, "active": len(steps) - 1, "x": 0.25, "len": 0.75, **above}],
            updatemenus=[{"type": "buttons", "direction": "right", "buttons": buttons, "x": 0.2, **above}],
            margin={"t": 90},
        )
