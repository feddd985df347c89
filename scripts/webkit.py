"""WebKit, Safari's engine, behind the few methods of Playwright's page that the contact sheets use.

It needs Debian's `webkit2gtk-driver` and `xvfb`, and `pip install selenium`. Give it a screen:
`xvfb-run -s "-screen 0 1600x1100x24" python -m scripts.contact_sheets --out DIR --webkit`.
"""

import io
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, cast

from PIL import ImageGrab
from playwright.sync_api import Page

_KEYS = {"PageDown": "\ue00f"}


class _Tab:
    def __init__(self, driver: Any) -> None:
        self.driver = driver
        self.keyboard = self

    def goto(self, url: str) -> None:
        self.driver.get(url)

    def evaluate(self, expression: str) -> Any:
        return self.driver.execute_script(f"return {expression}")

    def wait_for_function(self, condition: str, arg: Any, polling: float, timeout: float) -> None:
        deadline = time.monotonic() + timeout / 1000
        while not self.driver.execute_script(f"return Boolean(({condition})(arguments[0]))", arg):
            if time.monotonic() > deadline:
                raise TimeoutError(condition)
            time.sleep(polling / 1000)

    def press(self, key: str) -> None:
        import_module("selenium.webdriver").ActionChains(self.driver).send_keys(_KEYS[key]).perform()

    def screenshot(self) -> bytes:
        """From the screen, since the driver's own can hang when there is no graphics card."""
        box = self.evaluate(
            "[screenX, screenY + outerHeight - innerHeight, screenX + innerWidth, screenY + outerHeight]"
        )
        file = io.BytesIO()
        ImageGrab.grab(tuple(box)).save(file, "PNG")
        return file.getvalue()


@contextmanager
def webkit_page(size: tuple[int, int], theme: str) -> Iterator[Page]:
    """The window cannot be quite as narrow as a phone."""
    os.environ.update(SE_OFFLINE="true", WEBKIT_DISABLE_COMPOSITING_MODE="1", GTK_THEME=f"Adwaita:{theme}")
    webdriver = import_module("selenium.webdriver")  # no part of the requirements
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    with webdriver.WebKitGTK(options, webdriver.WebKitGTKService("/usr/bin/WebKitWebDriver")) as driver:
        bars = driver.get_window_size()["height"] - driver.execute_script("return innerHeight")
        driver.set_window_size(size[0], size[1] + bars)
        yield cast(Page, _Tab(driver))
