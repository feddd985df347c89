"""One visitor's bad day: the Wi-Fi drops, then the lecturer closes the terminal and starts again."""

import io
import signal

import numpy as np
import psutil
from playwright.sync_api import expect

from pages.common import scripts
from scripts.browser import PATIENCE_MS, wait_until
from tests.browser.data_page import open_menu

# Notes the page's WebSocket whenever it sends.
SPY = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) { window.socket = this; return send.call(this, message); };
}"""
MIXING = np.array([[1.0, 0.6], [0.3, 1.0]])


def saved(page, name):
    with page.expect_download() as started:
        open_menu(page, "save").get_by_role("link", name=name).click()
    return started.value.path()


def test_files_outlast_a_dropped_connection_and_go_with_the_terminal(visit, site, finish, tmp_path):
    page = visit("data?algorithms=UWEDGE", site.restart(TMPDIR=str(tmp_path)))
    page.evaluate(SPY)
    file = io.BytesIO()
    np.save(file, [MIXING @ np.diag(diagonal) @ MIXING.T for diagonal in ([1, 2], [3, 1], [1, 1])])
    page.locator("input[type=file]").set_input_files({"name": "mine.npy", "mimeType": "", "buffer": file.getvalue()})
    expect(open_menu(page, "save").get_by_role("link", name="solution.npz")).to_be_visible()

    finish(page).evaluate("window.dropped = socket; socket.close()")
    wait_until(page, "() => socket !== dropped")  # it has asked for a rerun
    gains = np.sort(np.abs(np.load(saved(finish(page), "solution.npz"))["V"] @ MIXING))
    assert (gains[:, 0] < 1e-6 * gains[:, 1]).all()

    old_link = open_menu(page, "save").get_by_role("link", name="solution.npz").evaluate("link => link.href")
    assert list(tmp_path.glob("jdcore-server-*/upload-*"))
    server = psutil.Process(site.pid)
    server.send_signal(signal.SIGHUP if psutil.POSIX else signal.SIGTERM)
    server.wait(PATIENCE_MS / 1000)
    if psutil.POSIX:  # Windows gives no notice, and leaves them to the next start
        assert list(tmp_path.glob("jdcore-*")) == []

    site.restart()
    expect(page.get_by_text("Remove it and upload it again")).to_be_visible()
    assert "reload it" in page.request.get(old_link).text()
    assert saved(page, "This example's file").stat().st_size > 1000


ASK_TWICE = """async (module) => {
  const { RouteSource } = await import(new URL(module, location.href));
  const answers = [new Response("No page shows this.", { status: 404 }), Response.json("drawn")];
  const real = window.fetch;
  window.fetch = (address, ...more) => address.startsWith("restarted") ? answers.shift() : real(address, ...more);
  return new RouteSource("restarted").get({ mou: "0.9" });
}"""


def test_what_a_restarted_server_does_not_know_yet_is_asked_for_again(visit):
    assert visit("glossary").evaluate(ASK_TWICE, scripts.url("common/charts/route_source.js")) == "drawn"
