"""Widgets for φ, K and the other learners."""

import streamlit as st

from stratviz.experiments.methods import NO_DATA, OPTIONAL, OTHER_LEARNERS
from stratviz.experiments.opening import OPENING
from stratviz.experiments.sweeps.comparison import ALPHAS
from stratviz.learning import neural
from stratviz.learning.phis import ADDITIONS, KINDS, PAPER_PHIS, describe, phi_named
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.view_options import MOST_PHIS, items
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import literal

KS = (1, 3, 10, 25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 20_000)
DENSITIES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0)


def phi(visit: Visit) -> None:
    def words(kind: str) -> str:
        return "Uniform (the paper's)" if phi_named(kind).density else describe(kind)

    def choose(kind: str) -> None:
        visit.change(phi=visit.thinned["phi"] if kind == OPENING.phi_rule.kind else kind)

    kind = visit.settings.phi_rule.kind
    chosen = controls.bound("phi-kind", kind, choose)
    stages = visit.stages()
    usable = [each for each in KINDS if each == kind or not stages.refusal(each)]
    st.selectbox(DECLARATIONS["phi"].label, usable, format_func=words, **chosen)


def phi_detail(visit: Visit) -> None:
    """The density of a uniform φ; for any other, what it does."""
    rule = visit.settings.phi_rule
    if p := rule.density:
        chosen = controls.bound("phi-density", p, lambda new: visit.change(phi=f"uniform:{new}"))
        label, options = "Chance of keeping an edge (p)", sorted({*DENSITIES, p})
        st.select_slider(label, options, format_func="{:g}".format, help=rule.about, **chosen)
    else:
        st.caption(rule.about)


def k(visit: Visit, **more: object) -> None:
    controls.steps(visit, "n_subgraphs", KS, **more)


def alpha(visit: Visit) -> None:
    words = "A small α fits the pairs harder. Too small, and it fits their mistakes too."
    controls.steps(visit, "alpha", ALPHAS, help=words, disabled=not visit.stages().has_pairs)


def other_learners(visit: Visit) -> None:
    usable = [name for name in OPTIONAL if name != NO_DATA and (neural.available() or name not in neural.NAMES)]
    if not (has_pairs := visit.stages().has_pairs):
        usable = [name for name in usable if name not in OTHER_LEARNERS]
    now = [name for name in visit.wanted_methods if name in usable]
    chosen = controls.bound("learners", now, lambda names: visit.change(learners=",".join(names)))
    st.pills("Compare with more methods", usable, selection_mode="multi", **chosen)
    if has_pairs and not neural.available():
        st.caption(literal(f"MLP, GCN and DSPN need PyTorch. {neural.INSTALL_HINT}"))


def fine_print(visit: Visit) -> None:
    """The settings of training and judging that few visitors need."""
    choices, numbers, judging = st.columns(3, gap="medium")
    with choices:
        for name in ("loss", "inference", "alpha_in"):
            controls.choice(visit, name)
        words = "Sets K from how sparse this φ's subgraphs are, within a budget of work."
        st.button("Choose K for me", help=words, on_click=action(visit.change, n_subgraphs="auto"))
    with numbers:
        for name in ("hops", "slack_weight", "tolerance"):
            controls.number(visit, name)
    with judging:
        controls.number(visit, "max_rounds")
        controls.number(visit, "test", step=10, disabled=visit.stages().holds_out)
        controls.number(visit, "simulations", step=500)


def phi_list(visit: Visit) -> None:
    now = items(visit.view.phis)
    chosen = controls.bound("phis", now, lambda phis: visit.change(phis=",".join(phis)))
    stages = visit.stages()
    offered = (*ADDITIONS, *PAPER_PHIS, visit.settings.phi, *(f"uniform:{p:g}" for p in DENSITIES))
    options = list(dict.fromkeys([*(each for each in offered if not stages.refusal(each)), *now]))
    label = "Ways to draw subgraphs (φ)"
    st.multiselect(
        label, options, format_func=describe, max_selections=MOST_PHIS, select_all=False, wrap=True, **chosen
    )
