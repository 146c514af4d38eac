"""The pipeline: graph → model → pairs → strategy → scores. Each stage is computed when first asked for.

A stage's key holds just the settings that it and the stages before it depend on. So a change to an early
step changes every later key, and a stale result can never pass for a current one.
"""

import copy
import time
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from stratviz.diffusion.attacks import AttackOptions, ask_oracle, draw_attack, oracle_worlds, spoil
from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.diffusion.simulation import SimulationOptions, prevention
from stratviz.errors import StratVizError
from stratviz.experiments.cache import CACHE, MISSING
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE, OTHER_LEARNERS, create
from stratviz.experiments.settings import Settings
from stratviz.files.graphs.samples import sample
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.choose_phi import distribution
from stratviz.learning.evidence import Evidence
from stratviz.learning.method import Method
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import REAL_CLOCK, Distribution
from stratviz.learning.stratlearner import Strategy, check_examples, learn_strategy
from stratviz.options import stream
from stratviz.resources import memory, progress
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.terms import Terms, TermsOptions, check_time_unit

Value = TypeVar("Value")
Key = tuple[Hashable, ...]
CHUNK = 270  # pairs are made and kept in runs of this many, so a larger count extends a smaller one


def graph_for(settings: Settings) -> Graph:
    """The sample or generated graph that the settings name."""
    if settings.graph == "own":
        raise StratVizError("These settings belong to a graph of your own. Give that graph too.")
    if settings.graph != "generated":
        return sample(settings.graph)
    options = settings.part(GeneratorOptions)
    return CACHE.get(("graph", options), lambda: generate(options))


