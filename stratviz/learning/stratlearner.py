"""StratLearner (Tong, NeurIPS 2020): from evidence to a strategy, and from a strategy to protectors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.cutting_plane import Training, train
from stratviz.learning.evidence import Evidence
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import Distribution
from stratviz.options import AUTO, stream_key
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.cover import best_protectors, best_protectors_under
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

# What K = auto goes by
AUTO_COUNTS = [100 * 2**power for power in range(8)]
AUTO_FEWEST = 1600
APPEARANCES = 100
AUTO_BYTES = 400e6
AUTO_EDGES_DRAWN = 1e9


@dataclass(frozen=True, eq=False)
class Strategy:
    """All that prediction needs: the score of protectors P against attackers M is w · G(M, P)."""

    phi: Distribution
    subgraphs: Subgraphs
    training: Training
    terms: Terms  # that it was trained under, in real time

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms | None = None) -> list[Nodes]:
        """Greedy on the score. Other `terms` need no new training."""
        own, weights = self.phi.clock.read(terms or self.terms), self.training.weights
        return best_protectors(self.subgraphs, weights, attacks, budgets, own, "Choosing protectors")

    def choose_both_ways(self, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms) -> list[list[Nodes]]:
        """What `choose` answers with the trained weights, and with equal ones."""
        both, own = [self.training.weights, np.ones(len(self.subgraphs))], self.phi.clock.read(terms)
        return best_protectors_under(self.subgraphs, both, attacks, budgets, own, "Choosing protectors")

    def score(self, attackers: Nodes, protectors: Nodes) -> float:
        saved = tally(self.subgraphs, attackers, protectors, self.phi.clock.read(self.terms)).saved_in
        return float(self.training.weights @ saved)

    def futility(self, attacks: Sequence[Nodes], answers: Sequence[Nodes], terms: Terms) -> str:
        """A sentence if, against a head start, some answers save nobody in any subgraph; else nothing."""
        own = self.phi.clock.read(terms)
        tallies = (tally(self.subgraphs, *pair, own) for pair in zip(attacks, answers, strict=True) if len(pair[1]))
        return too_late(sum(not each.saved_in.any() for each in tallies), len(attacks)) if own.head_start else ""

    def with_equal_weights(self) -> "Strategy":
        return replace(self, training=replace(self.training, weights=np.ones(len(self.subgraphs))))

    def lateness(self, terms: Terms | None = None) -> str:
        """How it takes the head start, where that is not simply as given."""
        terms, clock = terms or self.terms, self.phi.clock
        if clock.offset or (terms.head_start and clock.rate not in (0, 1)):
            return f"Going by the pairs, the rumour has a head start of {clock.read(terms).head_start:.2g} steps."
        if terms.head_start and not clock.rate:
            return (
                f"φ {self.phi.name} has no clock here, so the head start does not change its protectors. "
                "Learn from stories, or from pairs that were as late."
            )
        return ""


def too_late(futile: int, attacks: int) -> str:
    """A sentence if in some of the attacks nobody can be saved; else nothing."""
    which = f" in {futile:,} of {attacks:,} attacks" if attacks > 1 else ""
    said = f"With this head start nobody can be saved{which}, so the protectors are merely the best connected."
    return said if futile else ""


def subgraph_count(sampler: Sampler, wanted: int) -> int:
    """K; or one, if all subgraphs would be the same.

    `auto` takes enough for a typical live edge to turn up a hundred times, as far as time and memory allow.
    """
    if sampler.is_fixed:
        return 1
    if wanted is not AUTO:
        return wanted
    needed = max(AUTO_FEWEST, APPEARANCES * sampler.live_edges / max(1e-12, float(sampler.chances @ sampler.chances)))
    allowed = min(AUTO_BYTES / sampler.bytes_for(1), AUTO_EDGES_DRAWN / max(1, sampler.graph.n_edges))
    return next((count for count in AUTO_COUNTS if count >= needed or 2 * count > allowed), AUTO_COUNTS[-1])


def draw_subgraphs(phi: Distribution, options: LearnerOptions) -> Subgraphs:
    return phi.sampler.draw(stream_key(options.seed, "features"), subgraph_count(phi.sampler, options.n_subgraphs))


def learn_strategy(phi: Distribution, evidence: Evidence, options: LearnerOptions) -> Strategy:
    """Draw the subgraphs, and weigh them by the pairs if there is anything to gain."""
    subgraphs = draw_subgraphs(phi, options)
    equal = np.ones(len(subgraphs))
    if phi.sampler.is_fixed:
        training = Training(equal, [], "single")
    elif not evidence.pairs:
        training = Training(equal, [], "unpaired")
    elif options.phi_rule.reads_pairs:  # it has used the pairs up, and weights would fit only their accidents
        training = Training(equal, [], "equal")
    else:
        training = train(subgraphs, evidence.pairs, options, phi.clock.read(evidence.terms(options)))
    return Strategy(phi, subgraphs, training, Terms.of(evidence.graph, options))


def learn(evidence: Evidence, options: LearnerOptions) -> Strategy:
    return learn_strategy(options.phi_rule.distribution(evidence, options), evidence, options)


def check_examples(pairs: Pairs) -> None:
    if not any(pairs.budgets):
        raise StratVizError("Training needs at least one pair that shows a protector.")
