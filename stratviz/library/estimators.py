"""StratLearner and its rivals, with `fit` and `predict`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, Self

from stratviz.errors import StratVizError
from stratviz.experiments.methods import create, method_name
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import READS_STORIES, UNREAD_STORIES
from stratviz.learning.stories.fit import fit_stories
from stratviz.learning.stories.trust import Trust
from stratviz.learning.stratlearner import Strategy, check_examples, learn
from stratviz.library.inputs import graph_and_stories, pairs_from, request, warn
from stratviz.library.parameters import Parameters
from stratviz.options import CommonOptions, Declaration, declarations
from stratviz.subgraphs.terms import Terms, check_time_unit


class Estimator(Parameters, ABC):
    """Fit, then answer attacks. A parameter that is changed takes effect at the next `fit`."""

    _graph: Graph | None = None
    _terms, _dated = Terms(), False

    @property
    def graph(self) -> Graph:
        if self._graph is None:
            raise StratVizError("Call fit(graph, pairs) before asking for protectors.")
        return self._graph

    def fit(self, graph: Any, pairs: Any = (), *, cascades: Any = None) -> Self:
        """Learn from past pairs, past stories or both, and return the method itself.

        Parameters
        ----------
        graph : whatever `load_graph` takes. Its own probabilities and delays are never shown to the learner.
        pairs : an iterable of `(attacker names, protector names)`, a pandas table of them, or a file's path.
        cascades : whatever `load_cascades` takes or gives; our addition. Only StratLearner learns from stories, and if
            its `phi` is left at the default, which would ignore them, it uses "auto".

        Examples
        --------
        >>> import networkx, stratviz
        >>> stratviz.baseline("HD").fit(networkx.star_graph(3)).predict([2])
        ['0']
        """
        network, stories = graph_and_stories(graph, cascades)
        self._learn(pairs_from(() if pairs is None else pairs, network), stories)
        self._graph, self._dated = network, stories is not None and stories.log.dated
        return self

    def predict(
        self, attackers: Iterable[object], budget: int | None = None, *, head_start: float | str | None = None,
        candidates: Iterable[object] | None = None,
    ) -> list[str]:  # fmt: skip
        """The protectors' names, best first, and never an attacker.

        Parameters
        ----------
        attackers : the names of those who start the rumour.
        budget : how many protectors to name; by default, as many as there are attackers.
        head_start : how long after the rumour the correction starts. It needs no new `fit`.
        candidates : the names of the only nodes that may protect. It needs no new `fit` either.

        Examples
        --------
        >>> baseline("HD").fit("karate").predict(["5"], budget=2, candidates=["0", "1", "9"])
        ['0', '1']
        """
        asked = request(self.graph, self._terms, self._dated, attackers, budget, head_start, candidates)
        return self.graph.named(self._choose(*asked))

    @abstractmethod
    def _learn(self, pairs: Pairs, stories: Cascades | None) -> None:
        """If this raises, the earlier fit still stands."""

    @abstractmethod
    def _choose(self, attack: Nodes, budget: int, terms: Terms) -> Nodes: ...


class StratLearner(Estimator):
    """Learn where to start a correction, without knowing how news spreads.

    It draws K random subgraphs from a distribution φ. Each is one guess at which edges pass news on, and in each
    it can count the nodes G_k(M, P) that protectors P save from attackers M. Training finds a weight for each
    subgraph, so that the score

        w · G(M, P) = Σ_k w_k · G_k(M, P)

    ranks the protectors shown in past pairs above their rivals. A new attack is answered by adding, again and again,
    the node that raises the score most.

    Parameters
    ----------
    phi : how subgraphs are drawn: the paper's "uniform:P", or our "degree", "learned", "cascades" or "auto".
    n_subgraphs : K, or "auto".
    alpha : α, how hard training looks for rivals that are unlike the shown protectors.
    seed : the same seed gives the same strategy.
    **more : any other setting of the learner, such as `loss`, `max_rounds`, `head_start` or `candidates`.

    Examples
    --------
    >>> import stratviz
    >>> pairs = stratviz.Experiment("karate", train=20).training_pairs()
    >>> learner = StratLearner(phi="degree", n_subgraphs=100).fit("karate", pairs)
    >>> learner
    StratLearner(phi='degree', n_subgraphs=100)
    >>> len(learner.predict(["3", "9"])), learner.weights.shape
    (2, (100,))

    References
    ----------
    Guangmo Tong, "StratLearner: Learning a Strategy for Misinformation Prevention in Social Networks", NeurIPS 2020.
    """

    pairs: Pairs
    stories: Cascades | None
    _trust: Trust | None = None
    strategy: Strategy
    fitted_options: LearnerOptions

    def __init__(
        self, phi: str = "uniform:0.01", n_subgraphs: int | str = 400, alpha: float = 1000.0, seed: int = 0, **more: Any
    ) -> None:
        defaults = {name: each.default for name, each in self._declared().items()}
        self.set_params(**defaults | dict(more, phi=phi, n_subgraphs=n_subgraphs, alpha=alpha, seed=seed))

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        known = declarations(LearnerOptions)
        return {name: known[name] for name in ("phi", "n_subgraphs", "alpha", *known)}

    @property
    def options(self) -> LearnerOptions:
        return LearnerOptions(**self.get_params())

    @property
    def weights(self) -> Floats:
        """The paper's w, one for each subgraph."""
        _ = self.graph  # refuses if not fitted
        return self.strategy.training.weights.copy()

    @property
    def trust(self) -> dict[str, Any] | None:
        """Whether to believe the fit to the stories, as `stratviz train --json` tells it; None without stories."""
        return self._trust.as_json() if self._trust else None

    def _learn(self, pairs: Pairs, stories: Cascades | None) -> None:
        options = self.options
        check_time_unit(options.head_start, stories is not None and stories.log.dated)
        if pairs or (stories is None and options.phi != "cascades"):
            check_examples(pairs)
        if stories is not None and options.phi == LearnerOptions().phi:
            options = options.but(phi="auto")
        fit = fit_stories(stories) if stories is not None and options.phi in READS_STORIES else None
        self.strategy = strategy = learn(Evidence.of(pairs.graph, pairs, fit), options)
        self.pairs, self.fitted_options, self._terms = pairs, options, strategy.terms
        self.stories, self._trust = stories, None
        if stories is not None:
            self._trust = Trust.of(stories, fit, options.seed) if fit else None
            warn(*self._trust.warnings if self._trust else [UNREAD_STORIES.format(options.phi)])
        warn(strategy.training.outcome if strategy.training.stop == "zero" else "", strategy.lateness())

    def _choose(self, attack: Nodes, budget: int, terms: Terms) -> Nodes:
        if terms.head_start != self._terms.head_start:
            warn(self.strategy.lateness(terms))
        answers = self.strategy.choose([attack], [budget], terms)
        warn(self.strategy.futility([attack], answers, terms))
        return answers[0]


