"""The one-slack cutting plane method (Joachims, Finley and Yu 2009), with w ≥ 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats
from stratviz.graphs.pairs import Pairs
from stratviz.learning.inference import Examples
from stratviz.learning.loss import hop_similarity, whole
from stratviz.learning.options import LearnerOptions
from stratviz.learning.weights import solve
from stratviz.resources import parallel, progress
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import ATTACK_BUDGET, Cover, attack_blocks
from stratviz.subgraphs.terms import Terms

TRAINING_WORDS = 64_000_000  # of saver sets kept for all pairs together, and a quarter as many for the loss

STOPS = {
    "tolerance": "No constraint was broken by more than the tolerance ε.",
    "rounds": "It reached the most rounds allowed.",
    "single": "This φ gives only one subgraph, so there was nothing to weigh.",
    "unpaired": "There are no pairs to weigh the subgraphs by, so all count alike.",
    "equal": "The pairs went into φ itself, so all its subgraphs count alike.",
    "zero": (
        "Training ended with all weights zero: in no subgraph did the shown protectors beat their rivals. "
        "Equal weights stand in. Try a denser φ, a larger K or α, or more pairs."
    ),
}


class Round(NamedTuple):
    objective: float  # of the QP over the constraints so far; it only rises
    violation: float  # by how much the newest constraint was broken, beyond the slack
    loss: float  # the rivals' mean loss


@dataclass(frozen=True, eq=False)
class Training:
    weights: Floats
    rounds: Sequence[Round]
    stop: str  # a key of STOPS
    history: Sequence[Floats] = ()  # the weights after each round; a snapshot does not keep them

    @property
    def outcome(self) -> str:
        return STOPS[self.stop]


def train(subgraphs: Subgraphs, pairs: Pairs, options: LearnerOptions, terms: Terms) -> Training:
    """Find weights under which each pair's shown protectors outscore their rivals.

    There is a constraint for every possible rival, so they are added only as needed. Each round finds every pair's
    most tempting rival S, adds the one constraint

        w · mean(G(M, P) − G(M, S)) ≥ mean L(P, S) − ξ,

    and minimises ½‖w‖² + C · (number of pairs) · ξ over w ≥ 0 again.

    Parameters
    ----------
    subgraphs : the K subgraphs; feature k of G is the number saved in subgraph k.
    pairs : the attacks M and their shown protectors P.
    options : α, C, the loss L and when to stop.
    terms : of the race, in the subgraphs' own time.

    Examples
    --------
    >>> from stratviz.experiments import toy
    >>> training = train(toy.subgraphs_from_coins(8), toy.examples(), LearnerOptions(), Terms())
    >>> training.weights.shape, training.stop
    ((8,), 'tolerance')

    References
    ----------
    Joachims, Finley and Yu, "Cutting-plane training of structural SVMs", Machine Learning 77, 2009.
    """
    with progress.step("Training", 0.0, 0.3):
        examples = prepare(subgraphs, pairs, options, terms)
    weights, slack = np.zeros(len(subgraphs)), 0.0
    cost = options.slack_weight * len(pairs)
    cuts: list[Floats] = []
    history = []
    margins, rounds, stop = [], [], "rounds"
    for number in range(options.max_rounds):
        with progress.step("Training", *(0.3 + 0.7 * np.array([number, number + 1]) / options.max_rounds)):
            cut, loss = most_violated(examples, weights, options)
        margin = loss * (options.alpha if options.alpha_in == "both" else 1.0)
        violation = float(margin - weights @ cut - slack)
        if violation > options.tolerance or not cuts:
            cuts.append(cut)
            margins.append(margin)
            weights, slack = solve(np.array(cuts), np.array(margins), cost, weights)
        rounds.append(Round(float(weights @ weights / 2 + cost * slack), violation, loss))
        history.append(weights)
        if violation <= options.tolerance:
            stop = "tolerance"
            break
    return Training(weights, rounds, stop, history) if weights.any() else Training(weights + 1, rounds, "zero", history)


def prepare(subgraphs: Subgraphs, pairs: Pairs, options: LearnerOptions, terms: Terms) -> list[Examples]:
    budget = min(ATTACK_BUDGET, TRAINING_WORDS // len(pairs))
    graph = whole(pairs.graph) if options.loss == "hop" else None

    def build(block: slice) -> Examples:
        few = pairs.take(range(block.start, block.stop))
        savers = Cover.of_savers(subgraphs, few.attackers, terms, budget)
        return Examples(few, savers, hop_similarity(graph, few, options.hops, budget // 4) if graph else None)

    return list(parallel.each(build, attack_blocks(subgraphs, pairs.attackers, budget), "Training"))


def most_violated(examples: Sequence[Examples], weights: Floats, options: LearnerOptions) -> tuple[Floats, float]:
    """The means over all pairs of G(M, P) − G(M, S) and of L(P, S), for each pair's rival S."""

    def totals(few: Examples) -> Floats:
        rivals = few.rivals(weights, options)
        return np.append(few.shown_features - few.savers.counts(rivals).sum(axis=0), few.loss(rivals).sum())

    means = np.sum(list(parallel.each(totals, examples, "Training")), axis=0) / sum(len(e.pairs) for e in examples)
    return means[:-1], float(means[-1])
