"""Lifting the lid: the hidden strong ties, beside the ties that the learner has come to trust."""

import numpy as np
import streamlit as st

from stratviz.experiments.playback import final_belief
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.ui.network import view as network
from stratviz.ui.network.scene import Scene
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import counted


def is_lifted(visit: Visit, stages: Stages) -> bool:
    """Beside the visitor's own evidence there is no hidden model to show."""
    return visit.view.lid == "lifted" and not stages.assumed


def button(visit: Visit, stages: Stages) -> None:
    lifted = is_lifted(visit, stages)
    if not stages.assumed:
        st.button(
            "Shut the lid" if lifted else "Lift the lid", key="lid",
            icon=":material/visibility_off:" if lifted else ":material/visibility:",
            on_click=action(visit.change, lid="shut" if lifted else "lifted"),
        )  # fmt: skip


def strong_ties(chances: Floats) -> Nodes:
    """The edges whose chance is nearer to the highest than to the lowest."""
    return np.flatnonzero(chances > (chances.min(initial=1) + chances.max(initial=0)) / 2).astype(np.int32)


def trusted_ties(stages: Stages, count: int) -> Nodes:
    return np.argsort(-final_belief(stages), kind="stable")[:count].astype(np.int32)


def show(stages: Stages, scene: Scene, height: int) -> None:
    strong = strong_ties(stages.model().chances)
    trusted = trusted_ties(stages, len(strong))
    right = np.isin(trusted, strong)
    panels = [
        network.Panel(
            "Hidden strong ties", remark=counted(len(strong), "tie"), links=strong, link_color=palette.GREEN,
            strengths=np.ones(len(strong)),
        ),
        network.Panel(
            "The ties it learned", remark=f"{right.sum():,} of {len(trusted):,} are right", links=trusted,
            strengths=np.where(right, 1, 0.25), link_color=palette.BLUE, link_label="Bold if truly strong, else pale",
        ),
    ]  # fmt: skip
    blind = len(strong) ** 2 / max(1, stages.graph.n_edges)
    note = f"The learner never sees the left picture. A blind guess would get {blind:,.0f} right."
    network.show("lid", scene, panels, height=height, note=note if len(strong) else "All ties are equally strong here.")
