"""A visitor's hands on Your data."""

import io

from playwright.sync_api import expect


def upload(page, name, content):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
    expect(page.locator(".st-key-reading")).to_contain_text(name)


def open_menu(page, name):
    menu = page.locator(f".st-key-menu_{name} details")
    if menu.get_attribute("open") is None:
        menu.locator("summary").click()
    return menu


def download(page, name):
    with page.expect_download() as pending:
        open_menu(page, "save").get_by_role("link", name=name).click()
    return io.BytesIO(pending.value.path().read_bytes())
