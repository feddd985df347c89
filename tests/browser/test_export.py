"""A lecturer's lesson, with a plugin's runs, as the file that "For lecturers" downloads."""

import re
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import jdcore
from pages.lessons.shelf import FOLDER_VARIABLE
from scripts.browser import PATIENCE_MS, PHONE, PROJECTOR
from tests.browser.lesson_page import ODD, face, is_whole_on_screen, press, ready, slider

PLUGIN = """import numpy as np
def sweeps(matrices):
    yield np.eye(matrices.shape[1])
"""
LESSON = f"""format: 1
title: {ODD}
settings: n=3 algorithms=cjdi,idle max_sweeps=10
== Noise
text: {ODD}
question: Is there a floor at 30 dB?
right: Yes
wrong: {ODD}
move: pl_db=30
see: PI is {{pi cjdi}}, and the plugin's {{pi idle}}.
terms: pi
== The map
settings: n=2 field=real algorithms=cjdi
show: landscape, voices
text: One matrix or more.
question: How many are enough?
right: Two
wrong: One
move: n=3
reason: Curves cross.
== The window
settings: field=real
show: window
text: Only to be read.
"""
SHOWN = """() => ({
  words: document.querySelector('.jd-words').innerText,
  pictures: [...document.querySelectorAll('.jd-picture')].map(picture => ({
    name: picture.dataset.name,
    says: picture.querySelector('[data-part=words]')?.textContent,
    traces: picture.querySelector('.js-plotly-plot')?._fullData.map(({x, y}) => [[...x ?? []], [...y ?? []]]),
    cells: picture.querySelector('.jd-chart')?.chart.cells.sizes,
    map: picture.querySelector('.jd-landscape')?.textContent,
  })),
})"""


@pytest.fixture(scope="module")
def exported(browser, site, tmp_path_factory):
    """The file, and the lesson's address on the server that made it."""
    folder = tmp_path_factory.mktemp("own")
    (folder / "own.txt").write_text(LESSON, encoding="utf-8")
    (folder / "idle.py").write_text(PLUGIN, encoding="utf-8")
    command = [sys.executable, "-m", "jdcore", "app", "--plugin", folder / "idle.py", "--port"]
    url = site.restart(command, **{FOLDER_VARIABLE: str(folder)})
    return downloaded(browser, url, "own", folder), url


def downloaded(browser, url, lesson, folder):
    with browser.new_page() as page:
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{url}lessons?lesson={lesson}")
        page.get_by_text("For lecturers").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="as a web page").click()
        assert download.value.suggested_filename == f"{lesson}.html"
        download.value.save_as(folder / f"{lesson}.html")
    return folder / f"{lesson}.html"


