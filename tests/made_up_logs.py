"""Small logs whose workings are known, as rows of (story, user, time, origin)."""

import networkx
import numpy as np


def tree_log(stories=150, seed=0, chance=0.7):
    """Each story starts at the root of one of six trees, and passes along each edge in about an hour."""
    rng, rows = np.random.default_rng(seed), []
    graph = networkx.DiGraph((f"{tree}{v // 2}", f"{tree}{v}") for tree in "abcdef" for v in range(2, 16))
    for story in range(stories):
        queue = [(f"{'abcdef'[rng.integers(6)]}1", 100.0 * story, "")]
        for user, time, origin in queue:
            rows.append((f"s{story}", user, time, origin))
            queue += [(other, time + rng.lognormal(0, 0.3), user) for other in graph[user] if rng.random() < chance]
    return graph, rows


def club_log(stories=150, seed=0):
    """Each story goes round one of eight clubs of twelve, in any order. No ties carry it."""
    rng, rows = np.random.default_rng(seed), []
    for story in range(stories):
        club = rng.integers(8)
        members = rng.permutation(np.flatnonzero(rng.random(12) < np.linspace(0.9, 0.2, 12)))
        times = 100.0 * story + np.sort(rng.exponential(5, len(members)))
        rows += [(f"s{story}", f"m{club}-{member}", time, "") for member, time in zip(members, times, strict=True)]
    return rows


def without_origins(rows):
    return [row[:3] for row in rows]
