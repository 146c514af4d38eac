"""The pipeline: graph → model → evidence → strategy → scores. Each stage is computed when first asked for."""

import copy
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from stratviz.diffusion.attacks import AttackOptions, draw_attack, spoil
from stratviz.diffusion.model import hidden_model
from stratviz.diffusion.oracle import Bound, ask_oracle, enough_draws, oracle_worlds, worlds_bytes
from stratviz.diffusion.simulation import prevention
from stratviz.diffusion.stories import simulate_stories
from stratviz.errors import Note, Remedy, StratVizError
from stratviz.experiments.cache import CACHE, MISSING
from stratviz.experiments.evaluation import ASSUMED, HELD_OUT, Evaluation
from stratviz.experiments.keys import Key as Key
from stratviz.experiments.keys import Keys
from stratviz.experiments.methods import EQUAL, LEARNER, ORACLE, OTHER_LEARNERS, create
from stratviz.experiments.settings import Settings
from stratviz.files.graphs.samples import sample
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs, held_out
from stratviz.learning.advice.adviser import Adviser
from stratviz.learning.advice.history import History, fit_ties
from stratviz.learning.advice.replay import (
    BUDGET,
    CONTACTS,
    MOST_SAMPLED,
    MOST_STORIES,
    SEEN,
    SEEN_SHARES,
    Replay,
    replay,
)
from stratviz.learning.advice.trust import Trust
from stratviz.learning.advice.verdict import Verdict
from stratviz.learning.evidence import Evidence
from stratviz.learning.method import Method
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import Distribution, Need
from stratviz.learning.phis import phi_named
from stratviz.learning.stories.fit import Fit
from stratviz.learning.stratlearner import Strategy, check_examples, learn_strategy, subgraph_count
from stratviz.options import AUTO, stream
from stratviz.resources import memory, progress
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.streaming import Stream
from stratviz.subgraphs.terms import Terms, check_time_unit

Value = TypeVar("Value")
CHUNK = 270  # pairs are made and kept in runs of this many, so a larger count extends a smaller one


def graph_for(settings: Settings) -> Graph:
    """The sample or generated graph that the settings name."""
    if settings.graph == "own":
        raise StratVizError("These settings belong to a graph of your own. Give that graph too.")
    if settings.graph != "generated":
        return sample(settings.graph)
    options = settings.part(GeneratorOptions)
    return CACHE.get(("graph", options), lambda: generate(options))


