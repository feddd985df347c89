"""A poll that crosses a run never reaches Streamlit, and every other message does."""

import asyncio

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.common.server.polls import DropCrossingPolls

BEGINS = ForwardMsg(new_session={})
ENDS = ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)
ENDS_EARLY = ForwardMsg(script_finished=ForwardMsg.FINISHED_EARLY_FOR_RERUN)


def request(name, **controls):
    states = {"widgets": [{"id": key, "string_value": value} for key, value in controls.items()]}
    sent = BackMsg(rerun_script={"query_string": name, "is_auto_rerun": "poll" in name, "widget_states": states})
    return {"type": "websocket.receive", "bytes": sent.SerializeToString()}


def passed_on(waiting, answers):
    """The controls' values that Streamlit gets, by request. It sends `answers` to the requests of those names."""
    received = {}

    async def streamlit(scope, receive, send):
        while (message := await receive())["type"] != "websocket.disconnect":
            asked = BackMsg.FromString(message["bytes"]).rerun_script
            received[asked.query_string] = {state.id: state.string_value for state in asked.widget_states.widgets}
            for answer in answers.get(asked.query_string, []):
                await send({"type": "websocket.send", "bytes": answer.SerializeToString()})

    async def receive():
        return waiting.pop(0) if waiting else {"type": "websocket.disconnect"}

    async def send(message):
        pass

    asyncio.run(DropCrossingPolls(streamlit)({"type": "websocket"}, receive, send))
    return received


def test_polls_are_dropped_from_a_click_until_its_last_run_has_ended():
    names = ["poll 1", "click 1", "poll 2", "click 2", "poll 3", "click 3", "poll 4"]
    # The run that ends after the first click is still the first poll's.
    answers = {"poll 1": [BEGINS], "click 1": [ENDS], "click 2": [BEGINS, ENDS_EARLY], "click 3": [BEGINS, ENDS]}
    assert list(passed_on(list(map(request, names)), answers)) == ["poll 1", "click 1", "click 2", "click 3", "poll 4"]


def test_a_poll_cannot_put_back_a_control_that_the_browser_has_yet_to_redraw():
    moved = ForwardMsg(delta={"new_element": {"text_input": {"id": "factor", "set_value": True, "value": "mou"}}})
    factors = {"click 1": "k", "early poll": "k", "late poll": "mou", "click 2": "k", "last poll": "k"}
    waiting = [request(name, factor=factor, pin="") for name, factor in factors.items()]
    address = ForwardMsg(page_info_changed={"query_string": "factor=mou"})
    received = passed_on(waiting, {"click 1": [BEGINS, address, moved, ENDS], "click 2": [BEGINS, ENDS]})
    assert received.pop("factor=mou") == {"pin": ""}
    assert received == {name: {"factor": factors[name], "pin": ""} for name in factors if name != "early poll"}
