"""The library's way to run, save and load a whole experiment."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Self

from stratviz.diffusion.simulation import simulate
from stratviz.errors import StratVizError
from stratviz.experiments import answers, defaults, snapshots
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import LEARNER, ORACLE, lineup, method_name
from stratviz.experiments.settings import Settings, with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.graphs.samples import is_sample, load_graph
from stratviz.files.output.archive import is_archive
from stratviz.files.raw.disk import FilePath, read_bytes, real_paths, write_bytes
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.generators import GeneratorOptions, lowered
from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs, check_pair
from stratviz.library.estimators import StratLearner
from stratviz.library.inputs import graph_and_stories, pairs_from, warn
from stratviz.library.parameters import Parameters
from stratviz.library.real_stories import predict
from stratviz.options import Declaration, declarations
from stratviz.subgraphs.terms import check_time_unit

_INPUTS = ("graph", "pairs", "cascades")


class Experiment(Parameters):
    """A graph, a hidden model, pairs, a trained strategy and its scores; each made when first needed.

    Every method answers the same test attacks and is judged on the same simulated worlds. Its ratio is the mean of

        nodes saved by the method / nodes saved by an oracle that knows the hidden model.

    Parameters
    ----------
    graph : whatever `load_graph` takes. Left out, the sample "town", a generated graph if a setting asks for one, or
        the network that is inferred from a log.
    pairs : pairs of your own, or their file. The learners then train on those, not on the oracle's.
    cascades : a log of your own, as `load_cascades` takes it; our addition. φ is then "auto" unless you say otherwise,
        and a model fitted to held-out stories takes the place of the hidden one.
    preset : "paper" supplies the paper's model, attack sizes and numbers of pairs.
    **settings : any setting of the command line, with underscores. Each is an attribute too, and can be set later.

    Examples
    --------
    >>> experiment = Experiment("karate", phi="degree", train=30, test=30, simulations=200)
    >>> ratios = experiment.evaluate().ratios
    >>> ratios["StratLearner"].mean > ratios["Rand"].mean
    True

    References
    ----------
    Tong, "StratLearner", NeurIPS 2020, section 4.
    """

    _stages: Stages

    def __init__(
        self, graph: Any = None, pairs: Any = None, *, cascades: Any = None, preset: str | None = None, **settings: Any
    ) -> None:
        if cascades is not None:
            network, cascades = graph_and_stories(graph, cascades)
            graph = graph if is_sample(graph) else network
        if graph is None:
            generated = settings.keys() & declarations(GeneratorOptions)
            chosen = with_preset(preset, settings | {"graph": "generated" if generated else "town"})
            network = graph_for(chosen)
            warn(*lowered(chosen.part(GeneratorOptions), network) if generated else ())
        else:
            chosen = with_preset(preset, settings | {"graph": graph if is_sample(graph) else "own"})
            if chosen.part(GeneratorOptions).changes():
                raise StratVizError("Give either a graph or the settings that generate one, not both.")
            network = load_graph(graph)
        own = None if pairs is None else pairs_from(pairs, network)
        if own is not None and not own:
            raise StratVizError("There are no pairs. Give at least one, or leave them out to have some made.")
        given = [*settings] if cascades is None else [*settings, "cascades"]
        self._stages = defaults.settled(Stages(network, chosen, own, cascades), given)

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        return {name: each for name, each in declarations(Settings).items() if name != "graph"}

    def __getattr__(self, name: str) -> Any:
        if name not in self._declared():
            raise AttributeError(f"'Experiment' object has no attribute {name!r}")
        return self.settings[name]

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._declared() or name in _INPUTS:
            self.set_params(**{name: value})
        else:
            super().__setattr__(name, value)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The graph, any evidence of your own, and every setting: `Experiment(**params)` is the same experiment."""
        stages = self._stages
        graph = {"own": stages.people, "generated": None}.get(stages.settings.graph, stages.settings.graph)
        graph = None if stages.infers_graph else graph
        pairs = stages.own_pairs and stages.own_pairs.on(stages.people)
        return self.settings | {"graph": graph, "pairs": pairs, "cascades": stages.own_log}

    def set_params(self, **params: Any) -> Self:
        """Change settings or inputs, and return the experiment. Only the stages that depend on them are redone."""
        if params.keys() & {*_INPUTS, *declarations(GeneratorOptions)}:
            self._stages = Experiment(**self.get_params() | params)._stages
        else:
            self._stages = self._stages.but(**params)
        return self

    def __sklearn_clone__(self) -> "Experiment":
        return Experiment(**self.get_params())

    def __repr__(self) -> str:
        params = self.get_params()
        inputs = [f"{name}={params[name]!r}" for name in _INPUTS if params[name] is not None]
        return f"Experiment({', '.join([*inputs, *self._changes()])})"

    @property
    def graph(self) -> Graph:
        return self._stages.graph

    @property
    def settings(self) -> dict[str, Any]:
        return self._stages.settings.values()

    @property
    def weights(self) -> Floats:
        """The paper's w, one for each subgraph; trained first if need be."""
        return self._stages.strategy().training.weights.copy()

    @property
    def trust(self) -> dict[str, Any] | None:
        """Whether to believe the fit to the stories, as `stratviz train --json` tells it; None without stories."""
        return self._stages.trust().as_json() if self._stages.has_stories else None

    def training_stories(self) -> Cascades:
        """The stories that φ cascades is fitted to: yours, less those held out, or else simulated ones."""
        return self._stages.training_stories()

    def training_pairs(self) -> Pairs:
        """The pairs that the learners see. Iterating gives `(attacker names, protector names)`."""
        return self._stages.training_pairs().on(self.graph)

    def predict(
        self, attackers: Iterable[object] | None = None, budget: int | None = None, method: str = LEARNER, *,
        head_start: float | str | None = None, candidates: Iterable[object] | None = None, so_far: Any = None,
        now: object = None,
    ) -> list[Any]:  # fmt: skip
        """The protectors' names, best first.

        Parameters
        ----------
        attackers : the names of those who start the rumour.
        budget : how many protectors to name; by default the `budget` setting, or as many as there are attackers.
        method : any method's name, the oracle's included.
        head_start, candidates : in place of those settings, for this answer alone and with no new training.
        so_far, now : in place of `attackers`, stories under way, as for `StratLearner.predict`.

        Examples
        --------
        >>> Experiment("karate").predict(["11"], method="Oracle")
        ['0']
        """
        name = method_name(method)
        stages = self._stages.for_judging() if name == ORACLE else self._stages
        return predict(stages, attackers, so_far, now, budget, head_start, candidates, name)

    def simulate(self, attackers: Iterable[object], protectors: Iterable[object] = ()) -> dict[str, float]:
        """Mean numbers of nodes over `simulations` worlds of the hidden model; the misinformed include the attackers.

        Examples
        --------
        >>> import networkx
        >>> Experiment(networkx.path_graph("abcd", networkx.DiGraph)).simulate(["a"], ["c"])
        {'misinformed_without': 4.0, 'misinformed_with': 2.0, 'saved': 2.0}
        """
        attack, answer = self.graph.nodes(attackers), self.graph.nodes(protectors)
        check_pair(self.graph, attack, answer)
        stages = self._stages.for_judging()
        check_time_unit(stages.settings.head_start, stages.dated)
        return simulate(stages.model(), attack, answer, stages.settings).totals()

    def evaluate(self, methods: Iterable[str] = ()) -> Evaluation:
        """Ratios for StratLearner, Equal weights, HD, Pro, Rand, the oracle, and any further `methods`.

        Examples
        --------
        >>> table = Experiment("karate", train=20, test=20, simulations=100).evaluate(["No data"]).to_frame()
        >>> float(table.loc["Oracle", "mean"])
        1.0
        """
        names, stages = lineup(methods), self._stages.for_judging()
        saved = stages.saved(names)
        self._stages = self._stages.holding({stages.saved_key(name): each for name, each in saved.items()})
        evaluation = stages.evaluation(names, saved)
        warn(*answers.training_notes(stages), evaluation.oracle_doubt)
        return evaluation

    def agreement(self, method: str = LEARNER) -> float:
        """The share of the protectors in your held-out pairs that `method` names too. Needs no diffusion model."""
        if not self._stages.holds_out:
            raise StratVizError("No pairs are held out. Give two or more of your own, and a holdout above 0.")
        return self._stages.agreement(method_name(method))


