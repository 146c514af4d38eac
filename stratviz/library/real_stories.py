"""The library's way to replay a log, and to answer stories under way."""

from collections.abc import Iterable
from typing import Any

from stratviz.errors import StratVizError
from stratviz.experiments import answers
from stratviz.experiments.live import under_way
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.log_files import load_cascades, load_log, read_time
from stratviz.learning.advice.replay import BUDGET, SEEN
from stratviz.learning.advice.verdict import Verdict
from stratviz.library.inputs import warn


def replay(
    graph: Any = None, cascades: Any = None, *, seen: int = SEEN, budget: int = BUDGET, seed: int = 0
) -> dict[str, Any]:
    """Learn from a log's past, advise on its later stories, and count the real shares that each method would avert.

    The result has the keys of `stratviz replay --json`. It cannot show that a contacted person would have listened.

    Parameters
    ----------
    graph : whatever `load_graph` takes, or None for a log alone.
    cascades : whatever `load_cascades` takes or gives.
    seen : how many shares of each later story the methods are shown.
    budget : how many people each may then contact.
    seed : the same seed gives the same result.

    Examples
    --------
    >>> rows = [(day, f"{name}{day % 3}", 24 * day + hour) for day in range(30) for hour, name in enumerate("ab")]
    >>> found = replay(cascades=rows, seen=1, budget=1)
    >>> found["stories"], found["methods"]["StratLearner"]["hits"]["mean"], found["outcome"]
    (6, 1.0, 'too little data')
    """
    if cascades is None:
        raise StratVizError("A replay needs a log of past stories. Give it as cascades.")
    stories = load_cascades(cascades, graph)
    stages = Stages(stories.graph, Settings(graph="own", holdout=0, seed=seed), own_log=stories)
    return Verdict.of(stages.replay(seen, budget)).as_json()


def predict(
    stages: Stages, attackers: Iterable[object] | None, so_far: Any, now: object, budget: int | None,
    head_start: object, candidates: Iterable[object] | None, method: str = LEARNER,
) -> list[Any]:  # fmt: skip
    """Every `predict` that has a trained experiment behind it."""
    if (attackers is None) == (so_far is None):
        raise StratVizError("Give either the attackers, or a log of who has shared so far as so_far.")
    if attackers is not None:
        if now is not None:
            raise StratVizError("now is the time of a story under way, so it needs so_far.")
        question = answers.ask(stages, [stages.people.nodes(attackers)], budget, head_start, candidates)
        chosen, notes = answers.answer(stages, question, method)
        warn(*notes)
        return stages.people.named(chosen[0])
    if method != LEARNER:
        raise StratVizError(f"Only {LEARNER} answers a story under way. Give {method} its sharers as attackers.")
    log = load_log(so_far, stages.people)
    notes = list(log.notes)
    stories, on_stories = under_way.stories_so_far(
        stages, log, None if now is None else read_time(now, log, None, notes)
    )
    found, on_answers = under_way.answer(stages, stories, budget, head_start, candidates)
    warn(*notes, *on_stories, *on_answers)
    return [each.as_json(stages.people) for each in found]
