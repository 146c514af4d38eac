"""About how many seconds of work are left before a result is at hand.

The kernels' part is scaled up from a `rehearsal` on this machine. The rest is counted in steps, whose constants are
scaled by the machine's pace in Python. `python -m benchmarks estimates` sets the estimates beside real runs.
"""

from collections.abc import Callable, Iterable

from stratviz.diffusion.oracle import FEWEST_DRAWS
from stratviz.experiments.live import rehearsal
from stratviz.experiments.methods import CENTRALITIES, EQUAL, LEARNER, NO_DATA, ORACLE, RULES_OF_THUMB
from stratviz.experiments.stages import Key, Stages
from stratviz.learning import choose_phi, neural, trials
from stratviz.learning.cutting_plane import TRAINING_WORDS
from stratviz.learning.from_pairs import climb
from stratviz.learning.phi import READS_PAIRS, READS_STORIES, fixed_chances
from stratviz.learning.weights import FEW_WEIGHTS
from stratviz.options import AUTO
from stratviz.resources import parallel
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import ATTACK_BUDGET

# Seconds at the reference pace
ATTACK = 40e-6  # in Python, whenever an attack is drawn or answered
MODULAR, MODULAR_NODE = 250e-6, 20e-9  # for each pair in a round of modular inference, and for each node then
SOLVER, WEIGHT = 7e-3, 14e-6  # a round's QP, and each weight in it
STEP, EDGE_STEP = 1.5e-3, 60e-9  # a step of learned φ, and each edge in it
FIT, SHARE, FITTED_EDGE = 0.1, 8e-6, 3e-6  # fitting a log, and each share and edge in it
NETWORKS = {"MLP": (2.5, 3e-3), "GCN": (2.0, 6e-3), "DSPN": (5.0, 5e-3)}  # a training, and each node in it

AUTO_SUBGRAPHS, AUTO_ATTACKS = 1600, 130  # the K that `auto` tends to choose; its search for draws, in attacks
STEPS_WORTH, VARIANTS_TRIED = 110, 3  # for learned φ: its steps, with the work between them counted in; its trials
HELP = 0.85  # of what a thread could do, what each but the first adds

Costs = dict[Key, float]  # by the result's key, so that work shared by several results counts once


def seconds(works: Iterable[Costs]) -> float:
    return sum({key: cost for work in works for key, cost in work.items()}.values())


def to_pair(stages: Stages, purpose: str = "training") -> Costs:
    key, given = stages.pairs_key(purpose), stages.own_pairs is not None or not stages.has_pairs
    if stages.peek(key) is not None or (purpose == "training" and given):
        return {}
    attacks = _count(stages, purpose)
    answering = _answering(stages, "cheat", _oracle_draws(stages), attacks)
    return to_fit(stages, ORACLE) | {key: answering + _python(attacks * ATTACK)}


def to_fit(stages: Stages, name: str) -> Costs:
    """Until the method can answer an attack."""
    key, s = stages.method_key(LEARNER if name == EQUAL else name), stages.settings
    if name in RULES_OF_THUMB or name in CENTRALITIES or stages.peek(key) is not None:
        return {}
    if name == ORACLE:
        search = _answering(stages, "cheat", _oracle_draws(stages), AUTO_ATTACKS) if s.oracle_draws is AUTO else 0
        return {key: _drawing(stages, "cheat", _oracle_draws(stages)) + search}
    if name == NO_DATA:
        return {key: _drawing(stages, "degree", s.n_subgraphs or AUTO_SUBGRAPHS)}
    if name in neural.NAMES:
        fixed, node = NETWORKS[name]
        return to_pair(stages) | {key: _python(fixed + node * stages.graph.n_nodes)}
    if name not in (LEARNER, EQUAL):
        return to_pair(stages) | {key: _python(0.1)}
    return to_pair(stages) | _to_phi(stages) | {key: _drawing(stages, s.phi, _subgraphs(stages)) + _training(stages)}


def _to_phi(stages: Stages) -> Costs:
    phi, work = stages.settings.phi, {}
    if stages.peek(stages.phi_key) is not None:
        return {}
    if phi in READS_PAIRS and stages.has_pairs:
        work[stages.phi_key] = _choosing_phi(stages) if phi == "auto" else _learning_phi(stages)
    if phi in READS_STORIES and stages.has_stories and stages.peek(key := ("fit", stages.stories_key)) is None:
        log, count = stages.own_log, stages.settings.stories
        shares = count * rehearsal.story_size(stages) if log is None else log.n_shares
        work[key] = _python(FIT + SHARE * shares + FITTED_EDGE * stages.graph.n_edges)
        if log is None and stages.peek(stages.stories_key) is None:
            work[stages.stories_key] = _drawing(stages, "cheat", count) + _python(count * ATTACK)
    return work


def to_judge(stages: Stages, names: Iterable[str]) -> Costs:
    s, attacks = stages.settings, _count(stages, "test")
    work: Costs = {}
    names = list(names)
    for name in names:
        if stages.peek(key := stages.saved_key(name)) is not None:
            continue
        pace = rehearsal.judging(stages, *_source(stages, "cheat"), max(1, round(attacks)))
        races = s.simulations * attacks
        work |= to_fit(stages, name) | to_pair(stages, "test")
        # One pass over the worlds serves all the methods, and all the Ks of a φ's curve.
        work["pass", stages.judging_key, s.phi] = _drawing(stages, "cheat", s.simulations) + _shared(
            races * pace.rumour
        )
        work[key] = _shared(races * pace.method) + _python(attacks * ATTACK)
        if name == LEARNER or (name == EQUAL and LEARNER not in names):
            work[key] += _answering(stages, s.phi, _subgraphs(stages), attacks)
        elif name == NO_DATA:
            work[key] += _answering(stages, "degree", s.n_subgraphs or AUTO_SUBGRAPHS, attacks)
        elif name in CENTRALITIES:
            work[key] += _shared(attacks * rehearsal.ranking(stages, name))
    return work


