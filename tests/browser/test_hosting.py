"""The recipes of docs/serving.md: behind nginx under a sub-path, on a host with 1 GB, and the Dockerfile."""

import io
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import ProxyHandler, build_opener

import numpy as np
import psutil
from playwright.sync_api import expect

from scripts.browser import ROOT, find_nginx, server, settle, wait_until
from tests.browser.data_page import download, upload

NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    {temporary_folders}
    server {{ listen 127.0.0.1:PORT; {location} }}
}}"""
MIXING = np.array([[1.0, 0.6], [0.3, 1.0]])


@contextmanager
def documented_proxy(dashboard_port, folder):
    nginx = find_nginx()
    assert nginx, "nginx was not found; `python run.py test` fetches it where there is apt, or install it yourself"
    location = re.search(r"```nginx\n(.*?)```", (ROOT / "docs" / "serving.md").read_text(encoding="utf-8"), re.S)[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    config = NGINX.format(
        temporary_folders=" ".join(f"{kind}_temp_path {kind};" for kind in kinds),
        location=location.replace("8501", str(dashboard_port)),
    )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (folder / str(port)).write_text(config.replace("PORT", str(port)))
    with server([nginx, "-p", folder, "-c"], port=port) as proxy:  # the port is the name of its configuration
        yield proxy.url


def test_a_small_host_behind_nginx_under_a_sub_path(visit, site, finish, tmp_path):
    command = [sys.executable, "-m", "jdcore", "app", "--base-path", "/course/jd", "--port"]
    dashboard = site.restart(command, JDCORE_MEMORY_GB="1")
    with documented_proxy(urlparse(dashboard).port, tmp_path) as proxy:
        page = visit("course/jd", proxy)
        expect(page.locator(".jd-chart[data-drawn]").first).to_be_visible()
        page.locator(".st-key-n [data-testid=stSlider]").scroll_into_view_if_needed()
        with page.expect_response(re.compile("/course/jd/api/preview")) as preview:
            page.locator(".st-key-n").get_by_role("slider").focus()
        assert preview.value.json()

        page.goto(f"{proxy}course/jd/data?example=voices&algorithms=UWEDGE")
        wait_until(page, "() => document.querySelector('audio')")
        sound = page.request.get(page.locator("audio").first.evaluate("audio => audio.src"))
        assert sound.body().startswith(b"RIFF")
        expect(page.get_by_text("50 MB a file")).to_be_attached()

        file = io.BytesIO()
        np.save(file, [MIXING @ np.diag(diagonal) @ MIXING.T for diagonal in ([1, 2], [3, 1], [1, 1])])
        upload(finish(page), "mine.npy", file.getvalue())
        gains = np.sort(np.abs(np.load(download(finish(page), "solution.npz"))["V"] @ MIXING))
        assert (gains[:, 0] < 1e-6 * gains[:, 1]).all()

        page.get_by_role("link", name="Playground").click()
        expect(page.locator(".st-key-n")).to_be_visible()
        settle(page)
        assert page.evaluate("new URL('api', location).pathname") == "/course/jd/api"
        assert page.request.get(f"{proxy}course/jd/vote").text().count("<form") == 1
        page.goto("about:blank")


def test_the_dockerfiles_commands_start_the_dashboard(tmp_path):
    """With no Docker: a folder stands for the image's home, and this environment's libraries for those it installs."""
    home = tmp_path / "home"
    home.mkdir()
    variables = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.defpath}",
        "PYTHONPATH": str(home / ".local"),
        # A virtual environment refuses --user, so pip is given the same folder by name. It fetches nothing.
        **{"PIP_TARGET": str(home / ".local"), "PIP_NO_DEPS": "1", "PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"},
    }
    text = (ROOT / "Dockerfile").read_text().replace("/home/app", home.as_posix())
    steps = [line.split(" ", 1) for line in text.splitlines() if not line.startswith("#")]
    for instruction, rest in steps:
        words = shlex.split(rest.replace("$PATH", shlex.quote(variables["PATH"])))
        if instruction == "ENV":
            variables |= dict(word.split("=", 1) for word in words)
        elif instruction == "COPY":
            ignored = [pattern.removeprefix("**/") for pattern in (ROOT / ".dockerignore").read_text().split()]
            shutil.copytree(ROOT / words[-2], home / words[-1], ignore=shutil.ignore_patterns(*ignored))
        elif instruction == "RUN" and words[0] != "useradd":
            words = [sys.executable, "-m", *(word for word in words if word != "--user")]
            subprocess.run(words, cwd=home, env=os.environ | variables, check=True)
        else:
            assert instruction in ("FROM", "RUN", "USER", "WORKDIR", "EXPOSE", "CMD")

    *command, port = json.loads(dict(steps)["CMD"])
    assert port == dict(steps)["EXPOSE"] == "7860"
    command[command.index("0.0.0.0")] = "127.0.0.1"
    with server(command, home, **variables) as running:
        fetch = build_opener(ProxyHandler({})).open
        assert fetch(f"{running.url}_stcore/health").read() == b"ok"
        assert b"export" in fetch(f"{running.url}api/scripts/any/common/mount.js").read()
        assert any(str(home) in word for word in psutil.Process(running.pid).cmdline())
