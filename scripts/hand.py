"""A hand on one of Streamlit's sliders, for the browser tests, the benchmark and the README's animation."""

from collections.abc import Callable

from playwright.sync_api import Page


def grab(page: Page, key: str) -> Callable[[float], None]:
    """Press the slider's thumb. The function returned moves it to a share of the track; `page.mouse.up()` lets go."""
    slider = page.locator(f".st-key-{key}")
    track = slider.bounding_box()
    label = slider.get_by_test_id("stSliderThumbValue")
    thumb = label.locator("..").bounding_box()
    assert track and thumb
    height = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, height)
    page.mouse.down()

    def move_to(share: float) -> None:
        page.mouse.move(track["x"] + thumb["width"] / 2 + (track["width"] - thumb["width"]) * share, height)

    return move_to
