"""Layers that take their randomness from a given generator.

PyTorch's own layers draw from one generator per process, so fits in different threads would disturb
each other.
"""

from collections.abc import Sequence
from itertools import pairwise

import torch
from torch import Generator, Tensor, nn


def weights(rows: int, columns: int, generator: Generator) -> Tensor:
    """A trainable matrix with Glorot's uniform start."""
    return nn.Parameter(nn.init.xavier_uniform_(torch.empty(rows, columns), generator=generator))


def weight_count(widths: Sequence[int]) -> int:
    """The trainable numbers in fully connected layers of these widths."""
    return sum((inputs + 1) * outputs for inputs, outputs in pairwise(widths))


class Perceptron(nn.Module):
    """Fully connected layers, with ReLU and dropout after all but the last."""

    def __init__(self, widths: Sequence[int], generator: Generator, drop_rate: float) -> None:
        super().__init__()
        self.weights = nn.ParameterList(weights(*shape, generator) for shape in pairwise(widths))
        self.biases = nn.ParameterList(torch.zeros(width) for width in widths[1:])
        self.generator = generator
        self.drop_rate = drop_rate

    def forward(self, values: Tensor) -> Tensor:
        for layer, (matrix, bias) in enumerate(zip(self.weights, self.biases, strict=True)):
            values = torch.addmm(bias, self._drop(values.relu()) if layer else values, matrix)
        return values

    def _drop(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        kept = torch.rand(values.shape, generator=self.generator) >= self.drop_rate
        return values * (kept / (1 - self.drop_rate))
