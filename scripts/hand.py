"""A hand on one of Streamlit's sliders, for the browser tests and the benchmarks."""

from collections.abc import Callable

from playwright.sync_api import FloatRect, Page


def grab(page: Page, key: str) -> Callable[[float], None]:
    """Press the slider's thumb. The function returned moves it to a share of the track; `page.mouse.up()` lets go."""
    track, thumb = _boxes(page, key)
    page.mouse.move(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2)
    page.mouse.down()
    return lambda share: page.mouse.move(*_place(track, thumb, share))


def point_at_track(page: Page, key: str, share: float) -> None:
    """Bring the pointer to a share of the slider's track, without pressing."""
    page.mouse.move(*_place(*_boxes(page, key), share))


def _boxes(page: Page, key: str) -> tuple[FloatRect, FloatRect]:
    slider = page.locator(f".st-key-{key}")
    track = slider.bounding_box()
    thumb = slider.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    assert track and thumb
    return track, thumb


def _place(track: FloatRect, thumb: FloatRect, share: float) -> tuple[float, float]:
    across = track["x"] + thumb["width"] / 2 + (track["width"] - thumb["width"]) * share
    return across, thumb["y"] + thumb["height"] / 2
