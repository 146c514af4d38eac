"""The teacher's page, from the lobby to the end of a room. Until the reveal it shows no pick and no score."""

from functools import cache
from html import escape
from pathlib import Path

import streamlit as st

from stratviz.play import levels
from stratviz.play.levels import LEVELS
from stratviz.play.registry import ROOMS
from stratviz.play.room import Room
from stratviz.play.rounds import Round
from stratviz.ui.classroom import buttons, invitation, reveal, teaching
from stratviz.ui.network import scene
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import counted, literal

COUNT_EVERY = 1.0  # seconds


def show(visit: Visit) -> None:
    st.html(_style())
    top = st.container(horizontal=True, vertical_alignment="center", key="sv-title")
    buttons.run_pressed()
    if (room := ROOMS.of(visit.secret)) is None:
        top.title("Play with a class")
        if code := st.session_state.get("class-code"):
            st.info(f"Room {code} has ended.")
        invitation.offer(visit)
        return
    st.session_state["class-code"] = room.code
    with room.lock:
        phase, played, standings, moment = room.phase, room.round, room.standings, _moment(room)
    with top:
        heading = f"Round {played.number}: {LEVELS[played.level].title.lower()}" if played else "Join the game"
        st.title(heading, width="stretch")
        _controls(room, phase, played)
    if played is None:
        door, people = st.columns([13, 7], gap="medium")
        with door:
            invitation.show(room, large=True)
        with people:
            _count(room, moment)
    elif phase == "revealed":
        reveal.show(standings)
    else:
        picture, words = st.columns([13, 7], gap="medium")
        with picture:
            _attack(played)
        with words:
            _count(room, moment)
            st.markdown(
                f"{LEVELS[played.level].about} Place {counted(played.budget, 'protector')} in the rumour's way."
            )
            invitation.show(room, large=False)
    if phase == "revealed":
        teaching.training(room)
    with st.container(horizontal=True, vertical_alignment="center"):
        teaching.downloads(room)
        _removal(room)
        with st.popover("End the room"):
            st.markdown("The scores and pairs go with it, so download them first.")
            buttons.add("End it for everyone", ROOMS.end, visit.secret, key="end")
        st.caption(f"Room {room.code}. It ends when the server stops.", width="content")


def _controls(room: Room, phase: str, played: Round | None) -> None:
    number = played.number if played else 0
    if phase == "open":
        buttons.add("Close the round", room.close, number, key=f"close-{number}", type="primary")
    elif phase == "closed":
        buttons.add("Reveal the scores", room.reveal, number, key=f"reveal-{number}", type="primary")
        buttons.add("Reopen", room.reopen, number, key=f"reopen-{number}")
    else:
        key, last = f"class-level-{room.code}-{number}", played.level if played else 1
        st.selectbox(
            "Level", list(LEVELS), last - 1, lambda level: f"Level {levels.label(level)}", key=key,
            label_visibility="collapsed", width=250,
        )  # fmt: skip

        def begin() -> None:
            room.begin(number + 1, st.session_state.get(key, last))

        buttons.add(f"Start round {number + 1}", begin, key=f"begin-{number}", type="primary")


def _moment(room: Room) -> tuple[str, int]:
    return room.phase, room.number


@st.fragment(run_every=COUNT_EVERY)
def _count(room: Room, moment: tuple[str, int]) -> None:
    """The only part that is redrawn while the class thinks."""
    with room.lock:
        names, answers, now = room.names, len(room.answers), _moment(room)
    if now != moment:  # the room has expired, or another tab of the teacher's has moved on
        st.rerun()
    if moment[0] == "lobby":
        words = f"<b>{len(names)}</b> {'has' if len(names) == 1 else 'have'} joined"
    else:
        words = f"<b>{answers} of {len(names)}</b> {'answered' if moment[0] == 'closed' else 'have answered'}"
    st.html(f'<p class="sv-count" role="status">{words}</p>')
    if moment[0] == "lobby" and names:
        st.html(f'<ul class="sv-names">{"".join(f"<li><bdi>{escape(name)}</bdi></li>" for name in names)}</ul>')


def _attack(played: Round) -> None:
    """Of a large graph the phones' board is shown, since the usual cut-out follows the hidden model's risk."""
    graph, board = played.stages.graph, played.board
    if graph.n_nodes <= scene.WHOLE_NODES:
        shown = scene.whole(graph)
    else:
        frame = f"{graph.digest}-{hash(board.nodes.tobytes())}"
        shown = scene.Scene(graph, board.nodes, board.edges, board.places[:, ::-1] / 18, frame)
    marks = {"unwilling": levels.unwilling(played.stages)}
    panel = Panel("The attack", played.attackers, remark=counted(len(played.attackers), "attacker"), marks=marks)
    network.show("class-attack", shown, [panel], modes=("map",), height=420)
    st.caption("Attackers: " + literal(", ".join(graph.named(played.attackers))))


def _removal(room: Room) -> None:
    """The list is drawn when the popover opens, so that it has the latest arrivals."""
    with (popover := st.popover("Remove a player", key="class-removal", on_change="rerun")):
        if popover.open:
            name = st.selectbox("Player", sorted(room.names, key=str.casefold), index=None, key="class-leaver")
            st.caption("Their answers and scores go too. They can join again under another nickname.")
            buttons.add("Remove", room.remove, name, key="remove", disabled=name is None)


@cache
def _style() -> str:
    return f"<style>{(Path(__file__).parent / 'web' / 'projector.css').read_text('utf-8')}</style>"
