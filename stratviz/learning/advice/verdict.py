"""What a replay comes to, in numbers and in one sentence."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stratviz.learning.advice.counting import RULES
from stratviz.learning.advice.replay import LEARNER, Replay
from stratviz.learning.intervals import Interval, interval

BETTER = "better"
NO_BETTER = "no better"
TOO_LITTLE = "too little data"
FEWEST_STORIES = 20
CANNOT_SHOW = "A replay cannot show that a contacted person would have listened."


@dataclass(frozen=True)
class Verdict:
    seen: int
    budget: int
    learned_from: int  # stories
    stories: int  # that were replayed
    network: str  # "given", from the "origins", or "inferred"
    measure: str  # "averted" where a graph or origins say whom shares came from, and otherwise "hits"
    hits: dict[str, Interval]  # a story, by method
    averted: dict[str, Interval]  # empty if the measure is hits
    lead: dict[str, Interval]  # of StratLearner over each other method, story by story, in that measure
    foreseen: float  # further sharers a story
    true: float
    in_range: float  # the share of the stories that ended within the range that was foreseen

    @classmethod
    def of(cls, replay: Replay) -> "Verdict":
        stories = replay.stories
        hits = replay.counts("hits")
        averted = replay.counts("averted") if replay.has_ties else {}
        counts = averted or hits

        def mean(values: list[Any]) -> float:
            return float(np.mean(values)) if values else 0.0

        return cls(
            replay.seen, replay.budget, replay.learned_from, len(stories), replay.later.network,
            "averted" if replay.has_ties else "hits",
            {name: interval(each) for name, each in hits.items()},
            {name: interval(each) for name, each in averted.items()},
            {name: interval(counts[LEARNER] - each) for name, each in counts.items() if name != LEARNER},
            mean([each.foreseen for each in stories]), mean([each.true for each in stories]),
            mean([each.range[0] <= each.true <= each.range[1] for each in stories]),
        )  # fmt: skip

    @property
    def scores(self) -> dict[str, Interval]:
        """In the measure that counts."""
        return self.averted or self.hits

    @property
    def best_rule(self) -> str | None:
        return max(RULES, key=lambda name: self.scores[name].mean) if self.stories else None

    @property
    def outcome(self) -> str:
        """Better only if the whole interval of the lead over every counting rule lies above 0."""
        if self.stories < FEWEST_STORIES:
            return TOO_LITTLE
        return BETTER if all(map(self.beats, RULES)) else NO_BETTER

    def beats(self, method: str) -> bool:
        return self.stories >= FEWEST_STORIES and self.lead[method].low > 0

    @property
    def sentence(self) -> str:
        if self.outcome == TOO_LITTLE:
            later = "1 later story has" if self.stories == 1 else f"{self.stories} later stories have"
            return (
                f"There is too little data to tell whether the advice beats counting: {later} more than {self.seen} "
                f"shares, and a replay needs {FEWEST_STORIES}."
            )
        rule = self.best_rule or ""
        did = "averted {:.2f} shares" if self.averted else "included {:.2f} people who went on to share"
        return (
            f"The advice is {self.outcome} than counting: in a replay of {self.stories:,} later stories, its "
            f"{self.budget:,} contacts on average {did.format(self.scores[LEARNER].mean)}, "
            f"against {self.scores[rule].mean:.2f} for the best counting rule, "
            f"the {rule.lower()}{'' if self.outcome == BETTER else self._within_chance}."
        )

    @property
    def _within_chance(self) -> str:
        lead = self.lead[self.best_rule or ""]
        return ", a gap that chance could explain" if lead.high > 0 and lead.mean else ""

    @property
    def sizes(self) -> str:
        if not self.stories:
            return ""
        return (
            f"It foresaw {self.foreseen:,.1f} further sharers per story, and {self.true:,.1f} came; "
            f"{self.in_range:.0%} of the stories ended within the range that it gave."
        )

    def as_json(self) -> dict[str, Any]:
        def plain(intervals: dict[str, Interval], name: str) -> dict[str, float] | None:
            return intervals[name]._asdict() if name in intervals else None

        parts = {"hits": self.hits, "averted": self.averted, "lead": self.lead}
        return {
            "verdict": self.sentence, "outcome": self.outcome, "network": self.network,
            "measure": self.measure, "best_rule": self.best_rule,
            "seen": self.seen, "budget": self.budget, "learned_from": self.learned_from, "stories": self.stories,
            "methods": {name: {part: plain(each, name) for part, each in parts.items()} for name in self.hits},
            "sizes": {"foreseen": self.foreseen, "true": self.true, "in_range": self.in_range},
        }  # fmt: skip
