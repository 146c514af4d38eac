"""Between an experiment's stages and the content of a saved file."""

import hashlib

from stratviz.experiments.methods import LEARNER, METHODS
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.output.snapshot import Snapshot, read_snapshot, snapshot_bytes
from stratviz.files.raw.disk import naming
from stratviz.graphs.pairs import Pairs


def to_bytes(stages: Stages, shown: Pairs | None = None, results: bool = True) -> bytes:
    """The graph, pairs and settings, with every result that is at hand. `shown` is the attack on screen."""
    pairs = {"own": stages.own_pairs, "shown": shown}
    strategy, saved = None, {}
    if results:
        saved = {name: each for name in METHODS if (each := stages.peek(stages.saved_key(name))) is not None}
        pairs["training"] = stages.peek(stages.pairs_key("training"))
        pairs["test"] = stages.test_pairs() if saved else stages.peek(stages.pairs_key("test"))
        strategy = stages.strategy() if LEARNER in saved else stages.peek(stages.method_key(LEARNER))
    present = {name: each for name, each in pairs.items() if each}
    return snapshot_bytes(Snapshot(stages.graph, stages.settings.values(), present, strategy, saved))


def from_bytes(data: bytes, name: str) -> tuple[Stages, Pairs | None]:
    """The experiment with its results in place, and the attack that was on screen."""
    with naming(name):
        snapshot = read_snapshot(data)
        stages = Stages(snapshot.graph, Settings.from_values(snapshot.settings), snapshot.pairs.get("own"))
    if snapshot.strategy or snapshot.pairs.keys() & {"training", "test"}:
        stages.origin = hashlib.sha256(data).hexdigest()
    stages.restored = {
        stages.pairs_key(kind): snapshot.pairs[kind] for kind in ("training", "test") if kind in snapshot.pairs
    }
    stages.restored |= {stages.saved_key(method): each for method, each in snapshot.saved.items() if method in METHODS}
    if snapshot.strategy:
        stages.restored[stages.method_key(LEARNER)] = snapshot.strategy
    return stages, snapshot.pairs.get("shown")
