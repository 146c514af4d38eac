"""Shrinking a graph that is too large to lay out, so that everyone is still in the picture."""

import numpy as np

from stratviz.graphs.graph import Graph, Nodes
from stratviz.resources import progress


def gather(graph: Graph, count: int, most_edges: int) -> tuple[Nodes, Nodes]:
    """Group every node with the nearest, in hops either way, of the `count` best-connected nodes.

    Nodes with no path to any of them form one more group. Returns each node's hub, and one edge for each of the
    busiest links between groups: every group's busiest first, then every group's second, and so on.
    """
    from scipy.sparse import csgraph, csr_matrix

    progress.report("Grouping the graph", 0.0)
    n, degree = graph.n_nodes, graph.out_degree + graph.in_degree
    # Equal degrees are ordered by chance, or all of a lattice's hubs would sit side by side.
    chosen = np.lexsort((np.random.default_rng(0).random(n), -degree))[:count]
    matrix = csr_matrix((np.ones(graph.n_edges), (graph.sources, graph.targets)), shape=(n, n))
    hubs = csgraph.dijkstra(matrix, False, chosen, return_predecessors=True, min_only=True)[2].astype(np.int32)
    if len(apart := np.flatnonzero(hubs < 0)):
        hubs[apart] = apart[degree[apart].argmax()]

    progress.report("Grouping the graph", 0.6)
    between = np.flatnonzero(hubs[graph.sources] != hubs[graph.targets])
    links = hubs[graph.targets[between]].astype(np.int64) * n + hubs[graph.sources[between]]
    links, first, traffic = np.unique(links, return_index=True, return_counts=True)
    order = np.lexsort((-traffic, links // n))
    rank = np.arange(len(order)) - np.searchsorted(links // n, links[order] // n)
    busiest = order[np.lexsort((-traffic[order], rank))[:most_edges]]
    return hubs, np.sort(between[first[busiest]]).astype(np.int32)
