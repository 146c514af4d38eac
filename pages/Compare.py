"""Compare φ: by the numbers and by eye."""

import streamlit as st

from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import comparison
from stratviz.experiments.sweeps.sweep import Result
from stratviz.learning.phis import describe
from stratviz.ui.sections import live_sweep, phi_chances, phi_gallery, phi_pair
from stratviz.ui.sections.results import whose_pairs
from stratviz.ui.shell import frame
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.view_options import MOST_PHIS, items
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, learner_controls
from stratviz.ui.widgets.charts import sweeps


def curves(key: str, results: list[Result]) -> None:
    if not stages.has_pairs:  # the weights stay equal, so training adds nothing to show
        sweeps.by_k(key, results, phis, ks)
        return
    left, right = st.columns([11, 9], gap="medium")
    with left:
        sweeps.by_k(key, results, phis, ks)
    with right:
        sweeps.trained_against_equal(f"{key}-equal", results)


def usable(visit: Visit, stages: Stages) -> list[str]:
    """The chosen φs that this evidence allows. Says why any is left out, and offers the one that reads stories."""
    chosen = items(visit.view.phis)
    allowed = [phi for phi in chosen if not stages.refusal(phi)]
    notes = [f"Left out: {stages.refusal(phi)}" for phi in chosen if phi not in allowed]
    unread = (stages.own_log is not None or stages.settings.evidence != "pairs") and "cascades" not in chosen
    if notes or unread:
        with st.container(horizontal=True, vertical_alignment="center"):
            if unread:
                more = ",".join([*allowed[: MOST_PHIS - 1], "cascades"])
                st.button("Add the φ fitted to the stories", type="primary", on_click=action(visit.change, phis=more))
            st.caption(" ".join(notes))
    return allowed


with frame.page("Compare φ") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Which way of guessing works best?", width="content")
        st.markdown("The learner guesses K times how news travels; φ is how it guesses.", width="content")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        learner_controls.phi_list(visit)
        learner_controls.another_density(visit)
        if visit.stages().own_log is None:
            controls.hidden_model(visit, label="Hidden model", width=230)
        learner_controls.k(visit, label="Largest K", width=160)
    stages = visit.stages()
    phis = usable(visit, stages)
    settings, ks = stages.settings, comparison.ladder(stages.settings.n_subgraphs)
    whose_pairs(visit, stages)
    names = ["Curves and maps", "Two φs, one attack", "Subgraphs", "Density", "K × α", "Hidden models"]
    by_k, pair, gallery, by_density, by_alpha, by_model = st.tabs(names, key="comparison", on_change="rerun")
    if not phis and (by_k.open or gallery.open or by_model.open):
        st.info("Choose at least one φ above.")
    elif by_k.open:
        with by_k:
            if live_sweep.run(visit, stages, comparison.by_k(settings, phis), "the curves", curves):
                phi_chances.show(visit, stages, phis)
    elif pair.open:
        with pair:
            phi_pair.show(visit, stages, phis)
    elif gallery.open:
        with gallery:
            phi_gallery.show(visit, stages, phis)
    elif by_density.open:
        with by_density:
            st.markdown(f"Uniform φ at K = {ks[-1]:,}, from nearly no edges to all of them, whatever is chosen above.")
            live_sweep.run(
                visit, stages, comparison.by_density(settings), "the densities",
                lambda key, results: sweeps.by_density(key, results, comparison.DENSITIES),
            )  # fmt: skip
    elif by_alpha.open and not stages.has_pairs:
        by_alpha.info("α acts only in training on pairs, and the learner has only stories. Choose pairs under Pairs.")
    elif by_model.open and stages.own_log is not None:
        by_model.info("With a log of your own there is no hidden model to vary: its held-out stories do the judging.")
    elif by_alpha.open:
        with by_alpha:
            st.markdown(f"For the φ chosen under Train: **{describe(settings.phi)}**.")
            live_sweep.run(
                visit, stages, comparison.by_k_and_alpha(settings), "the heat map",
                lambda key, results: sweeps.by_k_and_alpha(key, results, ks, comparison.ALPHAS),
            )  # fmt: skip
    else:
        with by_model:
            fitted = "learned" if stages.has_pairs else "cascades"
            st.markdown(
                f"Which fixed φ is best depends on a model that you cannot see. Does {fitted} φ keep up? "
                f"Shown are your φs, with degree and {fitted}, and without the cheat."
            )
            rivals = list(dict.fromkeys([*(phi for phi in phis if phi != "cheat"), "degree", fitted]))[-MOST_PHIS:]
            live_sweep.run(
                visit, stages, comparison.by_model(settings, rivals), "the hidden models",
                lambda key, results: sweeps.by_model(key, results, rivals),
            )  # fmt: skip
