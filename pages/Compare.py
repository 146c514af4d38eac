"""Compare φ: by the numbers and by eye."""

import streamlit as st

from stratviz.experiments.sweeps import comparison
from stratviz.experiments.sweeps.sweep import Result
from stratviz.learning.phi import describe
from stratviz.ui.sections import live_sweep, phi_chances, phi_gallery, phi_pair
from stratviz.ui.sections.results import whose_pairs
from stratviz.ui.shell import frame
from stratviz.ui.visitor.view_options import items
from stratviz.ui.widgets import controls, learner_controls
from stratviz.ui.widgets.charts import sweeps


def curves(key: str, results: list[Result]) -> None:
    left, right = st.columns([11, 9], gap="medium")
    with left:
        sweeps.by_k(key, results, phis, ks)
    with right:
        sweeps.trained_against_equal(f"{key}-equal", results)


with frame.page("Compare φ") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Which way of guessing works best?", width="content")
        st.markdown("The learner guesses K times how news travels; φ is how it guesses.", width="content")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        learner_controls.phi_list(visit)
        learner_controls.another_density(visit)
        controls.hidden_model(visit, label="Hidden model", width=230)
        learner_controls.k(visit, label="Largest K", width=160)
    stages, phis = visit.stages(), items(visit.view.phis)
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
    elif by_alpha.open:
        with by_alpha:
            st.markdown(f"For the φ chosen under Train: **{describe(settings.phi)}**.")
            live_sweep.run(
                visit, stages, comparison.by_k_and_alpha(settings), "the heat map",
                lambda key, results: sweeps.by_k_and_alpha(key, results, ks, comparison.ALPHAS),
            )  # fmt: skip
    else:
        with by_model:
            st.markdown(
                "Which fixed φ is best depends on a model that you cannot see. Does learned φ keep up? "
                "Shown are your φs, with degree and learned, and without the cheat."
            )
            rivals = list(dict.fromkeys([*(phi for phi in phis if phi != "cheat"), "degree", "learned"]))[-8:]
            live_sweep.run(
                visit, stages, comparison.by_model(settings, rivals), "the hidden models",
                lambda key, results: sweeps.by_model(key, results, rivals),
            )  # fmt: skip
