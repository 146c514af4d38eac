"""The addresses under which this server can be reached, from this machine and from others."""

import ipaddress
import socket
from urllib.parse import urlsplit

import psutil
import streamlit as st

EVERYWHERE = (None, "", "0.0.0.0", "::")
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vmware", "vbox", "virtualbox", "tun", "utun", "tailscale", "wg")


def base_path() -> str:
    """Streamlit's `server.baseUrlPath` as "/like/this", or "" if there is none."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def here() -> str:
    """The app's address for a browser on this machine."""
    host = st.get_option("server.address")
    return _url("localhost" if host in EVERYWHERE else host)


def local_only() -> bool:
    return _is_loopback(st.get_option("server.address") or "")


def for_others(page_url: str | None = None) -> list[str]:
    """The app's addresses for other machines, the likeliest first. Empty if no other machine can reach it.

    `page_url` is where a browser has the app open. If that is not localhost it is known to work, even through a proxy.
    """
    page, host = urlsplit(page_url or ""), st.get_option("server.address")
    known = []
    if page.hostname and not _is_loopback(page.hostname) and page.hostname not in EVERYWHERE:
        known.append(f"{page.scheme}://{page.netloc.rpartition('@')[2]}{base_path()}")
    hosts = _interfaces() if host in EVERYWHERE else [] if local_only() else [host]
    return list(dict.fromkeys([*known, *map(_url, hosts)]))


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}{base_path()}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower().rpartition(".")[2] == "localhost"


def _interfaces() -> list[str]:
    """The IPv4 addresses of the interfaces that are up. Those of containers and VPNs, which no phone is on, go last."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ipaddress.ip_address(each.address).is_link_local, each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in up and each.family == socket.AF_INET and not _is_loopback(each.address)
    ]
    return [address for *_, address in sorted(found, key=lambda entry: entry[:2])]
