"""Compare φ: one question at a time, and first of all which φ is best."""

from functools import partial

import streamlit as st

from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import comparison
from stratviz.learning.phis import describe
from stratviz.ui.sections import lid, live_sweep, phi_maps
from stratviz.ui.sections.results import whose_pairs
from stratviz.ui.shell import frame
from stratviz.ui.visitor import state
from stratviz.ui.visitor.view_options import MOST_PHIS, items
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, learner_controls
from stratviz.ui.widgets.charts import sweeps


def usable(visit: Visit, stages: Stages) -> list[str]:
    """The chosen φs that this evidence allows. Says why any is left out, and offers the one that reads stories."""
    chosen = items(visit.view.phis)
    allowed = [phi for phi in chosen if not stages.refusal(phi)]
    notes = [f"Left out: {stages.refusal(phi)}" for phi in chosen if phi not in allowed]
    unread = (not stages.has_model or stages.settings.evidence != "pairs") and "cascades" not in chosen
    if notes or unread:
        with st.container(horizontal=True, vertical_alignment="center"):
            if unread:
                add = state.action(visit.change, phis=",".join([*allowed[: MOST_PHIS - 1], "cascades"]))
                st.button("Add the φ fitted to the stories", type="primary", on_click=add)
            st.caption(" ".join(notes))
    return allowed


def best_phi(visit: Visit, stages: Stages, phis: list[str]) -> None:
    maps = st.container()
    bars, options = st.columns([11, 9], gap="large")
    with bars:
        found = live_sweep.run(visit, stages, comparison.by_phi(stages.settings, phis), "the scores", sweeps.by_phi)
    if not found:
        return
    with maps:
        phi_maps.show(visit, stages, sweeps.ratio_of_each_phi(found))
    with options:
        controls.switch(visit, "maps")
        with st.container(horizontal=True):
            lid.button(visit, stages)
            if visit.view.maps == "guess":
                st.button("Another guess", icon=":material/casino:", on_click=state.count_up, args=["guesses"])
            if visit.view.maps == "protectors":
                st.button("Random attack", icon=":material/casino:", on_click=state.action(visit.draw_attack))


def by_k(visit: Visit, stages: Stages, phis: list[str]) -> None:
    draw = partial(sweeps.by_k, ks=comparison.ladder(stages.settings.n_subgraphs))
    live_sweep.run(visit, stages, comparison.by_k(stages.settings, phis), "the curves", draw)


def by_alpha(visit: Visit, stages: Stages, _: list[str]) -> None:
    if not stages.has_pairs:
        st.info("α acts only in training on pairs, and the learner has only stories. Choose pairs under Pairs.")
        return
    settings = stages.settings
    if settings.phi_rule.reads_pairs:  # its weights stay equal, so α would have nothing to act on
        settings = settings.but(phi=visit.thinned["phi"])
    st.markdown(
        "A smaller α fits the pairs harder. That helps while they are right, and **overfits** where they hold "
        "mistakes. The smallest α also needs more rounds than training is allowed. "
        f"Here φ is {describe(settings.phi)}, and α acts as in the paper's text."
    )
    cells = comparison.by_alpha(settings, generated=stages.own_pairs is None)
    live_sweep.run(visit, stages, cells, "the αs", partial(sweeps.by_alpha, alphas=comparison.ALPHAS))


def by_density(visit: Visit, stages: Stages, _: list[str]) -> None:
    st.markdown("Uniform φ, from nearly no edges to all of them, whichever φs are chosen above.")
    draw = partial(sweeps.by_density, densities=comparison.DENSITIES)
    live_sweep.run(visit, stages, comparison.by_density(stages.settings), "the densities", draw)


def by_model(visit: Visit, stages: Stages, phis: list[str]) -> None:
    if not stages.has_model:
        st.info("With a log of your own there is no hidden model to vary: its held-out stories do the judging.")
        return
    st.markdown("Which way of guessing is best depends on a model that you cannot see.")
    live_sweep.run(visit, stages, comparison.by_model(stages.settings, phis), "the hidden models", sweeps.by_model)


ANSWERS = {"phi": best_phi, "k": by_k, "alpha": by_alpha, "density": by_density, "models": by_model}

with frame.page("Compare φ") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Which way of guessing works best?", width="content")
        st.markdown("The learner guesses K times how news travels; φ is how it guesses.", width="content")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        learner_controls.phi_list(visit)
        if visit.stages().has_model:
            controls.hidden_model(visit, label="Hidden model", width=210, help=None)
        learner_controls.k(visit, width=150)
        controls.choice(visit, "compare", width=220)
    stages = visit.stages()
    whose_pairs(visit, stages)
    if phis := usable(visit, stages):
        ANSWERS[visit.view.compare](visit, stages, phis)
    else:
        st.info("Choose at least one φ above.")
