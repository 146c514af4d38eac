import pytest

from stratviz import load_graph
from stratviz.play.dealing import room_stages
from stratviz.play.room import Room
from stratviz.play.store import Store

SMALL = {"train": 40, "simulations": 100, "oracle_draws": 100, "n_subgraphs": 50}


@pytest.fixture
def stages():
    return room_stages(load_graph("town"), 100).but(**SMALL)


@pytest.fixture
def room(stages):
    """Ann, Bo and Cy have joined; each one's token is `token(name)`."""
    room = Room("BCDFG", "teacher", stages, Store())
    for name in ("Ann", "Bo", "Cy"):
        room.join(_token(name), name)
    return room


def _token(name):
    return name.encode().hex().rjust(32, "0")[-32:]


@pytest.fixture
def token():
    return _token
