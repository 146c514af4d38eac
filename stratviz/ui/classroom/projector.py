"""The teacher's page, from the lobby to the end of a room. Until the reveal it shows no pick and no score."""

from collections.abc import Callable
from functools import cache
from html import escape
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.files.evidence.pair_files import pairs_csv
from stratviz.files.output.exports import table_csv
from stratviz.play import levels, limits
from stratviz.play.dealing import PAST_STORIES
from stratviz.play.levels import LEVELS
from stratviz.play.registry import ROOMS
from stratviz.play.room import BETWEEN_ROUNDS, TEACHING, Phase, Room
from stratviz.play.rounds import Round
from stratviz.ui.classroom import boards, buttons, invitation, reveal, teaching
from stratviz.ui.network import view as network
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import counted, literal

COUNT_EVERY = 1.0  # seconds
TEACH = "Teach the learner"


class Moment(NamedTuple):
    """When any of this changes, the whole page is drawn again."""

    phase: Phase
    number: int
    pairs: int
    is_saved: bool

    @classmethod
    def of(cls, room: Room) -> "Moment":
        with room.lock:
            pairs = sum(len(player.pairs) for player in room.players.values())
            return cls(room.phase, room.number, pairs, room.is_saved)


def show(visit: Visit) -> None:
    st.html(_style())
    top = st.container(horizontal=True, vertical_alignment="center", key="sv-title")
    buttons.run_pressed()
    if (room := ROOMS.of(visit.secret)) is None:
        top.title("Play with a class")
        if code := st.session_state.get("class-code"):
            st.info(f"Room {code} has ended, and its record is deleted.")
        if ROOMS.store.loss:
            st.warning(literal(ROOMS.store.loss))
        invitation.offer(visit)
        return
    st.session_state["class-code"] = room.code
    with room.lock:
        moment, played, standings = Moment.of(room), room.round, room.standings
    with top:
        st.title(_heading(moment, played), width="stretch")
        _controls(room, moment, played)
    if ROOMS.store.problem and not room.is_saved:
        st.warning(f"You can play on, but this room will end if the server stops. {literal(ROOMS.store.problem)}")
    if moment.phase == "revealed":
        reveal.show(room.stages, standings)
    else:
        picture, words = st.columns([12, 8], gap="medium")
        with words:
            _count(room, moment)
        if played:
            _attack(room, played, picture, words)
        elif moment.number:
            teaching.show(room, picture, words)
        else:
            with picture:
                invitation.show(room, large=True)
    _footer(room)


def _heading(moment: Moment, played: Round | None) -> str:
    if not moment.number:
        return "Join the game"
    return f"Round {moment.number}: {(LEVELS[played.level].title if played else TEACH).lower()}"


def _controls(room: Room, moment: Moment, played: Round | None) -> None:
    number = moment.number
    if moment.phase == "teaching":
        buttons.add("End the round", room.end_teaching, number, key=f"finish-{number}", type="primary")
    elif moment.phase not in BETWEEN_ROUNDS:
        buttons.add("Reveal the scores", room.reveal, number, key=f"reveal-{number}", type="primary")
    else:
        kinds = {level: f"Level {levels.label(level)}" for level in LEVELS} | {TEACHING: TEACH}
        last = played.level if played else TEACHING if number else 1
        key = f"class-level-{room.code}-{number}"
        st.selectbox(
            "Next round", kinds, list(kinds).index(last), kinds.__getitem__, key=key, label_visibility="collapsed",
            width=250,
        )  # fmt: skip

        def begin() -> None:
            room.begin(number + 1, st.session_state.get(key, last))

        buttons.add(f"Start round {number + 1}", begin, key=f"begin-{number}", type="primary")


@st.fragment(run_every=COUNT_EVERY)
def _count(room: Room, moment: Moment) -> None:
    """The only part that is redrawn while the class thinks."""
    with room.lock:
        now, names, ready = Moment.of(room), room.names, room.ready
    if now != moment:  # a pair has arrived, the room has expired, or another tab of the teacher's has moved on
        st.rerun()
    if moment.phase == "lobby":
        words = f"<b>{len(names)}</b> {'has' if len(names) == 1 else 'have'} joined"
    elif moment.phase == "teaching":
        words = f"<b>{moment.pairs}</b> {'pair' if moment.pairs == 1 else 'pairs'} · {ready} of {len(names)} done"
    elif moment.phase == "taught":
        words = f"<b>{moment.pairs}</b> {'pair' if moment.pairs == 1 else 'pairs'} from the class"
    else:
        words = f"<b>{ready} of {len(names)}</b> have placed theirs"
    st.html(f'<p class="sv-count" role="status">{words}</p>')
    if moment.phase == "lobby" and names:
        st.html(f'<ul class="sv-names">{"".join(f"<li><bdi>{escape(name)}</bdi></li>" for name in names)}</ul>')


def _attack(room: Room, played: Round, picture: DeltaGenerator, words: DeltaGenerator) -> None:
    stages, board = played.rules(room.stages), played.board
    with picture:
        panel = boards.with_clues(stages, board, "The attack", remark=counted(len(board.attackers), "attacker"))
        network.show("class-attack", boards.scene(stages.graph, board), [panel], modes=("map",), height=440)
    with words:
        st.markdown(
            f"{LEVELS[played.level].about} Place **{counted(board.budget, 'protector')}** in the rumour's way. "
            f"Most ties are weak, and a few are strong. Your clue: the orange arrows show where {PAST_STORIES} past "
            "stories from these same people went."
        )
        invitation.show(room, large=False)


def _footer(room: Room) -> None:
    standings, pairs = room.standings, room.pairs
    with st.container(horizontal=True, vertical_alignment="center"):
        if standings.results:
            _download("scores", lambda: table_csv(standings.rows(room.stages)))
        if len(pairs):
            _download("pairs", lambda: pairs_csv(pairs))
        _removal(room)
        with st.popover("End the room"):
            st.markdown("Its nicknames, scores and pairs are deleted from this computer, so download them first.")
            buttons.add("End it and delete it", ROOMS.end, room.teacher, key="end")
        kept = f" It is kept for {limits.KEPT_DAYS} days after the last move." * room.is_saved
        address = literal(invitation.join_address().removeprefix("http://"))
        st.caption(f"Room **{room.code}**, at {address}.{kept}", width="content")


def _download(name: str, make: Callable[[], bytes]) -> None:
    st.download_button(
        f"{name.capitalize()} as CSV", make, f"class-{name}.csv", "text/csv", on_click="ignore",
        icon=":material/download:",
    )  # fmt: skip


def _removal(room: Room) -> None:
    """The list is drawn when the popover opens, so that it has the latest arrivals."""
    with (popover := st.popover("Remove a player", key="class-removal", on_change="rerun")):
        if popover.open:
            name = st.selectbox("Player", sorted(room.names, key=str.casefold), index=None, key="class-leaver")
            st.caption("Their answers, scores and pairs go too. They can join again under another nickname.")
            buttons.add("Remove", room.remove, name, key="remove", disabled=name is None)


@cache
def _style() -> str:
    return f"<style>{(Path(__file__).parent / 'web' / 'projector.css').read_text('utf-8')}</style>"
