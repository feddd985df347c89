"""Records the README's picture of the exhibit: `python -m scripts.exhibit_picture`."""

import io
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from scripts.browser import PATIENCE_MS, ROOT, chromium, server, wait_until

_MS_A_STEP = 250
_FRAMES = 13
_MS_SHOWN = 160
_MS_AT_THE_ENDS = (1200, 2600)


def apart(page: Page, url: str) -> list[Image.Image]:
    """The four blends come apart. The page's clock is moved by hand, so that no step is missed."""
    page.set_viewport_size({"width": 880, "height": 440})
    page.clock.install(time=0)
    page.goto(f"{url}show")
    page.get_by_role("button", name="Next").click()
    wait_until(page, "document.querySelector('.jd-show-tables i').style.opacity")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 20)
    box = page.locator(".jd-show-stage").bounding_box()
    assert box

    def photograph() -> Image.Image:
        shot = page.screenshot(clip={"x": 0, "y": box["y"] - 6, "width": 880, "height": box["height"] + 12})
        return Image.open(io.BytesIO(shot)).convert("RGB")

    frames = [photograph()]
    page.get_by_role("button", name="Let the computer try").click()
    while not page.get_by_role("button", name="Mix again").is_visible():
        page.clock.fast_forward(_MS_A_STEP)
        frames.append(photograph())
    changes = [0, *np.cumsum(np.abs(np.diff(np.array(frames, dtype=np.int16), axis=0)).mean(axis=(1, 2, 3)))]
    evenly = np.searchsorted(changes, np.linspace(0, changes[-1], _FRAMES, endpoint=False))
    return [frames[index] for index in np.unique([*evenly, len(frames) - 1])]


def save_in_colour(frames: list[Image.Image], path: Path) -> None:
    """Each frame has a palette of its own, because the blends and the pictures share hardly a colour."""
    first, *rest = (frame.quantize(255, kmeans=2) for frame in frames)
    rest[-1] = frames[-1].quantize(palette=rest[-1])  # dithered, as it stays long enough for bands to show
    durations = [_MS_AT_THE_ENDS[0], *[_MS_SHOWN] * (len(rest) - 1), _MS_AT_THE_ENDS[1]]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    path = ROOT / "docs" / "pictures" / "apart.gif"
    with server() as dashboard, chromium() as browser, browser.new_page(reduced_motion="reduce") as page:
        page.set_default_timeout(PATIENCE_MS)
        save_in_colour(apart(page, dashboard.url), path)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
