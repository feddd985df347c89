"""Keeps a poll from undoing a click.

A poll carries the values that the browser's controls had when it was sent. If it arrives during a run that moves a
control, Streamlit queues it, and afterwards puts the old values back. The next poll comes soon, so this one can go.
A busy browser also polls after that run, before it has redrawn the control. Such a poll loses its outdated values.
"""

import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

_LONGEST_RUN = 10.0  # seconds; Streamlit ignores some requests, and then no end of a run follows


class DropCrossingPolls:
    """Middleware that passes a tab's polls on only while none of its runs is under way."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self._app(scope, receive, send)
        running_until = 0.0
        is_click_queued = False
        query = ""
        at_click: dict[str, WidgetState] = {}
        outdated: dict[str, WidgetState] = {}  # of those, the controls that the server has moved since

        async def receive_unless_crossing() -> Message:
            nonlocal running_until, is_click_queued, at_click, query
            while True:
                message = await receive()
                request = BackMsg.FromString(message.get("bytes") or b"")
                if not request.HasField("rerun_script"):
                    return message
                states = request.rerun_script.widget_states.widgets
                if not request.rerun_script.is_auto_rerun:
                    running_until, is_click_queued = time.monotonic() + _LONGEST_RUN, True
                    query = request.rerun_script.query_string
                    at_click = {state.id: state for state in states}
                    outdated.clear()
                    return message
                if time.monotonic() >= running_until:
                    for state in [state for state in states if state == outdated.get(state.id)]:
                        states.remove(state)
                        request.rerun_script.query_string = query  # from which Streamlit then takes the value
                    return {**message, "bytes": request.SerializeToString()}

        async def send_and_watch(message: Message) -> None:
            nonlocal running_until, is_click_queued, query
            answer = ForwardMsg.FromString(message.get("bytes") or b"")
            if answer.HasField("new_session"):  # which is how each run begins
                running_until, is_click_queued = time.monotonic() + _LONGEST_RUN, False
            elif answer.HasField("page_info_changed"):
                query = answer.page_info_changed.query_string
            elif answer.HasField("script_finished") and not is_click_queued:
                was_cut_short = answer.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
                running_until = running_until if was_cut_short else 0.0
            for _, control in answer.delta.new_element.ListFields():
                if getattr(control, "set_value", False) and control.id in at_click:
                    outdated[control.id] = at_click[control.id]
            await send(message)

        await self._app(scope, receive_unless_crossing, send_and_watch)
