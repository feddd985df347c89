"""300 phones join and vote within ten seconds, while the lecturer drags a lesson's slider in Chromium."""

import asyncio
import json
import random
import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import Page

from benchmarks.timing import judged
from scripts.browser import PROJECTOR, chromium, server

PHONES = 300
SECONDS = 10
ARRIVALS = 8  # seconds over which the phones scan the code
CARD = "lessons?lesson=conditioning&card=1&presenter=true"
STOPS = range(6, 15)  # of cond(A), all short of the mark, where the card's turn would close the vote
TARGET = 2  # the drag's median delay with the phones, in those without
_ASK_EVERY = 2  # seconds, as in phone.js
_MS_A_STOP = 150  # the pause of a hand that sweeps the track in about three seconds
# Ends on the frame after the stop's view has been drawn.
_WATCH = """() => {
  const isDrawn = () => document.querySelector('.jd-lesson').dataset.state === 'ready';
  window.repainted = new Promise(done => addEventListener('input', () => {
    const start = performance.now();
    const look = () => requestAnimationFrame(isDrawn() ? () => done(performance.now() - start) : look);
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""
_REPAINTED = "Promise.race([repainted, new Promise(done => setTimeout(done, 5000, 5000))])"


class Phone:
    """It makes the requests that phone.js makes."""

    def __init__(self, address: str, seed: int) -> None:
        self.choice = -1
        self.counted_at = float("inf")
        self._address = urlsplit(address)
        self._dice = random.Random(seed)
        self._cookie = ""

    async def attend(self, started: float) -> None:
        await asyncio.sleep(self._dice.uniform(0, ARRIVALS))
        await self._request("GET", "")
        poll = json.loads(await self._request("GET", "/ballot"))["poll"]
        await asyncio.sleep(self._dice.uniform(0, 1))
        for _ in range(self._dice.choice([1, 1, 2, 3])):  # half change their minds, or tap twice
            answer = self._dice.randrange(len(poll["answers"]))
            reply = await self._request("PUT", "/ballot", {"poll": poll["number"], "answer": answer})
            self.choice = json.loads(reply)["poll"]["choice"]
            if self.choice != answer:
                raise RuntimeError(f"a vote for {answer} was confirmed as {self.choice}")
        self.counted_at = time.monotonic() - started
        while time.monotonic() - started < SECONDS:
            await asyncio.sleep(_ASK_EVERY)
            await self._request("GET", "/ballot")

    async def _request(self, method: str, path: str, message: Any = None) -> bytes:
        body = b"" if message is None else json.dumps(message).encode()
        head = (
            f"{method} {self._address.path}{path} HTTP/1.1\r\nHost: {self._address.netloc}\r\n"
            f"Cookie: {self._cookie}\r\nContent-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        async with asyncio.timeout(30):
            reader, writer = await asyncio.open_connection(self._address.hostname, self._address.port)
            writer.write(head.encode() + body)
            headers, _, content = (await reader.read()).partition(b"\r\n\r\n")
            writer.close()
        if not headers.startswith(b"HTTP/1.1 200"):
            raise RuntimeError(f"a phone was answered with {headers[:40]!r}: {content[:200]!r}")
        if given := re.search(r"set-cookie: ([^;]+)", headers.decode(), re.IGNORECASE):
            self._cookie = given[1]
        return content


async def fill_the_room(phones: list[Phone]) -> None:
    started = time.monotonic()
    await asyncio.gather(*(phone.attend(started) for phone in phones))


def drags(page: Page, first_seed: int) -> list[float]:
    """The delay at each stop, for ten seconds. Each drag is on a new problem, so the server must compute it."""
    delays: list[float] = []
    started = time.monotonic()
    for seed in range(first_seed, first_seed + 100):
        address = f"{CARD}&seed={seed}"
        page.evaluate("(address) => (history.pushState({}, '', address), history.pushState({}, '', address))", address)
        page.go_back()
        page.wait_for_selector('.jd-lesson[data-state="ready"]')
        delays += drag(page)
        if time.monotonic() - started > SECONDS:
            break
    return delays


def drag(page: Page) -> list[float]:
    slider = page.locator(".jd-hand input[type=range]")
    box, last = slider.bounding_box(), int(slider.get_attribute("max") or 0)
    assert box
    thumb = 20

    def move_to(stop: int) -> None:
        page.mouse.move(box["x"] + thumb / 2 + (box["width"] - thumb) * stop / last, box["y"] + box["height"] / 2)

    move_to(int(slider.input_value()))
    page.mouse.down()
    delays = []
    for stop in STOPS:
        page.evaluate(_WATCH)
        move_to(stop)
        delays.append(page.evaluate(_REPAINTED))
        page.wait_for_timeout(_MS_A_STOP)
    page.mouse.up()
    return delays


def ask_the_class(page: Page) -> str:
    """The address for the phones."""
    page.get_by_role("button", name="Ask the class").click()
    page.get_by_role("button", name="Rehearse on this computer").click()
    address = page.get_by_role("dialog").get_by_role("link").get_attribute("href")
    page.keyboard.press("Escape")
    assert address
    return address


def main() -> None:
    with server() as running, chromium() as browser, ThreadPoolExecutor(1) as room:
        page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]}, reduced_motion="reduce")
        page.set_default_timeout(90_000)
        page.goto(running.url + CARD)
        page.wait_for_selector('.jd-lesson[data-state="ready"]')
        address = ask_the_class(page)
        page.wait_for_timeout(5000)  # the page computes its other cards ahead
        alone = drags(page, 100)
        phones = [Phone(address, seed) for seed in range(PHONES)]
        voting = room.submit(asyncio.run, fill_the_room(phones))
        crowded = drags(page, 200)
        voting.result()
        page.get_by_role("button", name="Reveal").click()
        page.wait_for_selector(".jd-vote li")
        bars = [int(count) for count in page.locator(".jd-vote li strong").all_inner_texts()]

    cast = Counter(phone.choice for phone in phones)
    is_exact = bars == [cast[answer] for answer in range(len(bars))] and sum(bars) == PHONES
    print(f"{PHONES} phones, bars {bars}: each is counted once, with its last choice ({judged(is_exact)})")
    last = max(phone.counted_at for phone in phones)
    print(f"the last vote was confirmed after {last:.1f} s (target {SECONDS} s, {judged(last <= SECONDS)})")
    for name, delays in (("alone", alone), ("with the phones", crowded)):
        middle, slow = np.percentile(delays, [50, 95])
        print(f"drag {name}: median {middle:.0f} ms, 95 % of {len(delays)} stops within {slow:.0f} ms")
    ratio = float(np.median(crowded) / np.median(alone))
    print(f"the phones make the median {ratio:.2f}× as long (target {TARGET}×, {judged(ratio <= TARGET)})")
