"""A rough measure of the work that is left, so that the app can ask before it starts anything large.

It counts steps, not seconds: how long the work takes shows in its pace, once it is under way.
"""

from collections.abc import Iterable

from stratviz.experiments.methods import EQUAL, LEARNER, RULES_OF_THUMB
from stratviz.experiments.stages import Key, Stages
from stratviz.learning.stratlearner import AUTO_FEWEST

LARGE = 5e9  # steps; two cores take a few seconds over so many
SHARES_A_STORY, STEPS_A_SHARE = 30, 2e4  # in a simulated story; and to fit a share, or an edge


def size(stages: Stages) -> float:
    """The steps of a whole experiment, if every attack crossed every node and edge of every subgraph and world."""
    settings, graph = stages.settings, stages.people
    subgraphs = (settings.n_subgraphs or AUTO_FEWEST) + (settings.oracle_draws or AUTO_FEWEST) + settings.simulations
    pairs = len(stages.own_pairs) if stages.own_pairs is not None else settings.train * stages.has_pairs
    return (graph.n_nodes + graph.n_edges) * subgraphs * (pairs + settings.test) + _fitting(stages)


def _fitting(stages: Stages) -> float:
    shares = SHARES_A_STORY * stages.settings.stories if stages.own_log is None else stages.own_log.n_shares
    return STEPS_A_SHARE * (shares + stages.people.n_edges) * stages.has_stories


def to_make(stages: Stages, keys: Iterable[Key]) -> float:
    """Nothing if all these results are at hand, and otherwise the experiment's `size`."""
    return size(stages) if any(stages.peek(key) is None for key in keys) else 0.0


def to_fit(stages: Stages, names: Iterable[str]) -> float:
    """Until these methods can answer an attack."""
    fitted = (LEARNER if name == EQUAL else name for name in names if name not in RULES_OF_THUMB)
    return to_make(stages, map(stages.method_key, fitted))


def to_judge(stages: Stages, names: Iterable[str]) -> float:
    return to_make(stages, map(stages.saved_key, names))


def to_fit_stories(stages: Stages) -> float:
    return 0.0 if stages.peek(stages.trust_key) else _fitting(stages)
