"""A real server, Chromium and nginx, for the browser tests, the benchmarks and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from playwright.sync_api import Browser, Locator, Page, Playwright, sync_playwright
from playwright.sync_api import TimeoutError as PlaywrightTimeout

ROOT = Path(__file__).parents[1]
PROJECTOR = (1366, 768)
PHONE = (390, 844)
PATIENCE_MS = 120_000
_NGINX = Path(sys.prefix) / "nginx"
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Server(NamedTuple):
    url: str
    pid: int


@contextmanager
def server(command: Sequence[str] = (), cwd: Path = ROOT, port: int = 0, **environment: str) -> Iterator[Server]:
    """Start `jdcore app`, or another command that takes a port as its last word, on loopback."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    words = [*(command or [sys.executable, "-m", "jdcore", "app", "--port"]), str(port)]
    variables = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | environment
    process = subprocess.Popen(words, cwd=cwd, env=variables, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 60
        while True:
            try:
                socket.create_connection(("127.0.0.1", port), timeout=1).close()
                break
            except OSError:
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"the server did not start: {words}") from None
                time.sleep(0.03)
        yield Server(f"http://127.0.0.1:{port}/", process.pid)
    finally:
        if process.poll() is None:
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    if "resource_tracker" not in " ".join(child.cmdline()):  # it frees the workers' semaphores
                        child.kill()
            process.kill()
        process.wait()


def find_chromium(playwright: Playwright) -> str | None:
    """$CHROMIUM, then a Chromium or Chrome on the PATH or in its usual place, then Playwright's own."""
    candidates = [
        os.environ.get("CHROMIUM"),
        *map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")),
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
        r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
        playwright.chromium.executable_path,
    ]
    return next((path for path in candidates if path and Path(path).is_file()), None)


def launch_options(playwright: Playwright, *flags: str) -> dict[str, Any]:
    path = find_chromium(playwright)
    if path is None:
        raise RuntimeError("Chromium was not found; `python run.py test` installs it")
    return {"executable_path": path, "args": [*_OFFLINE, *flags]}


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options(playwright, *flags))
        yield browser
        browser.close()


def wait_until(page: Page, condition: str, argument: Any = None) -> None:
    """Playwright's own wait checks at every frame, which keeps a core busy."""
    page.wait_for_function(condition, arg=argument, polling=100, timeout=PATIENCE_MS)


def settle(page: Page) -> None:
    """Wait until the script has finished and every chart on the page is drawn. Pooled work may go on."""
    wait_until(
        page,
        """() => document.querySelector('[data-test-script-state="notRunning"] .st-key-presenter')
            && !document.querySelector('[data-testid="stSkeleton"]')
            && [...document.querySelectorAll('.jd-chart')].every(chart => chart.dataset.drawn || !chart.offsetWidth)""",
    )


def choose(box: Locator, option: str, exact: bool = False, place: int = 0) -> None:
    """Pick from one of Streamlit's lists. Any scrolling closes it, even Playwright's, so it may need reopening."""
    entry = box.page.get_by_role("option", name=option, exact=exact).nth(place)
    for _ in range(PATIENCE_MS // 3000):
        if not entry.is_visible():
            box.click()
        with suppress(PlaywrightTimeout):
            return entry.click(timeout=3000)
    raise RuntimeError(f"the list never offered {option}")


def install_chromium() -> None:
    with sync_playwright() as playwright:
        if find_chromium(playwright):
            return
    if shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium-headless-shell"]
        if subprocess.run(install, env=quiet, check=False).returncode == 0:
            return
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


def find_nginx() -> str | None:
    """On the PATH, in its usual place, or where `install_nginx` has put it."""
    return shutil.which("nginx") or shutil.which("nginx", path=f"/usr/sbin{os.pathsep}{_NGINX / 'usr' / 'sbin'}")


def install_nginx() -> None:
    """Unpack Debian's package beside Python. Installing it would need root, and start a service on port 80."""
    if find_nginx() or not shutil.which("apt-get"):
        return
    if os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"], check=False)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "download", "-qq", "nginx", "nginx-light"], cwd=folder, check=False)
        for package in Path(folder).glob("*.deb"):
            subprocess.run(["dpkg", "--extract", package, _NGINX], check=True)


if __name__ == "__main__":
    install_chromium()
    install_nginx()
