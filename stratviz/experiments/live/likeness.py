"""How like the hidden model a φ is: in its edges' chances, and in how far its rumours get."""

from typing import NamedTuple

import numpy as np

from stratviz.experiments.live.attack import NOBODY
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.outcomes import tally

ATTACKS = 40  # the first of the test attacks
SUBGRAPHS, MOST_EDGES = (8, 200), 2e6  # the fewest and most drawn, and about how many nodes and edges they may hold


class Reach(NamedTuple):
    """How many people an unopposed rumour reaches beyond its attackers. The range holds eight attacks in ten."""

    mean: float
    low: float
    high: float


def correlation(chances: Floats, hidden: Floats) -> float | None:
    """Pearson's, over the edges; None if either gives every edge the same chance."""
    if len(chances) < 2 or not np.ptp(chances) or not np.ptp(hidden):
        return None
    return float(np.corrcoef(chances, hidden)[0, 1])


def reach_under_phi(stages: Stages) -> Reach:
    return stages.keep(("spread", stages.phi_key, stages.judging_key), lambda: _reach(stages, stages.phi().sampler))


def real_reach(stages: Stages) -> Reach:
    return stages.keep(("spread", stages.model_key, stages.judging_key), lambda: _reach(stages, stages.model()))


def _reach(stages: Stages, sampler: Sampler) -> Reach:
    count = int(np.clip(MOST_EDGES / (stages.graph.n_edges + stages.graph.n_nodes), *SUBGRAPHS))
    subgraphs = sampler.draw(stages.settings.key, 1 if sampler.is_fixed else count)
    means = [
        tally(subgraphs, attack, NOBODY, stages.terms).reached.sum() / len(subgraphs) - len(attack)
        for attack in stages.test_pairs().attackers[:ATTACKS]
    ]
    return Reach(float(np.mean(means)), *np.quantile(means, [0.1, 0.9]).tolist())
