"""Beat the learner: place protectors, reveal the scores, keep a tally."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments import workload
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.play import levels
from stratviz.play.levels import LEVELS
from stratviz.play.rounds import lead, verdict
from stratviz.play.solo import game_of
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Click, Panel
from stratviz.ui.sections import defence, results
from stratviz.ui.shell import frame, long_work
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, node_picker
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.palette import YOU
from stratviz.ui.widgets.text import counted


def play(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    game, level = game_of(visit.secret), visit.view.level
    stages = LEVELS[level].rules(stages)
    with visit.lock:
        if visit.attack is None or not len(visit.attack):
            _next_round(visit)
        if len(visit.roles()[1]) > visit.budget or np.isin(visit.roles()[1], levels.unwilling(stages)).any():
            visit.set_roles(mine=NOBODY)
        (attack, mine), budget = visit.roles(), visit.budget
    live_attack = LiveAttack(stages, attack)
    this_round = stages.terms_key, attack.tobytes(), budget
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
    with picture:  # a level's terms need a learner trained under them
        work = workload.to_fit(stages, visit.methods)
        ready = stages.settings == visit.settings or long_work.go_ahead(visit, work, "Train for this level")
    if ready and revealed:
        answers = {YOU: mine} | live_attack.answers(visit.methods, budget)
        saved = live_attack.scores(answers)
        game.count(this_round, lead(saved[YOU], saved[LEARNER]))
        with picture:
            panels = [_panel(live_attack, defence.title(name), answers[name]) for name in (YOU, LEARNER)]
            scene = results.surroundings(visit, live_attack, [mine, answers[LEARNER]])
            network.show("game", scene, panels, live_attack=live_attack, height=defence.HEIGHT)
        with words:
            st.header(verdict(saved[YOU], saved[LEARNER], saved[ORACLE]))
            scores.saved(saved, stages.assumed)
            st.caption(defence.remark(live_attack, saved))
    elif ready:
        live_attack.answers(visit.methods, budget)  # any training happens now, where its button was pressed
        with picture:
            _board(visit, live_attack, mine)
        with words:
            st.header(f"Place {counted(budget, 'protector')}")
            st.markdown(
                "Click the people who should start the correction. It must reach others before the rumour ▲ does. "
                f"For a hint, look at the risk. {LEVELS[level].about if level > 1 else ''}"
            )
            node_picker.picker("My protectors by name", stages.graph, mine, lambda nodes: _place(visit, stages, nodes))
    with words:
        _progress(visit)


def _progress(visit: Visit) -> None:
    """The tally, and where to go from here. The levels wait until a round has been played."""
    game = game_of(visit.secret)
    st.markdown(f"**Tally:** you {game.tally[1]} · StratLearner {game.tally[-1]} · draws {game.tally[0]}")
    if game.tally or visit.view.level > 1:
        chosen = controls.bound("level", visit.view.level, lambda level: _next_round(visit, level))
        st.selectbox("Level", list(LEVELS), format_func=levels.label, **chosen)
    with st.container(horizontal=True, vertical_alignment="center"):
        frame.link(visit, "Class", "Play with a class", ":material/groups:")
        if game.tally:
            st.button("Clear the tally", type="tertiary", icon=":material/undo:", on_click=action(game.clear))


def _panel(live_attack: LiveAttack, title: str, protectors: Nodes, remark: str = "") -> Panel:
    marks = {"unwilling": levels.unwilling(live_attack.stages)}
    return Panel(title, live_attack.attackers, protectors, remark, marks=marks)


def _board(visit: Visit, live_attack: LiveAttack, mine: Nodes) -> None:
    panel = _panel(live_attack, "Your protectors", mine, f"{len(mine)} of {visit.budget} placed")
    scene = results.surroundings(visit, live_attack, [mine])
    click = Click("protector", lambda node: _place(visit, live_attack.stages, visit.mine_toggled(node)))
    network.show(
        "game", scene, [panel], live_attack=live_attack, modes=("map", "without"), click=click, height=defence.HEIGHT
    )


def _place(visit: Visit, stages: Stages, protectors: Nodes) -> None:
    if len(protectors) > visit.budget:
        st.toast("All your protectors are placed. Click one to take it back, or reveal the scores.")
    elif np.isin(protectors, np.setdiff1d(levels.unwilling(stages), visit.roles()[0])).any():
        st.toast("This person is not willing to help. Choose someone else.")
    else:
        defence.place(visit, protectors)


def _next_round(visit: Visit, level: int | None = None) -> None:
    visit.change(level=level or visit.view.level)
    attack = game_of(visit.secret).deal(visit.stages(), visit.view.level)
    visit.set_roles(attack, NOBODY)
    visit.change(protectors=len(attack) if len(attack) < visit.settings.budget else 0)  # more would leave no choice
