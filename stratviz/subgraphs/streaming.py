"""Choosing protectors on more subgraphs than are worth keeping: they are drawn a run at a time, and dropped."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.resources import parallel, progress
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import ATTACK_BUDGET, Listing, blocks_of, words_per_attack
from stratviz.subgraphs.excerpt import narrowed
from stratviz.subgraphs.terms import Terms

RUN_BYTES = 200e6  # of subgraphs held at once
MOST_WORDS = 50e6  # of saver sets held at once; further attacks wait for another pass
STREAM_BYTES = RUN_BYTES + 12 * MOST_WORDS  # the peak of both
LARGE_BYTES = 8e6  # of one subgraph, as on a graph of about 200,000 nodes
MOST_STREAMED = 2000  # more would take hours, so they are drawn whole, or refused for their memory


@dataclass(frozen=True, eq=False)
class Stream:
    """The subgraphs of `sampler.draw(key, count)`, not yet drawn."""

    sampler: Sampler
    key: int
    count: int

    @staticmethod
    def suits(sampler: Sampler, count: int) -> bool:
        return sampler.bytes_for(1) > LARGE_BYTES and sampler.bytes_for(count) > STREAM_BYTES and count <= MOST_STREAMED

    def __len__(self) -> int:
        return self.count

    @property
    def graph(self) -> Graph:
        return self.sampler.graph

    def best_protectors(
        self, weights: Floats, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms, label: str,
        budget: int = ATTACK_BUDGET,
    ) -> list[Nodes]:  # fmt: skip
        """What `cover.best_protectors` answers on the drawn subgraphs."""
        trial = narrowed(self.sampler, self.count, attacks[:6]).draw_block(self.key, slice(0, min(self.count, 4)))
        words = words_per_attack(trial, attacks, budget, self.count)
        answers: list[Nodes] = []
        for some in parallel.blocks(len(attacks), MOST_WORDS / max(1.0, words)):
            blocks = blocks_of(len(attacks[some]), words)
            listings = [Listing(self.graph, self.count, attacks[some][block], terms, budget) for block in blocks]
            with progress.step(label, some.start / len(attacks), some.stop / len(attacks)):
                self._list(narrowed(self.sampler, self.count, attacks[some]), listings, label)
            with progress.step(label, some.stop / len(attacks), some.stop / len(attacks)):
                tasks = [(listing, budgets[some][block]) for listing, block in zip(listings, blocks, strict=True)]
                for part in parallel.each(lambda task: task[0].cover().greedy(weights, task[1]), tasks, label):
                    answers += part
        return answers

    def _list(self, sampler: Sampler, listings: Sequence[Listing], label: str) -> None:
        for run in parallel.blocks(self.count, RUN_BYTES / sampler.bytes_for(1)):
            size = min(sampler.block_size, (run.stop - run.start) / parallel.thread_count())
            parts = parallel.blocks(run.stop - run.start, size)
            blocks = [slice(run.start + part.start, run.start + part.stop) for part in parts]
            with progress.step(label, run.start / self.count, run.start / self.count):
                drawn = list(parallel.each(partial(sampler.draw_block, self.key), blocks, label))
                list(parallel.each(partial(Listing.extend, batches=drawn), listings, label))
            del drawn
