"""A graph of seven people, small enough to list every world and so to know the truth exactly."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.diffusion.oracle import ask_oracle
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.cutting_plane import Training, prepare, train
from stratviz.learning.options import LearnerOptions
from stratviz.options import stream_key
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

PLACES = {"Ada": (0, 2), "Ben": (3, 0), "Cleo": (3, 4), "Dev": (6, 2), "Eva": (7, 5), "Finn": (9, 0), "Gil": (10, 3)}
TIES = [  # who tells whom, with what chance, after how long; sorted as a Graph's edges are
    ("Ada", "Ben", 0.3, 2), ("Ada", "Cleo", 0.9, 1), ("Ben", "Dev", 0.4, 1), ("Ben", "Finn", 0.2, 3),
    ("Cleo", "Dev", 0.8, 2), ("Cleo", "Eva", 0.7, 2), ("Dev", "Finn", 0.8, 1), ("Dev", "Gil", 0.3, 2),
    ("Eva", "Gil", 0.9, 1), ("Finn", "Gil", 0.2, 1),
]  # fmt: skip
NAMES = list(PLACES)
GRAPH = Graph.build(NAMES, [NAMES.index(tie[0]) for tie in TIES], [NAMES.index(tie[1]) for tie in TIES], True)
CHANCES = np.array([tie[2] for tie in TIES])
DELAYS = np.array([tie[3] for tie in TIES], np.float64)
ATTACKERS = GRAPH.nodes(["Ada"])
COIN = 0.5


class Step(NamedTuple):
    """The learner after some rounds of cutting planes."""

    training: Training
    rivals: list[Nodes]  # that the last round found, one for each pair
    predictions: list[Nodes]


def worlds(count: int, draw: int = 0) -> Subgraphs:
    return _sample(CHANCES, "toy worlds", count, draw)


def world(draw: int) -> Subgraphs:
    """One world. Draw 0 is the likeliest of all, so that the first picture agrees with the chances."""
    if draw:
        return worlds(1, draw)
    edges = np.flatnonzero(CHANCES > 0.5).astype(np.int32)
    return Subgraphs(GRAPH, np.array([0, len(edges)]), edges, DELAYS[edges])


def subgraphs_from_coins(count: int, draw: int = 0) -> Subgraphs:
    """Subgraphs from a φ that tosses a coin for each edge."""
    return _sample(np.full(len(TIES), COIN), "toy guesses", count, draw)


def _sample(chances: Floats, purpose: str, count: int, draw: int) -> Subgraphs:
    return Sampler(GRAPH, chances, lambda edges, _: DELAYS[edges]).draw(stream_key(draw, purpose), count)


def features(subgraphs: Subgraphs, protectors: Nodes) -> NDArray[np.int64]:
    """G(M, P): how many are saved in each subgraph."""
    return tally(subgraphs, ATTACKERS, protectors, Terms()).saved_in


def likelihood(subgraphs: Subgraphs) -> Floats:
    """Each subgraph's chance under the hidden model."""
    live = np.zeros((len(subgraphs), len(TIES)), np.bool_)
    live[np.repeat(np.arange(len(subgraphs)), np.diff(subgraphs.start)), subgraphs.edges] = True
    return np.where(live, CHANCES, 1 - CHANCES).prod(axis=1)


@cache
def _every_world() -> Subgraphs:
    live = np.arange(2 ** len(TIES))[:, None] >> np.arange(len(TIES)) & 1
    edges = np.nonzero(live)[1].astype(np.int32)
    return Subgraphs(GRAPH, np.r_[0, np.cumsum(live.sum(axis=1))], edges, DELAYS[edges])


def prevention(protectors: Nodes) -> float:
    """f(M, P), exactly."""
    return float(likelihood(_every_world()) @ features(_every_world(), protectors))


def running_estimates(protectors: Nodes, count: int, draw: int) -> tuple[Floats, Floats]:
    """The sum of the first K features, for every K: with equal weights, and weighed by likelihood."""
    subgraphs = subgraphs_from_coins(count, draw)
    saved, weights = features(subgraphs, protectors), likelihood(subgraphs)
    return np.cumsum(saved) / np.arange(1, count + 1), np.cumsum(weights * saved) / np.cumsum(weights)


def typical_errors(protectors: Nodes, count: int, draws: int = 30) -> Floats:
    """The mean distance of both `running_estimates` from the truth, over several draws."""
    estimates = np.array([running_estimates(protectors, count, draw) for draw in range(draws)])
    return np.abs(estimates - prevention(protectors)).mean(axis=0)


@cache
def examples() -> Pairs:
    attacks = [GRAPH.nodes([name]) for name in NAMES[:4]]
    return ask_oracle(worlds(2000), attacks, [1] * len(attacks), Terms())


def after_rounds(subgraphs: Subgraphs, rounds: int) -> Step:
    pairs, options = examples(), LearnerOptions(loss="hop", hops=0, alpha=1, slack_weight=10)
    untrained = Training(np.zeros(len(subgraphs)), [], "rounds")
    before, after = (
        train(subgraphs, pairs, options.but(max_rounds=count), Terms()) if count > 0 else untrained
        for count in (rounds - 1, rounds)
    )
    if not rounds:
        return Step(after, [], [])
    rivals = [
        rival for few in prepare(subgraphs, pairs, options, Terms()) for rival in few.rivals(before.weights, options)
    ]
    return Step(after, rivals, best_protectors(subgraphs, after.weights, pairs.attackers, pairs.budgets, Terms(), ""))
