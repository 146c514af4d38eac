"""Who goes on to share a story, how many and how soon, going by people's habits alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice import regression
from stratviz.learning.advice.examples import examples
from stratviz.learning.advice.habits import PERSON_SIGNS, STORY_SIGNS, Signs
from stratviz.learning.advice.situation import Situation
from stratviz.options import stream

# With few examples the weights stay near these, which rank much as the usual followers do.
PRIOR = np.array([0.5 if name in ("usual followers", "two steps away") else 0.0 for name in PERSON_SIGNS])
DELAY_BINS = 24
COUNT_SIGNS = len(STORY_SIGNS) + 1  # the last says how likely the likely people are
ARRAY_SIZES = {
    "who": len(PERSON_SIGNS), "likely": COUNT_SIGNS + 1, "others": COUNT_SIGNS + 1, "lowest": COUNT_SIGNS,
    "highest": COUNT_SIGNS, "delays": DELAY_BINS + 1, "done": DELAY_BINS + 1,
}  # fmt: skip


class Prospect(NamedTuple):
    people: Nodes
    shares: Floats  # expected of each
    others: float  # expected of everyone else, newcomers included


@dataclass(frozen=True, eq=False)
class Outlook:
    instant: float  # a time so short that it is as good as none
    usual_delay: float  # of a further share. A story that is older than this has slowed down in proportion
    who: Floats  # a weight for each of the PERSON_SIGNS
    likely: Floats  # the intercept and weights for the number of further sharers among the likely people
    others: Floats  # and among all others
    lowest: Floats  # each sign of a count is kept within what the examples showed
    highest: Floats
    delays: Floats  # within each of these delays, in a new story,
    done: Floats  # so much of what is to come has come

    @classmethod
    def of(cls, stories: Cascades, seed: int) -> "Outlook":
        """`stories` are in order."""
        gaps = np.delete(np.diff(stories.times), stories.start[1:-1] - 1)
        instant = float(np.quantile(gaps[gaps > 0], 0.1)) if (gaps > 0).any() else 1.0
        found = examples(stories, instant, stream(seed, "moments"))
        hit = [each for each in found if each.shared.any()]
        who = regression.fit_choice([each.signs.of_people for each in hit], [each.shared for each in hit], PRIOR)
        usual = float(np.median([np.median(each.moment.delays) for each in found if len(each.moment.rest)] or instant))
        slowed = [_slowing(each.moment.situation, usual) for each in found]
        horizons = np.array([each.moment.horizon for each in found]) / slowed
        waits = [each.moment.delays / slowing for each, slowing in zip(found, slowed, strict=True)]
        delays, done = _pace(waits, horizons, instant)
        if not found:  # too few stories to cut: each is taken to run as the average did
            mean = np.r_[np.log(stories.n_shares / len(stories) - 0.99), np.zeros(COUNT_SIGNS)]
            none = np.r_[-5.0, np.zeros(COUNT_SIGNS)]
            return cls(instant, usual, who, mean, none, np.zeros(COUNT_SIGNS), np.zeros(COUNT_SIGNS), delays, done)
        signs = np.array([_count_signs(each.signs, who) for each in found])
        seen = np.maximum(np.interp(horizons, delays, done), 1e-3)
        likely = np.array([each.shared.sum() for each in found])
        others = np.array([len(each.moment.rest) for each in found]) - likely
        counts = (regression.fit_count(signs, each, seen) for each in (likely, others))
        return cls(instant, usual, who, next(counts), next(counts), signs.min(axis=0), signs.max(axis=0), delays, done)

    def prospect(self, signs: Signs) -> Prospect:
        of_count = np.r_[1, np.clip(_count_signs(signs, self.who), self.lowest, self.highest)]
        shares = np.exp(self.likely @ of_count) * regression.softmax(signs.of_people @ self.who)
        return Prospect(signs.people, shares, float(np.exp(self.others @ of_count)))

    def done_within(self, delay: float, situation: Situation) -> float:
        """The part of a story's further shares that comes within so long."""
        return float(np.interp(delay / _slowing(situation, self.usual_delay), self.delays, self.done))


def _slowing(situation: Situation, usual_delay: float) -> float:
    return 1 + situation.age / usual_delay


def _count_signs(signs: Signs, who: Floats) -> Floats:
    return np.r_[signs.of_story, np.logaddexp.reduce(signs.of_people @ who) if len(signs.people) else 0.0]


def _pace(waits: Sequence[Floats], horizons: Floats, instant: float) -> tuple[Floats, Floats]:
    """How the further shares spread over time. Each span of delay is judged by the moments that the log outlasted."""
    delays = np.concatenate([[instant], *waits])
    bounds = np.r_[0, np.geomspace(instant, 1.001 * delays.max(), DELAY_BINS)]
    watched = np.clip((horizons[:, None] - bounds[:-1]) / np.diff(bounds), 0, 1).sum(axis=0)
    rates = np.histogram(delays, bounds)[0] / (watched + 0.1 * len(horizons) + 1)  # damped where few moments see so far
    return bounds, np.r_[0, np.cumsum(rates)] / rates.sum()
