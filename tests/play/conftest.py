import pytest

from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.play.room import Room

SMALL = {"train": 40, "test": 30, "simulations": 100, "oracle_draws": 100, "n_subgraphs": 50}


@pytest.fixture
def small():
    return dict(SMALL)


@pytest.fixture
def stages():
    settings = Settings(**SMALL)
    return Stages(graph_for(settings), settings)


@pytest.fixture
def room(stages):
    """Ann, Bo and Cy have joined; each one's token is `token(name)`."""
    room = Room("BCDFG", stages, attacks="tests")
    for name in ("Ann", "Bo", "Cy"):
        room.join(_token(name), name)
    return room


def _token(name):
    return name.encode().hex().rjust(32, "0")[-32:]


@pytest.fixture
def token():
    return _token
