"""Whether to believe the advice on a log: the verdict, the replay's bars, and one held-out story as it spread."""

import math

import numpy as np
import streamlit as st

from stratviz.experiments.live.race import story_race
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Graph
from stratviz.learning.advice.counting import RULES
from stratviz.learning.advice.replay import HABITS, Replay, Replayed
from stratviz.learning.advice.verdict import BETTER, CANNOT_SHOW, Verdict
from stratviz.ui.network import scene
from stratviz.ui.network import view as network
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import own_data
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, palette
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.text import counted, literal, shortened

MEASURES = {"hits": "Contacts who went on to share, per story", "averted": "Real shares averted, per story"}
COLORS = palette.METHODS | dict.fromkeys(RULES, palette.VIOLET) | {HABITS: palette.SKY}
EXPLAINED = {HABITS: "StratLearner with no ties"} | {
    name: words[0].lower() + words[1:] for name, words in RULES.items()
}
MOST_DRAWN = 110  # of a story's sharers


def show(visit: Visit, stages: Stages) -> None:
    trust = stages.trust()
    verdict = trust.verdict
    assert verdict is not None
    say = st.success if verdict.outcome == BETTER else st.warning
    say(literal(verdict.sentence), icon=":material/gavel:")
    warnings(visit, stages, own_data.graph(visit))
    if not verdict.stories:
        st.caption(trust.coverage)
        return
    picture, bars = st.columns([13, 7], gap="medium")
    with bars:
        _bars(verdict)
        st.caption(f"{verdict.sizes} {trust.coverage} {CANNOT_SHOW}")
    with picture:
        work = 0 if stages.peek(own_data.replay_key(stages)) else math.inf
        if long_work.go_ahead(visit, work, "Watch the held-out stories"):
            _watch(stages, own_data.replay(stages))


def warnings(visit: Visit, stages: Stages, graph: Graph | None) -> None:
    trust = stages.trust()
    for warning in trust.warnings:
        st.warning(literal(warning), icon=":material/warning:")
    if trust.is_backwards and graph is not None:
        turn = action(own_data.turn_graph, visit, graph)
        st.button("Turn the graph round", type="primary", icon=":material/swap_horiz:", on_click=turn)


def _bars(verdict: Verdict) -> None:
    means = {name: each.mean for name, each in verdict.scores.items()}
    errors = [min(each.mean, each.high - each.mean) for each in verdict.scores.values()]
    scores.bars("replay", MEASURES[verdict.measure], means, ".2f", 220, errors, colors=COLORS)
    rules = " ".join(f"**{name}**: {words}." for name, words in EXPLAINED.items())
    st.caption(
        f"Every method learned from {counted(verdict.learned_from, 'earlier story')}, saw the first {verdict.seen} "
        f"shares of each later one, and chose {verdict.budget} people to contact. "
        f"Whiskers are 95% intervals; the verdict compares story by story, which is sharper. {rules}"
    )


def _watch(stages: Stages, replay: Replay) -> None:
    later = replay.later
    typical = np.mean([each.hits[LEARNER] for each in replay.stories])
    usual_size = np.median([each.true for each in replay.stories])
    stories = sorted(replay.stories, key=lambda each: -each.true)

    def name(each: Replayed) -> str:
        return shortened(later.log.story_names[later.numbers[each.story]], 50)

    def unusual(place: int) -> tuple[float, float]:
        """It opens on a story with the usual number of hits, and with some length to it."""
        return abs(stories[place].hits[LEARNER] - typical), abs(stories[place].true - 2 * usual_size)

    labels = [f"“{name(each)}” · {counted(each.true + replay.seen, 'share')}" for each in stories]
    first = min(range(len(stories)), key=unusual)
    chosen = stories[controls.one_of("Watch a held-out story", labels, first)]

    nodes, contacts = later.nodes[later.shares_of(chosen.story)], chosen.picks[LEARNER]
    hits = contacts[np.isin(contacts, nodes)]
    chances = stages.story_fit().chances
    focus = np.r_[nodes[:MOST_DRAWN], contacts]
    view = scene.near("replay", stages.graph, focus, None, chances)
    note = f"Of our {counted(len(contacts), 'contact')}, {len(hits)} then shared it"
    note += f", so {counted(chosen.averted[LEARNER], 'share')} could have been averted." if replay.has_ties else "."
    panel = network.Panel("As it really spread", nodes[: replay.seen], contacts, marks={"hit": hits})
    race = story_race(later.on(stages.graph), chosen.story, chances)
    network.show("replay", view, [panel], story=race, height=380, note=note)
