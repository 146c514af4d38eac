"""The part of a large or dense graph that is worth drawing."""

import numpy as np

from stratviz.graphs.graph import Floats, Graph, Nodes

FEWEST_NODES, MOST_NODES = 40, 130


def nodes_near(graph: Graph, focus: Nodes, risk: Floats) -> Nodes:
    """The `focus`, then the nodes most at risk; where those are few, well-followed neighbours too. Ascending."""
    interest = np.where(risk >= 0.02, risk, 0.0)
    interest[focus] = 2.0
    count = max(len(focus) + FEWEST_NODES // 2, MOST_NODES)
    chosen: np.ndarray = np.argsort(-interest, kind="stable")[: min(count, np.count_nonzero(interest))]
    if not len(chosen):
        chosen = graph.by_degree[:1]
    for _ in range(3):
        if len(chosen) >= FEWEST_NODES:
            break
        inside = np.zeros(graph.n_nodes, np.bool_)
        inside[chosen] = True
        crossing = inside[graph.sources] != inside[graph.targets]
        near = np.setdiff1d(np.r_[graph.sources[crossing], graph.targets[crossing]], chosen)
        chosen = np.r_[chosen, near[np.argsort(-graph.out_degree[near], kind="stable")[: FEWEST_NODES - len(chosen)]]]
    return np.sort(chosen).astype(np.int32)


def edges_among(graph: Graph, nodes: Nodes, traffic: Floats, most: int) -> Nodes:
    """The edges between `nodes`; past `most`, each node's busiest way in, then its second busiest, and so on."""
    inside = np.zeros(graph.n_nodes, np.bool_)
    inside[nodes] = True
    edges = np.flatnonzero(inside[graph.sources] & inside[graph.targets] & (graph.sources != graph.targets))
    if len(edges) > most:
        edges = edges[np.lexsort((-traffic[edges], graph.targets[edges]))]
        rank = np.arange(len(edges)) - np.searchsorted(graph.targets[edges], graph.targets[edges])
        edges = np.sort(edges[np.lexsort((-traffic[edges], rank))[:most]])
    return edges.astype(np.int32)
