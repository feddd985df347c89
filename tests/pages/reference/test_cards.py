import re
from pathlib import Path
from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest

from benchmarks.separation import excerpts, worst_sirs
from jdcore.algorithms import TABLE, own_algorithm
from jdcore.demos.cocktail import load_clip, mix
from jdcore.problems.scenarios import REFERENCE
from pages.common.glossary import GLOSSARY
from pages.common.plan import repeat
from pages.common.settings_text import parse_settings
from pages.lessons.shelf import load_shelf
from pages.reference.algorithm_cards import ORIGINS, card_for

ROOT = Path(__file__).parents[3]
CARDED = [method for method in TABLE if card_for(method).source]


def test_every_algorithm_shipped_today_has_a_card():
    assert len(CARDED) >= 14


@pytest.mark.parametrize("method", CARDED)
def test_card_is_complete_and_its_links_open_its_runs(method):
    card = card_for(method)
    assert card.criterion and card.update and card.cost and card.checked
    assert len(re.findall(r"\.(?: |$)", card.idea)) == 2
    assert {case.heading.split(":")[0] for case in card.cases} == {"Shines", "Fails"}
    for case in card.cases:
        assert case.checks and method in case.settings.algorithms
        assert parse_settings("./?" + case.settings.query()) == case.settings


def test_a_plugin_gets_a_card_with_a_live_run(monkeypatch):
    monkeypatch.setitem(TABLE, "two-matrices", own_algorithm("two-matrices", lambda matrices: np.eye(5)))
    card = card_for("two-matrices")
    assert card.idea == "Your own algorithm."
    assert [case.settings.algorithms for case in card.cases] == 2 * [("cjdi", "two-matrices")]
    assert TABLE["two-matrices"].origin in ORIGINS


def test_links_lead_to_terms_lessons_and_pages_that_exist():
    files = [*ROOT.glob("pages/**/*.py"), *ROOT.glob("pages/reference/*.toml"), *ROOT.glob("docs/*.md")]
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    terms = re.findall(r"glossary#([a-z][\w-]*)", text) + re.findall(r"\btip\(\"([\w-]+)\"\)", text)
    assert len(terms) > 20 and set(terms) <= set(GLOSSARY)
    lessons, links = load_shelf().lessons, re.findall(r"lessons\?lesson=[a-z]+&card=\d", text)
    assert links
    for link in links:
        query = parse_qs(urlparse(link).query)
        assert int(query["card"][0]) <= len(lessons[query["lesson"][0]].cards)


@pytest.mark.parametrize("method", ["uwedge", "cvffdiag"])
def test_our_version_does_not_fail_at_fifty_sources(method):
    assert all(run.trial.sweeps_to_solve for run in repeat(REFERENCE[50], method, 100, 8))


def test_the_refinement_does_harm_on_matrices_estimated_from_sounds():
    cases = [(method, name) for name in ("lags", "blocks", "cumulants") for method in ("cjdi", "cjdi-ls")]
    sirs = np.median(list(worst_sirs(lambda rng: excerpts(rng, 3, 8000), cases, 12)), axis=0)
    assert (sirs[1::2] < sirs[::2]).all(), sirs
    linked = mix({name: load_clip(name) for name in ("recipe", "train", "tune")})
    plain, refined = (linked.unmix(method, "blocks").outputs().sir_db.min() for method in ("cjdi", "cjdi-ls"))
    assert refined < plain
