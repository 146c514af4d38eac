"""The distributions themselves: each φ's edge chances on the network, and beside the hidden model's."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from stratviz.experiments.live import likeness
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats
from stratviz.learning.phis import describe
from stratviz.ui.network import view as network
from stratviz.ui.sections import results
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts import likeness as charts
from stratviz.ui.widgets.text import counted

COLUMNS = 3


def show(visit: Visit, stages: Stages, phis: Sequence[str]) -> None:
    real = "held-out" if stages.own_log is not None else "assumed" if stages.assumed else "hidden"
    hidden, chances = stages.model().chances, {phi: stages.but(phi=phi).phi().sampler.chances for phi in phis}
    st.header("What each φ believes")
    whose = "fitted to the held-out stories" if real == "held-out" else f"the {real} model's own"
    st.markdown(f"A φ gives every edge a chance, and the count is how many a guess keeps. The first map is {whose}.")
    maps = [_map(f"{real.capitalize()} model", hidden, palette.GREEN)]
    maps += [_map(describe(phi), own, palette.phi_style(phi)[0]) for phi, own in chances.items()]
    scene = results.surroundings(visit, LiveAttack(stages, visit.roles()[0]))
    network.show("chances", scene, maps, columns=min(COLUMNS, len(maps)), height=230)
    left, right = st.columns([11, 9], gap="medium")
    with left:
        charts.chances("chances", chances, hidden, real, min(COLUMNS, len(phis)))
        some = f", of {charts.MOST_DOTS} picked at random" if len(hidden) > charts.MOST_DOTS else ""
        st.caption(
            f"A dot is an edge{some}; on the dotted line, φ has its chance right. A φ can choose well without "
            "that: learned φ raises the edges that matter to protectors, whatever their true chance."
        )
    with right:
        reaches = {phi: likeness.reach_under_phi(stages.but(phi=phi)) for phi in phis}
        charts.reach(
            "reach",
            reaches,
            likeness.real_reach(stages),
            f"{real.capitalize()} model" if stages.assumed else "Real rumours",
        )
        attacks = min(likeness.ATTACKS, len(stages.test_pairs()))
        st.caption(f"Means over {attacks} test attacks with no protectors. A line spans eight attacks in ten.")


def _map(title: str, chances: Floats, color: str) -> network.Panel:
    edges = np.flatnonzero(chances).astype(np.int32)
    return network.Panel(
        title, remark=f"≈{counted(round(chances.sum()), 'edge')}", links=edges,
        strengths=np.sqrt(chances[edges]), link_color=color,
        link_label="The bolder an edge, the higher its chance; all maps share one scale",
    )  # fmt: skip
