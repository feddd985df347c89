"""Open the dashboard."""

import argparse
import gc
import ipaddress
import os
import re
import runpy
import socket
import sys
from pathlib import Path

LOCAL = "127.0.0.1"
EVERYWHERE = ("0.0.0.0", "::")
USUAL_PORT = 8501
VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "vir", "vm", "utun", "tun", "bridge")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default=LOCAL, help="address to listen on; 0.0.0.0 serves the whole room")
    parser.add_argument("--port", type=int, help=f"port to listen on (default: the first free one from {USUAL_PORT})")
    parser.add_argument(
        "--base-path",
        default=os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH"),
        help="serve under this path, such as /course/jd, behind a reverse proxy",
    )


def run(args: argparse.Namespace) -> int:
    port = free_port(args.host, args.port)
    path = base_path(args.base_path or "")
    announce(args.host, port, path)
    options = {
        "server.address": args.host,
        "server.port": port,
        # Streamlit's own welcome would ask a web service for this machine's public address.
        "logger.hideWelcomeMessage": "true",
        "browser.serverAddress": "localhost" if args.host in EVERYWHERE else args.host,
    }
    if path:
        options["server.baseUrlPath"] = path.strip("/")
    sys.argv = ["streamlit", "run", str(dashboard_script()), *(f"--{name}={value}" for name, value in options.items())]
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):  # macOS's Accelerate can be told only this way
        os.environ.setdefault(variable, "1")
    gc.disable()  # collections take a fifth of the start-up, and find nothing; the server turns them on again
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def dashboard_script() -> Path:
    """app.py: beside the library in a checkout, or in the folder that the wheel installs."""
    root = Path(__file__).parents[2]
    installed = root / "jdcore_dashboard" / "app.py"
    return installed if installed.exists() else root / "app.py"


def base_path(asked: str) -> str:
    """The path with a slash at each end, or nothing for the root."""
    parts = [part for part in asked.split("/") if part]
    if not all(re.fullmatch(r"[\w.~-]+", part, re.ASCII) and part.strip(".") for part in parts):
        raise ValueError(f"--base-path must be a path of letters, digits and hyphens, such as /course/jd, not {asked}")
    return f"/{'/'.join(parts)}/" if parts else ""


def free_port(host: str, asked: int | None) -> int:
    if asked is not None and not 0 < asked < 65536:
        raise ValueError(f"--port must be from 1 to 65535, not {asked}")
    ports = [asked] if asked else range(USUAL_PORT, USUAL_PORT + 100)
    for port in ports:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
        except OSError as error:
            cause = error.strerror
    raise ValueError(f"cannot listen on {host}, port {asked or USUAL_PORT}: {cause}; try another --host or --port")


def announce(host: str, port: int, path: str = "") -> None:
    def url(address: str) -> str:
        return f"http://[{address}]:{port}{path}" if ":" in address else f"http://{address}:{port}{path}"

    everywhere = host in EVERYWHERE
    print(f"The dashboard is at {url(LOCAL if everywhere else host)}  (Ctrl+C stops it)")
    if host not in ("localhost", "::1") and not host.startswith("127."):
        import segno

        addresses = network_addresses() if everywhere else [host]
        print("Anyone on this network can open it: there is no password.")
        print(f"For students: {' or '.join(map(url, addresses)) or 'no address yet, as no network is connected'}")
        if addresses:
            # Half blocks make a code small enough for a projector, where the console can print them.
            segno.make_qr(url(addresses[0])).terminal(compact="utf" in (sys.stdout.encoding or "").lower())
    sys.stdout.flush()


def network_addresses() -> list[str]:
    """This machine's IPv4 addresses, with those of virtual adapters last."""
    import psutil

    states = psutil.net_if_stats()
    real: list[str] = []
    virtual: list[str] = []
    for name, addresses in psutil.net_if_addrs().items():
        found = virtual if name.lower().startswith(VIRTUAL_ADAPTERS) else real
        for entry in addresses:
            if entry.family == socket.AF_INET and name in states and states[name].isup:
                address = ipaddress.ip_address(entry.address)
                if not (address.is_loopback or address.is_link_local):
                    found.append(entry.address)
    return real + virtual
