"""The page "Inside CJDi" in Chromium."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from jdcore import make_problem
from jdcore.algorithms.cjdi import G, S
from jdcore.arrays import congruence
from pages.inside.walk import DEFAULT, walk_through
from scripts.browser import PHONE


def drawn(page, panel):
    """Each trace of a chart as Plotly holds it, with NaN for gaps."""
    plot = page.locator(f'[data-panel="{panel}"] [data-part="plot"]')
    traces = plot.evaluate("plot => plot.data.map(t => t.mode ? [Array.from(t.x), Array.from(t.y)] : [])")
    return [np.array(trace, dtype=float) for trace in traces]


def control(page, name):
    return page.locator(f'[data-control="{name}"]')


def at_step(page, step):
    expect(page.locator(".jd-inside")).to_have_attribute("data-step", str(step))


def expect_on_the_first_screen(page, *panels):
    for panel in panels:
        expect(page.locator(f'[data-panel="{panel}"] [data-part="plot"]')).to_be_in_viewport(ratio=0.99)


def test_first_on_a_fresh_server_and_by_keyboard_alone(visit, fresh_url, tab_to, serious_violations):
    page = visit("inside?step=2", url=fresh_url)
    walk = walk_through(make_problem(*DEFAULT))
    at_step(page, 2)
    expect(page.locator(".jd-chart[data-drawn]")).to_have_count(4)
    expect_on_the_first_screen(page, "matrices", "surface", "entries")
    heading = page.get_by_role("heading", name="The numbers of this step")
    place = heading.bounding_box()

    tab_to(control(page, "play"))
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"step=[3-9]"))
    page.keyboard.press("Enter")
    expect(control(page, "play")).to_have_text("Play")
    tab_to(control(page, "scrubber"))
    page.keyboard.press("End")
    expect(control(page, "next")).to_contain_text("the sources are separated")
    assert heading.bounding_box() == place
    page.keyboard.press("Home")
    for key in ("Shift+Tab", "Enter", "Enter", "Shift+Tab", "Enter"):  # forward twice, back once
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(r"step=1$"))

    # Every view follows the one step.
    step = walk.steps[1]
    expect(control(page, "next")).to_contain_text("the imaginary step on pair (1, 2)")
    expect(control(page, "score")).to_contain_text("can you beat")
    assert np.allclose(drawn(page, "progress")[2].ravel(), [1, walk.pi[1]])
    control(page, "answer").click()
    control(page, "scrubber").focus()
    assert np.allclose(drawn(page, "surface")[2].ravel(), [np.degrees(step.theta), step.y])
    assert np.allclose([1, 1j] @ drawn(page, "entries")[2], step.before[:, 0, 1])

    tab_to(control(page, "theta"))
    for key in ("ArrowRight", "ArrowRight", "Tab", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(r"step=1&theta=1&y=-0.01$"))
    own = congruence(S(-0.01, True) @ G(np.radians(1), True), step.before[:, :2, :2])[:, 0, 1]
    assert np.allclose([1, 1j] @ drawn(page, "entries")[2], own)
    score = float(re.search(r"C = (\S+):", control(page, "score").inner_text())[1])
    assert score == pytest.approx((own.imag**2).sum(), rel=0.01)

    tab_to(page.locator(".jd-inside summary", has_text="the shear"))
    page.keyboard.press("Enter")
    expect(page.get_by_text("y = ½ arsinh v₁")).to_be_visible()
    assert serious_violations(page) == []

    page.get_by_role("button", name="Real, then imaginary").first.press("Enter")
    expect(control(page, "label")).to_have_text("step 0 of 2")
    expect(page).to_have_url(re.compile(r"^(?!.*(step|theta)).*n=2"))


def test_the_star_is_earned_and_the_shear_can_be_forbidden(visit):
    page = visit("inside?n=2&k=3&field=real&theta=10&y=0.2&presenter=true")
    expect(page.locator(".jd-chart[data-drawn]")).to_have_count(4)
    expect(page.locator("html")).to_have_css("font-size", "19px")
    expect_on_the_first_screen(page, "matrices", "surface", "entries")
    expect(page.get_by_role("link", name="Two sources as a map")).to_have_attribute("href", re.compile("k=3"))
    star = page.locator('[data-panel="surface"] .point')
    expect(control(page, "next")).to_contain_text("would you choose?")
    expect(star).to_have_count(0)

    step = walk_through(make_problem(*DEFAULT.but(n=2, k=3, field="real"))).steps[0]
    control(page, "theta").fill(f"{round(2 * np.degrees(step.theta)) / 2:g}")
    control(page, "y").fill(f"{round(step.y, 2):g}")
    expect(control(page, "score")).to_contain_text("close to CJDi's 0")
    expect(star).to_have_count(1)

    page.get_by_text("Allow the shear").click()
    expect(control(page, "next")).to_contain_text("Which turn would you choose?")
    control(page, "answer").click()
    expect(control(page, "next")).to_contain_text("the shear is forbidden")
    expect(control(page, "score")).to_contain_text("you beat CJDi's 0.033, by shearing")
    page.emulate_media(reduced_motion="reduce")
    control(page, "forward").click()
    expect(control(page, "next")).to_contain_text("no turn helps")

    expect(page).to_have_url(re.compile(r"^(?!.*theta)(?=.*step=1).*shear=false"))


def test_a_damaged_link_on_a_dark_phone(visit, serious_violations):
    page = visit("inside?n=2&k=99&theta=left&step=500", size=PHONE, theme="dark")
    expect(page.get_by_role("alert")).to_contain_text("theta must be a number from -45 to 45")
    at_step(page, 2)
    expect(page).to_have_url(re.compile(r"inside\?n=2&step=2$"))
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert serious_violations(page) == []


def test_a_bad_move_keeps_every_dot_on_the_chart(visit):
    page = visit("inside?step=2&theta=18&y=0.1")
    expect(page.locator(".jd-chart[data-drawn]")).to_have_count(4)
    low, high = page.locator('[data-panel="entries"] [data-part="plot"]').evaluate("plot => plot.layout.xaxis.range")
    dots = drawn(page, "entries")[2][0]
    assert len(dots) == 5 and low < dots.min() and dots.max() < high
