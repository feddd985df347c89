"""One player and all the charts that follow it. The whole run goes to the browser, which plays it alone."""

import json
from functools import lru_cache
from typing import NamedTuple

from jdcore.figures.animation import Animation
from jdcore.problems import Recipe
from pages.common import controls, scripts
from pages.common.charts import chart
from pages.common.charts.drawing import Drawing
from pages.common.parsers import Number
from pages.common.runs import problem_for
from pages.common.shell import presenting
from pages.inside import charts
from pages.inside.entries import entries
from pages.inside.formulas import GROUPS, numbers
from pages.inside.walk import walk_through
from pages.inside.words import TITLES, how_to_read, sentences

_ANIMATIONS = {"matrices": charts.matrices, "surface": charts.surface, "entries": entries, "progress": charts.progress}
_PANELS = "".join(
    f'<section data-panel="{name}" aria-label="{title}"><h2 class="jd-term" tabindex="0">{title}</h2>'
    f'<p class="jd-read" role="note"></p><div class="jd-chart"></div><p data-says="{name}"></p></section>'
    for name, title in TITLES.items()
)
_GROUPS = "".join(f"<div data-group><h3>{title}</h3></div>" for title in GROUPS)
_MARKUP = f"""<div class="jd-inside">
<div class="jd-deck">
  <div class="jd-bar" role="group" aria-label="Player">
    <button data-control="play">Play</button>
    <button data-control="back" aria-label="Back one rotation">‹ Back</button>
    <button data-control="forward" aria-label="Forward one rotation">Forward ›</button>
    <input data-control="scrubber" type="range" min="0" aria-label="Rotations done">
    <span data-control="label" data-says="label"></span>
  </div>
  <p data-control="next" data-says="next" aria-live="polite"></p>
  <div class="jd-bar jd-hand" role="group" aria-label="Your own rotation">
    <label title="How far to turn the pair. Make C as small as you can.">Your θ
      <input data-control="theta" type="range" min="-45" max="45" step="0.5" value="0"></label>
    <span data-control="thetaText"></span>
    <label title="How far to slant the pair. Make C as small as you can.">Your y
      <input data-control="y" type="range" step="0.01" value="0"></label>
    <span data-control="yText"></span>
    <button data-control="clear" aria-label="Reset your θ and y">Reset</button>
    <button data-control="answer">Show CJDi's</button>
    <span data-control="score" role="status"></span>
  </div>
</div>
<div class="jd-panels">{_PANELS}</div>
<h2>The numbers of this step <small>Each opens into its formula.</small></h2>
<div class="jd-numbers">{_GROUPS}</div>
</div>"""


class _Show(NamedTuple):
    films: dict[str, Animation]
    captions: dict[str, str]
    run: str


def stage(recipe: Recipe, shear: bool, restarts: int) -> None:
    """Draw the run. The step and the visitor's θ and y are kept in the URL by the browser.

    The player goes back to the start when `restarts` changes, or when steps come to mean other pairs.
    """
    controls.from_url("step", Number(0, 999, whole=True))
    controls.from_url("theta", Number(-45, 45))
    controls.from_url("y", Number(-10, 10))
    films, captions, run = _prepare(recipe, shear)
    height = 320 if presenting() else 360
    noise = "no noise" if recipe.pl_db is None else f"noise at {recipe.pl_db:g} dB"
    footer = f"N = {recipe.n}, K = {recipe.k}, cond(A) = {recipe.cond_a:g}, {noise}, {recipe.field}, seed {recipe.seed}"
    footer += "" if shear else ", no shear"
    panels = {
        name: Drawing(film, f"{TITLES[name]}. {captions[name]}", footer=footer).payload()
        | chart.surroundings(name, height)
        for name, film in films.items()
    }
    data = {"charts": panels, "captions": captions, "run": run, "take": f"{recipe.n} {recipe.field} {restarts}"}
    scripts.mount("inside/stage.js", "stage", data, html=_MARKUP, css=scripts.styles(("inside/stage.css",)))


@lru_cache(maxsize=16)  # a class opens the same few links
def _prepare(recipe: Recipe, shear: bool) -> _Show:
    walk = walk_through(problem_for(recipe), shear)
    steps = [
        {
            "theta": step.theta,
            "y": step.y,
            "imaginary": step.imaginary,
            "columns": step.W.T.tolist(),
            "says": sentences(walk, position),
            "numbers": numbers(walk, position),
        }
        for position, step in enumerate(walk.steps)
    ]
    run = {"reach": walk.reach, "shear": shear, "steps": steps}
    films = {name: draw(walk) for name, draw in _ANIMATIONS.items()}
    return _Show(films, how_to_read(walk), json.dumps(run, ensure_ascii=False))
