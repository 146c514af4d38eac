"""Simulated past stories: each is one unopposed spread from a random attack, in a world of its own. Our addition."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels.sampling import draw_reached
from stratviz.options import CommonOptions, setting, stream, stream_key
from stratviz.resources import limits, progress
from stratviz.subgraphs.batch import Sampler, pack

BLOCK = 200_000  # shares, and live edges, found in one step


@dataclass(frozen=True, kw_only=True)
class StoryOptions(CommonOptions):
    stories: int = setting(1000, "Past stories", "How many stories to simulate; our addition.", 1, 1_000_000)
    unseen: float = setting(
        0.0, "Shares that the log misses", "Each share is left out of the log with this chance.", 0, 0.95
    )


def simulate_stories(model: Sampler, starters: Sequence[Nodes], options: StoryOptions) -> Cascades:
    """A story for each set of starters, who share at time 0. More stories extend fewer."""
    blocks, shares = [], 0
    for block in _spread(model, starters, stream_key(options.seed, "story worlds")):
        blocks.append(block)
        if (shares := shares + len(block[1])) > limits.MAX_SHARES:
            raise StratVizError(
                f"That makes over {limits.MAX_SHARES:,} shares, which is the limit. Ask for fewer stories."
            )
    sizes, users, times = (np.concatenate(column) for column in zip(*blocks, strict=True))
    stories = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    seen = stream(options.seed, "unseen shares").random(len(users)) >= options.unseen
    if not seen.any():
        raise StratVizError("Every share went unseen. Ask for more stories, or fewer unseen shares.")
    names = [str(number) for number in range(1, len(sizes) + 1)]
    return Cascades.of(model.graph, Log(names, model.graph.names, stories[seen], users[seen], times[seen]))


def _spread(model: Sampler, starters: Sequence[Nodes], key: int) -> Iterator[tuple[np.ndarray, Nodes, Floats]]:
    """Blocks of stories: their sizes, and who shared when. All of a block's stories are one graph to Dijkstra."""
    from scipy.sparse import csgraph, csr_array

    graph, (seeds, seed_start), done = model.graph, pack(starters), 0
    place, nodes = np.full(graph.n_nodes, -1, np.int32), np.empty(BLOCK + graph.n_nodes, np.int32)
    links, luck = np.empty((BLOCK + graph.n_edges, 3), np.int32), np.empty(BLOCK + graph.n_edges)
    while done < len(starters):
        progress.report("Simulating stories", done / len(starters))
        start = np.zeros(len(starters) - done + 1, np.int64)
        given = key, done, graph.out_start, graph.targets, *model.dice, seeds, seed_start[done:]
        count, linked = draw_reached(*given, place, start, nodes, links, luck)
        sizes, used = np.diff(start[: count + 1]), start[count]
        tails, heads, edges = links[:linked].T.copy()
        rank = np.arange(used) - np.repeat(start[:count], sizes)
        roots = np.flatnonzero(rank < np.repeat(np.diff(seed_start[done : done + count + 1]), sizes))
        matrix = csr_array((model.delays_for(edges, luck[:linked]), (tails, heads)), shape=(used, used))
        yield sizes, nodes[:used].copy(), csgraph.dijkstra(matrix, indices=roots, min_only=True)
        done += count
