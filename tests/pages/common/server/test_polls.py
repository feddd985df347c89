"""A poll that crosses a run never reaches Streamlit, and every other message does."""

import asyncio

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.common.server.polls import DropCrossingPolls


def request(name, is_poll):
    sent = BackMsg(rerun_script={"query_string": name, "is_auto_rerun": is_poll})
    return {"type": "websocket.receive", "bytes": sent.SerializeToString()}


def test_polls_are_dropped_from_a_click_until_its_last_run_has_ended():
    names = ["poll 1", "click 1", "poll 2", "click 2", "poll 3", "click 3", "poll 4"]
    waiting = [request(name, name.startswith("poll")) for name in names]
    endings = {"click 2": ForwardMsg.FINISHED_EARLY_FOR_RERUN, "click 3": ForwardMsg.FINISHED_SUCCESSFULLY}
    received = []

    async def streamlit(scope, receive, send):
        while (message := await receive())["type"] != "websocket.disconnect":
            name = BackMsg.FromString(message["bytes"]).rerun_script.query_string
            received.append(name)
            if name in endings:
                ending = ForwardMsg(script_finished=endings[name])
                await send({"type": "websocket.send", "bytes": ending.SerializeToString()})

    async def receive():
        return waiting.pop(0) if waiting else {"type": "websocket.disconnect"}

    async def send(message):
        pass

    asyncio.run(DropCrossingPolls(streamlit)({"type": "websocket"}, receive, send))
    assert received == ["poll 1", "click 1", "click 2", "click 3", "poll 4"]
