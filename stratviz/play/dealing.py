"""What a room plays on: a hidden model of its own, and attacks on it that no simple rule solves."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from stratviz.errors import StratVizError
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import NO_DATA, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Graph, Nodes
from stratviz.options import stream_key
from stratviz.play import board
from stratviz.play.board import Board, as_nodes
from stratviz.play.levels import may_protect
from stratviz.subgraphs.outcomes import arrivals

PAST_STORIES = 3
SIMPLE_RULES = (NO_DATA, "HD", "Pro")
SOLVED = 0.75  # the share of the oracle's saving from which a simple rule has solved an attack
MOST_TRIED = 30


class Deal(NamedTuple):
    board: Board
    best: float  # what the oracle saves


def room_stages(graph: Graph, seed: int) -> Stages:
    """The graph with strong and weak ties, which it does not show. Without the seed, nobody can rebuild them."""
    settings = Settings(
        graph="own", seed=seed, triggering="strong-weak", strong_share=0.3, strong_probability=0.8,
        sizes="fixed", max_attackers=5, budget=2,
        phi="uniform:0.1", alpha=0.01, alpha_in="both",
    )  # fmt: skip
    return Stages(graph, settings)


def wide_attack(stages: Stages, purpose: str, number: int) -> Nodes:
    """A random attack that leaves a choice: two followers for each attacker, or as near to that as was found."""
    followers = {}
    for attempt in range(MOST_TRIED):
        attack = stages.attack(purpose, MOST_TRIED * number + attempt)
        followers[tuple(attack)] = count = len(np.setdiff1d(stages.graph.followers(attack), attack))
        if count >= 2 * len(attack):
            break
    return as_nodes(max(followers, key=followers.__getitem__))


def budget_for(attackers: Nodes) -> int:
    """With a protector for each attacker, there would be one for every tie that matters."""
    return max(1, len(attackers) // 2)


def deal(stages: Stages, purpose: str, stakes: float) -> Deal:
    """The first attack of a stream that no simple rule solves, and in which each protector can save `stakes` people.

    On a graph that has none, the nearest to that is taken.
    """
    graph, tried = stages.graph, []
    for number in range(MOST_TRIED):
        attackers = wide_attack(stages, purpose, number)
        allowed = may_protect(stages, attackers)
        carried = _past_stories(stages, attackers)
        nodes = board.people_near(graph, attackers, allowed, carried)
        if not len(choices := nodes[allowed[nodes]]):
            continue
        budget = min(budget_for(attackers), len(choices))
        rivals = {"Largest dots": largest_followers(graph, attackers, choices)[:budget]}
        rivals |= answers(stages, (*SIMPLE_RULES, ORACLE), attackers, choices, budget)
        saved = LiveAttack(stages, attackers).scores(rivals)
        best = saved.pop(ORACLE)
        merit = max(saved.values()) < SOLVED * best, min(1.0, best / budget / stakes)
        tried.append((merit, best, (attackers, budget, nodes, choices, carried)))
        if merit == (True, 1.0):
            break
    if not tried:
        raise StratVizError("Nobody is left who may protect against an attack. Choose a lower level.")
    _, best, parts = max(tried, key=lambda each: each[0])
    return Deal(board.lay_out(graph, *parts), best)


def answers(
    stages: Stages, methods: tuple[str, ...], attackers: Nodes, choices: Nodes, budget: int
) -> Mapping[str, Nodes]:
    """The methods pick from the board, as the students do."""
    on_board = stages.terms.but(willing=np.isin(np.arange(stages.graph.n_nodes), choices))
    return {name: stages.choose(name, [attackers], [budget], on_board)[0] for name in methods}


def largest_followers(graph: Graph, attackers: Nodes, choices: Nodes) -> Nodes:
    """What a player taps without thinking: those who hear from an attacker, the best followed first."""
    marked = np.intersect1d(graph.followers(attackers), choices)
    return marked[np.argsort(-graph.out_degree[marked], kind="stable")]


def _past_stories(stages: Stages, attackers: Nodes) -> np.ndarray:
    """For each edge, how many stories from these attackers first reached its hearer by it. Nothing is scored there."""
    graph = stages.graph
    worlds = stages.model().draw(stream_key(stages.settings.seed, "clues", *attackers.tolist()), PAST_STORIES)
    carried = np.zeros(graph.n_edges, np.int64)
    for story in range(PAST_STORIES):
        rumour, _ = arrivals(worlds, story, attackers, NOBODY, stages.terms)
        heard = np.isfinite(rumour.time) & (rumour.time > 0)
        carried += heard[graph.targets] & (rumour.parent[graph.targets] == graph.sources)
    return carried
