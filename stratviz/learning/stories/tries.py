"""The log as tries of edges: which failed for certain, and which may have passed a story on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import UNKNOWN, Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels.blame import Contacts, Shares, find_contacts
from stratviz.resources import memory

BYTES_PER_TRY = 70


def shares_of(stories: Cascades) -> Shares:
    return Shares(stories.graph.out_start, stories.graph.targets, stories.start, stories.nodes, stories.times)


@dataclass(frozen=True, eq=False)
class Tries:
    failures: Floats  # of each edge: its source shared, and its target never did
    contacts: Contacts  # the other tries
    log_gap: np.ndarray  # from the source's share to the target's, or to the end of the log
    plausible: np.ndarray  # 1 for a possible parent, less if the two times tie, 0 if it cannot be the parent
    resolution: float  # the least time between two shares of a story

    @classmethod
    def of(cls, stories: Cascades, most_open: int) -> "Tries":
        """At most `most_open` tries are left undecided by the end of the log; the earlier ones count as failed."""
        steps = np.delete(
            np.diff(stories.times), stories.start[(stories.start > 0) & (stories.start < stories.n_shares)] - 1
        )
        resolution = float(steps[steps > 0].min()) if (steps > 0).any() else 1.0
        failures, contacts = _find(stories, np.zeros(stories.n_shares, np.bool_))
        gaps = stories.times[contacts.child] - stories.times[contacts.parent]
        if len(gaps) and (is_open := _near_the_end(stories, 1.5 * np.quantile(gaps, 0.99), most_open)).any():
            failures, contacts = _find(stories, is_open)
        answered = contacts.child >= 0
        gaps = np.where(answered, stories.times[contacts.child], stories.end) - stories.times[contacts.parent]
        # Of two shares in one tick of the clock, either came first, and a third of a tick apart on average.
        plausible = np.where(gaps > 0, np.float32(1), np.float32(0.5)) * answered
        if stories.origins is not None:
            origin = stories.origins[contacts.child]
            plausible = np.where(origin == UNKNOWN, plausible, answered & (origin == stories.nodes[contacts.parent]))
        log_gap = np.log(np.maximum(gaps, resolution / 3)).astype(np.float32)
        return cls(failures, contacts, log_gap, plausible.astype(np.float32), resolution)


def count_contacts(stories: Cascades, is_open: np.ndarray) -> NDArray[np.int64]:
    """For each edge."""
    counts = np.zeros(stories.graph.n_edges, np.int64)
    _walk(stories, is_open, counts, np.empty(0, np.int32), np.empty(0, np.int32))
    return counts


def _find(stories: Cascades, is_open: np.ndarray) -> tuple[Floats, Contacts]:
    start = np.r_[0, np.cumsum(count_contacts(stories, is_open))]
    memory.check(BYTES_PER_TRY * start[-1], "Fitting this log", "Use fewer stories, or a graph with fewer edges.")
    parent, child = np.empty((2, start[-1]), np.int32)
    return _walk(stories, is_open, start[:-1].copy(), parent, child), Contacts(start, parent, child)


def _walk(stories: Cascades, is_open: np.ndarray, cursor: NDArray[np.int64], parent: Nodes, child: Nodes) -> Floats:
    """`find_contacts`; returns each edge's failures."""
    failures = np.zeros(stories.graph.n_edges)
    place = np.full(stories.graph.n_nodes, -1, np.int32)
    find_contacts(shares_of(stories), is_open, place, failures, cursor, parent, child)
    return failures


def _near_the_end(stories: Cascades, horizon: float, most: int) -> np.ndarray:
    """The shares so late that a follower's silence may only mean that the log ended first."""
    late = np.flatnonzero(stories.end - stories.times <= horizon)
    late = late[np.argsort(-stories.times[late], kind="stable")]
    is_open = np.zeros(stories.n_shares, np.bool_)
    is_open[late[np.cumsum(stories.graph.out_degree[stories.nodes[late]]) <= most]] = True
    return is_open
