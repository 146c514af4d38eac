"""What each stage of an experiment depends on, as a key for the cache.

A stage's key holds just the settings that it and the stages before it depend on. So a change to an early
step changes every later key, and a stale result can never pass for a current one.
"""

from collections.abc import Hashable

from stratviz.diffusion.attacks import AttackOptions
from stratviz.diffusion.model import ModelOptions
from stratviz.diffusion.simulation import SimulationOptions
from stratviz.diffusion.stories import StoryOptions
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE, OTHER_LEARNERS
from stratviz.experiments.settings import Settings
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import Need
from stratviz.options import AUTO
from stratviz.subgraphs.terms import TermsOptions

Key = tuple[Hashable, ...]


class Keys:
    """An experiment's inputs: a graph, the settings, and any pairs or log of the user's own."""

    def __init__(
        self, graph: Graph, settings: Settings, own_pairs: Pairs | None = None, own_log: Cascades | None = None
    ) -> None:
        self.people = graph  # as it was given; for a log alone, only its nodes count
        self.settings = settings
        self.own_pairs = own_pairs
        self.own_log = own_log
        self.origin = ""  # of a snapshot with results in it; it keeps apart what follows from them

    @property
    def assumed(self) -> bool:
        """Whether the evidence is the user's own, so that simulated figures rest on a model that did not make it."""
        return self.own_pairs is not None or self.own_log is not None

    @property
    def has_pairs(self) -> bool:
        """Beside an own log no pairs are made: their oracle would hand the learner the model that judges it."""
        return self.own_pairs is not None or (self.own_log is None and self.settings.evidence != "stories")

    @property
    def has_stories(self) -> bool:
        s = self.settings
        return self.own_log is not None or s.evidence != "pairs" or s.phi_rule.needs is Need.STORIES

    @property
    def reads_stories(self) -> bool:
        """Whether there are stories, and the φ learns from them."""
        return self.has_stories and self.settings.phi_rule.reads_stories

    @property
    def has_model(self) -> bool:
        """Whether a hidden model that can be set does the judging. An own log has its held-out stories instead."""
        return self.own_log is None

    @property
    def holds_out(self) -> bool:
        """Whether the test attacks are the user's own pairs."""
        return self.own_pairs is not None and len(self.own_pairs) > 1 and self.settings.holdout > 0

    @property
    def evidence_digest(self) -> str:
        """Of the user's own pairs and log."""
        return "".join(own.digest for own in (self.own_pairs, self.own_log) if own is not None)

    @property
    def infers_graph(self) -> bool:
        return self.own_log is not None and self.own_log.alone

    @property
    def graph_key(self) -> Hashable:
        return self.stories_key if self.infers_graph else self.people.digest

    @property
    def terms_key(self) -> Key:
        return "terms", self.people.digest, self.settings.part(TermsOptions)

    @property
    def model_key(self) -> Key:
        if self.own_log is not None:
            return "model", self.stories_key
        return "model", self.graph_key, self.settings.part(ModelOptions)

    @property
    def stories_key(self) -> Key:
        s = self.settings
        if self.own_log is not None:
            return "stories", self.own_log.digest, s.holdout, s.seed
        return "stories", self.model_key, s.part(StoryOptions), s.sizes, s.max_attackers

    @property
    def fit_key(self) -> Key:
        return "fit", self.stories_key

    @property
    def adviser_key(self) -> Key:
        return "adviser", self.stories_key

    @property
    def trust_key(self) -> Key:
        return "trust", self.stories_key

    def pairs_key(self, purpose: str) -> Key:
        """Of the "training" or the "test" pairs."""
        s = self.settings
        generated = self.model_key, s.part(AttackOptions)
        if purpose == "training" and not self.has_pairs:
            return purpose, self.graph_key
        if self.own_pairs is not None and (purpose == "training" or self.holds_out):
            return purpose, self.own_pairs.digest, s.holdout, s.seed, self.origin, purpose == "test" and generated
        return purpose, generated, self.origin, (s.train, s.noise) if purpose == "training" else s.test

    @property
    def phi_key(self) -> Key:
        rule = self.settings.phi_rule
        pairs = rule.reads_pairs and (self.pairs_key("training"), self.terms_key)
        stories = self.reads_stories and self.stories_key
        return "phi", rule.name, self.model_key if rule.needs is Need.MODEL else self.graph_key, pairs, stories

    def method_key(self, name: str) -> Key:
        s = self.settings
        if name in (LEARNER, EQUAL):
            return name, self.pairs_key("training"), self.phi_key, s.part(LearnerOptions), self.origin
        if name == ORACLE:
            return name, self.model_key, s.seed, s.part(AttackOptions) if s.oracle_draws is AUTO else s.oracle_draws
        if name in OTHER_LEARNERS:
            return name, s.seed, self.pairs_key("training")
        return name, s.seed, self.graph_key, name == NO_DATA and (s.n_subgraphs, s.ties)

    def answer_key(self, name: str) -> Key:
        """All that a method's answer to a given attack depends on."""
        return self.method_key(name), self.terms_key

    @property
    def judging_key(self) -> Key:
        return self.pairs_key("test"), self.settings.part(SimulationOptions)

    def saved_key(self, name: str) -> Key:
        return "saved", self.judging_key, self.method_key(name)
