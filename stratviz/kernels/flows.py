"""Products of the graph's weighted adjacency matrix with a column for each of many attacks."""

import numpy as np

from stratviz.kernels.jit import Array, vectorised


@vectorised
def carry(tails: Array, heads: Array, weights: Array, values: Array) -> Array:
    """Each head's row gets the sum, over its edges, of the weight times the tail's row."""
    carried = np.zeros_like(values)
    for e in range(len(tails)):
        source, target, weight = values[tails[e]], carried[heads[e]], weights[e]
        for j in range(len(source)):
            target[j] += weight * source[j]
    return carried


@vectorised
def add_overlaps(tails: Array, heads: Array, at_tails: Array, at_heads: Array, sums: Array) -> None:
    """Add to each edge's sum the dot product of its tail's row and its head's: `carry`'s derivative in the weights."""
    for e in range(len(tails)):
        source, target, total = at_tails[tails[e]], at_heads[heads[e]], np.float32(0)
        for j in range(len(source)):
            total += source[j] * target[j]
        sums[e] += total
