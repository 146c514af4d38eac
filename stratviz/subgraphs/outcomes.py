"""What happens when given protectors meet given attackers. Always exact."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels import judging, race
from stratviz.kernels.savers import new_forest, new_walk
from stratviz.subgraphs.batch import Subgraphs, pack
from stratviz.subgraphs.terms import Terms

Counts = NDArray[np.int64]


class Tally(NamedTuple):
    reached: Counts  # per node: subgraphs in which the rumour alone reaches it
    saved: Counts  # per node: subgraphs in which it is saved
    saved_in: Counts  # per subgraph: nodes saved; the paper's G(M, P)


class Arrivals(NamedTuple):
    """When one cascade reaches each node (infinity for never), and from whom."""

    time: Floats
    parent: NDArray[np.uint32]


def tally(subgraphs: Subgraphs, attackers: Nodes, protectors: Nodes, terms: Terms) -> Tally:
    n = subgraphs.graph.n_nodes
    result = Tally(np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(len(subgraphs), np.int64))
    race.tally(
        subgraphs.out,
        attackers,
        protectors,
        terms.dead_heat_saves,
        terms.begin,
        race.new_cascade(n),
        race.new_cascade(n),
        *result,
    )
    return result


def saved_if_silent(subgraphs: Subgraphs, attackers: Nodes, protectors: Nodes, terms: Terms) -> Counts:
    """Per subgraph, the nodes saved if nobody passes the correction on: a protector in time merely does not share."""
    n = subgraphs.graph.n_nodes
    rumour = race.new_cascade(n)
    warned = np.full(n, np.inf)
    warned[protectors] = terms.begin

    def reach(k: int, rival: Floats) -> int:
        count = race.trace(subgraphs.out, k, attackers, rumour, rival, not terms.dead_heat_saves, 0.0)
        rumour.time[rumour.reached[:count]] = np.inf
        return count

    return np.array([reach(k, warned[:0]) - reach(k, warned) for k in range(len(subgraphs))], np.int64)


def arrivals(
    subgraphs: Subgraphs, k: int, attackers: Nodes, protectors: Nodes, terms: Terms
) -> tuple[Arrivals, Arrivals]:
    """In subgraph k: the rumour if nobody opposed it, and the correction wherever it comes first."""
    rumour, correction = (race.new_cascade(subgraphs.graph.n_nodes) for _ in range(2))
    race.trace(subgraphs.out, k, attackers, rumour, np.empty(0), False, 0.0)
    race.trace(subgraphs.out, k, protectors, correction, rumour.time, terms.dead_heat_saves, terms.begin)
    return Arrivals(rumour.time, rumour.parent), Arrivals(correction.time, correction.parent)


class Contest:
    """Attacks with several answers each (`answers[method][attack]`), ready to be scored on any subgraphs."""

    def __init__(self, attacks: Sequence[Nodes], answers: Sequence[Sequence[Nodes]]) -> None:
        self._heats = []
        for low in range(0, len(answers), judging.MAX_ANSWERS):
            columns = [attacks, *answers[low : low + judging.MAX_ANSWERS]]
            nodes, start = pack([nodes for row in zip(*columns, strict=True) for nodes in row])
            places = len(columns) * np.arange(len(attacks))[:, None] + np.arange(len(columns) + 1)
            self._heats.append((nodes, start[places]))

    def saved(self, subgraphs: Subgraphs, terms: Terms) -> Counts:
        """Nodes saved over all the subgraphs, per attack and method."""
        n = subgraphs.graph.n_nodes
        room = 24 * n + 1000
        space = race.new_cascade(n), race.new_cascade(n), new_walk(n, room + 1, terms.least_lead), new_forest(n, room)
        totals = []
        for nodes, start in self._heats:
            totals.append(np.zeros((len(start), start.shape[1] - 2), np.int64))
            scratch = np.zeros((4, n + 1), np.int64)
            judging.count_saved(
                subgraphs.out,
                subgraphs.into,
                nodes,
                start,
                terms.dead_heat_saves,
                terms.begin,
                *space,
                scratch,
                totals[-1],
            )
        return np.hstack(totals)
