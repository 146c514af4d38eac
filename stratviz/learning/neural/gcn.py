"""GCN: two graph convolutions spread the attack over the graph, and the MLP reads the result.

The supplement asks for Kipf and Welling's plain layers, then the MLP with its settings, and does not say
how the two are joined. Here a node's one feature is whether it attacks. The layers widen that to 16
channels and narrow it to one again, which gives the MLP a vector of its usual length. As in the plain
model, edges count in both directions. Dropout acts in the MLP only: dropping a node's single feature
would change the attack.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import torch
from scipy import sparse
from torch import Generator, Tensor, nn

from stratviz.graphs.graph import Graph
from stratviz.learning.neural.layers import weights
from stratviz.learning.neural.mlp import MLP, DenseNetwork
from stratviz.learning.neural.training import Network

CHANNELS = 16


def normalised_adjacency(graph: Graph) -> sparse.csr_array:
    """D^-½ (A + I) D^-½, where A joins nodes with an edge either way and D holds the row sums of A + I."""
    n, nodes = graph.n_nodes, np.arange(graph.n_nodes)
    ends = np.r_[graph.sources, graph.targets, nodes], np.r_[graph.targets, graph.sources, nodes]
    matrix = sparse.csr_array((np.ones(len(ends[0]), np.float32), ends), shape=(n, n))
    degree = np.diff(matrix.indptr)
    scale = degree.astype(np.float32) ** -0.5
    matrix.data = np.repeat(scale, degree) * scale[matrix.indices]
    return matrix


class _Spread(torch.autograd.Function):
    """Multiplication by a symmetric SciPy matrix, which is therefore its own backward pass."""

    @staticmethod
    def forward(context: Any, matrix: sparse.csr_array, values: Tensor) -> Tensor:
        context.matrix = matrix
        return torch.from_numpy(matrix @ values.detach().numpy())

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[None, Tensor]:
        return None, torch.from_numpy(context.matrix @ gradient.numpy())


class ConvolvedNetwork(Network):
    def __init__(self, graph: Graph, prior: Tensor, generator: Generator) -> None:
        super().__init__()
        self.adjacency = normalised_adjacency(graph)
        # With mixed signs the channels could cancel, and some seeds would start blind to the attack.
        self.widen = nn.Parameter(weights(1, CHANNELS, generator).abs())
        self.narrow = nn.Parameter(weights(CHANNELS, 1, generator).abs())
        # Without a bias, ReLU would be linear on a single feature that is never negative.
        self.bias = nn.Parameter(torch.zeros(CHANNELS))
        self.head = DenseNetwork(prior, generator)

    def forward(self, attacks: Tensor) -> Tensor:
        near = _Spread.apply(self.adjacency, attacks.T)
        hidden = torch.addmm(self.bias, near.reshape(-1, 1), self.widen).relu_()
        return self.head(_Spread.apply(self.adjacency, (hidden @ self.narrow).view(near.shape)).T)


class GCN(MLP):
    """The paper's graph convolutional network baseline."""

    schedule = replace(MLP.schedule, most_steps=800)

    def _network(self, prior: Tensor, generator: Generator) -> Network:
        return ConvolvedNetwork(self.graph, prior, generator)

    def _bytes(self) -> float:
        channels = 16 * CHANNELS * self.schedule.batch * self.graph.n_nodes
        return super()._bytes() + channels + 100 * self.graph.n_edges
