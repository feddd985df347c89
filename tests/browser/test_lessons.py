import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pages.lessons.outline import spelled
from pages.lessons.shelf import FOLDER_VARIABLE, load_shelf
from scripts.browser import PHONE, settle, wait_until
from tests.browser.lesson_page import ODD, face, is_whole_on_screen, press, ready, slider

LESSONS = load_shelf().lessons
JARGON = r"\b(PI|G|V|N|K|MOU|dB|CJDi|cond|matri\w+|sweeps?|sources?|sensors?|algorithms?|seed|pinned|\d+e-\d+)\b"
OWN = f"""format: 1
title: {ODD}
settings: algorithms=cjdi cond_a=7
== {ODD}
text: {ODD}
question: {ODD}
right: {ODD}
wrong: No
move: cond_a=33
label: {ODD}
see: Solved in {{sweeps cjdi}}.
check: sweeps cjdi > 50
"""


def assert_on_one_screen(page):
    ready(page)
    for part in page.locator(".jd-card, .jd-hand, .jd-picture-body > *").all():
        assert is_whole_on_screen(part), face(page).inner_text()
    assert face(page).evaluate("face => face.scrollHeight - face.clientHeight") <= 1, face(page).inner_text()


@pytest.mark.parametrize("name", LESSONS)
def test_a_clicker_takes_a_lesson_from_its_link_to_the_next(name, visit):
    """Presenter mode has the largest type, so a card that fits there fits anywhere."""
    page = visit(f"lessons?lesson={name}&card=1&presenter=true")
    expect(page.get_by_text(re.compile("For lecturers|More to try"))).to_have_count(0)
    for number, card in enumerate(LESSONS[name].cards, 1):
        expect(face(page)).to_contain_text(card.title)
        expect(face(page)).to_contain_text(card.text[0].split("\n")[0].strip())
        expect(page).to_have_url(re.compile(rf"[?&]card={number}\b"))
        assert_on_one_screen(page)
        seen = page.locator(".jd-card, .jd-hand, .jd-view").all_inner_texts()
        if card.slider:
            page.keyboard.press("PageDown")
            expect(page.locator(".jd-answer b")).to_have_text(card.right)
            expect(page).to_have_url(re.compile(rf"[?&]{card.slider}={spelled(card.target)}\b"))
            assert_on_one_screen(page)
            assert page.locator(".jd-answer > div").first.inner_text() == card.question  # not broken at its numbers
            seen += page.locator(".jd-card, .jd-hand, .jd-view").all_inner_texts()
        if name == "mixing":
            assert not re.findall(JARGON, " ".join(seen))
        page.keyboard.press("PageDown")
    following = [*LESSONS, ""][list(LESSONS).index(name) + 1]  # and not the student's summing-up
    expect(page).to_have_url(re.compile(rf"[?&]lesson={following}\b" if following else r"/\?presenter=true$"))


def test_predict_move_and_see_by_keyboard_and_come_back(visit, serious_violations):
    card, following = LESSONS["rotations"].cards[:2]
    wrong = next(answer for answer in card.answers if answer != card.right)
    page = ready(visit("lessons?lesson=rotations&card=1"))
    assert serious_violations(page) == []
    face(page).get_by_role("radio", name=wrong).press("Space")
    page.reload()
    expect(face(page).get_by_role("radio", name=wrong)).to_be_checked()

    slider(page).press("ArrowRight")
    expect(face(page)).to_contain_text(f"You predicted: {wrong}")
    expect(page.locator(".jd-landscape")).to_be_visible()
    assert serious_violations(page) == []
    page.keyboard.press("ArrowRight")  # the focus has survived the card's turning
    expect(face(page)).to_contain_text("At the mark, 1.2:")
    page.locator(".jd-next").press("Enter")
    expect(face(page)).to_contain_text(following.title)
    expect(ready(page).get_by_role("radio", checked=True)).to_have_count(0)
    press(page, "move")
    expect(page.locator(".jd-answer")).to_be_visible()

    settle(page)
    page.get_by_role("link", name="Playground", exact=True).click()
    expect(page.get_by_role("heading", level=1)).not_to_have_text("Lessons")
    settle(page)
    page.get_by_test_id("stTopNavSection").filter(has_text="Learn").last.click()
    page.get_by_role("menuitem", name="Lessons").click()
    expect(face(page)).to_contain_text(following.title)
    expect(page.locator(".jd-answer")).to_be_visible()
    expect(page).to_have_url(re.compile(rf"[?&]{following.slider}={spelled(following.target)}\b"))


