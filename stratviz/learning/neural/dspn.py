"""DSPN (Zhang, Hare and Prügel-Bennett 2019): decode a set by descending until its code matches the input's.

One encoder turns the attackers into a code, and another does so for any set of protectors. From a learned
first guess, gradient steps move the guess until the two codes agree. Training runs through those steps.

From the supplement: elements are one-hot vectors, both encoders have three hidden layers of 512, there
are 10 inner steps, and Adam runs at 0.01. A set's code is the sum of its elements' codes. Three departures:

- The guess is a degree of membership for each node (the original's mask), not a list of free vectors.
  Every guess is then a set of real nodes, so cross-entropy replaces the matching loss, and the encoders
  run once per batch instead of once per pair and inner step, which would take hours on a processor.
- The inner rate of 1,000,000 only has a meaning at the scale of the author's loss, which is not given.
  Here the nodes' codes have length 1, and the rate is 0.3, less where a step would overshoot.
- Each encoder layer is standardised over the nodes. At Adam's high rate it learns much less without.
"""

from functools import partial
from itertools import pairwise

import torch
from torch import Generator, Tensor, nn

from stratviz.learning.neural.layers import weight_count, weights
from stratviz.learning.neural.training import (
    BYTES_PER_WEIGHT,
    Network,
    NeuralMethod,
    Schedule,
    Scorer,
    cross_entropy,
)

HIDDEN = (512, 512, 512)
CODE = 128
INNER_STEPS = 10
INNER_RATE = 0.3
CODE_LOSS = 0.1  # the weight on the distance between an attack's code and its shown protectors'


class Encoder(nn.Module):
    """A perceptron applied to the one-hot vector of every node at once, a column each."""

    def __init__(self, n_nodes: int, generator: Generator) -> None:
        super().__init__()
        shapes = pairwise((n_nodes, *HIDDEN, CODE))
        self.weights = nn.ParameterList(weights(outputs, inputs, generator) for inputs, outputs in shapes)
        self.biases = nn.ParameterList(torch.zeros(width, 1) for width in HIDDEN)

    def forward(self) -> Tensor:
        """Every node's code, a row each."""
        values, *later = self.weights  # on one-hot vectors, the first layer gives its own weights
        for bias, matrix in zip(self.biases, later, strict=True):
            values = matrix @ (_standardised(values) + bias).relu_()
        return nn.functional.normalize(_standardised(values).T, dim=1, eps=1e-6)


class SetNetwork(Network):
    def __init__(self, prior: Tensor, generator: Generator) -> None:
        super().__init__()
        self.input_encoder = Encoder(len(prior), generator)
        self.set_encoder = Encoder(len(prior), generator)
        self.first_guess = nn.Parameter(prior)

    def forward(self, attacks: Tensor) -> Tensor:
        return self.scorer()(attacks)

    def scorer(self) -> Scorer:
        return partial(_decode, self.first_guess, self.input_encoder(), self.set_encoder())

    def loss(self, attacks: Tensor, answers: Tensor) -> Tensor:
        as_attacker, as_protector = self.input_encoder(), self.set_encoder()
        guess = _decode(self.first_guess, as_attacker, as_protector, attacks)
        distance = (answers @ as_protector - attacks @ as_attacker).square().sum() / len(attacks)
        return cross_entropy(guess, answers) + CODE_LOSS * distance


def _standardised(values: Tensor) -> Tensor:
    return nn.functional.layer_norm(values, values.shape[1:])


def _decode(guess: Tensor, as_attacker: Tensor, as_protector: Tensor, attacks: Tensor) -> Tensor:
    """Mirror descent on half the squared distance between the codes; `guess` holds log odds of membership.

    The rate stays below 1 / curvature along the step, which is where the distance would be least.
    """
    wanted = attacks @ as_attacker
    for _ in range(INNER_STEPS):
        members = guess.sigmoid()
        gap = members @ as_protector - wanted
        slope = gap @ as_protector.T
        with torch.no_grad():
            bend = (members * (1 - members) * slope.square()).sum(dim=1, keepdim=True)
            curvature = bend / gap.square().sum(dim=1, keepdim=True).clamp(min=1e-12)
        guess = guess - slope / (1 / INNER_RATE + curvature)
    return guess


class DSPN(NeuralMethod):
    """The paper's deep set prediction network baseline. The graph's edges are not used."""

    schedule = Schedule(learning_rate=0.01, l2=0.0, batch=128, most_steps=80)

    def _network(self, prior: Tensor, generator: Generator) -> Network:
        return SetNetwork(prior, generator)

    def _bytes(self) -> float:
        n = self.graph.n_nodes
        per_node = 2 * 12 * sum(HIDDEN) + 12 * INNER_STEPS * self.schedule.batch
        return 2 * BYTES_PER_WEIGHT * weight_count((n, *HIDDEN, CODE)) + per_node * n
