"""What every page shares: the menu, the link, notices, progress, and a way out of any error."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st

from stratviz.ui.network import web
from stratviz.ui.shell import lesson_banner, long_work, warm_up
from stratviz.ui.visitor import links, state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import literal, problem

PAGES = {
    "Start": "app.py",
    "Graph": "pages/Graph.py",
    "Diffusion": "pages/Diffusion.py",
    "Pairs": "pages/Pairs.py",
    "Train": "pages/Train.py",
    "Defend": "pages/Defend.py",
    "My data": "pages/My_data.py",
    "Compare φ": "pages/Compare.py",
    "How it works": "pages/How_it_works.py",
    "Paper": "pages/Paper.py",
    "Save": "pages/Save.py",
    "Class": "pages/Class.py",
}
STEPS = ("Graph", "Diffusion", "Pairs", "Train", "Defend")
_started = threading.Event()


@contextmanager
def page(name: str) -> Iterator[Visit]:
    st.set_page_config(f"{name} · StratViz", web.ICON, layout="wide")
    visit = state.current()
    with st.container(key="sv-hidden"):
        web.load(state.COOKIE, visit.secret)
    menu, progress_slot, notes = (
        st.container(key="sv-menu"),
        st.container(key="sv-floating").empty(),
        st.container(key="sv-notes"),
    )
    starting = notes.empty()
    if not _started.is_set():
        with starting.container():
            st.info("Starting the engine. The very first start compiles it, which takes about a quarter of a minute.")
    warm_up.load_libraries()
    with long_work.watched(visit, progress_slot), controls.on_page(name):
        long_work.finish_pending_read(visit)
        _follow_on(visit, name)
        _settle(visit)
        with menu:
            _menu(visit, name)
        with notes:
            _notes(visit, name)
        try:
            yield visit
        except Exception as error:
            with notes:
                problem(state.explained(error))
                _ways_out(visit)
    _started.set()
    web.loaded()
    starting.empty()
    visit.notices.clear()
    visit.successes.clear()


def open_page(name: str) -> None:
    st.switch_page(PAGES[name])


def link(visit: Visit, name: str, label: str | None = None, icon: str | None = None) -> None:
    st.page_link(PAGES[name], label=label or name, icon=icon, query_params=links.query(visit))


def next_step(visit: Visit, name: str, words: str) -> None:
    st.html(_anchor(name, links.query(visit), f"Next: {words} →", 'class="sv-next"'), width="content")


def ways_on(visit: Visit, labels: dict[str, str]) -> None:
    """A row of links to these pages."""
    anchors = (_anchor(name, links.query(visit), f"{label} →", 'class="sv-next"') for name, label in labels.items())
    st.html(f'<div class="sv-ways">{"".join(anchors)}</div>')


def _anchor(name: str, query: dict[str, str], label: str, attributes: str = "") -> str:
    """A plain link, which costs a browser far less than a widget. page.js follows it without a reload."""
    base = st.get_option("server.baseUrlPath").strip("/")
    address = (f"/{base}/" if base else "./") + ("" if name == "Start" else Path(PAGES[name]).stem)
    address += f"?{urlencode(query)}" if query else ""
    return f'<a data-page href="{escape(address)}" {attributes}>{escape(label)}</a>'


def _follow_on(visit: Visit, here: str) -> None:
    wanted = visit.next_page
    visit.next_page = ""
    if wanted not in ("", here):
        open_page(wanted)


def _settle(visit: Visit) -> None:
    """Drop what no longer fits the graph, then mirror the visit in the URL."""
    with visit.lock:
        try:
            visit.follow_the_graph()
            visit.stages()
        except Exception:  # the page meets the same error, and shows it above the controls that can mend it
            visit.attack = None
    if (query := links.query(visit)) != st.query_params.to_dict():
        st.query_params.from_dict(query)


def _menu(visit: Visit, here: str) -> None:
    query, anchors = links.query(visit), []
    for name in PAGES:
        label = f"{STEPS.index(name) + 1} {name}" if name in STEPS else name
        anchors.append(_anchor(name, query, label, 'aria-current="page"' if name == here else ""))
    st.html(f'<nav class="sv-menu" aria-label="Pages"><span class="sv-brand">StratViz</span>{"".join(anchors)}</nav>')


def _notes(visit: Visit, here: str) -> None:
    for notice in visit.notices:
        st.warning(literal(notice), icon=":material/warning:")
    for success in visit.successes:
        st.success(literal(success), icon=":material/check:")
    lesson_banner.show(visit, here, open_page)


def _ways_out(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back to the defaults", on_click=state.action(visit.reset), key="way-out")
        for name in STEPS[:4]:
            link(visit, name, f"Change the {name.lower().replace('train', 'training')}")
