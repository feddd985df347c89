"""From the command to the first curves in an open browser, beside a Streamlit page that computes nothing."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from urllib.parse import urlparse

from playwright.sync_api import BrowserContext, sync_playwright

from benchmarks.slider import BARE_PAGE
from benchmarks.timing import judged
from scripts.browser import launch_options, server


def launches(browser: BrowserContext, command: Sequence[str], kernels: Path) -> tuple[float, float]:
    """Seconds for a first launch, and the median of three later ones. On one port, the browser's cache serves them."""
    port = 0
    times = []
    for _ in range(4):
        page = browser.new_page()
        started = time.perf_counter()
        with server(command, port=port, NUMBA_CACHE_DIR=str(kernels)) as running:
            page.goto(running.url, wait_until="commit")
            page.wait_for_function("document.querySelector('.trace.scatter') !== null", timeout=90_000)
            times.append(time.perf_counter() - started)
            page.close()
            port = urlparse(running.url).port or 0
    return times[0], median(times[1:])


def main() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        browser = playwright.chromium.launch_persistent_context(folder / "profile", **launch_options(playwright))
        ours, bare = (launches(browser, command, folder / "kernels") for command in ((), BARE_PAGE))
        browser.close()
    for title, target, seconds, floor in zip(("first launch", "later launches"), (15, 3), ours, bare, strict=True):
        print(
            f"{title}: {seconds:.1f} s (target about {target} s, {judged(round(seconds) <= target)}), "
            f"{seconds / floor:.2f}× the bare page's {floor:.1f} s"
        )
