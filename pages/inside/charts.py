"""Films of a walk through CJDi, with one frame a position: the matrices, the progress and the criterion."""

import math
from typing import Any

import numpy as np

from jdcore.arrays import Array
from jdcore.figures.animation import Animation
from jdcore.figures.heatmaps import mosaic
from jdcore.figures.style import ACCENT, NEUTRAL, PI_FLOOR, Spec, figure, log_axis
from pages.inside.walk import Walk, criterion

_BLUE = "#1F7FC4"
_DEPTHS = ("#081d3f", "#123f78", "#2670b0", "#62a5d4", "#aed1e8", "#eef5fb")


def film(traces: list[Spec], layout: Spec, frames: list[Spec]) -> Animation:
    """A film that shows its first frame. Each frame changes the first traces, and may replace axes."""
    first = frames[0]
    shown = [trace | change for trace, change in zip(traces, first["data"], strict=False)]
    still = figure(shown + traces[len(shown) :], {"showlegend": False} | layout | first.get("layout", {}))
    return Animation(still, [{"name": f"step {place}", **frame} for place, frame in enumerate(frames)])


def line(colour: str, width: float, dash: str = "solid", **more: Any) -> Spec:
    style = {"color": colour, "width": width, "dash": dash}
    return {"type": "scatter", "mode": "lines", "line": style, "hoverinfo": "skip", **more}


def dots(colour: str | list[str], size: float, symbol: str = "circle", **more: Any) -> Spec:
    marker = {"color": colour, "size": size, "symbol": symbol, "line": {"color": "white", "width": 1}}
    return {"type": "scatter", "mode": "markers", "marker": marker, "hoverinfo": "skip", **more}


def fixed_axis(title: str, reach: float, **more: Any) -> Spec:
    return {"title": {"text": title}, "range": [-reach, reach], "fixedrange": True, "automargin": False, **more}


def margins(left: int, right: int, top: int, bottom: int) -> Spec:
    """Margins that stay as they are when labels change, and that need no second pass to draw."""
    return {"margin": {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False}}


def matrices(walk: Walk) -> Animation:
    """The matrices and |V A|, with the next entry marked. Imaginary parts are drawn below the diagonal."""
    parts = np.array([step.before for step in walk.steps]).swapaxes(0, 1)
    sizes = np.abs(parts if walk.real else np.triu(parts.real) + np.tril(parts.imag, -1))
    mixed = np.abs(walk.G)
    tiles = [
        *(sizes / sizes.max(axis=(2, 3), keepdims=True)),
        mixed / mixed.max(axis=2, keepdims=True),
    ]
    titles = [f"M<sub>{k + 1}</sub>" for k in range(len(parts))] + ["V A"]
    columns = math.ceil(math.sqrt(len(tiles)))
    still, sheets = mosaic(tiles, titles, columns, "")
    heatmap = still.data[0].to_plotly_json() | {"showscale": False}
    tops, lefts = np.array(np.divmod(np.arange(len(parts)), columns)) * (walk.n + 1) + 1

    def outlines(cells: list[tuple[int, int]]) -> Spec:
        x: list[float | None] = []
        y: list[float | None] = []
        for row, column in cells:
            for top, left in zip(tops + row, lefts + column, strict=True):
                x += [*heatmap["x"][left + np.array([0, 1, 1, 0, 0])].round(3).tolist(), None]
                y += [*heatmap["y"][top + np.array([0, 0, 1, 1, 0])].round(3).tolist(), None]
        return {"x": x, "y": y}

    marks = {}
    for i, j, imaginary in {(step.i, step.j, step.imaginary) for step in walk.steps}:
        target = [(j, i)] if imaginary else [(i, j)]
        if walk.real:
            target.append((j, i))
        marks[i, j, imaginary] = [outlines([(i, i), (i, j), (j, i), (j, j)]), *[outlines(target)] * 2]
    frames = [
        {"data": [{"z": z}, *marks[step.i, step.j, step.imaginary]]} for z, step in zip(sheets, walk.steps, strict=True)
    ]
    layout = still.layout.to_plotly_json() | margins(3, 3, 22, 6)
    for name in ("xaxis", "yaxis"):  # room for the marks on the outer cells
        widened = [end + 0.03 if end > 0 else end for end in layout[name]["range"]]
        layout[name] |= {"fixedrange": True, "range": widened}
    return film([heatmap, line("#222", 1), line("white", 4), line(ACCENT, 2.5)], layout, frames)


