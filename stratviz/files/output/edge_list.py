"""A φ's edges as a table that other programs, and StratViz itself, can read."""

import numpy as np

from stratviz.files.graphs.edge_tables import OWN_TITLES
from stratviz.files.output.tables import Columns, table_bytes
from stratviz.learning.stories.delays import FittedDelays
from stratviz.subgraphs.batch import Sampler


def edges_csv(sampler: Sampler) -> bytes:
    return table_bytes(edge_table(sampler))


def edge_table(sampler: Sampler) -> Columns:
    """Every directed edge with its chance and its log-normal delay. A φ with no clock has delays of exactly 1."""
    graph, delays = sampler.graph, sampler.delays
    if not isinstance(delays, FittedDelays):
        delays = FittedDelays(np.ones(graph.n_edges), np.zeros(graph.n_edges))
    names = np.array(graph.names, object)
    columns = names[graph.sources], names[graph.targets], sampler.chances, delays.median, delays.spread
    return dict(zip(OWN_TITLES, columns, strict=True))
