import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pages.common.parsers import spell
from pages.lessons.shelf import FOLDER_VARIABLE, load_shelf
from scripts.browser import PHONE, PROJECTOR, settle, wait_until

LESSONS = load_shelf().lessons
JARGON = r"\b(PI|G|V|N|K|MOU|dB|CJDi|cond|matri\w+|sweeps?|sources?|sensors?|algorithms?|seed|pinned|\d+e-\d+)\b"
ODD = "<b>x</b> *y* ![z](http://127.0.0.1/z.png) www.example.org a@example.org :smile: :red[r] $1$ a -> b"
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


def face(page):
    return page.locator(".st-key-face")


def press(page, key):
    page.locator(f".st-key-{key} button").click()


def assert_on_one_screen(page):
    settle(page)
    for part in [page.locator(".st-key-card"), *page.locator(".jd-chart, .jd-window").all()]:
        box = part.bounding_box()
        assert box["y"] >= 0 and box["y"] + box["height"] <= PROJECTOR[1], face(page).inner_text()


@pytest.mark.parametrize("name", LESSONS)
def test_lesson_from_its_link_on_a_fresh_server(name, visit, fresh_url):
    """Presenter mode has the largest type, so a card that fits there fits anywhere."""
    page = visit(f"lessons?lesson={name}&card=1&presenter=true", url=fresh_url)
    for number, card in enumerate(LESSONS[name].cards, 1):
        if number > 1:
            press(page, "next")
        expect(face(page)).to_contain_text(card.title)
        expect(face(page)).to_contain_text(card.text[0].split("\n")[0].strip())
        expect(page).to_have_url(re.compile(rf"[?&]card={number}\b"))
        assert_on_one_screen(page)
        assert "pinned" not in page.locator(".st-key-lesson").inner_text().lower()
        seen = page.get_by_test_id("stMain").inner_text()
        if card.slider:
            expect(page.locator(f".st-key-card .st-key-{card.slider}")).to_be_visible()
            press(page, "move")
            expect(page.locator(".jd-answer b")).to_have_text(card.right)
            expect(page).to_have_url(re.compile(rf"[?&]{card.slider}={spell(card.target)}\b"))
            assert_on_one_screen(page)
            seen += page.get_by_test_id("stMain").inner_text()
        if name == "mixing":
            assert not re.findall(JARGON, seen)


def test_predict_move_and_see_by_keyboard(visit, serious_violations):
    page = visit("lessons?lesson=rotations&card=1")
    assert serious_violations(page) == []
    face(page).get_by_role("radio").first.press("Space")
    expect(face(page).get_by_role("radio").first).to_be_checked()
    page.locator(".st-key-card").get_by_role("slider").press("ArrowRight")
    expect(face(page)).to_contain_text("You predicted: It needs a few more sweeps")
    expect(face(page)).to_contain_text(re.compile(r"JADE stops at PI \d\.?\d?e-3"))
    expect(page.locator(".jd-chart")).to_contain_text(re.compile(r"Mixed by A: 8\d°"))
    assert serious_violations(page) == []

    page.keyboard.press("ArrowRight")  # the focus has survived the card's turning
    expect(face(page)).to_contain_text("At the mark, 1.2: Without its whitening")
    page.locator(".st-key-next button").press("Enter")
    expect(face(page)).to_contain_text("More slant")
    expect(face(page).get_by_role("radio", checked=True)).to_have_count(0)

    page.get_by_role("link", name="Playground", exact=True).click()
    page.get_by_role("button", name="Sources nearly alike").click()
    expect(page).to_have_url(re.compile("mou="))
    settle(page)
    page.get_by_test_id("stTopNavSection").filter(has_text="Learn").last.click()
    page.get_by_role("menuitem", name="Lessons").click()
    expect(face(page)).to_contain_text("More slant")
    expect(face(page)).not_to_contain_text("You have changed")
    settle(page)
    page.go_back()
    if "lessons" in page.url:  # depending on timing, Streamlit keeps the link's bare address in the history
        expect(face(page)).to_contain_text("Three people talk")
        settle(page)
        page.go_back()
    expect(page.get_by_role("button", name="Sources nearly alike")).to_be_visible()


