"""Keeps a poll from undoing a click.

A poll carries the values that the browser's controls had when it was sent. If it arrives during a run that moves a
control, Streamlit queues it, and afterwards puts the old values back. The next poll comes soon, so this one can go.
"""

import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

_LONGEST_RUN = 10.0  # seconds; Streamlit ignores some requests, and then no end of a run follows


class DropCrossingPolls:
    """Middleware that passes a tab's polls on only while none of its runs is under way."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self._app(scope, receive, send)
        running_until = 0.0

        async def receive_unless_crossing() -> Message:
            nonlocal running_until
            while True:
                message = await receive()
                request = BackMsg.FromString(message.get("bytes") or b"")
                if request.rerun_script.is_auto_rerun and time.monotonic() < running_until:
                    continue
                if request.HasField("rerun_script") and not request.rerun_script.is_auto_rerun:
                    running_until = time.monotonic() + _LONGEST_RUN
                return message

        async def send_and_watch(message: Message) -> None:
            nonlocal running_until
            answer = ForwardMsg.FromString(message.get("bytes") or b"")
            if answer.HasField("new_session"):  # which is how each run begins
                running_until = time.monotonic() + _LONGEST_RUN
            elif answer.HasField("script_finished") and answer.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                running_until = 0.0
            await send(message)

        await self._app(scope, receive_unless_crossing, send_and_watch)
