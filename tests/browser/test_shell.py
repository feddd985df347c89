"""What surrounds every page: the navigation, presenter mode, tooltips and saved pictures."""

import re
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import expect

from pages.common.glossary import GLOSSARY
from scripts.browser import PHONE, settle


def expect_presenting(page, path):
    expect(page).to_have_url(re.compile(rf"/{path}\?.*presenter=true"))
    settle(page)
    expect(page.locator("html")).to_have_css("font-size", "19px")


def test_presenter_mode_outlasts_the_menu_and_plain_links(visit):
    page = visit("glossary?presenter=true")
    page.get_by_test_id("stTopNavSection").filter(has_text="Look up").last.click()
    page.get_by_role("menuitem", name="Algorithms").click()
    expect(page).to_have_title("Algorithms · jdcore")
    expect_presenting(page, "algorithms")
    page.get_by_role("link", name="Open it in the playground").first.click()
    expect(page).to_have_title("Playground · jdcore")
    expect_presenting(page, "")


def test_on_a_phone_the_presenter_switch_leaves_the_drawers_close_button_free(visit):
    page = visit("glossary", size=PHONE)
    page.get_by_test_id("stExpandSidebarButton").click()
    expect(page.locator(".st-key-presenter")).to_be_hidden()
    page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    expect(page.locator(".st-key-presenter")).to_be_visible()


def test_a_label_is_its_tooltip_by_pointer_finger_and_keyboard(visit):
    page = visit("paper")
    tip, label = page.get_by_role("tooltip"), page.locator(".st-key-size label p")
    label.hover()
    expect(tip).to_contain_text(GLOSSARY["n"].plain)
    page.locator("h1").hover()
    expect(tip).to_have_count(0)
    label.dispatch_event("pointerdown", {"pointerType": "touch"})
    expect(tip).to_contain_text(GLOSSARY["n"].plain)

    page.locator(".st-key-sets input").focus()
    page.keyboard.press("Tab")
    control = page.locator(".st-key-scenario input")
    expect(control).to_be_focused()  # the label is no stop of its own
    expect(control).to_have_accessible_description(re.compile("What is hard"))
    page.keyboard.press("Escape")
    expect(tip).to_have_count(0)


def test_a_saved_chart_has_its_settings_and_a_legend_whose_entries_do_not_touch(visit):
    page = visit("paper")
    page.get_by_role("button", name="Save").click()
    saved = {}
    for kind in ("SVG", "PNG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download as {kind}").click()
        saved[kind] = download.value.path()
    assert Image.open(saved["PNG"]).width == 2400
    *_, footer = ElementTree.parse(saved["SVG"]).getroot()
    assert footer.text == "Fig. 2: N = 5, reference, exact · 200 problems from seed 0"

    alone = page.context.browser.new_page()  # which lacks the dashboard's font, as a slide does
    alone.set_content(saved["SVG"].read_text("utf-8"))
    boxes = "all => all.map(each => each.getBoundingClientRect().toJSON())"
    names, lines = (alone.locator(part).evaluate_all(boxes) for part in (".legendtext", ".legendlines"))
    alone.close()
    assert len(names) == 9
    assert all(
        name["right"] < line["left"] or name["bottom"] < line["top"]
        for name, line in zip(names, lines[1:], strict=False)
    )
