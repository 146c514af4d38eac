"""Exact saved counts for many attacks and many answers to each, on the same subgraphs."""

import numpy as np

from stratviz.kernels.jit import Array, kernel
from stratviz.kernels.race import Cascade, Links, clear, rescue, spread
from stratviz.kernels.savers import Forest, Walk, add_sets

MAX_ANSWERS = 63  # one bit each
PATIENCE = 16  # work spent on races for each unit that may be lost on forests that grow too large


@kernel
def count_saved(
    out: Links, into: Links, nodes: Array, start: Array, dead_heat_saves: bool, begin: float, rumour: Cascade,
    correction: Cascade, walk: Walk, forest: Forest, scratch: Array, saved: Array,
) -> None:  # fmt: skip
    """Add to `saved[a, m]` the nodes that answer m saves from attack a, over all subgraphs.

    `nodes[start[a, 0]:start[a, 1]]` are the attackers, and the answers follow likewise. One forest of
    saver sets scores all answers at once; where it would cost more than racing each answer, they are raced.
    """
    answers_of, heard, size, unused = scratch[0], scratch[1], scratch[2], scratch[3]
    n_answers, zero, owed = saved.shape[1], np.int64(0), 0
    for a in range(len(start)):
        attackers = nodes[start[a, 0] : start[a, 1]]
        for m in range(n_answers):
            for i in range(start[a, m + 1], start[a, m + 2]):
                answers_of[nodes[i]] |= 1 << m
        for k in range(len(out.first)):
            count = spread(out, k, attackers, rumour, rumour.time[:0], dead_heat_saves, 0.0)
            sets = -1
            if owed <= 0:
                allowance = min(len(forest.members), (count + 50) * (6 + 2 * n_answers))
                sets, _ = add_sets(into, k, len(attackers), rumour, count, walk, forest, zero, k, zero, zero, allowance)
                owed = PATIENCE * allowance if sets < 0 else 0
            if sets < 0:
                for m in range(n_answers):
                    protectors = nodes[start[a, m + 1] : start[a, m + 2]]
                    won, work = rescue(out, k, protectors, rumour, correction, dead_heat_saves, begin, unused, zero)
                    saved[a, m] += won
                    owed -= work + 10
            clear(rumour, count)

            # Slot s + 1 stands for set s, so that slot 0 can stand for a root's missing parent.
            for s in range(sets - 1, -1, -1):
                size[s + 1] += 1
                size[np.uint64(forest.parent[s] + 1)] += size[s + 1]
            for s in range(sets):
                before = bits = heard[np.uint64(forest.parent[s] + 1)]
                for i in range(forest.first[s], forest.first[s + 1]):
                    bits |= answers_of[forest.members[np.uint64(i)]]
                heard[s + 1] = bits
                if bits != before:
                    for m in range(n_answers):
                        saved[a, m] += ((bits ^ before) >> m & 1) * size[s + 1]
                size[s + 1] = 0
        for i in range(start[a, 1], start[a, -1]):
            answers_of[nodes[i]] = 0
