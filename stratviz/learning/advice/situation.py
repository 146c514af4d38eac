"""A story under way, as far as it is known."""

from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats, Nodes


class Situation(NamedTuple):
    sharers: Nodes  # so far, earliest first, and without those whom the model has never seen
    waited: Floats  # how long ago each of them shared
    size: int  # the number of all sharers so far
    age: float  # since the first share
    silence: float  # since the last

    @classmethod
    def of(cls, nodes: Nodes, times: Floats, now: float | None = None) -> "Situation":
        """From the shares so far, in order. A node below 0 is a stranger. By default, now is the last share."""
        waited = (times[-1] if now is None else now) - times
        known = nodes >= 0
        return cls(nodes[known], waited[known], len(nodes), float(waited[0]), float(waited[-1]))

    @classmethod
    def starting(cls, attackers: Nodes) -> "Situation":
        return cls.of(attackers, np.zeros(len(attackers)))
