"""StratLearner and its rivals, with `fit` and `predict`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, Self

from stratviz.errors import StratVizError
from stratviz.experiments import answers, defaults
from stratviz.experiments.methods import create, method_name
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.options import LearnerOptions
from stratviz.learning.stratlearner import Strategy, check_examples
from stratviz.library.inputs import graph_and_stories, pairs_from, warn
from stratviz.library.parameters import Parameters
from stratviz.library.real_stories import predict
from stratviz.options import CommonOptions, Declaration, declarations


class NotFittedError(StratVizError, AttributeError):
    """An AttributeError too, so that `hasattr` can ask about what only `fit` makes."""


class _Default(str):
    """A text that the caller did not give. It survives `get_params` and scikit-learn's `clone`."""


PAPER_PHI = _Default(LearnerOptions().phi)


class Estimator(Parameters, ABC):
    """Fit, then answer attacks. A parameter that is changed takes effect at the next `fit`."""

    _fitted: Stages | None = None

    @property
    def _stages(self) -> Stages:
        if self._fitted is None:
            raise NotFittedError("Call fit(graph, pairs) before asking for protectors.")
        return self._fitted

    @property
    def graph(self) -> Graph:
        return self._stages.graph

    def fit(self, graph: Any, pairs: Any = (), *, cascades: Any = None) -> Self:
        """Learn from past pairs, past stories or both, and return the method itself.

        Parameters
        ----------
        graph : whatever `load_graph` takes. Its own probabilities and delays are never shown to the learner. With
            None, who passes news to whom is inferred from `cascades`.
        pairs : an iterable of `(attacker names, protector names)`, a pandas table of them, or a file's path.
        cascades : whatever `load_cascades` takes or gives; our addition. Only StratLearner learns from stories, and if
            no `phi` was given it uses "auto", since the paper's would ignore them.

        Examples
        --------
        >>> import networkx, stratviz
        >>> stratviz.baseline("HD").fit(networkx.star_graph(3)).predict([2])
        ['0']
        """
        network, stories = graph_and_stories(graph, cascades)
        self._fitted = self._learn(pairs_from(() if pairs is None else pairs, network), stories)
        return self

    @abstractmethod
    def _learn(self, pairs: Pairs, stories: Cascades | None) -> Stages:
        """If this raises, the earlier fit still stands."""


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

    phi: str

    def __init__(
        self, phi: str = PAPER_PHI, n_subgraphs: int | str = 400, alpha: float = 1000.0, seed: int = 0, **more: Any
    ) -> None:
        usual = {name: each.default for name, each in self._declared().items()}
        self.set_params(**usual | dict(more, phi=phi, n_subgraphs=n_subgraphs, alpha=alpha, seed=seed))

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        known = declarations(LearnerOptions)
        return {name: known[name] for name in ("phi", "n_subgraphs", "alpha", *known)}

    @property
    def options(self) -> LearnerOptions:
        return LearnerOptions(**self.get_params())

    @property
    def strategy(self) -> Strategy:
        return self._stages.strategy()

    @property
    def weights(self) -> Floats:
        """The paper's w, one for each subgraph."""
        return self.strategy.training.weights.copy()

    @property
    def trust(self) -> dict[str, Any] | None:
        """Whether to believe the fit to the stories, as `stratviz train --json` tells it; None without stories."""
        return self._stages.trust().as_json() if self._fitted and self._stages.reads_stories else None

    def _learn(self, pairs: Pairs, stories: Cascades | None) -> Stages:
        stages = Stages(pairs.graph, Settings(graph="own", holdout=0, **self.options.values()), pairs or None, stories)
        given = ["cascades"] if isinstance(self.phi, _Default) else ["cascades", "phi"]
        stages = defaults.settled(stages, given)
        defaults.check_own_evidence(stages)
        if stories is None:
            check_examples(pairs)
        _ = stages.terms  # refuses a unit of time that means nothing here, before any long work
        stages = stages.trained()
        warn(*answers.training_notes(stages))
        return stages

    def predict(
        self, attackers: Iterable[object] | None = None, budget: int | None = None, *,
        head_start: float | str | None = None, candidates: Iterable[object] | None = None, so_far: Any = None,
        now: object = None,
    ) -> list[Any]:  # fmt: skip
        """The protectors' names, best first, and never an attacker. With `so_far`, a dict for each story.

        Parameters
        ----------
        attackers : the names of those who start the rumour.
        budget : how many protectors to name; by default, as many as there are attackers.
        head_start : how long after the rumour the correction starts. It needs no new `fit`.
        candidates : the names of the only nodes that may protect. It needs no new `fit` either.
        so_far : in place of `attackers`, a log of unfinished stories, as `load_cascades` takes or gives it. Each dict
            has the keys of `stratviz protect --so-far LOG --json`.
        now : the time of asking, written as in that log; by default, each story's last share.

        Examples
        --------
        >>> log = [(story, name, 9 * story + hour) for story in range(30) for hour, name in enumerate("abc")]
        >>> learner = StratLearner().fit(None, cascades=log)
        >>> (story,) = learner.predict(so_far=[("new", "a", 0), ("new", "b", 1)], budget=1)
        >>> story["protectors"]
        ['c']
        """
        return predict(self._stages, attackers, so_far, now, budget, head_start, candidates)


class Baseline(Estimator):
    """A rival of StratLearner, by name. `baseline` makes one."""

    def __init__(self, name: str, seed: int = 0) -> None:
        self.name, self.seed = name, seed
        create(method_name(name))  # refuses at once what is no baseline, or cannot run here

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        return {"name": Declaration(None, "Method", "", parse=method_name), "seed": declarations(CommonOptions)["seed"]}

    def _learn(self, pairs: Pairs, stories: Cascades | None) -> Stages:
        stages = Stages(pairs.graph, Settings(graph="own", holdout=0), own_log=stories)
        method = create(method_name(self.name), CommonOptions(seed=self.seed).seed)
        self.method = method.learn(Evidence.of(stages.graph, pairs))
        return stages

    def predict(
        self, attackers: Iterable[object], budget: int | None = None, *, head_start: float | str | None = None,
        candidates: Iterable[object] | None = None,
    ) -> list[str]:  # fmt: skip
        """The protectors' names, best first, with the first four parameters of `StratLearner.predict`.

        Examples
        --------
        >>> baseline("HD").fit("karate").predict(["5"], budget=2, candidates=["0", "1", "9"])
        ['0', '1']
        """
        graph = self._stages.people
        attacks, budgets, terms, notes = answers.ask(
            self._stages, [graph.nodes(attackers)], budget, head_start, candidates
        )
        warn(*notes)
        self.method.seed = CommonOptions(seed=self.seed).seed  # Pro and Rand draw at each answer
        return graph.named(self.method.choose(attacks, budgets, terms.willing)[0])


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
