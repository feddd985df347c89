"""The address at which phones reach this server, and its QR code."""

import ipaddress
from typing import NamedTuple
from urllib.parse import urlsplit

import segno

from jdcore.cli.app import network_addresses

ONLY_THIS_COMPUTER = (
    "Phones cannot reach this dashboard, because it listens on {host} only. Stop it, and start it again with "
    "“jdcore app --host 0.0.0.0” or “python run.py --host 0.0.0.0”. If it is behind a proxy, open it at the "
    "address that students use."
)
NO_NETWORK = "Phones cannot reach this dashboard, because this computer is on no network. Connect it, and try again."


class Reach(NamedTuple):
    """The dashboard's addresses for phones, the likeliest first. If phones have none, `obstacle` says what to do."""

    addresses: list[str]
    obstacle: str = ""


def reach(dashboard: str, listens_on: str) -> Reach:
    """Where phones find the dashboard that the lecturer has open at `dashboard`.

    Only the browser knows the name, port and base path that a proxy gives us. So its address is taken as it is,
    unless it means "this computer", which on a phone would be the phone.
    """
    url = urlsplit(dashboard)
    if url.scheme not in ("http", "https") or not url.hostname or len(dashboard) > 500:
        raise ValueError("The dashboard's address must be a web address.")
    if not _is_loopback(url.hostname) and not _is_everywhere(url.hostname):
        hosts, obstacle = [url.hostname], ""
    elif _is_loopback(listens_on):
        hosts, obstacle = [], ONLY_THIS_COMPUTER.format(host=listens_on)
    else:
        hosts = network_addresses() if _is_everywhere(listens_on) else [listens_on]
        obstacle = "" if hosts else NO_NETWORK
    port = f":{url.port}" if url.port else ""
    bracketed = (f"[{host}]" if ":" in host else host for host in hosts or [url.hostname])
    return Reach([f"{url.scheme}://{host}{port}{url.path}" for host in bracketed], obstacle)


def qr_code(address: str) -> str:
    """An image as a data: URL. The least error correction gives the largest squares, which scan from furthest away."""
    return segno.make_qr(address, error="L").svg_data_uri(border=3, light="white", omitsize=True)


def _is_everywhere(host: str) -> bool:
    return host in ("", "0.0.0.0", "::")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
