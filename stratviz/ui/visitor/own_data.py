"""The experiment behind the page My data: a visitor's log, with or without a graph, and all of it learned from.

It has settings of its own, so the five teaching steps are not touched by it.
"""

from typing import Any

from stratviz.errors import StratVizError
from stratviz.experiments.cache import CACHE
from stratviz.experiments.stages import Key, Stages
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph
from stratviz.learning.advice.replay import Replay
from stratviz.ui.visitor.uploads import LOG_SETTINGS
from stratviz.ui.visitor.visit import Visit

PAGE = "My data"
CONTACTS = 10  # unless a budget is set


def graph_on_offer(visit: Visit) -> Graph | None:
    """The visitor's own graph; or the sample on show, if the log is about its people."""
    own = visit.own
    if visit.settings.graph != "own" and own.log is not None:
        log, sample = own.log, visit.graph
        if CACHE.get(("log is about", log.digest, sample.digest), lambda: log.is_about(sample)):
            return sample
    return own.graph


def graph(visit: Visit) -> Graph | None:
    return None if visit.own.log_alone else graph_on_offer(visit)


def stories(visit: Visit) -> tuple[Cascades, str]:
    """The log on its graph. If the two do not match, the log alone and the reason."""
    log, given = visit.own.log, graph(visit)
    assert log is not None

    def match() -> tuple[Cascades, str]:
        try:
            return Cascades.of_everyone(given, log), ""
        except StratVizError as error:
            return Cascades.of_everyone(None, log), error.note

    return CACHE.get(("own stories", log.digest, given and given.digest), match)


def stages(visit: Visit) -> Stages:
    found, held, settings = stories(visit)[0], visit.own.learned, visit.own.log_settings
    if held is not None and held.own_log is not None and held.own_log.digest == found.digest:
        return held.under(settings)
    asked = {name: getattr(settings, name) for name in ("budget", "head_start", "candidates", "willing_share")}
    if held is not None:  # it belongs to another log or graph, and so may the rest of its settings
        visit.hold(learned=None, log_settings=LOG_SETTINGS.but(**asked))
    fresh = Stages(found.graph, visit.own.log_settings, own_log=found)
    try:
        _ = fresh.terms
    except StratVizError:  # they named people, or a unit of time, that this log lacks
        change(visit, head_start=0, candidates=None)
        return stages(visit)
    return fresh


def change(visit: Visit, **values: Any) -> None:
    visit.hold(log_settings=visit.own.log_settings.but(**values))


def learn(visit: Visit) -> Stages:
    """The experiment, holding what it has learned, so that no cache can drop that between two clicks."""
    held = stages(visit)
    if held.trust_key not in held.restored:
        held = held.holding({held.fit_key: held.story_fit()})
        held = held.holding({held.adviser_key: held.adviser()})
        held = held.holding({held.trust_key: held.trust(), replay_key(held): replay(held)})
        with visit.lock:
            visit.hold(learned=held)
    return held


def replay_key(stages: Stages) -> Key:
    return "replay on show", stages.stories_key


def replay(stages: Stages) -> Replay:
    """The one behind the verdict. Saved work holds only the verdict."""
    return stages.keep(replay_key(stages), lambda: stages.replay(whole=False))


def turn_graph(visit: Visit, given: Graph) -> None:
    turned = Graph.build(
        given.names, given.targets, given.sources,
        probability=given.probability, delay_scale=given.delay_scale, delay_shape=given.delay_shape,
    )  # fmt: skip
    visit.hold(graph=turned, graph_file=None)
    visit.change(graph="own")
    visit.successes.append("Every edge of the graph now runs the other way.")
