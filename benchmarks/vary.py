"""From choosing a factor to its first chart and to the complete one, in Chromium, at the default settings.

Each is also given as a share of the time that the same runs take one after another, with no page around them.
"""

import time
from typing import NamedTuple

from playwright.sync_api import Page

from benchmarks.timing import judged
from pages.common.settings import Settings
from pages.playground.vary.scan_plan import VALUES, ScanPlan
from pages.playground.view import EVERYDAY
from scripts.browser import PATIENCE_MS, PROJECTOR, chromium, server, settle, wait_until

FIRST_WITHIN = 1.0
COMPLETE_WITHIN = 5.0
_IDLE = """() => document.querySelector('.jd-board') && !document.querySelector('[data-testid="stProgress"]')"""
_CLICK_AND_WATCH = """(button) => new Promise(done => {
  const chart = () => document.querySelector('.st-key-scan .jd-chart');
  const hasCurves = () => chart()?.querySelector('.js-plotly-plot')?._fullData?.some(trace => trace.customdata);
  const isComplete = () => !/So far|Running/.test(chart().textContent);
  const clicked = performance.now();
  let first;
  const timer = setInterval(() => {
    if (!hasCurves()) return;
    const seconds = (performance.now() - clicked) / 1000;
    first ??= seconds;
    if (!isComplete()) return;
    clearInterval(timer);
    done({first, complete: seconds});
  }, 20);
  button.click();
})"""


class Waits(NamedTuple):
    first: float
    complete: float


def waits(page: Page, url: str, factor: str) -> Waits:
    """A click on the factor in the list above the chart, once the first screen is complete."""
    page.goto(url)
    settle(page)
    wait_until(page, _IDLE)
    settle(page)
    page.get_by_role("combobox", name="Chart against").click()
    button = page.get_by_role("option", name=EVERYDAY[factor], exact=True)
    return Waits(**button.evaluate(_CLICK_AND_WATCH))


def seconds_in_a_row(factor: str) -> float:
    jobs = [piece.job for piece in ScanPlan.of(Settings(), factor).pieces()]
    for job in jobs[: len(Settings().algorithms)]:  # loads each algorithm
        job.function(*job.args)
    started = time.perf_counter()
    for job in jobs:
        job.function(*job.args)
    return time.perf_counter() - started


def main() -> None:
    alone = {factor: seconds_in_a_row(factor) for factor in VALUES if factor != "samples"}  # it is "noise" too
    with server() as running, chromium() as browser:
        width, height = PROJECTOR
        page = browser.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE_MS)
        for factor, runs in alone.items():
            first, complete = waits(page, running.url, factor)
            print(
                f"{factor}: its runs take {runs:.1f} s in a row; "
                f"first chart {first:.2f} s, {first / runs:.2f}× that "
                f"(target {FIRST_WITHIN:g} s, {judged(first <= FIRST_WITHIN)}); "
                f"complete {complete:.1f} s, {complete / runs:.2f}× "
                f"(target about {COMPLETE_WITHIN:g} s, {judged(complete <= COMPLETE_WITHIN)})"
            )