def save(work: Experiment | StratLearner, path: FilePath) -> None:
    """Write an experiment, trained first if need be, or a fitted StratLearner, to a `.stratviz` file.

    Parameters
    ----------
    work : what to save. The file holds its graph, settings, evidence, subgraphs, weights and any scores.
    path : where to write. A failed save leaves an older file of that name whole. The work's own inputs are refused.

    Examples
    --------
    >>> import os, tempfile
    >>> path = os.path.join(tempfile.mkdtemp(), "karate.stratviz")
    >>> save(Experiment("karate", train=20, n_subgraphs=50), path)
    >>> load(path).weights.shape
    (50,)
    """
    if not isinstance(work, Experiment | StratLearner):
        raise StratVizError(f"Only an Experiment or a StratLearner can be saved, not {type(work).__name__}.")
    stages = work._stages
    evidence = (part.read_from for part in (stages.own_pairs, stages.own_log and stages.own_log.log) if part)
    write_bytes(path, snapshots.to_bytes(stages), stages.people.read_from.union(*evidence), renews=is_archive)


def load(path: FilePath) -> Experiment:
    """Open a `.stratviz` file as an `Experiment`, with the predictions and `weights` that it had when it was saved.

    Parameters
    ----------
    path : a file from `save`, the command line or the app, of this or any earlier release. See `save` for an example.
    """
    experiment = Experiment.__new__(Experiment)
    experiment._stages = snapshots.from_bytes(read_bytes(path), os.fspath(path))[0]
    experiment._stages.people.read_from.update(real_paths(path))
    return experiment
