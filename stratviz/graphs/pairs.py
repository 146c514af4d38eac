"""Attacker-protector pairs: the examples that a strategy is learned from."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stratviz.errors import StratVizError, quoted
from stratviz.graphs.graph import Graph, Nodes
from stratviz.resources import limits

if TYPE_CHECKING:
    import pandas

NamedPair = tuple[Iterable[object], Iterable[object]]


@dataclass(frozen=True, eq=False, repr=False)
class Pairs:
    """Past attacks (the paper's M) and the protectors (P) that answered them, as node numbers.

    Iterating gives `(attacker names, protector names)`.
    """

    graph: Graph
    attackers: Sequence[Nodes]
    protectors: Sequence[Nodes]
    read_from: set[str] = field(default_factory=set)  # the files behind it, which its output must not replace

    @classmethod
    def from_names(cls, graph: Graph, pairs: Iterable[NamedPair]) -> "Pairs":
        if not isinstance(graph, Graph):
            raise StratVizError("Expected a Graph. stratviz.load_graph makes one from a file or a networkx graph.")
        if isinstance(pairs, Pairs) and pairs.graph.names == graph.names:
            return pairs.on(graph)
        attackers, protectors = [], []
        for row, pair in enumerate(pairs, 1):
            if row > limits.MAX_PAIRS:
                raise StratVizError(f"There are more than {limits.MAX_PAIRS:,} pairs, which is the limit.")
            try:
                attack, answer = map(graph.nodes, pair)
                check_pair(graph, attack, answer)
            except (TypeError, ValueError) as error:
                cause = error if isinstance(error, StratVizError) else "Expected (attackers, protectors)."
                raise StratVizError(f"Pair {row}: {cause}") from None
            attackers.append(attack)
            protectors.append(answer)
        return cls(graph, attackers, protectors)

    def __len__(self) -> int:
        return len(self.attackers)

    def __iter__(self) -> Iterator[tuple[list[str], list[str]]]:
        return zip(map(self.graph.named, self.attackers), map(self.graph.named, self.protectors), strict=True)

    def __repr__(self) -> str:
        return f"Pairs({len(self):,} on {self.graph!r})"

    def on(self, graph: Graph) -> "Pairs":
        """A copy that shares nothing with these pairs, on a graph with the same nodes."""
        attackers, protectors = ([nodes.copy() for nodes in sets] for sets in (self.attackers, self.protectors))
        return Pairs(graph, attackers, protectors, self.read_from)

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas table with a row for each pair, whose `attackers` and `protectors` are lists of names."""
        import pandas

        return pandas.DataFrame(list(self), columns=["attackers", "protectors"])

    def take(self, rows: Iterable[int]) -> "Pairs":
        rows = list(rows)
        return Pairs(self.graph, [self.attackers[i] for i in rows], [self.protectors[i] for i in rows], self.read_from)

    def split(self, share: float, rng: np.random.Generator) -> tuple["Pairs", "Pairs"]:
        """Hold out `share` of the pairs at random, keeping at least one: (kept, held out)."""
        held = held_out(len(self), share)
        order = rng.permutation(len(self))
        return self.take(np.sort(order[held:])), self.take(np.sort(order[:held]))

    @property
    def budgets(self) -> list[int]:
        """How many protectors each pair shows."""
        return [len(answer) for answer in self.protectors]

    def agreement(self, predicted: Sequence[Nodes]) -> float:
        """The share of the shown protectors that `predicted` names too."""
        both = zip(self.protectors, predicted, strict=True)
        common = sum(len(set(shown.tolist()) & set(named.tolist())) for shown, named in both)
        return common / max(1, sum(self.budgets))

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content, for cache keys."""
        sets = (np.append(nodes, -1).tobytes() for nodes in (*self.attackers, *self.protectors))
        return hashlib.sha256(self.graph.digest.encode() + b"".join(sets)).hexdigest()


def held_out(count: int, share: float) -> int:
    """How many of `count` make up `share`, rounded up, but leaving at least one."""
    return min(int(np.ceil(share * count)), count - 1)


def check_pair(graph: Graph, attackers: Nodes, protectors: Nodes) -> None:
    """Refuse an attack with no attacker, an oversized set, or a node that plays both roles."""
    if not len(attackers):
        raise StratVizError("An attack needs at least one attacker.")
    check_sizes(attackers, protectors)
    if both := set(attackers.tolist()) & set(protectors.tolist()):
        raise StratVizError(f"{quoted(graph.names[min(both)])} cannot be both an attacker and a protector.")


def check_sizes(attackers: Nodes, protectors: Nodes) -> None:
    if max(len(attackers), len(protectors)) > limits.MAX_SET_SIZE:
        raise StratVizError(f"At most {limits.MAX_SET_SIZE:,} attackers and as many protectors are allowed.")
