"""What the neural methods share: sets as 0/1 vectors, Adam, and stopping by held-out training pairs.

The supplement gives no batch size, training length or rate of decay. A tenth of the pairs is held out,
and the weights kept are those that name most of its protectors. Cross-entropy on those pairs would be
a poor guide: it rises with overconfidence while the ranking of the nodes still improves.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch
from torch import Generator, Tensor, nn

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.method import Method, best_nodes
from stratviz.options import stream, stream_key
from stratviz.resources import memory, progress
from stratviz.subgraphs.terms import Willing

HELD_OUT = 0.1
PASSES = 140  # how often a pair is drawn in a full run, on average
CHECKS = 20  # looks at the held-out pairs in a full run
PATIENCE = 8  # looks without a new best before stopping
FINAL_RATE = 0.3  # the share of the learning rate that exponential decay leaves at the last step
BYTES_PER_WEIGHT = 24  # itself, its gradient, Adam's two moments, the best copy and one temporary

Scorer = Callable[[Tensor], Tensor]


@dataclass(frozen=True)
class Schedule:
    """How a network is trained."""

    learning_rate: float
    l2: float
    batch: int
    most_steps: int

    def steps(self, n_pairs: int) -> int:
        """Enough steps for `PASSES`, but with a cap, so that many pairs do not mean a long wait."""
        return min(self.most_steps, PASSES * -(-n_pairs // self.batch))


class Network(nn.Module):
    """Maps attacks, one 0/1 row each, to every node's log odds of being a protector."""

    def loss(self, attacks: Tensor, answers: Tensor) -> Tensor:
        return cross_entropy(self(attacks), answers)

    def scorer(self) -> Scorer:
        """The same map for as long as the weights stay as they are, with any shared work done once."""
        return self


class NeuralMethod(Method):
    """Trains a `Network` on the pairs and answers with the nodes that it scores highest."""

    schedule: Schedule

    @abstractmethod
    def _network(self, prior: Tensor, generator: Generator) -> Network:
        """An untrained network for `self.graph` whose output starts near the log odds `prior`."""

    @abstractmethod
    def _bytes(self) -> float:
        """About how much memory training takes."""

    def _learn(self, pairs: Pairs) -> None:
        name = type(self).__name__
        if not len(pairs):
            raise StratVizError(f"{name} needs at least one attacker-protector pair to learn from.")
        remedy = "Use a smaller graph or another method."
        with memory.reserve(self._bytes(), f"Training {name}", remedy), _one_thread(), torch.enable_grad():
            kept, held = pairs.split(HELD_OUT, stream(self.seed, "neural held-out pairs"))
            generator = Generator().manual_seed(stream_key(self.seed, "neural weights"))
            network = self._network(_prior(kept), generator)
            # One pair cannot be split, so it has to judge its own fit.
            _train(network, kept, held if len(held) else kept, self.schedule, generator, f"Training {name}")
            self._score = _frozen(network)

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        n_nodes, answers = self.graph.n_nodes, []
        with _one_thread():
            # One at a time: a matrix product's rounding depends on its shape, and could turn a near tie.
            for done, (attack, budget) in enumerate(zip(attacks, budgets, strict=True)):
                progress.report(f"Asking {type(self).__name__}", done / len(attacks))
                answers += _answer(self._score, [attack], [budget], n_nodes, willing)
        return answers


def cross_entropy(log_odds: Tensor, answers: Tensor) -> Tensor:
    """Pointwise cross-entropy, summed over nodes and averaged over pairs."""
    return nn.functional.binary_cross_entropy_with_logits(log_odds, answers, reduction="sum") / len(answers)


def _train(network: Network, kept: Pairs, held: Pairs, schedule: Schedule, generator: Generator, label: str) -> None:
    """Leave `network` with the weights that did best on `held`; among equals, the longest trained."""
    n_nodes, steps = kept.graph.n_nodes, schedule.steps(len(kept))
    adam = torch.optim.Adam(network.parameters(), schedule.learning_rate, weight_decay=schedule.l2, fused=True)
    decay = torch.optim.lr_scheduler.ExponentialLR(adam, FINAL_RATE ** (1 / steps))
    interval = max(1, steps // CHECKS)
    best, best_step, best_weights = -1.0, 0, {}
    for step in range(1, steps + 1):
        progress.report(label, (step - 1) / steps)
        batch = kept.take(torch.randperm(len(kept), generator=generator)[: schedule.batch].tolist())
        network.train()
        network.loss(_rows(batch.attackers, n_nodes), _rows(batch.protectors, n_nodes)).backward()
        adam.step()
        adam.zero_grad()
        decay.step()
        if (steps - step) % interval:
            continue
        agreement = _agreement(_frozen(network), held, schedule.batch)
        if agreement > best:
            best_step = step
        if agreement >= best:
            best, best_weights = agreement, {key: each.clone() for key, each in network.state_dict().items()}
        if step - best_step >= PATIENCE * interval:
            break
    network.load_state_dict(best_weights)


def _agreement(score: Scorer, pairs: Pairs, batch: int) -> float:
    answers, budgets = [], pairs.budgets
    for start in range(0, len(pairs), batch):
        part = slice(start, start + batch)
        answers += _answer(score, pairs.attackers[part], budgets[part], pairs.graph.n_nodes)
    return pairs.agreement(answers)


def _frozen(network: Network) -> Scorer:
    with torch.no_grad():
        return network.eval().scorer()


def _answer(
    score: Scorer, attacks: Sequence[Nodes], budgets: Sequence[int], n_nodes: int, willing: Willing = None
) -> list[Nodes]:
    with torch.no_grad():
        scores = score(_rows(attacks, n_nodes)).numpy()
    return [best_nodes(*row, willing) for row in zip(scores, attacks, budgets, strict=True)]


def _rows(sets: Sequence[Nodes], n_nodes: int) -> Tensor:
    rows = np.zeros((len(sets), n_nodes), np.float32)
    for row, members in zip(rows, sets, strict=True):
        row[members] = 1
    return torch.from_numpy(rows)


def _prior(pairs: Pairs) -> Tensor:
    """Each node's log odds of being a protector whatever the attack, with add-one smoothing."""
    shown = np.bincount(np.concatenate(pairs.protectors), minlength=pairs.graph.n_nodes)
    return torch.from_numpy(np.log1p(shown) - np.log1p(len(pairs) - shown)).float()


@contextmanager
def _one_thread() -> Iterator[None]:
    """Keep PyTorch to the calling thread, so that rounding does not depend on the number of cores."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(before)
