"""Between an experiment's stages and the content of a saved file."""

import hashlib
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from stratviz.experiments.methods import LEARNER, METHODS
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Key, Stages
from stratviz.files.output.saved_advice import Learned
from stratviz.files.output.snapshot import Snapshot, read_snapshot, snapshot_bytes
from stratviz.files.raw.disk import naming
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.pairs import Pairs
from stratviz.learning.advice.adviser import Adviser
from stratviz.learning.advice.habits import Habits


def to_bytes(stages: Stages, shown: Pairs | None = None, trained: bool = True, judged: Collection[str] = ()) -> bytes:
    """The graph, evidence and settings; if `trained`, the strategy; and the scores of the `judged` methods.

    Scores that the experiment holds are kept too, and `shown` is the attack on screen. What goes into the file never
    depends on the cache: anything that it has dropped is computed again.
    """
    pairs = {"own": stages.own_pairs, "shown": shown}
    strategy = learned = None
    saved = {}
    if trained:
        stages = stages.trained()
        strategy = stages.strategy()
        if stages.advises:
            adviser = stages.adviser()
            learned = Learned(adviser.fit, adviser.outlook, adviser.blend, stages.trust())
        pairs["training"] = stages.training_pairs()
        if names := [name for name in METHODS if name in judged or stages.saved_key(name) in stages.restored]:
            saved = stages.saved(names)
        pairs["test"] = stages.test_pairs() if saved else stages.restored.get(stages.pairs_key("test"))
    present = {name: each for name, each in pairs.items() if each}
    log = None if stages.own_log is None else stages.own_log.log
    graph = stages.graph if trained else stages.people
    settings = stages.settings.values()
    return snapshot_bytes(Snapshot(graph, settings, present, strategy, saved, log, stages.infers_graph, learned))


def from_bytes(data: bytes, name: str) -> tuple[Stages, Pairs | None]:
    """The experiment with its results in place, and the attack that was on screen."""
    with naming(name):
        snapshot = read_snapshot(data)
        log = None if snapshot.log is None else replace(Cascades.of(snapshot.graph, snapshot.log), alone=snapshot.alone)
        stages = Stages(snapshot.graph, Settings.from_values(snapshot.settings), snapshot.pairs.get("own"), log)
    if snapshot.strategy or snapshot.pairs.keys() & {"training", "test"}:
        stages.origin = hashlib.sha256(data).hexdigest()
    stages.restored = {
        stages.pairs_key(kind): snapshot.pairs[kind] for kind in ("training", "test") if kind in snapshot.pairs
    }
    stages.restored |= {stages.saved_key(method): each for method, each in snapshot.saved.items() if method in METHODS}
    if snapshot.strategy:
        stages.restored[stages.method_key(LEARNER)] = snapshot.strategy
    if learned := snapshot.learned:
        habits = Habits(stages.history().stories)
        adviser = Adviser(learned.fit, habits, learned.outlook, learned.blend, stages.settings.seed)
        stages.restored |= {stages.fit_key: learned.fit, stages.adviser_key: adviser, stages.trust_key: learned.trust}
    return stages, snapshot.pairs.get("shown")


def relabelled(stages: Stages, **values: Any) -> Stages:
    """The restored results under settings that say the same in other words, such as the K that auto chose."""
    other = stages.but(**values)

    def keys(each: Stages) -> list[Key]:
        return [each.method_key(LEARNER), *map(each.saved_key, METHODS)]

    renamed = dict(zip(keys(stages), keys(other), strict=True))
    other.restored = {renamed.get(key, key): value for key, value in stages.restored.items()}
    return other