@contextmanager
def opened(browser, path, size=PROJECTOR):
    """With no network. It fails on any request, any error, and anything that the file's own policy refuses."""
    faults = []
    with browser.new_page(viewport={"width": size[0], "height": size[1]}, offline=True) as page:
        page.set_default_timeout(PATIENCE_MS)
        own = (path.as_uri(), "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(path.as_uri())
        yield ready(page)
    assert faults == []


def every_stop(page):
    """What the first two cards show, by the card and the slider's value."""
    shown = {}
    for card in range(2):
        for place in range(int(slider(page).get_attribute("max")) + 1):
            slider(page).fill(str(place))
            shown[card, slider(page).get_attribute("aria-valuetext")] = ready(page).evaluate(SHOWN)
        press(page, "next")
    return shown


def test_the_dashboard_and_the_file_agree_at_every_stop(browser, visit, exported):
    path, url = exported
    served = every_stop(ready(visit("lessons?lesson=own", url=url)))
    with opened(browser, path) as page:
        assert every_stop(page) == served
    assert len({repr(shown) for shown in served.values()}) == len(served) == 20

    problem = jdcore.make_problem(3, 5, 0.55, 4, 8, pl_db=30)
    pi = jdcore.performance_index(jdcore.diagonalize(problem.matrices, max_sweeps=10).V @ problem.mixing)
    ends = [y[-1] for _, y in served[0, "30"]["pictures"][0]["traces"] if y]
    assert pytest.approx(pi, rel=0.01) in ends


def test_a_student_works_through_the_file_and_hands_it_in(browser, exported):
    with opened(browser, exported[0], PHONE) as page:
        assert page.title() == f"{ODD} · jdcore"
        assert page.locator("main").inner_text().count(ODD) == 3
        expect(page.get_by_text("computed ahead")).to_have_count(1)
        page.get_by_role("button", name="PI", exact=True).click()
        expect(page.locator(".jd-terms p")).to_be_in_viewport()
        page.get_by_role("radio", name=ODD).check()
        press(page, "move")
        page.reload()
        expect(face(page)).to_contain_text(f"✗ You predicted: {ODD}")
        assert is_whole_on_screen(ready(page).locator('[data-name="curves"]'))
        page.get_by_role("button", name="Play").click()
        expect(page.get_by_role("slider", name="Position in the run")).not_to_have_value("0")

        press(page, "next")
        page.get_by_role("radio", name="Two").check()
        press(page, "next")
        expect(page.get_by_role("slider", name="The window")).to_be_visible()
        press(page, "next")
        hand_in = page.get_by_role("textbox").input_value()
        assert "Predictions made: 2 of 2. Right: 0. Not yet tested: 1." in hand_in
        assert f"Predicted: {ODD} ✗\nWhat happened: Yes" in hand_in
        assert hand_in.endswith("Predicted: Two\nWhat happened: not tested yet")
        page.get_by_role("button", name="Copy").click()
        expect(face(page)).to_contain_text("Copied.")

        page.get_by_role("button", name="Noise").click()
        page.get_by_role("radio", name="Yes").check()
        page.get_by_role("button", name="Card 4").click()
        expect(page.locator(".jd-summary")).to_contain_text(f"Predicted: {ODD} ✗")  # a tested prediction stands
        page.get_by_role("button", name="Clear").click()
        page.get_by_role("button", name="Yes, clear").click()
        expect(page.get_by_role("radio")).to_have_count(2)
        expect(page.get_by_role("radio", checked=True)).to_have_count(0)


def test_saved_again_by_a_browser_it_still_opens_and_prints_as_a_worksheet(browser, exported, tmp_path):
    with opened(browser, exported[0]) as page:
        (tmp_path / "saved.html").write_text(page.content(), encoding="utf-8")
    assert (tmp_path / "saved.html").stat().st_size < 1.2 * exported[0].stat().st_size
    with opened(browser, tmp_path / "saved.html") as page:
        page.emulate_media(media="print", color_scheme="dark")
        expect(page.locator(".jd-lesson")).to_be_hidden()
        questions, answers = page.locator(".jd-worksheet > section"), page.locator(".jd-answers")
        expect(questions).to_have_count(3)
        expect(questions.first).to_contain_text("Is there a floor at 30 dB?")
        expect(questions.first.locator(".jd-chart[data-drawn]")).to_have_count(2)
        assert not re.search("PI is|Curves cross", " ".join(questions.all_inner_texts()))
        expect(answers).to_contain_text(re.compile("Yes.*PI is.*Two.*Curves cross"))
        expect(answers).to_have_css("break-before", "page")
        page.emulate_media(media="screen")
        expect(page.locator(".jd-worksheet")).to_have_count(0)


def test_a_real_print_has_all_its_pages(browser, exported, tmp_path):
    """While it prints this lesson, Chromium leaves the print medium for a moment."""
    with opened(browser, downloaded(browser, exported[1], "reading", tmp_path)) as page:
        assert len(re.findall(rb"/Type /Page\b", page.pdf())) >= 4  # five tall cards, and the answers
