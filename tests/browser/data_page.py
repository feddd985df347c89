"""A visitor's hands on Your data."""

import io

from playwright.sync_api import expect


def upload(page, name, content):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
    expect(page.locator(".st-key-reading")).to_contain_text(name)


def download(page, name):
    with page.expect_download() as pending:
        page.get_by_role("link", name=name).click()
    return io.BytesIO(pending.value.path().read_bytes())
