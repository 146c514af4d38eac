import socket
import tomllib
from types import SimpleNamespace

import pytest

from stratviz.cli.parser import parse
from stratviz.resources.home import HOME
from stratviz.ui.classroom import addresses

INTERFACES = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "down0": "10.0.0.9", "wlan0": "192.168.1.7"}


@pytest.fixture
def options(monkeypatch):
    values = {"server.address": "localhost", "server.port": 8501, "server.baseUrlPath": "", "server.sslCertFile": None}
    found = {name: [SimpleNamespace(family=socket.AF_INET, address=each)] for name, each in INTERFACES.items()}
    monkeypatch.setattr(addresses.st, "get_option", values.__getitem__)
    monkeypatch.setattr(addresses.psutil, "net_if_addrs", lambda: found)
    monkeypatch.setattr(
        addresses.psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "down0") for n in found}
    )
    return values


def test_the_shipped_settings_name_no_address_but_the_command_stays_on_localhost():
    assert "address" not in tomllib.loads((HOME / ".streamlit/config.toml").read_text())["server"]
    assert parse([]).host == "localhost"


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "::1"])
def test_on_localhost_others_have_no_address_unless_a_proxy_gives_one(options, host):
    options["server.address"] = host
    assert addresses.local_only() and addresses.for_others("http://localhost:8501/Class") == []
    assert addresses.for_others("https://me:secret@school.test/Class") == ["https://school.test"]


def test_listening_everywhere_offers_the_wifi_first_with_the_base_path(options):
    options.update({"server.address": "0.0.0.0", "server.baseUrlPath": "/a/b/"})
    assert addresses.here() == "http://localhost:8501/a/b" and not addresses.local_only()
    assert addresses.for_others("http://0.0.0.0:8501/") == ["http://192.168.1.7:8501/a/b", "http://172.17.0.1:8501/a/b"]
