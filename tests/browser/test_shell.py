"""What surrounds every page: the navigation and presenter mode."""

import re

from playwright.sync_api import expect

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
