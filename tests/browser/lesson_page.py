"""Steps on a lesson, which are the same in the dashboard and in an exported file."""

from playwright.sync_api import expect

ODD = "<b>x</b> *y* ![z](http://127.0.0.1/z.png) </script><!-- www.example.org :smile: $1$ &amp; a -> b"


def face(page):
    return page.locator(".jd-face")


def slider(page):
    return page.locator(".jd-hand").get_by_role("slider")


def press(page, name):
    """The button "move", "back" or "next"."""
    page.locator(f".jd-{name}").click()


def ready(page):
    expect(page.locator('.jd-lesson[data-state="ready"]')).to_be_attached()
    expect(page.locator(".jd-chart:not([data-drawn]):visible")).to_have_count(0)
    return page


def is_whole_on_screen(locator):
    box, size = locator.bounding_box(), locator.page.viewport_size
    return box["y"] >= 0 and box["y"] + box["height"] <= size["height"] and box["x"] + box["width"] <= size["width"]
