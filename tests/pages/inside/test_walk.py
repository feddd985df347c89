"""What the page "Inside CJDi" draws and says, against the run itself."""

import json
import re
from itertools import product

import numpy as np
import pytest

from jdcore import diagonalize, make_problem, performance_index
from pages.inside import charts
from pages.inside.entries import entries
from pages.inside.formulas import numbers
from pages.inside.walk import DEFAULT, MOST_SWEEPS, walk_through
from pages.inside.words import sentences

FILMS = (charts.matrices, charts.progress, charts.surface, entries)


def run(shear=True, **changes):
    problem = make_problem(*DEFAULT.but(**changes))
    return problem, walk_through(problem, shear)


def points(trace):
    both = np.array([trace["x"], trace["y"]], dtype=float).T
    return both[~np.isnan(both[:, 0])]


@pytest.mark.parametrize(("n", "k", "shear"), [(2, 1, True), (2, 3, True), (2, 3, False), (3, 2, True)])
@pytest.mark.parametrize(("field", "definite"), list(product(["real", "complex"], [True, False])))
def test_every_kind_of_problem_has_a_finite_frame_and_words_for_every_step(n, k, field, definite, shear):
    noise = 10 if n == 3 and definite else None
    _, walk = run(shear, n=n, k=k, field=field, definite=definite, pl_db=noise)
    for draw in FILMS:
        frames = draw(walk).frames
        assert len(frames) == len(walk.steps)
        if draw is charts.matrices:  # its sheet is NaN between the tiles, and only there
            sheets = [frame["data"][0].pop("z") for frame in frames]
            assert {np.isfinite(sheet).sum() for sheet in sheets} == {(len(walk.steps[0].before) + 1) * n * n}
        json.dumps(frames, default=lambda value: value.tolist(), allow_nan=False)
    for position in (0, len(walk.steps) - 1):
        said = [*sentences(walk, position).values(), *(n.formula for n in numbers(walk, position))]
        assert not re.search(r"\bnan\b|\binf\b|–", " ".join(said))
        assert len(numbers(walk, position)) == 8 + len(walk.steps[0].before)


def test_pi_after_each_sweep_is_the_playgrounds():
    problem, walk = run(pl_db=20)
    history = diagonalize(problem.matrices, keep_history=True).history
    assert np.allclose(walk.pi[:37:12], [performance_index(V @ problem.mixing) for V in history[:4]])


def test_the_last_step_says_how_the_run_ended():
    def ending(**options):
        walk = run(**options)[1]
        return sentences(walk, len(walk.steps) - 1)["next"]

    assert ending(n=2, field="real") == "Done after 1 rotation: the sources are separated."
    assert ending(n=2) == "Done after 2 rotations: the sources are separated."
    assert "no turn helps" in ending(n=2, field="real", shear=False)
    assert "separated" in ending(n=2, cond_a=1, shear=False)
    assert "cannot tell the sources apart" in ending(k=1)
    assert "PI stays at" in ending(n=2, field="real", pl_db=10)
    assert f"Still moving after {MOST_SWEEPS} sweeps" in ending(shear=False)


def test_the_star_is_in_the_deepest_part_of_the_map():
    _, walk = run()
    still, frames = charts.surface(walk)
    for frame in frames:
        heights, _, star = frame["data"]
        assert abs(star["x"][0]) <= 45 and abs(star["y"][0]) < walk.reach
        row, column = (np.abs(still.data[0][axis] - star[axis][0]).argmin() for axis in "yx")
        assert heights["z"][row, column] <= np.percentile(heights["z"], 2)


def test_the_mark_is_on_the_cell_that_goes_dark():
    _, walk = run(n=2, k=3)
    still, frames = charts.matrices(walk)
    for position in (0, 1):
        centres = points(frames[position]["data"][3]).reshape(3, 5, 2)[:, :4].mean(axis=1)
        cells = tuple(np.searchsorted(still.data[0][a], centres[:, "xy".index(a)]) - 1 for a in "yx")
        assert (frames[position]["data"][0]["z"][cells] > 1e-4).all()
        assert (frames[position + 1]["data"][0]["z"][cells] < 1e-6).all()


def test_the_real_step_moves_dots_sideways_and_the_imaginary_step_up_or_down():
    _, walk = run()
    for step, frame in zip(walk.steps[:12], entries(walk).frames, strict=False):
        start, end = points(frame["data"][1]).reshape(-1, 2, 2).swapaxes(0, 1)
        assert len(start)
        assert np.allclose((end - start)[:, int(not step.imaginary)], 0)


def test_the_question_does_not_give_the_answer_away():
    said = sentences(run()[1], 0)
    assert "θ" in said["next"]
    assert said["ask"].endswith("Which turn and shear would you choose?")
    assert "θ" not in said["ask"]


@pytest.mark.parametrize("position", [0, 1, 7])
def test_the_filled_in_sums_come_to_the_numbers_that_they_claim(position):
    checked = 0
    for number in numbers(run()[1], position):
        for sum_text, result in re.findall(r"= ([-−+×/().\de² ]{12,}) = ([−.\de]+)</div>", number.formula):
            python = sum_text.translate(str.maketrans({"−": "-", "×": "*", "²": "**2"}))
            claimed = float(result.replace("−", "-"))
            assert eval(python) == pytest.approx(claimed, rel=0.01, abs=2e-3 * ("×" in sum_text))
            checked += 1
    assert checked == 8  # C, five entries, the energy and PI
