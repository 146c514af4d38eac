"""The part of the graph that a round is played on, laid out for a finger on a phone.

It is made from the bare graph and the attack alone, so it hints at nothing hidden.
"""

from typing import NamedTuple

import numpy as np

from stratviz.graphs import layout, neighbourhood
from stratviz.graphs.graph import Floats, Graph, Nodes

MOST_NODES, MOST_EDGES = 140, 600
WIDTH, HEIGHT, MARGIN = 374, 560, 18  # pixels, on a screen 390 wide
FILL, WIDEST_GAP = 0.8, 60  # how much of the tightest packing the nodes take up, and the most room that one needs


class Board(NamedTuple):
    nodes: Nodes  # ascending
    edges: Nodes
    places: Floats  # of `nodes`, in pixels
    height: int


def board_for(graph: Graph, attackers: Nodes, allowed: np.ndarray) -> Board:
    """A small graph whole, always laid out alike; of a large one, the nodes fewest hops from the attack."""
    closeness = _closeness(graph, attackers)
    nodes = np.arange(graph.n_nodes, dtype=np.int32)
    if graph.n_nodes > MOST_NODES:
        order = np.lexsort((-graph.out_degree, ~allowed, -closeness))
        helpers = order[allowed[order]][: MOST_NODES // 4]  # however few are willing, there must be a choice
        others = order[~np.isin(order, helpers)][: MOST_NODES - len(helpers)]
        nodes = np.union1d(helpers, others).astype(np.int32)
    among = neighbourhood.edges_among(graph, nodes, closeness[graph.sources], graph.n_edges)
    sources, targets = np.searchsorted(nodes, [graph.sources[among], graph.targets[among]]).astype(np.int32)
    height = HEIGHT if len(nodes) > 50 else 440
    places = _spread(layout.layout(len(nodes), sources, targets)[:, ::-1], height)
    edges = neighbourhood.edges_among(graph, nodes, closeness[graph.sources], MOST_EDGES)
    return Board(nodes, edges, places, height)


def _closeness(graph: Graph, attackers: Nodes) -> Floats:
    """1 for an attacker, 1/2 for a follower of one, 1/3 for their followers, and so on until a board is full."""
    closeness = np.zeros(graph.n_nodes)
    front = attackers
    for hops in range(1, MOST_NODES):
        closeness[front] = 1 / hops
        front = graph.followers(front)
        front = front[closeness[front] == 0]
        if not len(front) or np.count_nonzero(closeness) > MOST_NODES:
            break
    return closeness


def _spread(positions: Floats, height: int) -> Floats:
    """Fill the screen evenly, then push apart any two nodes that a finger could confuse. Neighbours stay near."""
    count, size = len(positions), np.array([WIDTH, height]) - 2 * MARGIN
    gap = min(WIDEST_GAP, np.sqrt(FILL * WIDTH * height / (count * np.sin(np.pi / 3))))
    shares = (positions - positions.min(axis=0)) / np.maximum(np.ptp(positions, axis=0), 1e-9)
    ranks = positions.argsort(axis=0, kind="stable").argsort(axis=0) / max(1, count - 1)
    places = (shares + ranks) / 2 * size
    move = np.zeros_like(places)
    for _ in range(300):
        apart = places[:, None] - places
        distance = np.hypot(apart[..., 0], apart[..., 1]) + gap * np.eye(count)
        overlap = np.maximum(0, gap - distance)
        if overlap.max() < 0.5:
            break
        push = 0.3 * np.einsum("ij,ijk->ik", overlap / (distance + 1e-9), apart)
        move = np.clip(places + push + 0.7 * move, 0, size) - places  # with momentum, or a crowded middle jams
        places = places + move
    return np.clip(places, 0, size) + MARGIN
