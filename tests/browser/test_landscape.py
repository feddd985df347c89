"""The landscape in Chromium."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from jdcore import make_problem
from jdcore.landscape import Place, cost, place_of
from pages.common import scripts
from pages.pictures.map.drawing import reach, tables
from pages.pictures.map.settings import DEFAULT
from scripts.browser import PHONE, wait_until
from scripts.hand import grab

PROBLEM = make_problem(*DEFAULT.recipe)
TRUTH = place_of(np.linalg.inv(PROBLEM.mixing))
STARTS_AT_THE_RING = """() => {
    const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2];
    const [x, y] = middle(document.querySelector(".jd-ring").getBoundingClientRect());
    const axes = document.querySelector(".jd-axes rect").getBoundingClientRect();
    const first = document.querySelector('.jd-path[data-method="CJDi"] > path').getPointAtLength(0);
    return Math.hypot(axes.x + first.x - x, axes.y + first.y - y) < 2;
}"""


def open_map(visit, query="", **options):
    page = visit(f"landscape?{query}", **options)
    expect(page.locator(".jd-path").first).to_be_attached()
    return page


def pixels(page, place):
    axes = page.locator(".jd-axes rect").bounding_box()
    across, down = (place.turn + 90) / 180, (1 - place.shear / reach(TRUTH)) / 2
    return axes["x"] + across * axes["width"], axes["y"] + down * axes["height"]


def test_the_paths_and_the_tables_follow_the_hand_on_one_screen(visit, serious_violations):
    page = open_map(visit)
    for part in (".jd-map", ".jd-map-words", ".jd-matrices", ".st-key-dock"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    diagonal = page.locator(".jd-cells[data-diagonal]")
    expect(diagonal).to_have_count(0)

    first, _, second = tables(PROBLEM.matrices)[1]
    on_the_second_curve = Place(-45, np.arctanh(-(first - second) / (first + second)) / 2)
    assert cost(PROBLEM.matrices[1:2], [on_the_second_curve]) == pytest.approx(0)
    page.mouse.move(*pixels(page, Place()))
    page.mouse.down()
    page.mouse.move(*pixels(page, on_the_second_curve))
    expect(page.get_by_role("group", name="Matrix 2").locator(".jd-off")).to_have_text(["0", "0"])
    expect(diagonal).to_have_count(1)
    wait_until(page, STARTS_AT_THE_RING)
    assert "turn=" not in page.url

    page.mouse.move(*pixels(page, TRUTH))
    expect(diagonal).to_have_count(3)
    expect(page.locator(".jd-output[data-pure]")).to_have_count(2)
    page.mouse.up()
    expect(page).to_have_url(re.compile(rf"turn={int(TRUTH.turn)}\."))

    page.keyboard.press("Shift+ArrowUp")
    expect(diagonal).not_to_have_count(3)
    wait_until(page, STARTS_AT_THE_RING)
    assert serious_violations(page) == []


def test_a_held_slider_reshapes_the_map_and_a_story_is_one_step_of_history(visit):
    page = open_map(visit, "turn=30&shear=-0.5")
    words = page.locator(".jd-map-words")
    expect(page.locator(".jd-in-hand h2")).to_have_text("At the ring: turn 30.0°, shear −0.50")
    grab(page, "mou")(0.8)
    expect(words).to_contain_text("valley")
    assert "mou=" not in page.url
    wait_until(page, STARTS_AT_THE_RING)
    page.mouse.up()
    expect(page).to_have_url(re.compile("mou=0.99"))

    page.get_by_role("button", name="Turns only").first.click()
    expect(words).to_contain_text("never leaves the line of no shear")
    expect(page).to_have_url(re.compile("^(?!.*(mou|turn)=).*JADE"))
    page.go_back()
    expect(words).to_contain_text("valley")
    expect(page.locator(".jd-in-hand h2")).to_contain_text("turn 30.0°")


def test_typed_matrices_on_a_dark_phone(visit, serious_violations):
    page = open_map(visit, "matrices=1+0;0+-1%0A0+1;1+0", size=PHONE, theme="dark")
    expect(page.locator(".jd-map-words")).to_contain_text("No real V is an exact answer")
    expect(page.locator(".jd-truth")).to_have_count(0)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert serious_violations(page) == []
    box = page.get_by_role("textbox", name="Symmetric 2×2")
    box.fill("2 1; 1 2\n1 <b>; 0 3")
    box.press("Control+Enter")
    expect(page.get_by_role("alert")).to_contain_text("On line 2, '1 <b>; 0 3': '<b>' is not a number")
    box.fill("2 1; 1 2\n1 0; 0 3")
    box.press("Control+Enter")
    expect(page.locator(".jd-map-words")).to_contain_text("An exact answer exists")
    expect(page).to_have_url(re.compile("matrices=2"))
    V = np.array(
        [cell.replace("−", "-") for cell in page.locator(".jd-unmixer .jd-cells span").all_inner_texts()], float
    )
    unmixed = V.reshape(2, 2) @ np.array([[[2, 1], [1, 2]], [[1, 0], [0, 3]]]) @ V.reshape(2, 2).T
    assert unmixed[:, 0, 1] == pytest.approx(0, abs=0.005)


def test_the_browsers_formulas_are_the_librarys(visit):
    matrices = make_problem(2, 4, field="real", pl_db=10).matrices
    places = [Place(turn, shear) for turn in (-80, 10, 55) for shear in (-1.5, 0.3)]
    found = open_map(visit).evaluate(
        """async ([module, tables, places]) => {
            const { crossSection, tableAt } = await import(new URL(module, location.href));
            return places.map(([turn, shear]) => {
                const { floor, steepness, lowest } = crossSection(tables, turn);
                return [floor + steepness * Math.sinh(2 * (shear - lowest)) ** 2, ...tableAt(tables[0], [turn, shear])];
            });
        }""",
        [scripts.url("pictures/map/geometry.js"), tables(matrices), [list(place) for place in places]],
    )
    moved = np.array([place.V @ matrices[0] @ place.V.T for place in places])
    assert np.array(found) == pytest.approx(np.column_stack([cost(matrices, places), tables(moved)]))
