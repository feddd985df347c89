"""What one rotation moves: entry (i, j) of every matrix."""

import numpy as np

from jdcore.arrays import Array
from jdcore.figures.animation import Animation
from jdcore.figures.style import ACCENT, NEUTRAL
from pages.inside.charts import dots, film, fixed_axis, line, margins
from pages.inside.walk import Walk

_COLOURS = ("#1F7FC4", "#009E73", "#CC79A7", "#C99700", "#8A6FDF")


def entries(walk: Walk) -> Animation:
    """Entry (i, j) of each matrix as a dot in the complex plane; a real set has one row a matrix instead."""
    count = len(walk.steps[0].before)
    paths = np.array([[s.before[:, s.i, s.j], s.after[:, s.i, s.j]] for s in walk.steps])
    plain = {"exponentformat": "e", "nticks": 5, "zeroline": True, "zerolinecolor": NEUTRAL}
    frames = []
    for place, (step, path) in enumerate(zip(walk.steps, paths, strict=True)):
        # A pair's two steps share their axes, so the dots stay put between them.
        first = place - 1 if step.imaginary else place
        shared = paths[first : first + walk.steps_a_pair]
        reach = 1.2 * max(np.abs(shared.real).max(), np.abs(shared.imag).max(), 1e-12)
        name = f"M({step.i + 1}, {step.j + 1})"
        if walk.real:
            heights = np.tile(np.arange(1.0, count + 1), (2, 1))
            across = fixed_axis(name, reach, **plain)
            up = fixed_axis("matrix", 0, range=[count + 0.6, 0.4], dtick=1)
        else:
            heights = path.imag
            across = fixed_axis(f"real part of {name}", reach, **plain)
            up = fixed_axis("imaginary part", reach, **plain)
        goal = {"x": across["range"], "y": [0, 0]} if step.imaginary else {"x": [0, 0], "y": up["range"]}
        long = np.abs(path[1] - path[0]) > 0.02 * reach  # a shorter arrow has no direction to point in
        arrows = {"x": _gapped(path.real.T[long]), "y": _gapped(heights.T[long])}
        points = {"x": path[0].real, "y": heights[0]}
        frames.append({"data": [goal, arrows, points], "layout": {"xaxis": across, "yaxis": up}})
    heads = {"symbol": "arrow", "angleref": "previous", "size": [0, 11, 0] * count, "opacity": 1}
    traces = [
        line(ACCENT, 2.5),
        line(NEUTRAL, 1.5, mode="lines+markers", marker=heads | {"line": {"width": 0}}),
        dots(
            [_COLOURS[k % len(_COLOURS)] for k in range(count)],
            12,
            mode="markers" if walk.real else "markers+text",
            text=[str(k + 1) for k in range(count)],
            textposition="middle right",
        ),
    ]
    return film(traces, margins(84, 14, 14, 54), frames)


def _gapped(pieces: Array) -> list[float | None]:
    return [value for piece in pieces.tolist() for value in (*piece, None)]
