"""The part of the graph that an attack is played on, laid out once for the phones and the projector alike.

It is made from the bare graph, the attack and the past stories that it shows, so it hints at nothing else.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stratviz.errors import StratVizError, quoted
from stratviz.graphs import layout, neighbourhood
from stratviz.graphs.graph import Floats, Graph, Nodes

MOST_NODES, MOST_EDGES = 42, 120  # few enough for every name to be read on a phone
FEWEST_CHOICES = 8  # however few are willing
WIDTH, HEIGHT, MARGIN = 374, 440, 22  # pixels, on a screen 390 wide
FILL, WIDEST_GAP = 0.7, 60  # how much of the tightest packing the nodes take up, and the most room that one needs


@dataclass(frozen=True)
class Board:
    """Plain lists, so that it is stored and sent as it is."""

    attackers: list[int]
    budget: int
    nodes: list[int]  # ascending
    choices: list[int]  # those of `nodes` who may protect
    places: list[list[float]]  # of `nodes`, in pixels
    edges: list[int]
    carried: list[int]  # for each of `edges`, how many of the past stories went along it

    def checked(self, graph: Graph, picks: object) -> list[int]:
        """What a phone sent, as protectors. Refuses all that the rules do not allow."""
        if not isinstance(picks, list) or any(type(pick) is not int for pick in picks):
            raise StratVizError("An answer must be a list of people on the board.")
        if len(picks) > self.budget:
            raise StratVizError(f"Pick at most {self.budget}, not {len(picks)}.")
        if len(set(picks)) < len(picks):
            raise StratVizError("Each protector can be picked only once.")
        for pick in set(picks) - set(self.choices):
            if pick not in self.nodes:
                raise StratVizError("Pick only people who are on the board.")
            cause = "is an attacker" if pick in self.attackers else "is not willing to help"
            raise StratVizError(f"{quoted(graph.names[pick])} {cause}. Pick someone else.")
        return sorted(picks)


def as_nodes(numbers: Iterable[int]) -> Nodes:
    return np.fromiter(numbers, np.int32)


def people_near(graph: Graph, attackers: Nodes, allowed: np.ndarray, carried: np.ndarray) -> Nodes:
    """The attackers, those whom a past story reached, and then those fewest hops away."""
    closeness = _closeness(graph, attackers)
    closeness[graph.targets[carried > 0]] += 1 / 2
    closeness[attackers] = 2
    order = np.lexsort((-graph.out_degree, ~allowed, -closeness))
    helpers = order[allowed[order]][:FEWEST_CHOICES]
    others = order[~np.isin(order, helpers) & (closeness[order] > 0)][: MOST_NODES - len(helpers)]
    return np.union1d(helpers, others).astype(np.int32)


def lay_out(graph: Graph, attackers: Nodes, budget: int, nodes: Nodes, choices: Nodes, carried: np.ndarray) -> Board:
    traffic = carried + _closeness(graph, attackers)[graph.sources]
    edges = neighbourhood.edges_among(graph, nodes, traffic, MOST_EDGES)
    sources, targets = np.searchsorted(nodes, [graph.sources[edges], graph.targets[edges]]).astype(np.int32)
    places = _spread(layout.layout(len(nodes), sources, targets)).round(1)
    columns = nodes, choices, places, edges, carried[edges]
    return Board(attackers.tolist(), budget, *(column.tolist() for column in columns))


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


def _spread(positions: Floats) -> Floats:
    """Fill the screen evenly, then push apart any two nodes that a finger could confuse. Neighbours stay near."""
    count, size = len(positions), np.array([WIDTH, HEIGHT]) - 2 * MARGIN
    gap = min(WIDEST_GAP, np.sqrt(FILL * WIDTH * HEIGHT / (count * np.sin(np.pi / 3))))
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