class Stages:
    def __init__(self, graph: Graph, settings: Settings, own_pairs: Pairs | None = None) -> None:
        self.graph, self.settings, self.own_pairs = graph, settings, own_pairs
        self.seconds: dict[str, float] = {}  # spent on each stage, apart from the stages before it
        # Results from a saved file stay out of the shared cache, and `origin` keeps apart what follows from them.
        self.restored: dict[Key, Any] = {}
        self.origin = ""

    def but(self, **values: Any) -> Self:
        return self.under(self.settings.but(**values))

    def under(self, settings: Settings) -> Self:
        """The same graph and pairs under other settings."""
        other = copy.copy(self)
        other.settings, other.seconds = settings, {}
        return other

    @property
    def assumed(self) -> bool:
        """Whether the evidence is the user's own, so that simulated figures rest on a model that did not make it."""
        return self.own_pairs is not None

    @property
    def terms(self) -> Terms:
        check_time_unit(self.settings.head_start, False)
        return self.keep(self.terms_key, lambda: Terms.of(self.graph, self.settings))

    # Keys

    @property
    def terms_key(self) -> Key:
        return "terms", self.graph.digest, self.settings.part(TermsOptions)

    @property
    def model_key(self) -> Key:
        return "model", self.graph.digest, self.settings.part(ModelOptions)

    @property
    def holds_out(self) -> bool:
        """Whether the test attacks are the user's own pairs."""
        return self.own_pairs is not None and len(self.own_pairs) > 1 and self.settings.holdout > 0

    def pairs_key(self, purpose: str) -> Key:
        """Of the "training" or the "test" pairs."""
        s = self.settings
        generated = self.model_key, s.part(AttackOptions)
        if self.own_pairs is not None and (purpose == "training" or self.holds_out):
            return purpose, self.own_pairs.digest, s.holdout, s.seed, self.origin, purpose == "test" and generated
        return purpose, generated, self.origin, (s.train, s.noise) if purpose == "training" else s.test

    @property
    def phi_key(self) -> Key:
        s = self.settings
        if s.phi in ("learned", "auto"):
            return "phi", s.phi, self.pairs_key("training"), self.terms_key
        return "phi", s.phi, self.model_key if s.phi == "cheat" else self.graph.digest

    def method_key(self, name: str) -> Key:
        s = self.settings
        if name in (LEARNER, EQUAL):
            return name, self.pairs_key("training"), self.phi_key, s.part(LearnerOptions)
        if name == ORACLE:
            return name, self.model_key, s.oracle_draws
        if name in OTHER_LEARNERS:
            return name, s.seed, self.pairs_key("training")
        return name, s.seed, self.graph.digest, name == NO_DATA and (s.n_subgraphs, s.ties)

    def answer_key(self, name: str) -> Key:
        """All that a method's answer to a given attack depends on."""
        return self.method_key(name), self.terms_key

    @property
    def judging_key(self) -> Key:
        return self.pairs_key("test"), self.settings.part(SimulationOptions)

    def saved_key(self, name: str) -> Key:
        return "saved", self.judging_key, self.method_key(name)

    def peek(self, key: Key) -> Any:
        """A stage's result if it is at hand, else None."""
        value = self.restored[key] if key in self.restored else CACHE.peek(key)
        return None if value is MISSING else value

    def keep(self, key: Key, compute: Callable[[], Value], stage: str | None = None) -> Value:
        if key in self.restored:
            return self.restored[key]
        began, before = time.perf_counter(), sum(self.seconds.values())
        value = CACHE.get(key, compute)
        if stage:
            inner = sum(self.seconds.values()) - before
            self.seconds[stage] = self.seconds.get(stage, 0.0) + time.perf_counter() - began - inner
        return value

    # Stages

    def model(self) -> Sampler:
        return self.keep(self.model_key, lambda: hidden_model(self.graph, self.settings))

    def oracle_worlds(self) -> Subgraphs:
        def draw() -> Subgraphs:
            with memory.reserve(*self.oracle_need()):
                return oracle_worlds(self.model(), self.settings)

        return self.keep(self.method_key(ORACLE), draw)

    def oracle_need(self) -> tuple[float, str, str]:
        draws = self.settings.oracle_draws
        return self.model().bytes_for(draws), f"The oracle's {draws:,} worlds", "Lower the oracle draws."

    def attack(self, purpose: str, number: int) -> Nodes:
        if self.graph.n_nodes < 2:
            raise StratVizError("The graph has one node, so there is nobody to protect. Use a larger graph.")
        return draw_attack(self.graph, self.settings, purpose, number)

    def generated_pairs(self, purpose: str, count: int) -> Pairs:
        s = self.settings
        attackers: list[Nodes] = []
        protectors: list[Nodes] = []
        for low in range(0, count, CHUNK):
            numbers = range(low, min(count, low + CHUNK))

            def ask(numbers: range = numbers) -> Pairs:
                attacks = [self.attack(purpose, number) for number in numbers]
                return ask_oracle(self.oracle_worlds(), attacks, [s.budget_for(a) for a in attacks], self.terms)

            with progress.step(f"Making {purpose} pairs", low / count, numbers.stop / count):
                chunk = self.keep(("pairs", self.model_key, s.part(AttackOptions), purpose, numbers), ask)
            attackers += chunk.attackers
            protectors += chunk.protectors
        return Pairs(self.graph, attackers, protectors)

    def own_split(self) -> tuple[Pairs, Pairs]:
        """The user's pairs: (for training, held out)."""
        assert self.own_pairs is not None
        return self.own_pairs.split(self.settings.holdout, stream(self.settings.seed, "holdout"))

    def training_pairs(self) -> Pairs:
        def make() -> Pairs:
            if self.own_pairs is not None:
                return self.own_split()[0]
            s = self.settings
            return spoil(self.generated_pairs("training", s.train), s.noise, s.seed, self.terms.willing)

        return self.keep(self.pairs_key("training"), make, "pairs")

    def test_pairs(self) -> Pairs:
        """The test attacks, with the oracle's answers."""

        def make() -> Pairs:
            if not self.holds_out:
                return self.generated_pairs("test", self.settings.test)
            held = self.own_split()[1]
            return ask_oracle(self.oracle_worlds(), held.attackers, held.budgets, self.terms)

        return self.keep(self.pairs_key("test"), make, "pairs")

    def evidence(self) -> Evidence:
        """All that learners are given, besides their own options."""
        return Evidence.of(self.graph, self.training_pairs())

    def phi(self) -> Distribution:
        def make() -> Distribution:
            s = self.settings
            if s.phi == "cheat":  # the one place where a learner is handed the hidden model
                return Distribution(s.phi, self.model(), clock=REAL_CLOCK)
            from_pairs = s.phi in ("learned", "auto")
            return distribution(self.evidence() if from_pairs else Evidence.of(self.graph), s.part(LearnerOptions))

        return self.keep(self.phi_key, make, "phi")

    def strategy_need(self, sampler: Sampler) -> tuple[float, str, str]:
        count = 1 if sampler.is_fixed else self.settings.n_subgraphs
        return sampler.bytes_for(count), f"K = {count:,} subgraphs", "Lower K, or choose a sparser φ."

    def strategy(self) -> Strategy:
        def make() -> Strategy:
            self.keep(("solver",), lambda: import_module("cvxpy").__name__, "loading the solver")
            phi = self.phi()
            memory.check(*self.strategy_need(phi.sampler))
            evidence = self.evidence()
            check_examples(evidence.pairs)
            with memory.reserve(*self.strategy_need(phi.sampler)):
                return learn_strategy(phi, evidence, self.settings.part(LearnerOptions))

        return self.keep(self.method_key(LEARNER), make, "training")

    def fitted(self, name: str) -> Method:
        def fit() -> Method:
            s, evidence = self.settings, self.evidence() if name in OTHER_LEARNERS else Evidence.of(self.graph)
            return create(name, s.seed, s.n_subgraphs, s.ties).learn(evidence)

        return self.keep(self.method_key(name), fit, name if name in OTHER_LEARNERS else None)

    def choose(
        self, name: str, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms | None = None
    ) -> Sequence[Nodes]:
        """Any method's protectors for any attacks. Other `terms` than the settings' cause no new training."""
        terms = terms or self.terms
        if name == ORACLE:
            return ask_oracle(self.oracle_worlds(), attacks, budgets, terms).protectors
        if name == EQUAL:
            return self.strategy().with_equal_weights().choose(attacks, budgets, terms)
        if name == LEARNER:
            return self.strategy().choose(attacks, budgets, terms)
        return self.fitted(name).choose(attacks, budgets, terms.willing)

    def answers(self, name: str) -> Sequence[Nodes]:
        """A method's protectors for the test attacks."""
        test = self.test_pairs()
        if name == ORACLE:
            return test.protectors
        key = "answers", self.pairs_key("test"), self.method_key(name)
        return self.keep(key, lambda: self.choose(name, test.attackers, test.budgets), "prediction")

    def agreement(self, name: str) -> float:
        """The share of the protectors in the user's held-out pairs that a method names too."""
        held = self.own_split()[1]
        key = "agreement", held.digest, self.answer_key(name)
        return self.keep(key, lambda: held.agreement(self.choose(name, held.attackers, held.budgets)))

    def saved(self, names: Sequence[str]) -> dict[str, Floats]:
        """Per method and test attack, the mean number of nodes saved."""
        return dict(zip(names, judge([(self, name) for name in names]), strict=True))

    def seen(self) -> NDArray[np.bool_]:
        """For each test attack, whether a training pair has the very same attackers."""

        def find() -> NDArray[np.bool_]:
            known = {frozenset(attack.tolist()) for attack in self.training_pairs().attackers}
            return np.array([frozenset(attack.tolist()) in known for attack in self.test_pairs().attackers])

        return self.keep(("seen", self.pairs_key("training"), self.pairs_key("test")), find)

    def evaluation(self, names: Sequence[str], saved: Mapping[str, Floats] | None = None) -> Evaluation:
        """The ratios of these methods, the oracle among them. A caller that has `saved` already may pass it."""
        return Evaluation.of(saved or self.saved(names), self.assumed, self.seen())


def judge(entries: Iterable[tuple[Stages, str]]) -> list[Floats]:
    """`Stages.saved` for several experiments with one `judging_key`: all that is new is judged in one pass."""
    entries = list(entries)
    first, keys = entries[0][0], [stages.saved_key(name) for stages, name in entries]
    known = {key: first.peek(key) for key in keys}
    new = {key: entry for key, entry in zip(keys, entries, strict=True) if known[key] is None}
    if new:

        def simulate() -> Floats:
            answers = [stages.answers(name) for stages, name in new.values()]
            return prevention(first.model(), first.test_pairs().attackers, answers, first.settings)

        for key, saved in zip(new, first.keep(("judging", *new), simulate, "judging"), strict=True):
            known[key] = np.array(saved)
            CACHE.put(key, known[key])
    return [known[key] for key in keys]
