import re

import numpy as np
import pytest

from jdcore.problems import make_problem
from pages.common.runs import problem_for
from pages.lessons import tables
from pages.lessons.ellipses import angle_between_sources, ellipse_panels
from pages.lessons.lesson import PICTURES, SIGNAL_PICTURES
from pages.lessons.shelf import load_shelf
from pages.pictures.window import FIRST_LESSON

LESSONS = load_shelf().lessons
NEW_WORDS = (r"matri\w+", "G", "PI", "sweeps?", "sources?", "outputs?", "sensors?", "algorithms?")


def numbers(figure):
    """Those of each table, as written in its cells."""
    texts = (" ".join(trace.text).replace("−", "-") for trace in figure.data if trace.type == "scatter")
    return [np.array(re.findall(r"<b>(-?[\d.]+)", text), float).reshape(3, 3) for text in texts]


def test_unmixed_tables_are_diagonal_whatever_the_order_of_the_results():
    problem = make_problem(3, 2, field="real", definite=True)
    V = np.linalg.inv(problem.mixing)[[2, 0, 1]]
    mixed, unmixed, *_ = numbers(tables.snapshots(problem, V))
    assert mixed == pytest.approx(9 * problem.matrices[0] / problem.matrices[0].max(), abs=0.5)
    assert unmixed == pytest.approx(np.diag(9 * problem.diagonals[0] / problem.diagonals[0].max()), abs=0.5)


def test_the_grid_gives_each_voices_share_of_the_power():
    (shares,) = numbers(tables.grid(np.array([[0.0, 3, 1], [9, 1, 0], [0.1, 0, 5]])))
    assert shares.tolist() == [[98.8, 1.2, 0], [0, 90, 10], [0.04, 0, 100]]


def test_a_mixed_ellipse_is_the_outline_of_signals_with_that_covariance():
    problem = make_problem(2, 1, cond_a=3, field="real", definite=True)
    _, mixed = (np.array([trace.x, trace.y])[:, :-1] for trace in ellipse_panels(problem, {}).data if trace.fill)
    spread = np.cov(mixed)
    assert spread / spread.trace() == pytest.approx(problem.matrices[0] / problem.matrices[0].trace(), abs=2e-3)


def test_a_rotation_keeps_the_angle_between_the_sources():
    slanted = np.array([[1, 1], [0, 1]])
    turn = np.array([[0.6, -0.8], [0.8, 0.6]])
    angles = [angle_between_sources(G) for G in (turn, slanted, turn @ slanted, slanted * [1, -1])]
    assert angles == pytest.approx([90, 45, 45, 45])


def test_each_of_our_cards_can_show_its_pictures_at_both_ends():
    for card in (card for lesson in LESSONS.values() for card in lesson.cards):
        shown = set(card.show) - set(SIGNAL_PICTURES)
        assert all(PICTURES[name].suits(end) for name in shown for end in (card.start, card.end)), card.title


def test_the_second_lesson_keeps_the_three_voices_and_adds_one_word_at_a_time():
    known = set()
    cards = LESSONS["reading"].cards
    for card in cards[:5]:  # the fifth ends with five sources, and the sixth goes on with them
        assert (problem_for(card.start.recipe).mixing == problem_for(FIRST_LESSON.recipe).mixing).all()
    for card in cards:
        for face in ((*card.text, card.question), card.see + card.reason):
            text = " ".join(part for part in face if isinstance(part, str))
            new = {word for word in NEW_WORDS if re.search(rf"\b{word}\b", text)} - known
            assert len(new) <= 1, (card.title, new)
            known |= new
    assert len(known) == 6
