"""Triggering models: which edges pass news on, and how long they take."""

from dataclasses import dataclass

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.options import CommonOptions, setting, stream
from stratviz.subgraphs.batch import Delays, Sampler

TRIGGERING = {
    "weighted-cascade": "Weighted cascade (paper)",
    "uniform": "Same chance on every edge",
    "linear-threshold": "Linear threshold",
    "strong-weak": "Strong and weak ties",
    "file": "Chances from my file",
}
DELAYS = {
    "weibull": "Weibull (paper's text)",
    "reference": "Reference (paper's program)",
    "exponential": "Exponential",
    "unit": "Always one step",
}


@dataclass(frozen=True, kw_only=True)
class ModelOptions(CommonOptions):
    triggering: str = setting("weighted-cascade", "Who passes news on", "The triggering model.", choices=TRIGGERING)
    edge_probability: float = setting(0.1, "Chance on each edge (p)", "For uniform triggering.", 0, 1)
    strong_share: float = setting(0.2, "Share of strong ties", "For strong and weak ties.", 0, 1)
    strong_probability: float = setting(0.6, "Chance on a strong tie", "For strong and weak ties.", 0, 1)
    weak_probability: float = setting(0.02, "Chance on a weak tie", "For strong and weak ties.", 0, 1)
    delays: str = setting("weibull", "How long it takes", "The law of each edge's delay.", choices=DELAYS)


def hidden_model(graph: Graph, options: ModelOptions) -> Sampler:
    """The distribution of worlds: each draw says which edges are live and how long each takes."""
    return Sampler(
        graph,
        _chances(graph, options),
        _delays(graph, options),
        one_per_node=options.triggering == "linear-threshold",
    )


def _chances(graph: Graph, options: ModelOptions) -> Floats:
    if options.triggering == "uniform":
        return np.full(graph.n_edges, options.edge_probability)
    if options.triggering == "strong-weak":
        strong = stream(options.seed, "strong ties").random(graph.n_edges) < options.strong_share
        return np.where(strong, options.strong_probability, options.weak_probability)
    if options.triggering == "file":
        if graph.probability is None:
            raise StratVizError(
                "This graph has no edge probabilities. Load a file and name its probability column, "
                "or choose another triggering model."
            )
        return graph.probability
    return 1.0 / graph.in_degree[graph.targets]


def delay_parameters(graph: Graph, seed: int) -> tuple[Floats, Floats]:
    """Each edge's scale a and shape b: the file's own, else whole numbers drawn from 1 to 10."""
    if graph.delay_scale is not None and graph.delay_shape is not None:
        return graph.delay_scale, graph.delay_shape
    scale, shape = stream(seed, "delay parameters").integers(1, 11, (2, graph.n_edges)).astype(np.float64)
    return scale, shape


def _delays(graph: Graph, options: ModelOptions) -> Delays | None:
    if options.delays == "unit":
        return None
    scale, shape = delay_parameters(graph, options.seed)

    def delays(edges: Nodes, luck: Floats) -> Floats:
        exponential = -np.log1p(-luck)
        if options.delays == "exponential":
            return scale[edges] * exponential
        if options.delays == "reference":
            return np.ceil(scale[edges] * exponential ** shape[edges]) + 1
        return scale[edges] * exponential ** (1 / shape[edges])

    return delays