def progress(walk: Walk) -> Animation:
    """The off-diagonal energy and PI over the whole run, with a cursor on the current position."""
    energy, pi = np.maximum([walk.energy, walk.pi], PI_FLOOR)
    count = len(walk.steps)
    low, high = np.log10([min(energy.min(), pi.min()), max(energy.max(), pi.max())])
    room = max(0.06 * (high - low), 0.6)
    whole: Spec = {"x": np.arange(count), "hoverinfo": "x+y", "showlegend": True}
    traces = [
        line(NEUTRAL, 1.5, y=[10 ** (low - room), 10 ** (high + room)], showlegend=False),
        dots(_BLUE, 11, "square", showlegend=False, zorder=1, cliponaxis=False),
        dots(ACCENT, 12, showlegend=False, zorder=1, cliponaxis=False),
        line(_BLUE, 2, "dash", y=energy, name="off-diagonal energy", **whole),
        line(ACCENT, 3, y=pi, name="PI", **whole),
    ]
    frames = [{"data": [{"x": [p, p]}, {"x": [p], "y": [energy[p]]}, {"x": [p], "y": [pi[p]]}]} for p in range(count)]
    per_sweep = math.comb(walk.n, 2) * walk.steps_a_pair
    last = max(count - 1, 1)
    across = {
        "title": {"text": f"step ({per_sweep} to a sweep)" if per_sweep > 1 else "step"},
        "range": [-0.03 * last, 1.03 * last],
    }
    layout = {
        "showlegend": True,
        "xaxis": across | {"dtick": per_sweep if last > per_sweep else 1},
        "yaxis": log_axis(
            "", range=[low - room, high + room], hoverformat=".1e", dtick=math.ceil((high - low + room) / 5)
        ),
    }
    return film(traces, layout, frames)


def surface(walk: Walk) -> Animation:
    """The criterion over (θ, y) as a contour map, with the chosen minimum marked.

    θ beyond ±45° only swaps the two rows, so the map holds every distinct choice of turn.
    """
    theta, y = np.linspace(-45, 45, 61), np.linspace(-walk.reach, walk.reach, 51)
    frames = []
    for step, (best_theta, best_y) in zip(walk.steps, walk.wanted, strict=True):
        heights = criterion(step, np.radians(theta), y[:, None])
        barred = {"x": [], "y": []} if walk.shear else {"x": [np.degrees(best_theta)], "y": [best_y]}
        chosen = {"x": [np.degrees(step.theta)], "y": [step.y]}
        frames.append({"data": [{"z": _depths(heights)}, barred, chosen]})
    contours = {
        "type": "contour",
        "x": theta,
        "y": y,
        "contours": {"start": 20, "end": 240, "size": 20},
        "line": {"width": 0.4, "color": "rgba(255,255,255,0.5)"},
        "colorscale": [[place / (len(_DEPTHS) - 1), colour] for place, colour in enumerate(_DEPTHS)],
        "showscale": False,
        "hoverinfo": "skip",
    }
    traces = [
        contours,
        dots("rgba(0,0,0,0)", 17, "star", cliponaxis=False),
        dots(ACCENT, 17, "star", cliponaxis=False, zorder=1),
        line(ACCENT, 2, x=[-45, 45], y=[0, 0], visible=not walk.shear),
    ]
    layout = {
        "xaxis": fixed_axis("θ, the turn", 45, tickvals=[-30, 0, 30], ticksuffix="°"),
        "yaxis": fixed_axis("y, the shear", walk.reach),
    }
    return film(traces, layout | margins(62, 18, 14, 54), frames)


def _depths(heights: Array) -> Array:
    """Four decades below the highest point, as one byte each."""
    share = heights / heights.max()
    return np.rint(250 + 60 * np.log10(np.maximum(share, 1e-4))).astype(np.uint8)
