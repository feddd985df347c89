"""The ellipses of Inside CJDi as a puzzle: one turn and one shear, by hand."""

from pathlib import Path

import streamlit as st

from pages.common.charts import chart
from pages.inside import geometry
from pages.inside.stage import PARTS_SCRIPT
from pages.inside.walk import PLANE, walk_through
from pages.pictures.runs import problem_for

_SCRIPT = PARTS_SCRIPT + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_MARKUP = f"""<div class="jd-puzzle">{chart.MARKUP}
<div>
  <label title="Spins the whole picture.">Turn <input name="theta" type="range" min="-45" max="45" step="0.5"></label>
  <label title="Slants the whole picture.">Shear <input name="y" type="range" min="-1" max="1" step="0.01"></label>
  <meter aria-label="Still off the diagonals" max="1"></meter>
  <p role="status"></p>
  <button name="show">Show me</button> <button name="again">Start again</button>
</div></div>"""


def show_puzzle() -> None:
    walk = walk_through(problem_for(PLANE))
    step = walk.steps[0]
    data = {
        "chart": chart.chart_data(geometry.conics(walk), "ellipses", "Three snapshots as ellipses on a cross.", 440),
        "step": {"theta": step.theta, "y": step.y, "columns": step.W.T.tolist()},
    }
    component = st.components.v2.component("puzzle", html=_MARKUP, css=chart.STYLE, js=_SCRIPT, isolate_styles=False)
    component(key="puzzle", data=data)
