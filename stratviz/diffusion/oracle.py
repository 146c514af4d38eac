"""The oracle: it knows the hidden model, and answers greedily on worlds drawn from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stratviz.diffusion.attacks import AttackOptions, draw_attack
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.options import stream_key
from stratviz.resources import parallel, progress
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.cover import Cover, best_protectors
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.streaming import STREAM_BYTES, Stream
from stratviz.subgraphs.terms import Terms

LABEL = "Finding how many worlds the oracle needs"
WANTED_ERROR = 0.02
FEWEST_DRAWS, MOST_DRAWS = 250, 64_000
MOST_BYTES = 2e9  # of worlds
MOST_REACHED = 1e6  # nodes that one attack reaches, over all the worlds
PROBES = 32


class Bound(NamedTuple):
    """How many worlds the oracle studies, and the share of its saving that it may lose by their being so few."""

    draws: int
    error: float

    @property
    def sentence(self) -> str:
        said = f"The oracle studied {self.draws:,} worlds, which bounds its sampling error at {self.error:.1%}"
        if self.error <= WANTED_ERROR:
            return said + "."
        return f"{said}; it stopped at its work limit, short of the {WANTED_ERROR:.0%} that it aims for."


def oracle_worlds(model: Sampler, seed: int, draws: int) -> Subgraphs | Stream:
    key = stream_key(seed, "oracle")
    return Stream(model, key, draws) if Stream.suits(model, draws) else model.draw(key, draws)


def worlds_bytes(model: Sampler, draws: int) -> float:
    return STREAM_BYTES if Stream.suits(model, draws) else model.bytes_for(draws)


def ask_oracle(worlds: Subgraphs | Stream, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms) -> Pairs:
    """Answer each attack by greedy maximum coverage over worlds drawn from the hidden model.

    The number saved is monotone and submodular in the protectors, so on these worlds greedy saves at least
    1 − 1/e of what the best set does.

    Parameters
    ----------
    worlds : from `oracle_worlds`.
    attacks, budgets : the attackers, and how many protectors each attack gets.
    terms : of the race.

    Examples
    --------
    >>> from stratviz.experiments import toy
    >>> list(ask_oracle(toy.worlds(500), [toy.ATTACKERS], [1], Terms()))
    [(['Ada'], ['Cleo'])]

    References
    ----------
    Nemhauser, Wolsey and Fisher, "An analysis of approximations for maximizing submodular set functions", 1978.
    """
    asked = np.ones(len(worlds)), attacks, budgets, terms, "Asking the oracle"
    answers = worlds.best_protectors(*asked) if isinstance(worlds, Stream) else best_protectors(worlds, *asked)
    return Pairs(worlds.graph, attacks, answers)


def enough_draws(model: Sampler, options: AttackOptions, terms: Terms) -> Bound:
    """Double the oracle's worlds until its sampling error is bounded by 2%, or a work limit is met.

    On fresh worlds the oracle's answer looks as good as it truly is, while an answer chosen on those very worlds
    looks, on average, at least as good as the best one truly is. So over some probing attacks,

        1 − (saved by the oracle's answer) / (saved by the answer chosen there)

    bounds what it loses by having few worlds. The upper end of that figure's one-sided 95% interval is reported.
    The bound is on sampling alone: both answers are greedy.

    Parameters
    ----------
    model : the hidden model.
    options : the law of the attacks. The probes have a stream of their own.
    terms : of the race.

    Examples
    --------
    With one possible world there is nothing to get wrong:

    >>> from stratviz import load_graph
    >>> graph = load_graph("karate")
    >>> enough_draws(Sampler(graph, np.ones(graph.n_edges)), AttackOptions(), Terms())
    Bound(draws=250, error=0.0)

    References
    ----------
    Mak, Morton and Wood, "Monte Carlo bounding techniques for determining solution quality in stochastic programs",
    Operations Research Letters 24, 1999.
    """
    attacks = [draw_attack(model.graph, options, "oracle probes", number) for number in range(PROBES)]
    few = model.draw(stream_key(options.seed, "oracle"), 4)
    reach = np.mean([tally(few, attack, attack[:0], terms).reached.sum() for attack in attacks]) / len(few)
    most = int(max(1, min(MOST_DRAWS, MOST_BYTES / model.bytes_for(1), MOST_REACHED / reach)))
    draws = min(FEWEST_DRAWS, most)
    while True:
        with progress.step(LABEL, draws / 2 / most, draws / most):
            error = _sampling_error(model, options, terms, attacks, draws)
        if error <= WANTED_ERROR or draws == most:
            return Bound(draws, error)
        draws = min(most, draws * (4 if error > 3 * WANTED_ERROR else 2))


def _sampling_error(model: Sampler, options: AttackOptions, terms: Terms, attacks: list[Nodes], draws: int) -> float:
    budgets = [options.budget_for(attack) for attack in attacks]
    answers = ask_oracle(oracle_worlds(model, options.seed, draws), attacks, budgets, terms).protectors
    fresh = model.draw(stream_key(options.seed, "oracle's check"), draws)

    def both(number: int) -> tuple[float, float]:
        cover = Cover.of_savers(fresh, [attacks[number]], terms)
        best = cover.greedy(np.ones(draws), [budgets[number]])
        return cover.counts([answers[number]]).sum(), cover.counts(best).sum()

    ours, best = np.array(list(parallel.each(both, range(len(attacks)), LABEL))).T
    losses = 1 - ours[best > 0] / best[best > 0]
    margin = 1.7 * losses.std(ddof=1) / np.sqrt(len(losses)) if len(losses) > 1 else 0.0
    return max(0.0, float(losses.mean() + margin)) if len(losses) else 0.0