class Stages(Keys):
    def __init__(
        self, graph: Graph, settings: Settings, own_pairs: Pairs | None = None, own_log: Cascades | None = None
    ) -> None:
        super().__init__(graph, settings, own_pairs, own_log)
        self.seconds: dict[str, float] = {}  # spent on each stage, apart from the stages before it
        self.restored: dict[Key, Any] = {}  # results of its own, from a snapshot or `holding`, that no cache can drop

    def but(self, **values: Any) -> Self:
        return self.under(self.settings.but(**values))

    def under(self, settings: Settings) -> Self:
        """The same graph and evidence under other settings."""
        other = copy.copy(self)
        other.settings, other.seconds = settings, {}
        return other

    def holding(self, results: Mapping[Key, Any]) -> Self:
        """The same experiment, which keeps these results for as long as it lives."""
        other = copy.copy(self)
        other.restored = self.restored | dict(results)
        return other

    def trained(self) -> Self:
        """The same experiment, holding all that it has learned."""
        held = self
        if self.advises or (self.reads_stories and self.method_key(LEARNER) not in self.restored):
            held = held.holding({held.stories_key: held.training_stories()})
            held = held.holding({held.fit_key: held.story_fit()})
        if self.advises:
            working = held.holding({("history", held.stories_key): held.history()})
            working = working.holding({held.adviser_key: working._learned_adviser()})
            held = held.holding({held.adviser_key: working._learned_adviser(), held.trust_key: working.trust()})
        return held.holding({held.method_key(LEARNER): held.strategy()})

    @property
    def graph(self) -> Graph:
        """For a log alone, the network that is inferred from the training stories."""
        return self.story_fit().graph if self.infers_graph else self.people

    @property
    def advises(self) -> bool:
        """Whether it plans for shares from elsewhere too. Work that was saved with no adviser answers as it did."""
        saved_without = self.method_key(LEARNER) in self.restored and self.adviser_key not in self.restored
        return self.reads_stories and not self.has_model and not saved_without

    def for_judging(self) -> Self:
        """With an own log, some stories must be held out, or the learner would be judged on its own model."""
        return self.but(holdout=Settings().holdout) if self.own_log is not None and not self.settings.holdout else self

    def refusal(self, phi: str) -> Note | None:
        """Why that φ cannot be used with this evidence, and which can; None if it can."""
        at_hand = {Need.STORIES}  # simulated, if need be
        if self.has_pairs:
            at_hand.add(Need.PAIRS)
        if self.has_model:
            at_hand.add(Need.MODEL)
        cause = phi_named(phi).lacks(at_hand, "a log")
        return Note(cause, Remedy("fit φ to the stories", {"phi": "cascades"})) if cause else None

    @property
    def dated(self) -> bool:
        """Whether times are seconds."""
        return self.own_log is not None and self.own_log.log.dated

    @property
    def terms(self) -> Terms:
        check_time_unit(self.settings.head_start, self.dated)
        return self.keep(self.terms_key, lambda: Terms.of(self.people, self.settings))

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
        """The hidden model. An own log has none, so the fit of its held-out stories stands in."""

        def make() -> Sampler:
            if self.own_log is None:
                return hidden_model(self.graph, self.settings)
            if not len(held := self.own_stories()[1]):
                raise StratVizError("Judging needs held-out stories: a log of two or more, and a holdout above 0.")
            return fit_ties(held).sampler()

        return self.keep(self.model_key, make)

    def oracle_bound(self) -> Bound | None:
        """What `auto` found, if the oracle's draws are left to it."""
        if self.settings.oracle_draws is not AUTO:
            return None
        key = "bound", self.method_key(ORACLE)
        return self.keep(key, lambda: enough_draws(self.model(), self.settings, self.terms))

    def oracle_draws(self) -> int:
        return bound.draws if (bound := self.oracle_bound()) else self.settings.oracle_draws

    def oracle_worlds(self) -> Subgraphs | Stream:
        def draw() -> Subgraphs | Stream:
            with memory.reserve(*self.oracle_need()):
                return oracle_worlds(self.model(), self.settings.seed, self.oracle_draws())

        return self.keep(self.method_key(ORACLE), draw)

    def oracle_need(self) -> tuple[float, str, str]:
        draws = self.oracle_draws()
        return worlds_bytes(self.model(), draws), f"The oracle's {draws:,} worlds", "Lower the oracle draws."

    def attack(self, purpose: str, number: int) -> Nodes:
        if self.people.n_nodes < 2:
            raise StratVizError("The graph has one node, so there is nobody to protect. Use a larger graph.")
        return draw_attack(self.people, self.settings, purpose, number)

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
        return Pairs(self.people, attackers, protectors)

    def own_split(self) -> tuple[Pairs, Pairs]:
        """The user's pairs: (for training, held out)."""
        assert self.own_pairs is not None
        return self.own_pairs.split(self.settings.holdout, stream(self.settings.seed, "holdout"))

    def training_pairs(self) -> Pairs:
        def make() -> Pairs:
            if not self.has_pairs:
                return Pairs(self.people, [], [])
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

    def own_stories(self) -> tuple[Cascades, Cascades]:
        """The user's stories: (for training, held out)."""
        assert self.own_log is not None
        return self.own_log.split(self.settings.holdout, stream(self.settings.seed, "held-out stories"))

    def training_stories(self) -> Cascades:
        def make() -> Cascades:
            if self.own_log is not None:
                return self.own_stories()[0]
            count = self.settings.stories
            numbers = progress.through("Starting stories", range(count), count, 2000)
            return simulate_stories(self.model(), [self.attack("stories", each) for each in numbers], self.settings)

        return self.keep(self.stories_key, make, "stories")

    def story_fit(self) -> Fit:
        return self.keep(self.fit_key, lambda: fit_ties(self.training_stories()), "phi")

    def history(self) -> History:
        return self.keep(("history", self.stories_key), lambda: History(self.training_stories()))

    def adviser(self) -> Adviser:
        """Where counting is as good, it answers by counting."""
        learned = self._learned_adviser()
        if self.has_model or learned.blend.ties_gain or not (rule := self.trust().rule):
            return learned
        return replace(learned, rule=rule)

    def _learned_adviser(self) -> Adviser:
        seed = self.settings.seed
        return self.keep(self.adviser_key, lambda: Adviser.of(self.history(), self.story_fit(), seed), "habits")

    def replay(self, seen: object = SEEN, budget: object = BUDGET, whole: bool = True) -> Replay:
        """Of the training stories; unless `whole`, of only as many as a check needs."""
        shown, contacts = SEEN_SHARES.clean("seen", seen), CONTACTS.clean("budget", budget)
        everything = self.history()
        history = everything if whole else everything.recent
        most = MOST_STORIES if history is everything else MOST_SAMPLED
        key = "replay", self.stories_key, len(history.stories), shown, contacts
        return self.keep(key, lambda: replay(history, self.settings.seed, shown, contacts, most), "replay")

    def trust(self) -> Trust:
        """Whether to believe what the stories taught."""

        def check() -> Trust:
            if self.has_model:
                return Trust.of(self.history(), self.story_fit())
            verdict = Verdict.of(self.replay(whole=False))
            return Trust.of(self.history(), self.story_fit(), verdict, self._learned_adviser().blend)

        return self.keep(self.trust_key, check, "checking the fit")

    def evidence(self, pairs: bool = True, stories: bool = False) -> Evidence:
        """All that learners are given, besides their own options: the bare graph, and as much as is asked for."""
        return Evidence.of(self.graph, self.training_pairs() if pairs else None, self.story_fit() if stories else None)

    def phi(self) -> Distribution:
        def make() -> Distribution:
            s = self.settings
            if refusal := self.refusal(s.phi):
                raise StratVizError(refusal)
            rule = s.phi_rule
            if rule.needs is Need.MODEL:  # the one place where a learner is handed the hidden model
                return rule.drawing_from(self.model())
            return rule.distribution(self.evidence(rule.reads_pairs, self.reads_stories), s.part(LearnerOptions))

        return self.keep(self.phi_key, make, "phi")

    def strategy_need(self, sampler: Sampler) -> tuple[float, str, str]:
        count = subgraph_count(sampler, self.settings.n_subgraphs)
        return sampler.bytes_for(count), f"K = {count:,} subgraphs", "Lower K, or choose a sparser φ."

    def strategy(self) -> Strategy:
        def make() -> Strategy:
            if self.has_pairs and not self.settings.phi_rule.reads_pairs:
                self.keep(("solver",), lambda: import_module("cvxpy").__name__, "loading the solver")
            phi = self.phi()
            memory.check(*self.strategy_need(phi.sampler))
            evidence = self.evidence()
            if self.has_pairs:
                check_examples(evidence.pairs)
            with memory.reserve(*self.strategy_need(phi.sampler)):
                return learn_strategy(phi, evidence, self.settings.part(LearnerOptions))

        return self.keep(self.method_key(LEARNER), make, "training")

    def fitted(self, name: str) -> Method:
        def fit() -> Method:
            s, evidence = self.settings, self.evidence(pairs=name in OTHER_LEARNERS)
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
        return self.keep(self._answers_key(name), lambda: self.choose(name, test.attackers, test.budgets), "prediction")

    def answer_both_ways(self) -> None:
        """Have the learner's `answers` at hand with trained and with equal weights, which share most of their work."""
        test = self.test_pairs()
        keys = [self._answers_key(name) for name in (LEARNER, EQUAL)]
        if all(self.peek(key) is None for key in keys):
            both = self.keep(
                ("both", *keys), lambda: self.strategy().choose_both_ways(test.attackers, test.budgets, self.terms),
                "prediction",
            )  # fmt: skip
            for key, answers in zip(keys, both, strict=True):
                CACHE.put(key, answers)

    def _answers_key(self, name: str) -> Key:
        return "answers", self.pairs_key("test"), self.method_key(name)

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
        found = Evaluation.of(saved or self.saved(names), self.assumed, self.seen(), self.basis)
        return replace(found, oracle=self.oracle_bound())

    @property
    def basis(self) -> str:
        """A sentence on the model behind simulated figures, where it did not make the evidence."""
        if self.own_log is not None:
            return HELD_OUT.format(held_out(len(self.own_log), self.settings.holdout))
        return ASSUMED if self.assumed else ""


def judge(entries: Iterable[tuple[Stages, str]]) -> list[Floats]:
    """`Stages.saved` for several experiments with one `judging_key`: all that is new is judged in one pass."""
    entries = list(entries)
    first, keys = entries[0][0], [stages.saved_key(name) for stages, name in entries]
    known = {key: first.peek(key) for key in keys}
    new = {key: entry for key, entry in zip(keys, entries, strict=True) if known[key] is None}
    if new:

        def simulate() -> Floats:
            for stages, name in new.values():
                if name == EQUAL and stages.saved_key(LEARNER) in new:
                    stages.answer_both_ways()
            answers = [stages.answers(name) for stages, name in new.values()]
            return prevention(first.model(), first.test_pairs().attackers, answers, first.settings)

        for key, saved in zip(new, first.keep(("judging", *new), simulate, "judging"), strict=True):
            known[key] = np.array(saved)
            CACHE.put(key, known[key])
    return [known[key] for key in keys]
