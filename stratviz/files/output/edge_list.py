"""A φ's edges as a table that other programs, and StratViz itself, can read."""

from itertools import chain

import numpy as np

from stratviz.files.output.exports import csv_bytes
from stratviz.files.tables.name_lists import written
from stratviz.learning.stories.fit import FittedDelays
from stratviz.subgraphs.batch import Sampler


def edges_csv(sampler: Sampler) -> bytes:
    """Every directed edge with its chance and its log-normal delay. A φ with no clock has delays of exactly 1."""
    graph, delays = sampler.graph, sampler.delays
    if not isinstance(delays, FittedDelays):
        delays = FittedDelays(np.ones(graph.n_edges), np.zeros(graph.n_edges))
    names = np.array([written(name) for name in graph.names], object)
    numbers = (map("{:.6g}".format, column.tolist()) for column in (sampler.chances, delays.median, delays.spread))
    header = "source", "target", "probability", "delay_median", "delay_log_sd"
    return csv_bytes(chain([header], zip(names[graph.sources], names[graph.targets], *numbers, strict=True)))
