"""Every page, and the largest files that are allowed, on a server that is told that it has 1 GB."""

import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
from playwright.sync_api import Page

from benchmarks.endurance import Memory, memory_of
from benchmarks.timing import judged
from scripts.browser import chromium, server, settle, wait_until

TARGET_MB = 900
PAGES = (
    *("", "?n=8&runs=20", "landscape", "tour", "lessons", "inside", "cocktail", "cocktail?room=true", "radio"),
    *("paper", "algorithms", "glossary", "data", "data?example=voices"),
)
_OUT_OF_MEMORY = "of memory"


@contextmanager
def watching(pid: int) -> Iterator[list[Memory]]:
    samples = [memory_of(pid)]
    finished = threading.Event()

    def sample() -> None:
        while not finished.wait(0.1):
            samples.append(memory_of(pid))

    threading.Thread(target=sample, daemon=True).start()
    yield samples
    finished.set()


def finish(page: Page) -> None:
    settle(page)
    wait_until(
        page,
        """() => document.querySelector('[data-test-script-state="notRunning"]')
            && !document.querySelector('[data-testid="stProgress"]')""",
    )


def files(folder: Path) -> Iterator[Path]:
    """Recordings with just under the 2 million values that are allowed, and one with far more."""
    stream = np.random.default_rng(0)
    time = np.arange(245_000)[:, None]
    channels = np.sin(time * stream.uniform(0.01, 1, 8)) @ stream.normal(size=(8, 8)) / 20
    np.savetxt(folder / "largest.csv", channels, "%.7f", ",", header=",".join("abcdefgh"), comments="")
    soundfile.write(folder / "largest.wav", channels, 16_000)
    soundfile.write(folder / "too-long.wav", np.tile(channels, (12, 1)), 16_000)
    return (folder / name for name in ("largest.csv", "largest.wav", "too-long.wav"))


def upload(page: Page, file: Path) -> str:
    page.locator("input[type=file]").set_input_files(file)
    page.locator(".st-key-reading").get_by_text(file.name).first.wait_for()
    finish(page)
    if "the limit is" in page.locator(".st-key-reading").inner_text():
        return "refused with the limit"
    page.locator(".st-key-menu_save summary").click()
    with page.expect_download(timeout=120_000) as started:
        page.get_by_role("link", name="sources.csv").click()
    page.keyboard.press("Escape")
    return f"separated, and {started.value.path().stat().st_size / 1e6:.0f} MB of sources saved"


def report(name: str, page: Page, samples: list[Memory], outcome: str = "drawn") -> Memory:
    if page.get_by_test_id("stException").count() or page.get_by_text(_OUT_OF_MEMORY).count():
        outcome = "FAILED"
    peak = Memory(*np.max(samples, axis=0))
    print(f"  {name}: {outcome}; {peak.used:.0f} MB, {peak.resident:.0f} resident", flush=True)
    return peak


def main() -> None:
    peaks = []
    with server(JDCORE_MEMORY_GB="1") as running, chromium() as browser, tempfile.TemporaryDirectory() as folder:
        page = browser.new_page()
        for path in PAGES:
            with watching(running.pid) as samples:
                page.goto(running.url + path)
                finish(page)
            peaks.append(report(f"/{path}", page, samples))
        for file in files(Path(folder)):
            with watching(running.pid) as samples:
                page.goto(f"{running.url}data")
                finish(page)
                outcome = upload(page, file)
            peaks.append(report(f"{file.name} ({file.stat().st_size / 1e6:.0f} MB)", page, samples, outcome))
    peak = Memory(*np.max(peaks, axis=0))
    print(f"at most {peak.used:.0f} MB in all (target {TARGET_MB}, {judged(peak.used < TARGET_MB)})")
    print(f"at most {peak.resident:.0f} MB if shared libraries are counted in every process")