def test_the_window_is_dragged_along_the_waves(visit, serious_violations):
    page = visit("lessons?lesson=mixing&card=6")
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
    page = visit("lessons?lesson=mixing&card=4&presenter=true")
    track = page.locator('.st-key-hand :has(> * > [data-testid="stSliderThumbValue"])')
    box = track.bounding_box()
    middle = box["y"] + box["height"] / 2
    mark = track.evaluate("track => parseFloat(getComputedStyle(track, '::before').left)")
    page.mouse.move(box["x"], middle)
    page.mouse.down()
    page.mouse.move(box["x"] + mark, middle)
    expect(track).to_contain_text(re.compile(r"^2"))
    expect(page.locator(".jd-chart")).to_contain_text("leak under 0.1")
    expect(face(page)).to_contain_text("Predict:")
    page.mouse.move(box["x"] + 5 * mark, middle)
    page.mouse.up()
    expect(face(page)).to_contain_text("At the mark, 2: The worst leak fell")
    expect(page).to_have_url(re.compile(r"[?&]k=6\b"))
    settle(page)
    left = page.url

    press(page, "next")
    expect(face(page)).to_contain_text("heartbeat")
    settle(page)
    page.go_back()
    expect(face(page)).to_contain_text("At the mark, 2")
    assert page.url == left

    page.get_by_text("More to try").click()
    page.get_by_role("link", name="Open this run in the playground").click()
    expect(page.get_by_role("button", name="Sources nearly alike")).to_be_attached()
    expect(page).to_have_url(re.compile("presenter=true"))


def test_the_scrubber_starts_at_the_end_on_another_card(visit):
    page = visit("lessons?lesson=noise&card=1&frame=1")
    scrubber = page.get_by_role("slider", name="Position in the run")
    expect(scrubber).to_have_value("1")
    press(page, "next")
    expect(face(page)).to_contain_text("Ten times the noise")
    wait_until(page, "input => input.value === input.max && input.max > 1", scrubber.element_handle())
    expect(page).not_to_have_url(re.compile("frame="))


def test_on_a_phone_the_slider_stays_in_reach_and_the_card_says_nothing_stale(visit):
    page = visit("lessons?lesson=uniqueness&card=9&mou=0.999&k=9", size=PHONE, theme="dark")
    expect(page.get_by_role("alert")).to_contain_text("card must be a whole number from 1 to 3")
    expect(face(page)).to_contain_text("You have changed K")
    expect(face(page)).not_to_contain_text("LUCJD")
    press(page, "move")
    expect(face(page)).to_contain_text("Predict:")
    page.locator(".jd-chart").first.scroll_into_view_if_needed()
    for part in (".st-key-mou", ".st-key-next", ".jd-chart"):
        expect(page.locator(part).first).to_be_in_viewport()
    page.locator(".jd-chart").last.scroll_into_view_if_needed()
    press(page, "next")
    expect(face(page).get_by_role("heading", name="Twins in noise")).to_be_in_viewport()


def test_a_lecturers_own_lessons(visit, site, tmp_path):
    (tmp_path / "week 1.txt").write_text(OWN, encoding="utf-16")
    (tmp_path / "broken.txt").write_text(OWN.replace("wrong:", "wrnog:"), encoding="utf-8")
    page = visit("lessons?lesson=week-1", url=site.restart(**{FOLDER_VARIABLE: str(tmp_path)}))
    card = page.locator(".st-key-card")
    expect(card.get_by_role("radio")).to_have_count(2)
    assert card.inner_text().replace("\u2060", "").count(ODD) == 5
    assert card.locator("img, em, .katex, a[href*=example]").count() == 0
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

    upload(OWN.replace("> 50", "< 50").replace(f"text: {ODD}", "text: Edited"))
    expect(face(page)).to_contain_text("Edited")
    upload("format: 1\nnonsense")
    expect(page.get_by_text("new.txt, line 2")).to_be_visible()
    press(page, "move")
    expect(face(page)).to_contain_text(re.compile(r"Solved in \d\."))
