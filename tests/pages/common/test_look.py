"""The one look: the sources' colours, and where the style may lean on Streamlit."""

import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from jdcore.algorithms import TABLE
from jdcore.figures.style import SOURCE_COLOURS

PAGES = Path(__file__).parents[3] / "pages"
# Linear RGB as it is seen without one kind of cone: Machado, Oliveira and Fernandes, 2009.
SIGHTS = {
    "full": np.eye(3),
    "no red": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "no green": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "no blue": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def seen(colour, sight):
    linear = (np.array(list(bytes.fromhex(colour[1:]))) / 255) ** 2.2
    return np.clip(SIGHTS[sight] @ linear, 0, 1) ** (1 / 2.2)


def test_the_stylesheet_and_the_figures_give_a_source_the_same_colour_which_no_algorithm_has():
    in_the_sheet = re.findall(r"--jd-source-\d: (#\w+)", (PAGES / "common" / "look.css").read_text("utf-8"))
    assert [colour.upper() for colour in in_the_sheet] == list(SOURCE_COLOURS)
    assert not {row.look.colour.upper() for row in TABLE.values()} & set(SOURCE_COLOURS)


@pytest.mark.parametrize("sight", SIGHTS)
def test_a_partys_four_sources_differ_from_each_other_and_from_both_backgrounds(sight):
    colours = [seen(colour, sight) for colour in (*SOURCE_COLOURS[:4], "#FFFFFF", "#0E1117")]
    assert min(np.linalg.norm(one - other) for one, other in combinations(colours, 2)) > 0.25


def test_only_the_hooks_name_streamlits_markup():
    markup = re.compile(r"data-testid|data-baseweb|data-stale|(?<![\w)\]])\.st[A-Z]\w+|st\.sidebar")
    sources = [path for path in PAGES.rglob("*") if path.suffix in (".css", ".js", ".py")]
    leaning = {path.relative_to(PAGES).as_posix() for path in sources if markup.search(path.read_text("utf-8"))}
    assert leaning == {"common/charts/hooks/hooks.css", "common/charts/hooks/streamlit.js"}