def test_the_clicker_goes_on_after_a_click_and_a_prediction_made_in_time_stands(visit):
    page = ready(visit("lessons?lesson=uniqueness&card=1"))
    answer = page.locator(".jd-answer")
    for part in (face(page).get_by_text("Both"), page.get_by_role("application"), slider(page)):
        part.click(position={"x": 8, "y": 8}, force=True)
        page.keyboard.press("ArrowRight")
        expect(answer).to_contain_text("You predicted: Both")
        page.keyboard.press("ArrowLeft")
        expect(face(page)).to_contain_text("Predict:")
    face(page).get_by_text("Only CJDi").click()
    expect(face(page)).to_contain_text("your prediction stays: Both")
    page.get_by_role("button", name="Card 4").click()
    expect(face(page)).to_contain_text("Predictions made: 1 of 3. Right: 0.")
    page.get_by_role("button", name="Clear").click()
    page.get_by_role("button", name="Yes, clear").click()
    expect(face(page)).to_contain_text("Predict:")
    expect(page.get_by_role("radio", checked=True)).to_have_count(0)


@pytest.mark.parametrize("name", ["nosie", "uploaded"])
def test_a_presenters_link_to_no_lesson_leaves_a_notice(name, visit):
    page = visit(f"lessons?lesson={name}&presenter=true")
    expect(page.get_by_role("alert")).to_contain_text(f"There is no lesson called '{name}'")
    expect(face(page)).to_contain_text(LESSONS["mixing"].cards[0].title)
    expect(page).to_have_url(re.compile(r"[?&]presenter=true"))


def test_the_window_is_dragged_along_the_waves(visit, serious_violations):
    page = ready(visit("lessons?lesson=mixing&card=6"))
    recordings, voices = (page.locator(".jd-window tbody").nth(which).locator("td") for which in range(2))
    before = recordings.all_inner_texts()
    assert "0" not in before
    waves = page.get_by_role("slider", name="The window").bounding_box()
    page.mouse.move(waves["x"] + 0.3 * waves["width"], waves["y"] + 50)
    page.mouse.down()
    page.mouse.move(waves["x"] + waves["width"], waves["y"] + 50)
    expect(voices).to_have_text(list("100020009"))
    page.mouse.up()
    assert recordings.all_inner_texts() != before
    assert serious_violations(page) == []


def test_a_drag_moves_the_picture_and_turns_the_card_and_the_browser_goes_back(visit):
    page = ready(visit("lessons?lesson=mixing&card=4"))
    track, mark = slider(page).bounding_box(), page.locator(".jd-hand i").bounding_box()
    middle = track["y"] + track["height"] / 2
    page.mouse.move(track["x"] + 5, middle)
    page.mouse.down()
    page.mouse.move(mark["x"], middle)
    expect(slider(page)).to_have_attribute("aria-valuetext", "2")
    expect(page.locator(".jd-chart")).to_contain_text("crosstalk under 0.1")
    expect(page.locator(".jd-answer")).to_be_visible()
    assert slider(page).bounding_box() == track
    page.mouse.move(track["x"] + track["width"], middle)
    page.mouse.up()
    expect(face(page)).to_contain_text("At the mark, 2:")
    expect(page).to_have_url(re.compile(r"[?&]k=50\b"))
    left = page.url

    page.get_by_role("combobox", name="Lesson").select_option("noise")
    expect(face(page)).to_contain_text(LESSONS["noise"].cards[0].title)
    press(page, "next")
    expect(face(page)).to_contain_text(LESSONS["noise"].cards[1].title)
    page.go_back()
    expect(face(page)).to_contain_text(LESSONS["noise"].cards[0].title)
    page.go_back()
    expect(face(page)).to_contain_text("At the mark, 2:")
    assert page.url == left

    page.get_by_text("More to try").click()
    page.get_by_role("button", name="New problem").click()
    expect(page).to_have_url(re.compile(r"[?&]seed=1\b"))
    page.get_by_role("checkbox", name="ACDC").check()
    expect(face(page)).to_contain_text("You have changed algorithms")
    page.get_by_role("link", name="Open this run in the playground").click()
    expect(page.get_by_role("table", name="Scoreboard")).to_contain_text("ACDC")
    expect(page).to_have_url(re.compile(r"[?&]k=50\b"))


def test_the_scrubber_starts_at_the_end_on_another_card(visit):
    page = visit("lessons?lesson=conditioning&card=1&frame=1")
    scrubber = page.get_by_role("slider", name="Position in the run")
    expect(scrubber).to_have_value("1")
    press(page, "next")
    expect(face(page)).to_contain_text(LESSONS["conditioning"].cards[1].title)
    ready(page)
    wait_until(page, "input => input.value === input.max && input.max > 1", scrubber.element_handle())
    expect(page).not_to_have_url(re.compile("frame="))


