"""MLP: a fully connected network from the attackers' 0/1 vector to the protectors'.

From the supplement: hidden layers of 512, 512 and 256 with ReLU, drop rate 0.5, pointwise cross-entropy
with an L2 penalty, and Adam at 0.001 with exponential decay. The penalty's weight, the batch size and the
number of steps are ours. The output starts at how often each node protects, so that the steps go into
learning what depends on the attack. The graph's edges are not used.
"""

from torch import Generator, Tensor

from stratviz.learning.neural.layers import Perceptron, weight_count
from stratviz.learning.neural.training import BYTES_PER_WEIGHT, Network, NeuralMethod, Schedule

HIDDEN = (512, 512, 256)
DROP_RATE = 0.5


class DenseNetwork(Network):
    def __init__(self, prior: Tensor, generator: Generator) -> None:
        super().__init__()
        self.layers = Perceptron((len(prior), *HIDDEN, len(prior)), generator, DROP_RATE)
        self.prior = prior

    def forward(self, attacks: Tensor) -> Tensor:
        return self.prior + self.layers(attacks)


class MLP(NeuralMethod):
    """The paper's multilayer perceptron baseline."""

    schedule = Schedule(learning_rate=0.001, l2=0.001, batch=64, most_steps=1200)

    def _network(self, prior: Tensor, generator: Generator) -> Network:
        return DenseNetwork(prior, generator)

    def _bytes(self) -> float:
        n = self.graph.n_nodes
        return BYTES_PER_WEIGHT * weight_count((n, *HIDDEN, n)) + 32 * self.schedule.batch * n
