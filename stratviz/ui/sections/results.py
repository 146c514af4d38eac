"""Pieces that several pages show: the ratios, and the graph around the current attack."""

import math
from collections.abc import Sequence

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.experiments import answers, workload
from stratviz.experiments.evaluation import Evaluation, Ratio
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import LEARNER, METHODS, ORACLE, RULES_OF_THUMB
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.ui.network import scene
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.text import literal

NOTHING_TO_LEARN = (
    "**Why does No data do so well?** It guesses that someone who hears from five people believes each one time in "
    "five. That is the very formula of the paper's hidden model, so here nothing is left to learn."
)


def trained(visit: Visit, stages: Stages) -> bool:
    """Whether every method can answer now; if that takes long, offers a button that also judges them."""
    whose_pairs(visit, stages)
    work = workload.to_fit(stages, [name for name in visit.methods if name != ORACLE])
    if not long_work.go_ahead(visit, work, "Train"):
        return False
    if work:
        stages.saved(visit.methods)
    for warning in answers.warnings(stages):
        st.warning(literal(warning), icon=":material/warning:")
    return True


def whose_pairs(visit: Visit, stages: Stages) -> None:
    """Warn if simulated evidence stands in for the visitor's own."""
    if visit.wants_own_log and stages.own_log is None:
        st.warning(why_no_log(visit), icon=":material/warning:")
    if visit.view.pairs == "own" and stages.own_pairs is None and stages.has_pairs:
        cause = "Your pairs name nodes that this graph lacks" if visit.own.pairs else "You have uploaded no pairs yet"
        st.warning(f"{cause}, so the oracle's pairs stand in.", icon=":material/warning:")


def why_no_log(visit: Visit) -> str:
    unread = "Your log could not be read" if visit.own.log_file else "You have uploaded no log yet"
    cause = "Your log's people are not in this graph" if visit.own.log else unread
    return f"{cause}, so simulated stories stand in."


def train_the_slow(visit: Visit, stages: Stages) -> None:
    slow = [name for name in visit.wanted_methods if name not in visit.methods]
    with st.container():
        if slow and long_work.go_ahead(visit, math.inf, f"Train {', '.join(slow)}"):
            for name in slow:
                stages.fitted(name)
            stages.saved(slow)


def judged(visit: Visit, stages: Stages) -> list[str]:
    """The methods on show, and those whose scores came with a saved file."""
    shown = visit.methods
    return [name for name in visit.wanted_methods if name in shown or stages.peek(stages.saved_key(name)) is not None]


def ratios(visit: Visit, stages: Stages, height: int = 260) -> None:
    if evaluation := ratio_bars(visit, stages, height):
        ratio_notes(visit, stages, evaluation)


def ratio_bars(
    visit: Visit, stages: Stages, height: int, pinned: Ratio | None = None, earlier: Ratio | None = None
) -> Evaluation | None:
    """The ratios, if there are any yet. StratLearner's is shown beside a `pinned` one, and moves from an `earlier`."""
    if not long_work.go_ahead(visit, workload.to_judge(stages, visit.methods), "Judge on the test attacks"):
        return None
    try:
        evaluation = stages.evaluation(judged(visit, stages))
    except StratVizError as error:
        st.info(literal(error.note))
        return None
    scores.ratios(evaluation, height, pinned, earlier.mean if earlier else None)
    return evaluation


def ratio_notes(visit: Visit, stages: Stages, evaluation: Evaluation) -> None:
    st.caption(evaluation.caption)
    ratio_advice(visit, stages, evaluation)


def ratio_advice(visit: Visit, stages: Stages, evaluation: Evaluation) -> None:
    """Why the bars look as they do, where that would puzzle a visitor."""
    if stages.has_model and stages.settings.triggering == "weighted-cascade":
        st.caption(NOTHING_TO_LEARN)
    means = {name: ratio.mean for name, ratio in evaluation.ratios.items()}
    if stages.settings.phi_rule.density and means[LEARNER] < max(means[name] for name in RULES_OF_THUMB):
        st.caption("A rule of thumb wins here: these guesses miss the edges that matter. More or denser ones may help.")
        source, phi = ("pairs", "learned") if stages.has_pairs else ("stories", "cascades")
        st.button(f"Learn φ from the {source} instead", on_click=action(visit.change, phi=phi))
    if evaluation.ahead_of_oracle and not evaluation.oracle:
        st.button("Let the oracle draw as many worlds as it needs", on_click=action(visit.change, oracle_draws="auto"))


def agreement(visit: Visit, stages: Stages, height: int = 220) -> None:
    if stages.holds_out:
        scores.agreement({name: stages.agreement(name) for name in visit.methods if name != ORACLE}, height)
        st.caption(f"The share of the protectors in {len(stages.own_split()[1]):,} held-out pairs that each names too.")


def who_is_who(visit: Visit) -> str:
    return " · ".join(f"**{name}**: {METHODS[name][0].lower()}{METHODS[name][1:]}" for name in visit.methods) + "."


def surroundings(visit: Visit, live_attack: LiveAttack, protectors: Sequence[Nodes] = ()) -> scene.Scene:
    return scene.around(live_attack, list(protectors), visit.view.extent == "all")


def landmarks(view: scene.Scene, live_attack: LiveAttack) -> Nodes:
    """The attackers, for a picture that is not about them but is cut out around them."""
    return live_attack.attackers if len(view.nodes) < view.graph.n_nodes else NOBODY


def extent_switch(visit: Visit) -> None:
    if visit.graph.n_nodes > scene.WHOLE_NODES and scene.can_show_whole(visit.graph):
        controls.switch(visit, "extent", label_visibility="collapsed")