def _training(stages: Stages) -> float:
    s, pairs, count = stages.settings, _count(stages, "training"), _subgraphs(stages)
    if not stages.has_pairs or s.phi == "uniform:1":
        return 0.0
    pace = _choosing(stages, s.phi, min(ATTACK_BUDGET, TRAINING_WORDS / max(1, pairs)) / count)
    rounds = min(s.max_rounds, 1 + count**0.25, 7)  # as seen; nothing tells beforehand, and it can be far more
    search = ATTACK if s.inference == "greedy" else MODULAR + MODULAR_NODE * stages.graph.n_nodes
    each_round = _shared(pairs * count * pace.greedy * 1.5)
    each_round += _python(pairs * search + SOLVER + WEIGHT * (count if count <= FEW_WEIGHTS else FEW_WEIGHTS / 2))
    return _shared(pairs * count * pace.listing) + rounds * each_round


def _learning_phi(stages: Stages) -> float:
    """The climb's two legs, and between them the trials of how much of it to keep."""
    if not (edges := stages.graph.n_edges):
        return 0.0
    batch = min(_count(stages, "training"), 2 * climb.block_size(stages.graph))
    step = _shared(batch * rehearsal.climbing(stages)) + _python(STEP + edges * EDGE_STEP)
    return STEPS_WORTH * step + VARIANTS_TRIED * _trial(stages, "learned")


def _choosing_phi(stages: Stages) -> float:
    """Auto tries the simple φs beside the learned one."""
    return _learning_phi(stages) + sum(_trial(stages, phi) for phi in ["degree", *_densities(stages)])


def _densities(stages: Stages) -> list[str]:
    """The uniform φs that are tried. On a large graph the densest takes longer than all else."""
    return [f"uniform:{p:g}" for p in trials.plausible_densities(stages.graph)]


def _trial(stages: Stages, phi: str) -> float:
    count, attacks = trials.SUBGRAPHS, min(choose_phi.MOST_HELD_OUT, choose_phi.HELD_OUT * _count(stages, "training"))
    return _drawing(stages, phi, count) + _answering(stages, phi, count, attacks, trials.WORDS * count)


def _drawing(stages: Stages, phi: str, count: int) -> float:
    return _shared(count * rehearsal.drawing(stages, *_source(stages, phi)))


def _answering(stages: Stages, phi: str, count: int, attacks: float, budget: int = ATTACK_BUDGET) -> float:
    pace = _choosing(stages, phi, budget / count)
    return _shared(attacks * count * (pace.listing + pace.greedy))


def _choosing(stages: Stages, phi: str, allowed: float) -> rehearsal.Choosing:
    key, sampler = _source(stages, phi)
    pace = rehearsal.choosing(stages, key, sampler, allowed)
    # A rehearsal runs in the processor's cache, and real work on a large graph does not.
    cold = 1 + 0.5 * min(1, stages.graph.n_nodes / 10_000)
    return pace._replace(listing=cold * pace.listing, greedy=cold * pace.greedy)


def _source(stages: Stages, phi: str) -> tuple[Key, Callable[[], Sampler]]:
    """A key and a sampler for φ. For one that has yet to be fitted, the model that it will come to resemble."""
    graph = stages.graph
    if phi == "degree" or phi.startswith("uniform"):
        return (graph.digest, phi), lambda: Sampler(graph, fixed_chances(graph, phi), stratified=phi == "degree")
    if phi != "cheat" and phi == stages.settings.phi and (fitted := stages.peek(stages.phi_key)):
        return stages.phi_key, lambda: fitted.sampler
    if phi != "cheat" and stages.own_log is not None and stages.peek(stages.model_key) is None:
        return _source(stages, "degree")  # a log's model takes a fit of its own, which training does not need
    return stages.model_key, stages.model


def _subgraphs(stages: Stages) -> int:
    return 1 if stages.settings.phi == "uniform:1" else stages.settings.n_subgraphs or AUTO_SUBGRAPHS


def _oracle_draws(stages: Stages) -> int:
    if stages.settings.oracle_draws is not AUTO:
        return stages.settings.oracle_draws
    bound = stages.peek(("bound", stages.method_key(ORACLE)))
    return bound.draws if bound else max(FEWEST_DRAWS, round(15 * stages.graph.n_nodes**0.5))  # as seen


def _count(stages: Stages, purpose: str) -> float:
    s = stages.settings
    if stages.own_pairs is not None and (purpose == "training" or stages.holds_out):
        return len(stages.own_pairs) * (1 - s.holdout if purpose == "training" else s.holdout)
    return s.train if purpose == "training" else s.test


def _shared(one_thread: float) -> float:
    return one_thread / (1 + HELP * (parallel.thread_count() - 1))


def _python(at_reference_pace: float) -> float:
    return at_reference_pace * rehearsal.python_pace()
