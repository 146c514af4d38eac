"""Beat the learner: place protectors, reveal the scores, keep a tally."""

from collections import Counter
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.stages import Key, Stages
from stratviz.graphs.graph import Nodes
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Click, Panel
from stratviz.ui.sections import defence, results
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import node_picker
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.palette import YOU
from stratviz.ui.widgets.text import counted

LARGEST_ATTACK = 4  # so that a round takes a minute
VERDICTS = {"won": "You beat StratLearner!", "drawn": "A draw.", "lost": "StratLearner wins this round."}


@dataclass
class Game:
    verdicts: dict[Key, str] = field(default_factory=dict)  # a round counts once, with its first answer
    revealed: Key = ()


def play(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    game: Game = st.session_state.setdefault("game", Game())
    if visit.attack is None or not len(visit.attack):
        _next_round(visit)
    if len(visit.roles()[1]) > visit.budget:
        visit.set_roles(mine=NOBODY)
    (attack, mine), budget = visit.roles(), visit.budget
    live_attack = LiveAttack(stages, attack)
    this_round = stages.graph.digest, attack.tobytes(), budget
    this_answer = this_round, mine.tobytes(), stages.method_key(LEARNER), stages.model_key
    revealed = game.revealed == this_answer
    with bar:
        defence.budget_control(visit, disabled=revealed)
        reveal = action(setattr, game, "revealed", this_answer)
        st.button("Reveal the scores", type="primary", disabled=revealed or not len(mine), on_click=reveal)
        st.button("Next round", type="primary" if revealed else "secondary", on_click=action(_next_round, visit))

    if not revealed:  # on a phone the right-hand column comes after the board
        bar.container(key="sv-phone-only").caption(f"Tap {counted(budget, 'protector')} into the rumour's way.")

    picture, words = st.columns([14, 6], gap="medium")
    if revealed:
        answers = {YOU: mine} | live_attack.answers(visit.methods, budget)
        saved = live_attack.scores(answers)
        lead = round(saved[YOU], 1) - round(saved[LEARNER], 1)
        verdict = "won" if lead > 0 else "lost" if lead < 0 else "drawn"
        game.verdicts.setdefault(this_round, verdict)
        with picture:
            panels = [Panel(defence.title(name), attack, answers[name]) for name in (YOU, LEARNER)]
            scene = results.surroundings(visit, live_attack, [mine, answers[LEARNER]])
            network.show("game", scene, panels, live_attack=live_attack, height=defence.HEIGHT)
        with words:
            st.subheader(VERDICTS[verdict])
            scores.saved(saved, stages.own_pairs is not None)
            st.caption(defence.remark(live_attack, saved))
    else:
        with picture:
            _board(visit, live_attack, mine)
        with words:
            st.subheader(f"Place {counted(budget, 'protector')}")
            st.markdown(
                "Click the people who should start the correction. It must reach others before the rumour ▲ does. "
                "For a hint, look at the risk."
            )
            node_picker.picker("My protectors by name", stages.graph, mine, lambda nodes: _place(visit, nodes))
    tally = Counter(game.verdicts.values())
    words.markdown(f"**Tally:** you {tally['won']} · StratLearner {tally['lost']} · draws {tally['drawn']}")


def _board(visit: Visit, live_attack: LiveAttack, mine: Nodes) -> None:
    panel = Panel("Your protectors", live_attack.attackers, mine, f"{len(mine)} of {visit.budget} placed")
    scene = results.surroundings(visit, live_attack, [mine])
    click = Click("protector", lambda node: _place(visit, visit.mine_toggled(node)))
    network.show(
        "game", scene, [panel], live_attack=live_attack, modes=("map", "without"), click=click, height=defence.HEIGHT
    )


def _place(visit: Visit, protectors: Nodes) -> None:
    if len(protectors) > visit.budget:
        st.toast("All your protectors are placed. Click one to take it back, or reveal the scores.")
    else:
        defence.place(visit, protectors)


def _next_round(visit: Visit) -> None:
    """An attack that reaches next to nobody makes a dull round, so up to ten are tried."""
    for _ in range(10):
        visit.draw_attack(LARGEST_ATTACK)
        attack = visit.roles()[0]
        if LiveAttack(visit.stages(), attack).risk().unprotected.sum() >= 3 * len(attack):
            break