def test_on_a_phone_the_proof_stays_in_sight_and_the_card_says_nothing_stale(visit):
    page = visit("lessons?lesson=conditioning&card=99&cond_a=7.50&k=9&n=1", size=PHONE, theme="dark")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("card must be a whole number from 1 to.*n must be"))
    page.get_by_role("button", name="Dismiss").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(slider(page)).to_have_attribute("aria-valuetext", "7.5")
    expect(face(page)).to_contain_text("You have changed K")
    expect(face(page)).not_to_contain_text("sweeps")
    press(page, "move")
    expect(face(page)).to_contain_text("Predict:")
    press(page, "move")
    ready(page)
    for part in (".jd-answer", '[data-name="curves"] .jd-chart', ".jd-hand"):
        assert is_whole_on_screen(page.locator(part)), part
    page.get_by_role("button", name="Mixing").click()
    assert is_whole_on_screen(ready(page).locator('[data-name="cond_a"] .jd-chart'))


def test_a_small_phone_shows_the_answers_and_the_slider_of_the_wordiest_card(visit):
    def length(card):
        return len("".join(part for part in card.text if isinstance(part, str)) + card.question) + 40 * len(
            card.answers
        )

    cards = {f"{name}&card={n}": card for name, lesson in LESSONS.items() for n, card in enumerate(lesson.cards, 1)}
    wordiest = max((link for link in cards if cards[link].question), key=lambda link: length(cards[link]))
    page = ready(visit(f"lessons?lesson={wordiest}", size=(360, 640)))
    answers, hand = face(page).get_by_role("group").bounding_box(), page.locator(".jd-hand")
    assert answers["y"] + answers["height"] <= hand.bounding_box()["y"]
    assert is_whole_on_screen(hand)


def test_a_card_on_signals_follows_its_link_is_saved_and_leads_to_its_page(visit):
    page = ready(visit("lessons?lesson=signals&card=2&lags=18&samples=100"))
    expect(page.get_by_role("alert")).to_contain_text("samples must be a whole number from 500")
    expect(page.locator(".jd-answer")).to_contain_text("Next to nothing")
    page.locator(".jd-view").get_by_role("button", name="Save").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as SVG").click()
    assert "lags = 18" in Path(download.value.path()).read_text(encoding="utf-8")
    page.get_by_text("More to try").click()
    expect(page.get_by_role("link", name="on the Signals page")).to_have_attribute(
        "href", re.compile("^signals.*lags=18")
    )


def test_a_lecturers_own_lessons(visit, site, tmp_path):
    (tmp_path / "week 1.txt").write_text(OWN, encoding="utf-16")
    (tmp_path / "broken.txt").write_text(OWN.replace("wrong:", "wrnog:"), encoding="utf-8")
    page = visit("lessons?lesson=week-1", url=site.restart(**{FOLDER_VARIABLE: str(tmp_path)}))
    card = page.locator(".jd-card, .jd-hand")
    expect(card.get_by_role("radio")).to_have_count(2)
    assert " ".join(card.all_inner_texts()).count(ODD) == 5
    assert card.locator("img, em, .katex, a").count() == 0
    press(page, "move")
    expect(face(page)).to_contain_text("They rest on “sweeps cjdi > 50”")

    page.get_by_text("For lecturers").click()
    expect(page.get_by_role("alert")).to_contain_text("broken.txt, line 8: 'wrnog' is not known here; use wrong")
    with page.expect_download() as download:
        page.get_by_role("link", name="This lesson (text)").click()
    assert Path(download.value.path()).read_text(encoding="utf-16") == OWN

    def upload(text):
        file = {"name": "new.txt", "mimeType": "text/plain", "buffer": text.encode()}
        page.locator("input[type=file]").set_input_files(file)

    upload(OWN.replace("cond_a=7", "n=50 runs=100 max_sweeps=500"))
    expect(page).to_have_url(re.compile("lesson=uploaded"))
    expect(slider(page)).to_have_attribute("aria-valuetext", "4")
    page.get_by_role("button", name="as a web page").click()
    expect(page.locator(".jd-hand-out")).to_contain_text(re.compile(r"card 1 .* too heavy .* runs \(now 100\)"))

    upload(OWN)
    expect(page.locator(".jd-tried-checks")).to_contain_text(re.compile("Card 1: .*sweeps cjdi > 50"))
    upload(OWN.replace("> 50", "< 50").replace(f"text: {ODD}", "text: Edited"))
    expect(face(page)).to_contain_text("Edited")
    expect(page.locator(".jd-tried-checks")).to_contain_text("Every check holds")
    upload("format: 1\nnonsense")
    expect(page.get_by_text("new.txt, line 2")).to_be_visible()
    press(page, "move")
    expect(face(page)).to_contain_text(re.compile(r"Solved in \d\."))
