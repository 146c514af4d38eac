"""Timing the real kernels on a sliver of the work, to learn how fast this machine is on this graph.

Each result is the seconds that one thread needs, and is kept, so a visit rehearses a graph and a φ once.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from stratviz.diffusion.attacks import AttackOptions
from stratviz.experiments.stages import Key, Stages
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.climb import block_size
from stratviz.learning.from_pairs.lateness import ON_TIME
from stratviz.learning.from_pairs.likelihood import Field
from stratviz.learning.phi import fixed_chances
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.cover import Cover
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.shared_contest import quicker_contest
from stratviz.subgraphs.terms import Terms

ATTACKS, JUDGED_ATTACKS, JUDGED_METHODS = 12, 270, 5
RACES, SHORT = 384, 100  # races rehearsed if they reach few nodes: rare large rumours then make much of the work
SLIVER, SUBGRAPHS = 2e5, (3, 64)  # nodes and edges in all the subgraphs of a rehearsal; the fewest and most of them
ROOMY, MOST_WORDS = 2**13, 2**18  # for one attack: words a subgraph that seldom run out, and words in all
LOOP_SECONDS = 0.0012  # of `python_pace`'s loop, on the machine where the constants in `time_estimates` were measured

# A thread's own clock ignores whatever else the machine is doing, but on Windows it ticks only 64 times a second.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class Choosing(NamedTuple):
    """For one attack in one subgraph."""

    listing: float  # seconds to list the savers
    greedy: float  # seconds to choose among them
    words: float  # that the lists take


class Judging(NamedTuple):
    """Seconds for one attack in one world."""

    rumour: float
    method: float  # more for each


def timed(work: Callable[[], object]) -> float:
    """The shorter of two runs, since the first may have to load a kernel."""
    laps = []
    for _ in range(2):
        began = _clock()
        work()
        laps.append(_clock() - began)
    return min(laps)


@cache
def python_pace() -> float:
    """How many times slower than the reference this machine runs small Python and numpy steps."""
    values = np.arange(64.0)
    return min(timed(lambda: [np.cumsum(values[i % 8 :]).sum() for i in range(300)]) for _ in range(2)) / LOOP_SECONDS


def drawing(stages: Stages, key: Key, sampler: Callable[[], Sampler]) -> float:
    """Seconds for one subgraph. `key` names the sampler, here and below."""

    def measure() -> float:
        ready, count = sampler(), _count(stages)
        return timed(lambda: ready.draw_block(0, slice(0, count))) / count

    return stages.keep(("rehearsal", "drawing", key), measure)


def choosing(stages: Stages, key: Key, sampler: Callable[[], Sampler], allowed: float) -> Choosing:
    """With `allowed` words for an attack in a subgraph, past which the engine samples the nodes."""

    def within(words: int) -> Choosing:
        place = "rehearsal", "choosing", key, _attack_key(stages), words
        return stages.keep(place, lambda: _choose(stages, sampler(), words))

    roomy = within(ROOMY)
    if 3 * roomy.words < min(allowed, ROOMY):
        return roomy
    return within(2 ** round(math.log2(max(allowed, 16))))


def _choose(stages: Stages, sampler: Sampler, allowed: int) -> Choosing:
    count = max(1, min(_count(stages), MOST_WORDS // allowed))
    drawn, attacks = sampler.draw_block(0, slice(0, count)), _attacks(stages, ATTACKS if allowed <= MOST_WORDS else 3)
    reached = np.mean([_reached(drawn, attack) for attack in attacks[:3]])
    if reached < SHORT and allowed <= MOST_WORDS:
        attacks = _attacks(stages, max(ATTACKS, RACES // count))
    budgets = [stages.settings.budget_for(attack) for attack in attacks]

    def times(subgraphs: Subgraphs) -> Choosing:
        def listing() -> Cover:
            covers[:] = [Cover.of_savers(subgraphs, attacks, Terms(), max(1000, allowed * count))]
            return covers[0]

        covers: list[Cover] = []
        seconds = timed(listing)
        return Choosing(seconds, timed(lambda: covers[0].greedy(np.ones(len(subgraphs)), budgets)), covers[0].words)

    # What a call costs even with no edges does not grow with the subgraphs, so it must not be multiplied by them.
    bare = Subgraphs(stages.graph, np.zeros(2, np.int64), np.empty(0, np.int32), np.empty(0))
    full, fixed = times(drawn), times(bare)
    return Choosing(*(max(a - b, a / 10) / count / len(attacks) for a, b in zip(full, fixed, strict=True)))


def judging(stages: Stages, key: Key, sampler: Callable[[], Sampler], attack_count: int) -> Judging:
    """Many attacks share work, so it matters how many there are."""
    count = min(attack_count, JUDGED_ATTACKS)

    def measure() -> Judging:
        attacks = _attacks(stages, count)
        worlds = sampler().draw_block(0, slice(0, max(1, _count(stages) // 8)))
        answers = _answers(stages, attacks)

        def seconds(methods: int) -> float:
            contest = quicker_contest(attacks, [answers] * methods, worlds)
            return timed(lambda: contest.saved(worlds, Terms())) / len(worlds) / count

        one, several = seconds(1), seconds(JUDGED_METHODS)
        method = max(several - one, several / 10) / (JUDGED_METHODS - 1)
        return Judging(max(0.0, one - method), method)

    return stages.keep(("rehearsal", "judging", key, _attack_key(stages), count), measure)


def climbing(stages: Stages) -> float:
    """Seconds for one pair in one step of learned φ."""

    def measure() -> float:
        graph, attacks = stages.graph, _attacks(stages, block_size(stages.graph))
        pairs, chances = Pairs(graph, attacks, _answers(stages, attacks)), fixed_chances(graph, "degree") / 2
        return timed(lambda: Field(pairs, chances, None).score(ON_TIME, 0.1)) / len(pairs)

    return stages.keep(("rehearsal", "climbing", stages.graph.digest, _attack_key(stages)), measure)


def ranking(stages: Stages, name: str) -> float:
    """Seconds for a method that needs no evidence to answer one attack."""
    attack = max(_attacks(stages, 3), key=len)
    key = "rehearsal", "ranking", name, stages.graph.digest, _attack_key(stages)
    return stages.keep(key, lambda: timed(lambda: stages.choose(name, [attack], [len(attack)], Terms())))


def story_size(stages: Stages) -> float:
    """About how many people share a simulated story."""

    def measure() -> float:
        worlds, attacks = stages.model().draw_block(0, slice(0, _count(stages))), _attacks(stages, 4 * ATTACKS)
        return float(np.mean([_reached(worlds, attack) for attack in attacks]))

    return stages.keep(("rehearsal", "story", stages.model_key, _attack_key(stages)), measure)


def _reached(subgraphs: Subgraphs, attack: Nodes) -> float:
    return tally(subgraphs, attack, attack[:0], Terms()).reached.sum() / len(subgraphs)


def _answers(stages: Stages, attacks: list[Nodes]) -> list[Nodes]:
    return [np.setdiff1d(stages.graph.followers(each), each)[: len(each)].astype(np.int32) for each in attacks]


def _count(stages: Stages) -> int:
    return int(np.clip(SLIVER / (stages.graph.n_nodes + stages.graph.n_edges), *SUBGRAPHS))


def _attack_key(stages: Stages) -> Key:
    options = stages.settings.part(AttackOptions)
    return options.sizes, options.max_attackers, options.budget


def _attacks(stages: Stages, count: int) -> list[Nodes]:
    key = "rehearsal", "attacks", stages.graph.digest, _attack_key(stages), count
    return stages.keep(key, lambda: [stages.attack("probe", number) for number in range(count)])
