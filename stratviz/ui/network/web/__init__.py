"""The browser's side of the network view, as two components.

The loader carries vis-network and our scripts. Its message never changes, so Streamlit sends it only once.
Each view is then a thin component that carries data alone.
"""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime import Runtime

from stratviz.drawing import vis

_HERE = Path(__file__).parent
_SCRIPTS = ("looks.js", "overlays.js", "panel.js", "words.js", "finder.js", "toolbar.js", "exports.js", "view.js")
ICON = (_HERE / "icon.svg").read_text("utf-8")

_LOADER = """
export default function (component) {
  const data = JSON.parse(new TextDecoder().decode(component.data));
  document.cookie = `${data.cookie}=${data.secret}; path=/; SameSite=Strict`;
  if (globalThis.stratviz) return;
  document.head.append(Object.assign(document.createElement("style"), { textContent: data.css }));
  const push = history.pushState.bind(history); // Back should leave a page, not step through its settings
  history.pushState = (state, title, url) =>
    new URL(url, location).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);
  globalThis.stratviz = library();
  dispatchEvent(new Event("stratviz"));
}
"""
_VIEW = """
export default function ({ parentElement, data, setTriggerValue }) {
  const unpacked = JSON.parse(new TextDecoder().decode(data));
  const show = () => globalThis.stratviz.show(parentElement, unpacked, setTriggerValue);
  if (globalThis.stratviz) show();
  else addEventListener("stratviz", show, { once: true });
}
"""


def _read(*names: str) -> str:
    return "\n".join((_HERE / name).read_text("utf-8") for name in names)


def _library() -> str:
    """One function that holds all the code, so that an exported page can carry its source."""
    start = f"const vis = {{}};\n(function (exports, module) {{\n{vis.source()}\n}}).call(globalThis, vis, {{}});"
    return f"function library() {{\n{start}\n{_read(*_SCRIPTS)}\nreturn {{ show }};\n}}"


@cache
def _components(_: object) -> tuple[Callable[..., Any], Callable[..., Any], str]:
    """Declared once for each runtime; a test process has several."""
    declare = st.components.v2.component
    loader = declare("stratviz_loader", js=_library() + _LOADER, isolate_styles=False)
    return loader, declare("stratviz_view", js=_VIEW, isolate_styles=False), _read("view.css")


def _declared() -> tuple[Callable[..., Any], Callable[..., Any], str]:
    return _components(Runtime.instance() if Runtime.exists() else None)


@cache
def _page_style() -> str:
    return f"<style>{_read('page.css')}</style>"


def _packed(data: dict[str, Any]) -> bytes:
    """Given a dict, Streamlit would import pandas to look for tables in it."""
    return json.dumps(data, separators=(",", ":")).encode()


def load(cookie: str, secret: str) -> None:
    st.html(_page_style())
    loader, _, css = _declared()
    loader(data=_packed({"cookie": cookie, "secret": secret, "css": css}), key="sv-loader")


def preload_plotly() -> None:
    """Streamlit would fetch it with the first chart, and the browser takes a second to read it."""
    for script in Path(st.__file__).parent.glob("static/static/js/PlotlyChart.*.js"):
        address = f'new URL("{script.name}", document.querySelector("script[type=module][src]").src)'
        st.html(f"<script>import({address})</script>", unsafe_allow_javascript=True)


def view(key: str, data: dict[str, Any], **handlers: Callable[[], None]) -> None:
    """Each handler answers the message of that name from the browser."""
    _declared()[1](key=key, data=_packed(data), **{f"on_{name}_change": each for name, each in handlers.items()})
