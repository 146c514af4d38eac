"""The browser's side of the app, as three components.

The library carries vis-network and our scripts, and is sent once: Streamlit would otherwise hash and decode its
700 kB on every click. The greeter sets the visitor's cookie, and asks for the library again if it never arrived.
Each view is a thin component that carries data alone.
"""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from stratviz.drawing import vis
from stratviz.ui import internals

_HERE = Path(__file__).parent
_SCRIPTS = (
    "looks.js",
    "overlays.js",
    "panel.js",
    "words.js",
    "finder.js",
    "toolbar.js",
    "strip.js",
    "playback.js",
    "exports.js",
    "view.js",
)
ICON = (_HERE / "icon.svg").read_text("utf-8")

_LOADER = """
export default function ({ data }) {
  if (globalThis.stratviz) return;
  const { css, plotly } = JSON.parse(new TextDecoder().decode(data));
  document.head.append(Object.assign(document.createElement("style"), { textContent: css }));
  tunePage(plotly);
  globalThis.stratviz = library();
  dispatchEvent(new Event("stratviz"));
}
"""
_GREETER = """
export default function ({ data, setTriggerValue }) {
  const { cookie, secret, coming } = JSON.parse(new TextDecoder().decode(data));
  document.cookie = `${cookie}=${secret}; path=/; SameSite=Strict; Max-Age=${30 * 86400}`; // as rooms outlive tabs
  if (!coming && !globalThis.stratviz) setTriggerValue("missing", Date.now());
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
def _components(_: object) -> dict[str, Callable[..., Any]]:
    """Declared once for each runtime."""
    scripts = {"library": _library() + internals.SCRIPT + _LOADER, "greeter": _GREETER, "view": _VIEW}
    return {
        name: st.components.v2.component(f"stratviz_{name}", js=js, isolate_styles=False)
        for name, js in scripts.items()
    }


def _component(name: str) -> Callable[..., Any]:
    return _components(internals.current_runtime())[name]


@cache
def _page_style() -> str:
    return f"<style>{internals.STYLE}{_read('page.css')}</style>"


def _packed(data: dict[str, Any]) -> bytes:
    """Given a dict, Streamlit would import pandas to look for tables in it."""
    return json.dumps(data, separators=(",", ":")).encode()


def load(cookie: str, secret: str) -> None:
    """Call it first on every page, and `loaded` last."""
    st.html(_page_style())
    coming = not st.session_state.get("has-library")
    greeting = _packed({"cookie": cookie, "secret": secret, "coming": coming})
    _component("greeter")(
        data=greeting, key="sv-greeter", on_missing_change=lambda: st.session_state.pop("has-library", None)
    )
    if coming:
        plotly = internals.plotly_scripts()
        _component("library")(data=_packed({"css": _read("view.css"), "plotly": plotly}), key="sv-library")


def loaded() -> None:
    st.session_state["has-library"] = True


def view(key: str, data: dict[str, Any], **handlers: Callable[[], None]) -> None:
    """Each handler answers the message of that name from the browser."""
    _component("view")(key=key, data=_packed(data), **{f"on_{name}_change": each for name, each in handlers.items()})
