"""Node positions, computed once so that nothing jiggles. Neighbours end up about two units apart."""

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels.forces import relax
from stratviz.resources import progress

MOST_NODES = 6000  # every node repels every other, so the time grows as the square
PAIR_STEPS = 2.5e9


def layout(n: int, sources: Nodes, targets: Nodes, pinned: Floats | None = None) -> Floats:
    """An (n, 2) array, wider than tall. Rows of `pinned` that are not NaN stay where they are.

    With nothing pinned, nodes without edges wait in rows underneath instead of ringing the picture.
    """
    ends = np.unique(np.sort(np.c_[sources, targets][sources != targets], axis=1), axis=0).astype(np.int64)
    if pinned is not None:
        return _relaxed(_beside_neighbours(pinned, ends), ends, np.isnan(pinned[:, 0]), 2.0)
    linked, renumbered = np.unique(ends, return_inverse=True)
    positions = np.zeros((n, 2))
    if len(linked):
        ends = renumbered.reshape(-1, 2)
        start = _pivot_projection(len(linked), ends)
        positions[linked] = _relaxed(start, ends, np.ones(len(linked), np.bool_), 0.25 * len(linked) ** 0.5)
    alone = np.setdiff1d(np.arange(n), linked)
    per_row = int(max(np.ptp(positions[:, 0]) / 1.3, np.ceil(np.sqrt(2 * len(alone))), 1))
    row, column = np.divmod(np.arange(len(alone)), per_row)
    positions[alone] = 1.3 * np.c_[column - min(per_row, len(alone)) / 2, row] + [0, positions[:, 1].max() + 2]
    return positions


def _relaxed(start: Floats, ends: np.ndarray, free: np.ndarray, heat: float) -> Floats:
    n = len(start)
    x, y = np.ascontiguousarray(start.T, np.float32)
    degree = np.bincount(ends.ravel(), minlength=n)
    pull = (2.0 / degree[ends].min(axis=1)).astype(np.float32)  # or dense groups would collapse
    heats = np.geomspace(max(heat, 1.0), 0.08, int(np.clip(PAIR_STEPS / n**2, 100, 300 if free.all() else 80)))
    parts = np.array_split(heats, 1 + n // 500)
    for done, part in enumerate(parts):
        progress.report("Laying out the graph", done / len(parts))
        relax(x, y, ends, pull, free.astype(np.float32), part)
    return np.c_[x, y].astype(np.float64)


def _pivot_projection(n: int, ends: np.ndarray) -> Floats:
    """An untangled start: the two main axes of the hop distances to a few far-apart nodes."""
    from scipy.sparse import csgraph, csr_matrix

    matrix = csr_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(n, n))
    rng = np.random.default_rng(0)
    hops = csgraph.shortest_path(matrix, "D", directed=False, unweighted=True, indices=rng.permutation(n)[:30]).T
    hops = np.minimum(hops, hops[np.isfinite(hops)].max() + 1)
    hops -= hops.mean(axis=0)
    hops -= hops.mean(axis=1, keepdims=True)
    axes = np.linalg.svd(hops, full_matrices=False)[0][:, :2]
    axes *= np.where(axes[0] < 0, -1, 1)
    return axes * n * [0.8, 0.5] + rng.normal(0, 0.3, (n, 2))


def _beside_neighbours(pinned: Floats, ends: np.ndarray) -> Floats:
    rng = np.random.default_rng(0)
    start = pinned.copy()
    both = np.r_[ends, ends[:, ::-1]]
    for _ in range(6):
        new, old = both[np.isnan(start[both[:, 0], 0]) & ~np.isnan(start[both[:, 1], 0])].T
        start[new] = start[old] + rng.normal(0, 0.7, (len(new), 2))
    lost = np.isnan(start[:, 0])
    start[lost] = rng.normal(0, 0.5 * len(start) ** 0.5, (lost.sum(), 2))
    return start
