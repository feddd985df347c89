"""The scoreboard, and the chart against a factor."""

import csv
import re
import time

from playwright.sync_api import expect

from scripts.browser import PATIENCE_MS, choose, wait_until

QUICK = "?algorithms=CJDi&algorithms=LUCJD"
# Where the middle of a point of the chart is in the window.
PLACE = """([x, y]) => {
  const plot = document.querySelector('.st-key-scan .js-plotly-plot');
  const {xaxis, yaxis} = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
}"""


def click_point(page, x, y):
    """A redraw clears Plotly's hover, without which it takes no click, so point until the label is there."""
    deadline = time.monotonic() + PATIENCE_MS / 1000
    page.mouse.move(0, 0)
    while not page.locator(".st-key-scan .hovertext").count():
        assert time.monotonic() < deadline, "the point never showed its label"
        left, top = page.evaluate(PLACE, [x, y])
        page.mouse.move(left + 1, top)
        page.mouse.move(left, top)
    page.mouse.down()
    page.mouse.up()


def expect_in_address(page, *parameters):
    wait_until(page, "wanted => wanted.every(each => location.search.includes(each))", list(parameters))


def test_a_cell_opens_its_chart_and_a_point_moves_the_slider(visit, finish):
    page = finish(visit(f"{QUICK}&measure=Success"))
    page.get_by_role("button", name="LUCJD against alike sources: high").click()
    expect_in_address(page, "view=vary", "factor=mou")
    expect(page.locator(".st-key-scan")).to_contain_text("LUCJD stops solving within 100 sweeps between MOU")
    finish(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_test_id("stCode")).to_contain_text("jdcore.vary('mou'")
    with page.expect_download() as started:
        page.get_by_role("link", name="This view").click()
    assert "LUCJD stops solving" in started.value.path().read_text(encoding="utf-8")
    with page.expect_download() as started:
        page.get_by_role("link", name="CSV").click()
    with started.value.path().open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 11 * 2 * 20
    assert {row["success"] for row in rows if (row["mou"], row["algorithm"]) == ("0.999", "lucjd")} == {"False"}

    page.keyboard.press("Escape")
    click_point(page, 8.1, 1)
    expect_in_address(page, "mou=0.999")
    board = page.get_by_role("table", name="Scoreboard")
    expect(board).to_contain_text("Out of sweeps. The sources are much alike: why?")

    board.get_by_role("button", name="Sensitivity").click()
    expect(page.get_by_role("table", name="The paper's own table")).to_be_in_viewport()


def test_the_worst_problem_opens_and_its_failure_is_explained_in_place(visit, finish):
    page = finish(visit("?algorithms=LUCJD&mou=0.999&runs=5"))
    board = page.get_by_role("table", name="Scoreboard")
    board.get_by_role("button", name="open the worst").click()
    expect(board).to_contain_text("Out of sweeps. The sources are much alike: why?")
    finish(page)
    board.get_by_role("button", name="why?").click()
    why = page.get_by_role("region", name="Why")
    expect(why).to_contain_text("LUCJD changes one row of V at a time")
    expect(why.get_by_role("link", name="landscape")).to_have_attribute("href", re.compile(r"landscape\?.*mou=0.999"))
    expect(why.get_by_role("link", name="lesson")).to_have_attribute("href", "lessons?lesson=uniqueness&card=1")
    why.get_by_role("button", name="Try MOU 0.55").click()
    expect(board).to_contain_text("Solved in")
    expect(why).to_have_count(0)


def test_a_map_moves_two_sliders_and_a_remedy_makes_an_algorithm_apply(visit, finish):
    page = finish(visit("?algorithms=CJDi&algorithms=JDi&view=vary&factor=cond_a&second=pl_db"))
    expect(page.locator(".st-key-scan")).to_contain_text("JDi does not apply")
    expect(page.locator(".st-key-scan .colorbar")).to_contain_text("problems separated")
    click_point(page, 2, 3)
    expect_in_address(page, "pl_db=20", "cond_a=15")
    board = finish(page).get_by_role("table", name="Scoreboard")
    board.get_by_role("button", name="Use real ones").click()
    expect(board).not_to_contain_text("not apply")
    wait_until(page, "() => location.search.includes('field=real')")


def test_a_chart_against_noise_follows_the_kind_of_noise(visit):
    page = visit("?algorithms=CJDi&n=2")
    page.get_by_role("button", name="CJDi against noise").click()
    expect(page.locator(".st-key-scan")).to_contain_text("every 10 dB")
    choose(page.get_by_role("combobox", name="Kind of noise"), "few samples")
    expect(page.locator(".st-key-scan")).to_contain_text("for 10× the samples")
    expect_in_address(page, "factor=samples", "samples=1000")
