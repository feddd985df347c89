"""A lecturer and two phones, from "Ask the class" to the tallies."""

import csv
import io
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.browser import PATIENCE_MS, PHONE, settle

LESSON = """format: 1
title: Week 1
settings: n=2 algorithms=cjdi

== First
text: Look.
question: Is <b>this</b> text?
wrong: =1+1
right: <i>Yes</i>
move: cond_a=10
see: The back of the first card.

== Second
text: Only read.

== Third
text: Look again.
question: And now?
right: Up
wrong: Down
move: cond_a=10
"""


@pytest.fixture
def new_phone(browser):
    contexts = []

    def open_at(address):
        contexts.append(browser.new_context(viewport={"width": PHONE[0], "height": PHONE[1]}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.add_init_script("const wait = setTimeout; setTimeout = (f, ms) => wait(f, ms < 3000 ? 200 : ms);")
        page.goto(address)
        return page

    yield open_at
    for context in contexts:
        context.close()


def tap(phone, answer):
    button = phone.get_by_role("button", name=answer)
    button.click()
    expect(button).to_have_attribute("aria-pressed", "true")


def test_a_class_votes_under_a_base_path(visit, site, new_phone, tmp_path, serious_violations):
    (tmp_path / "week.txt").write_text(LESSON, encoding="utf-8")
    url = site.restart(JDCORE_LESSONS=str(tmp_path), STREAMLIT_SERVER_BASE_URL_PATH="course/jd") + "course/jd/"
    page = visit("lessons?lesson=week&card=1&presenter=true", url=url)
    board, dialog = page.get_by_role("region", name="The class's vote"), page.get_by_role("dialog")

    page.get_by_role("button", name="Ask the class").click()
    expect(dialog).to_contain_text("--host 0.0.0.0")
    page.get_by_role("button", name="Rehearse on this computer").click()
    address = dialog.get_by_role("link").get_attribute("href")
    assert address.startswith(f"{url}vote/")
    page.keyboard.press("PageDown")  # it closes the large code, and does nothing else
    expect(dialog).to_have_count(0)
    expect(board.get_by_role("img")).to_be_in_viewport(ratio=1)

    first, second = new_phone(address), new_phone(address)
    expect(first.get_by_role("heading")).to_have_text("Is <b>this</b> text?")
    tap(first, "=1+1")
    first.reload()
    tap(first, "<i>Yes</i>")
    second.context.set_offline(True)
    second.get_by_role("button", name="=1+1").click()
    expect(second.get_by_role("status")).to_contain_text("not in yet")
    second.context.set_offline(False)
    expect(board).to_contain_text("2 votes")
    expect(board.get_by_role("listitem")).to_have_count(0)

    page.reload()
    expect(board).to_contain_text("2 votes")
    page.keyboard.press("PageDown")
    expect(board.get_by_role("listitem")).to_have_text(["A =1+11", "B <i>Yes</i>1"])
    expect(board).to_be_in_viewport(ratio=1)
    expect(first.get_by_role("button", name="=1+1")).to_be_disabled()
    expect(page.get_by_text("The back of the first card.")).to_be_hidden()
    assert serious_violations(page) == []

    page.keyboard.press("PageDown")
    expect(board.get_by_role("listitem").last).to_contain_text("✓")
    expect(first.get_by_role("status")).to_contain_text("✓ As you predicted")
    expect(second.get_by_role("status")).to_contain_text("Not as you predicted")
    page.keyboard.press("PageDown")
    expect(first.get_by_role("button")).to_have_count(0)
    page.keyboard.press("PageDown")
    tap(first, "Down")

    board.get_by_role("button", name="End").click()
    with page.expect_download() as download:
        dialog.get_by_role("button", name="Download the tallies and end").click()
    rows = csv.DictReader(io.StringIO(Path(download.value.path()).read_text(encoding="utf-8-sig")))
    assert [(row["card"], row["answer"], row["votes"]) for row in rows] == [
        *[("week/1", "'=1+1", "1"), ("week/1", "<i>Yes</i>", "1")],
        *[("week/3", "Up", "0"), ("week/3", "Down", "1")],
    ]
    expect(first.get_by_role("heading")).to_have_text("This vote has ended.")
    expect(board).to_be_hidden()
    expect(page.get_by_role("button", name="Ask the class")).to_be_visible()


def test_an_uploaded_lesson_and_its_vote_outlast_a_reload_while_presenting(visit, new_phone):
    page = visit("lessons")
    page.get_by_text("For lecturers").click()
    file = {"name": "week.txt", "mimeType": "text/plain", "buffer": LESSON.encode("utf-16")}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_role("heading", name="First")).to_be_visible()
    settle(page)
    page.goto(f"{page.url.replace('card=1', 'card=3')}&presenter=true")
    page.get_by_role("button", name="Ask the class").click()
    page.get_by_role("button", name="Rehearse on this computer").click()
    phone = new_phone(page.get_by_role("dialog").get_by_role("link").get_attribute("href"))
    tap(phone, "Down")

    page.reload()
    expect(page.get_by_role("heading", name="Third")).to_be_visible()
    board = page.get_by_role("region", name="The class's vote")
    expect(board).to_contain_text("1 vote")
    tap(phone, "Up")
    page.keyboard.press("PageDown")
    expect(board.get_by_role("listitem")).to_have_text(["A Up1", "B Down0"])
