"""Starting a room, and telling the class how to get in."""

from functools import lru_cache
from html import escape

import streamlit as st

from stratviz.drawing.scene import WHOLE_NODES
from stratviz.play import limits
from stratviz.play.registry import ROOMS
from stratviz.play.room import Room
from stratviz.ui.classroom import addresses, buttons
from stratviz.ui.classroom.phones import PATH, PhoneRoutes
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets.text import counted

_COMMAND = '`stratviz app --host 0.0.0.0` (in a checkout, `make run ARGS="--host 0.0.0.0"`)'


def offer(visit: Visit) -> None:
    st.markdown(
        "Everyone answers the same attack from their own phone, and the projector ranks them with StratLearner. Then "
        "the class teaches a learner of its own. "
        "The phones need the same Wi-Fi as this computer, but no internet, app or account."
    )
    if not PhoneRoutes.served:
        st.warning(f"A server that `streamlit run` started has no page for phones. Stop it, and run {_COMMAND}.")
        return
    _warn_if_out_of_reach()
    stages, own = visit.stages(), visit.settings.graph == "own"
    graph = "your own graph" if own else f"the graph *{(DECLARATIONS['graph'].choices or {})[visit.settings.graph]}*"
    st.markdown(
        f"The room will use {graph} ({counted(stages.graph.n_nodes, 'node')}), with strong and weak ties that are "
        "drawn in secret for this room alone. So nobody can look up the answers elsewhere in the app."
    )
    if stages.graph.n_nodes > WHOLE_NODES:
        st.info(
            "On a graph this large, a round can take minutes to start, and a class has too few pairs to teach with. "
            "The town, on the Graph page, suits a lesson better."
        )
    agreed = own and st.checkbox(
        "Show my graph, with its names and ties, to everyone who joins", key=f"class-agree-{stages.graph.digest}"
    )
    start = ROOMS.open, visit.secret, stages, agreed
    buttons.add("Start a room", *start, key="start", type="primary", disabled=own and not agreed)
    st.caption(
        f"A room takes {limits.MAX_PLAYERS} players, and only this browser can run it. This computer keeps its "
        f"nicknames and scores for {limits.KEPT_DAYS} days after the last move, or until you end the room."
    )


def join_address() -> str:
    choices = addresses.for_others(st.context.url) or [addresses.here()]
    chosen = st.session_state.get("class-address")
    return (chosen if chosen in choices else choices[0]) + PATH


def show(room: Room, large: bool) -> None:
    """The code, the address and a QR code of both. None of them gives any of the teacher's powers."""
    address = join_address()
    link, pixels = f"{address}?code={room.code}", 340 if large else 170
    st.html(
        f'<div class="sv-invite{" sv-large" * large}">'
        f'<img src="{_qr_code(link)}" width="{pixels}" height="{pixels}" alt="QR code of {escape(link)}">'
        f'<div>Scan this, or open<a href="{escape(link)}" target="_blank">{escape(address.removeprefix("http://"))}</a>'
        f'and type the code<b class="sv-code">{room.code}</b></div></div>'
    )
    if large:
        _warn_if_out_of_reach()
    if len(choices := addresses.for_others(st.context.url)) > 1:
        with st.expander("Phones cannot connect?"):
            st.radio("This computer has several addresses. Try another.", choices, key="class-address")


def _warn_if_out_of_reach() -> None:
    if addresses.for_others(st.context.url):
        return
    if addresses.local_only():
        st.warning(
            f"This server listens on localhost only, so no phone can reach it. To let them in, stop it and run "
            f"{_COMMAND}. Until then you can try a room in another tab."
        )
    else:
        st.warning("This computer is on no network. Join the class's Wi-Fi or a phone's hotspot, and reload this page.")


@lru_cache(maxsize=limits.MAX_ROOMS)
def _qr_code(link: str) -> str:
    import segno

    return segno.make_qr(link, error="m").png_data_uri(scale=10, border=4)
