"""The diagnostics of training: its score against the truth, convergence, weights, and what a learned φ found."""

import numpy as np
import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE, RULES_OF_THUMB
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats
from stratviz.learning.phis import describe, phi_named
from stratviz.ui.network import view as network
from stratviz.ui.sections import results, stories
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts import steps
from stratviz.ui.widgets.text import counted

PLOTTED_ATTACKS = 40


def show(visit: Visit, stages: Stages) -> None:
    strategy = stages.strategy()
    training = strategy.training
    if training.stop != "zero":
        rounds = f"stopped after {counted(len(training.rounds), 'round')}" if training.rounds else "was not needed"
        why = (
            "It had nothing left to mend, within the tolerance ε." if training.stop == "tolerance" else training.outcome
        )
        st.markdown(f"**φ: {describe(strategy.phi.name)}.** Training {rounds}. {why}")
    if stages.reads_stories:
        stories.trust(visit, stages)
    left, middle, right = st.columns(3)
    if all(stages.peek(stages.saved_key(name)) is not None for name in visit.methods):
        with left:
            steps.score_against_truth(_scores_and_truth(stages), stages.assumed, 300)
    if training.rounds:
        with middle:
            steps.convergence(training, 300)
        with right:
            steps.weights(training.weights, height=300)
    if phi_named(strategy.phi.name).reads_pairs:
        _importance(visit, stages, strategy.phi.sampler.chances)


def _scores_and_truth(stages: Stages) -> dict[str, tuple[Floats, Floats]]:
    def points(name: str) -> tuple[Floats, Floats]:
        both = zip(stages.test_pairs().attackers[:PLOTTED_ATTACKS], stages.answers(name), strict=False)
        scores = np.array([stages.strategy().score(*pair) for pair in both])
        return scores, stages.saved([name])[name][:PLOTTED_ATTACKS]

    key = "score against truth", stages.saved_key(LEARNER)
    return stages.keep(key, lambda: {name: points(name) for name in (LEARNER, *RULES_OF_THUMB, ORACLE)})


def _importance(visit: Visit, stages: Stages, learned: Floats) -> None:
    live_attack = LiveAttack(stages, visit.roles()[0])
    scene = results.surroundings(visit, live_attack)

    def panel(title: str, chances: Floats, color: str) -> network.Panel:
        strengths = chances[scene.edges] / max(chances[scene.edges].max(initial=0), 1e-9)
        return network.Panel(
            title,
            results.landmarks(scene, live_attack),
            links=scene.edges,
            strengths=strengths,
            link_color=color,
            link_label="Bolder is higher",
        )

    panels = [panel("Learned edge importance", learned, palette.phi_style("learned")[0])]
    if not stages.assumed:
        panels.append(panel("Hidden chances, unseen by the learner", stages.model().chances, palette.GREEN))
    note = "Importance says which edges help to choose protectors. It is not an estimate of the hidden model."
    network.show("importance", scene, panels, height=300, note=note)
