"""A `Contest` for hundreds of attacks that finds each node's ancestors once for all of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Nodes
from stratviz.kernels import race
from stratviz.kernels.ancestors import count_saved_together
from stratviz.subgraphs.batch import Subgraphs, pack
from stratviz.subgraphs.outcomes import Contest, Counts
from stratviz.subgraphs.terms import Terms

MOST_ROLE_BYTES = 64e6
PROBES = 200


class SharedContest:
    """Counts what `Contest` does. Its work grows with the ancestors of all nodes, not with the attacks' reach."""

    def __init__(self, attacks: Sequence[Nodes], answers: Sequence[Sequence[Nodes]], n_nodes: int) -> None:
        self._methods, self._races = len(answers), len(answers) * len(attacks)
        self._attacks = _bits([*attacks] * len(answers), n_nodes)
        self._protects = _bits([nodes for method in answers for nodes in method], n_nodes) & ~self._attacks

    def saved(self, subgraphs: Subgraphs, terms: Terms) -> Counts:
        """Nodes saved over all the subgraphs, per attack and method."""
        n, words = self._attacks.shape
        saved, cascade = np.zeros((64, words), np.int64), race.new_cascade(n)
        count_saved_together(
            subgraphs.out, subgraphs.into, self._attacks, self._protects, terms.least_lead, cascade, saved
        )
        return saved.T.ravel()[: self._races].reshape(self._methods, -1).T


def quicker_contest(
    attacks: Sequence[Nodes], answers: Sequence[Sequence[Nodes]], typical: Subgraphs
) -> Contest | SharedContest:
    """Prepare to score `answers[method][attack]` on subgraphs like the `typical` ones. Either way counts the same."""
    n, words = typical.graph.n_nodes, _words(len(attacks) * len(answers))
    share = sum(map(len, attacks)) / len(attacks) / n  # of the nodes, in one attack
    if len(attacks) * share > 0.4 and 16 * n * words < MOST_ROLE_BYTES:
        lengths = _ancestor_counts(typical)
        reached = len(attacks) * (1 - (1 - share) ** lengths)
        if lengths @ (30 + words + lengths / 4) < 100 * reached.sum():  # both in nanoseconds, as measured
            return SharedContest(attacks, answers, n)
    return Contest(attacks, answers)


def _ancestor_counts(subgraphs: Subgraphs) -> Counts:
    """Of evenly spaced nodes, each in one of the subgraphs."""
    n, counts = subgraphs.graph.n_nodes, []
    cascade = race.new_cascade(n)
    for probe in range(PROBES):
        node = np.array([probe * n // PROBES], np.int32)
        counts.append(race.trace(subgraphs.into, probe % len(subgraphs), node, cascade, np.empty(0), False, 0.0))
        cascade.time[cascade.reached[: counts[-1]]] = np.inf
    return np.array(counts)


def _words(bits: int) -> int:
    """Rounded up to whole steps of the processor's vector loops."""
    return 4 * -(-bits // 256)


def _bits(sets: Sequence[Nodes], n_nodes: int) -> NDArray[np.uint64]:
    """A row for each node, in which bit i says whether set i holds it."""
    nodes, start = pack(sets)
    owner = np.repeat(np.arange(len(sets), dtype=np.uint64), np.diff(start))
    bits = np.zeros((n_nodes, _words(len(sets))), np.uint64)
    np.bitwise_or.at(bits, (nodes, owner // 64), np.uint64(1) << owner % 64)
    return bits
