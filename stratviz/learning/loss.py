"""The loss L(P, S) = SIM(P, P) − SIM(P, S) between shown protectors P and a rival S."""

from collections.abc import Sequence

import numpy as np

from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.kernels.hops import add_balls
from stratviz.kernels.savers import Forest, new_forest
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import Cover


def whole(graph: Graph) -> Subgraphs:
    """The graph itself as a batch of one."""
    edges = np.arange(graph.n_edges, dtype=np.int32)
    return Subgraphs(graph, np.array([0, graph.n_edges]), edges, np.ones(graph.n_edges))


def hop_similarity(graph: Subgraphs, pairs: Pairs, hops: int, budget: int) -> Cover:
    """SIM(P, S) = |H_P ∩ H_S| as coverage: a set for each node of H_P, of the nodes that have it in theirs."""
    n = pairs.graph.n_nodes
    room, near, seen = new_forest(n, budget + n), np.empty(n, np.uint32), np.zeros(n, np.bool_)
    sizes, members = [np.zeros(1, np.int32)], [room.members[:0]]
    bounds, scale = np.zeros(len(pairs) + 1, np.int64), np.ones(len(pairs))
    for a, protectors in enumerate(pairs.protectors):
        sets, scale[a] = add_balls(graph.out, graph.into, protectors, hops, budget, near, seen, room)
        sizes.append(np.diff(room.first[: sets + 1]))
        members.append(room.members[: room.first[sets]].copy())
        bounds[a + 1] = bounds[a] + sets
    first = np.cumsum(np.concatenate(sizes), dtype=np.int32)
    forest = Forest(np.full_like(first, -1), np.zeros_like(first), first, np.concatenate(members))
    return Cover(pairs.graph, pairs.attackers, 1, forest, bounds, scale)


def hamming_loss(shown: Sequence[Nodes], rivals: Sequence[Nodes]) -> Floats:
    """The paper's Hamming loss, from SIM = 1(S = P)."""
    return np.array([set(p.tolist()) != set(s.tolist()) for p, s in zip(shown, rivals, strict=True)], float)
