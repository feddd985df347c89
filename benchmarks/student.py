"""A client that speaks to the server as the browser does: widget states up, elements down, polls on timers."""

import asyncio
import base64
import json
import time
from collections import Counter
from contextlib import closing, suppress
from typing import Any
from urllib.parse import urlencode, urlparse

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.Slider_pb2 import Slider
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

_RETRY = 2.0  # seconds after a refused preview, as the server asks
_FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class Student:
    def __init__(self, url: str, query: str, page: str = "") -> None:
        self.errors: list[str] = []
        self.curve: list[float] = []
        """The values of the first curve on screen, also those that lie below its axis."""
        self.previews: Counter[int] = Counter()
        """How often each HTTP status answered a preview."""
        self.drags: list[int] = []
        """How many previews were drawn during each drag."""
        self._address = urlparse(url)
        self._pictures: dict[str, str] = {}
        self._shown_settings: dict[str, str] = {}
        self._url = url.replace("http", "ws") + "_stcore/stream"
        self._query = query
        self._page = page
        self._sliders: dict[str, WidgetState] = {}
        self._timers: dict[str, asyncio.Task[None]] = {}
        self._finished = asyncio.Event()
        self._socket: ClientConnection

    async def __aenter__(self) -> "Student":
        self._socket = await connect(self._url, max_size=None, compression=None, proxy=None, open_timeout=120)
        self._listener = asyncio.create_task(self._listen())
        await self._rerun()
        await asyncio.wait_for(self._finished.wait(), 120)
        return self

    async def __aexit__(self, *_: object) -> None:
        self._stop_timers()
        self._listener.cancel()
        await self._socket.close()

    async def move(self, key: str, value: str) -> float:
        """Seconds until the page has been sent again with a new curve."""
        started = time.perf_counter()
        before = self.curve
        self._sliders[key].string_array_value.data[:] = [value]
        await self._rerun()
        async with asyncio.timeout(60):
            while True:
                self._finished.clear()
                await self._finished.wait()
                if self.curve != before:
                    return time.perf_counter() - started

    async def drag(self, key: str, stops: list[str], seconds: float) -> None:
        """Hold a slider, and ask for these stops' previews one after another."""
        until = time.monotonic() + seconds
        waiting = list(stops)
        with suppress(TimeoutError):  # the release aborts the request that is under way
            async with asyncio.timeout(seconds):
                while waiting:
                    status = await self._preview(self._shown_settings | {key: waiting[0]})
                    self.previews[status] += 1
                    if status == 200:
                        del waiting[0]
                    else:
                        await asyncio.sleep(_RETRY)
        self.drags.append(len(stops) - len(waiting))
        await asyncio.sleep(until - time.monotonic())

    async def _preview(self, settings: dict[str, str]) -> int:
        """The answer's status."""
        query = urlencode([*settings.items(), *(("picture", name) for name in self._pictures.values())])
        headers = f"Host: {self._address.netloc}\r\nAccept-Encoding: gzip\r\nConnection: close\r\n"
        headers += f"X-Jdcore-Tab: {id(self)}\r\n"
        reader, writer = await asyncio.open_connection(self._address.hostname, self._address.port)
        writer.write(f"GET /api/preview?{query} HTTP/1.1\r\n{headers}\r\n".encode())
        with closing(writer):
            return int((await reader.read()).split(maxsplit=2)[1])

    async def _rerun(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string = self._query
        state.page_name = self._page
        state.fragment_id = fragment
        state.is_auto_rerun = bool(fragment)
        state.widget_states.widgets.extend(self._sliders.values())  # a browser sends all, moved or not
        await self._socket.send(message.SerializeToString())

    async def _poll(self, fragment: str, interval: float) -> None:
        while True:
            await asyncio.sleep(interval)
            await self._rerun(fragment)

    def _stop_timers(self) -> None:
        while self._timers:
            self._timers.popitem()[1].cancel()

    async def _listen(self) -> None:
        async for raw in self._socket:
            assert isinstance(raw, bytes)
            message = ForwardMsg.FromString(raw)
            kind = message.WhichOneof("type")
            element = message.delta.new_element
            if kind == "navigation":  # sent by every run of the whole page
                self._stop_timers()
            elif kind == "auto_rerun" and (fragment := message.auto_rerun.fragment_id) not in self._timers:
                self._timers[fragment] = asyncio.create_task(self._poll(fragment, message.auto_rerun.interval))
            elif kind == "stop_auto_rerun":
                for fragment in set(message.stop_auto_rerun.fragment_ids) & set(self._timers):
                    self._timers.pop(fragment).cancel()
            elif kind == "script_finished" and message.script_finished in _FINISHED:
                self._finished.set()
            elif element.HasField("exception") or kind == "page_not_found":
                self.errors.append(element.exception.message or "no such page")
            elif element.HasField("slider"):
                self._read_slider(element.slider)
            elif element.bidi_component.id.endswith(("-curves", "-heatmaps")):
                self._read_chart(json.loads(element.bidi_component.json)["data"])

    def _read_slider(self, slider: Slider) -> None:
        state = self._sliders.setdefault(slider.id.rsplit("-", 1)[1], WidgetState())
        if state.id != slider.id:
            state.id = slider.id
            shown = slider.value if slider.set_value else slider.default
            if slider.options:
                state.string_array_value.data[:] = slider.raw_value or [slider.options[int(shown[0])]]
            else:
                state.double_array_value.data[:] = shown

    def _read_chart(self, chart: dict[str, Any]) -> None:
        if live := chart.get("live"):
            self._pictures[chart["name"]] = live["picture"]
            self._shown_settings = live["settings"]
        if chart.get("role") == "leads":
            traces = json.loads(chart["figure"])["data"]
            self.curve = np.frombuffer(base64.b64decode(traces[0]["customdata"]["bdata"])).tolist() if traces else []
