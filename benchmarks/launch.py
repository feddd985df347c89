"""From starting the server to the first curves in an open browser, with and without compiled kernels."""

import tempfile
import time

from benchmarks.timing import judged
from scripts.browser import chromium, server


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as cache:
        for title, target in (("first launch", 15), ("later launch", 3), ("later launch", 3)):
            page = browser.new_page()
            started = time.perf_counter()
            with server(NUMBA_CACHE_DIR=cache) as running:
                page.goto(running.url, wait_until="commit")
                page.wait_for_function("document.querySelector('.st-key-curves .scatterlayer .trace')", timeout=90_000)
                seconds = time.perf_counter() - started
                page.close()
            print(f"{title}: {seconds:.1f} s (target about {target} s, {judged(round(seconds) <= target)})")