class Baseline(Estimator):
    """A rival of StratLearner, by name. `baseline` makes one."""

    def __init__(self, name: str, seed: int = 0) -> None:
        self.name, self.seed = name, seed
        create(method_name(name))  # refuses at once what is no baseline, or cannot run here

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        return {"name": Declaration(None, "Method", "", parse=method_name), "seed": declarations(CommonOptions)["seed"]}

    def _learn(self, pairs: Pairs, stories: Cascades | None) -> None:
        self.method = create(method_name(self.name), CommonOptions(seed=self.seed).seed).learn(
            Evidence.of(pairs.graph, pairs)
        )

    def _choose(self, attack: Nodes, budget: int, terms: Terms) -> Nodes:
        self.method.seed = CommonOptions(seed=self.seed).seed  # Pro and Rand draw at each answer
        return self.method.choose([attack], [budget], terms.willing)[0]


def baseline(name: str, seed: int = 0) -> Baseline:
    """A rival of StratLearner, with the same `fit` and `predict`.

    Parameters
    ----------
    name : one of the paper's rules of thumb ("HD", "Pro", "Rand"), one of its other learners ("Naive Bayes", and with
        PyTorch "MLP", "GCN", "DSPN"), or one of ours ("PageRank", "Degree discount", "Betweenness", "No data").
    seed : the same seed gives the same answers.

    Examples
    --------
    >>> hubs = baseline("HD").fit("karate")
    >>> hubs, hubs.predict(["5", "6"])
    (Baseline(name='HD'), ['33', '0'])

    References
    ----------
    Tong, "StratLearner", NeurIPS 2020, section 4, for the paper's; docs/method.md for all of them.
    """
    return Baseline(name, seed)
