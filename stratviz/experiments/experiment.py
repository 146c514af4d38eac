"""The library's way to run, save and load a whole experiment."""

import logging
import os
from collections.abc import Iterable
from typing import Any

from stratviz.diffusion.simulation import simulate
from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import LEARNER, lineup, method_name
from stratviz.experiments.settings import with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.evidence.pair_files import load_pairs
from stratviz.files.graphs.samples import is_sample, load_graph
from stratviz.files.raw.disk import FilePath, read_bytes, write_bytes
from stratviz.graphs.generators import GeneratorOptions
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import NamedPair, Pairs, check_pair
from stratviz.learning.method import checked_request
from stratviz.learning.stratlearner import StratLearner
from stratviz.options import declarations


class Experiment:
    """A graph, a hidden model, pairs, a trained strategy and its scores; each made when first needed.

    `graph` is whatever `load_graph` takes. With `pairs` of your own, or their file, the learners train on those.
    Every setting can be given by name; `preset="paper"` supplies the paper's.

    >>> experiment = Experiment("karate", phi="degree", train=30, test=30, simulations=200)
    >>> ratios = experiment.evaluate().ratios
    >>> ratios["StratLearner"].mean > ratios["Rand"].mean
    True
    """

    def __init__(
        self,
        graph: Any = None,
        pairs: Iterable[NamedPair] | FilePath | None = None,
        *,
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        if graph is None:
            generated = settings.keys() & declarations(GeneratorOptions)
            chosen = with_preset(preset, settings | {"graph": "generated" if generated else "town"})
            network = graph_for(chosen)
        else:
            chosen = with_preset(preset, settings | {"graph": graph if is_sample(graph) else "own"})
            if chosen.part(GeneratorOptions).changes():
                raise StratVizError("Give either a graph or the settings that generate one, not both.")
            network = load_graph(graph)
        if isinstance(pairs, str | os.PathLike):
            pairs = load_pairs(pairs, network)
        own = None if pairs is None else Pairs.from_names(network, pairs)
        if own is not None and not own:
            raise StratVizError("There are no pairs. Give at least one, or leave them out to have some made.")
        self._stages = Stages(network, chosen, own)

    @property
    def graph(self) -> Graph:
        return self._stages.graph

    @property
    def settings(self) -> dict[str, Any]:
        return self._stages.settings.values()

    def training_pairs(self) -> Pairs:
        return self._stages.training_pairs()

    def predict(self, attackers: Iterable[object], budget: int | None = None, method: str = LEARNER) -> list[str]:
        """The protectors' names, best first."""
        usual = self._stages.settings.budget or None
        attack, size = checked_request(self.graph, attackers, usual if budget is None else budget)
        return self.graph.named(self._stages.choose(method_name(method), [attack], [size])[0])

    def simulate(self, attackers: Iterable[object], protectors: Iterable[object] = ()) -> dict[str, float]:
        """Mean numbers of nodes under the hidden model; the misinformed include the attackers."""
        attack, answer = self.graph.nodes(attackers), self.graph.nodes(protectors)
        check_pair(self.graph, attack, answer)
        return simulate(self._stages.model(), attack, answer, self._stages.settings).totals()

    def evaluate(self, methods: Iterable[str] = ()) -> Evaluation:
        """Ratios for StratLearner, Equal weights, HD, Pro, Rand, the oracle, and any further `methods`."""
        names, training = lineup(methods), self._stages.strategy().training
        if training.stop == "zero":
            logging.getLogger("stratviz").warning(training.outcome)
        return Evaluation.of(self._stages.saved(names), assumed=self._stages.own_pairs is not None)

    def agreement(self, method: str = LEARNER) -> float:
        """The share of the protectors in your held-out pairs that `method` names too. Needs no diffusion model."""
        if not self._stages.holds_out:
            raise StratVizError("No pairs are held out. Give two or more of your own, and a holdout above 0.")
        return self._stages.agreement(method_name(method))


def save(work: Experiment | StratLearner, path: FilePath) -> None:
    """Write an experiment, trained first if need be, or a fitted StratLearner, to a `.stratviz` file."""
    if isinstance(work, StratLearner):
        stages = Experiment(work.graph, work.pairs, holdout=0, **work.options.values())._stages
        stages.restored[stages.method_key(LEARNER)] = work.strategy
    elif isinstance(work, Experiment):
        stages = work._stages
        stages.strategy()
    else:
        raise StratVizError(f"Only an Experiment or a StratLearner can be saved, not {type(work).__name__}.")
    write_bytes(path, snapshots.to_bytes(stages))


def load(path: FilePath) -> Experiment:
    """Open a `.stratviz` file. Its predictions are those it gave before it was saved."""
    experiment = Experiment.__new__(Experiment)
    experiment._stages = snapshots.from_bytes(read_bytes(path), os.fspath(path))[0]
    return experiment
