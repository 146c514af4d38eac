"""Pieces that several pages show: the ratios, and the graph around the current attack."""

from collections.abc import Sequence

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.experiments import effort
from stratviz.experiments.duel import Duel
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import METHODS, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.ui import controls, scene, work
from stratviz.ui.charts import scores
from stratviz.ui.text import literal
from stratviz.ui.visit import Visit


def trained(visit: Visit, stages: Stages) -> bool:
    """Whether every method can answer now; if that takes long, offers a button that also judges them."""
    untrained = any(effort.to_fit(stages, name) for name in visit.methods if name != ORACLE)
    if not work.go_ahead(visit, effort.seconds([effort.to_judge(stages, visit.methods)]) if untrained else 0, "Train"):
        return False
    if untrained:
        stages.saved(visit.methods)
    if stages.strategy().training.stop == "zero":
        st.warning(stages.strategy().training.outcome)
    return True


def ratios(visit: Visit, stages: Stages, height: int = 260) -> None:
    if not work.go_ahead(visit, effort.seconds([effort.to_judge(stages, visit.methods)]), "Judge on the test attacks"):
        return
    try:
        evaluation = Evaluation.of(stages.saved(visit.methods), stages.own_pairs is not None)
    except StratVizError as error:
        st.info(literal(error))
        return
    scores.ratios(evaluation, height)
    st.caption(evaluation.caption)


def agreement(visit: Visit, stages: Stages, height: int = 220) -> None:
    if stages.holds_out:
        scores.agreement({name: stages.agreement(name) for name in visit.methods if name != ORACLE}, height)
        st.caption(f"The share of the protectors in {len(stages.own_split()[1]):,} held-out pairs that each names too.")


def who_is_who(visit: Visit) -> str:
    return " · ".join(f"**{name}**: {METHODS[name][0].lower()}{METHODS[name][1:]}" for name in visit.methods) + "."


def surroundings(visit: Visit, duel: Duel, protectors: Sequence[Nodes] = ()) -> scene.Scene:
    return scene.around(duel, list(protectors), visit.view.extent == "all")


def extent_switch(visit: Visit) -> None:
    if visit.graph.n_nodes > scene.WHOLE_NODES and scene.can_show_whole(visit.graph):
        controls.switch(visit, "extent", label_visibility="collapsed")
