"""Every use of Streamlit's private modules, files and markup, which any release of it may change.

tests/ui/test_internals.py names whatever has moved. Run it, and the browser's tests, before raising the cap on
Streamlit in requirements.txt.
"""

from pathlib import Path
from typing import Any

import streamlit as st
from streamlit import runtime

STYLE = Path(__file__).with_name("page.css").read_text("utf-8")
SCRIPT = Path(__file__).with_name("page.js").read_text("utf-8")
BUNDLE = Path(st.__file__).parent / "static" / "static" / "js"  # the scripts of Streamlit's own page


def config_from(script: str, flags: list[str]) -> dict[str, Any]:
    """The options that `streamlit run` would take from these flags, and from STREAMLIT_… variables."""
    from streamlit.web.cli import main_run

    given = main_run.make_context("streamlit run", [script, *flags]).params
    return {name.replace("_", "."): value for name, value in given.items() if name not in ("target", "args")}


def open_browser(address: str) -> None:
    from streamlit import cli_util

    cli_util.open_browser(address)


def current_runtime() -> object | None:
    """A server has one for life; a test process has several in turn."""
    return runtime.get_instance() if runtime.exists() else None


def is_serving() -> bool:
    return runtime.exists() and runtime.get_instance().state is not runtime.RuntimeState.INITIAL


def plotly_scripts() -> list[str]:
    return [script.name for script in BUNDLE.glob("PlotlyChart.*.js")]
