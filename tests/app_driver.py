"""Runs the app's pages without a browser, and reads what they drew."""

import json
import re
from functools import cache
from html import unescape

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from stratviz.resources.home import HOME
from stratviz.ui.shell.frame import PAGES

SMALL = {"train": 40, "test": 30, "simulations": 100, "oracle_draws": 100, "n_subgraphs": 50}

# Every new AppTest would read the metadata of all installed packages again.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def open_page(name, **link):
    app = AppTest.from_file(str(HOME / "app.py"), default_timeout=120)
    for key, value in link.items():
        app.query_params[key] = str(value)
    return go(app, name)


def go(app, name):
    return checked(app.switch_page(PAGES[name]).run())


def checked(app):
    assert not app.exception
    assert not [error.value for error in app.error if "went wrong inside" in error.value]
    return app


def press(app, label):
    return checked(next(button for button in app.button if label in button.label).click().run())


def unfold(app, key):
    """Open an expander that draws nothing while it is shut."""
    app.session_state[key] = True
    return checked(app.run())


def visit(app):
    return app.session_state["visit"]


def charts(app):
    """Each Plotly figure's traces and each table of bars, by title."""
    figures = [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]
    return {figure["layout"]["title"]["text"]: figure["data"] for figure in figures} | _bar_tables(app)


def _bar_tables(app):
    tables = [each.proto.body for each in app.get("html") if 'class="sv-bars"' in each.proto.body]
    return {
        unescape(re.search("<caption>(.*?)</caption>", table)[1]): {
            unescape(name): float(value) for name, value in re.findall('data-name="(.*?)" data-value="(.*?)"', table)
        }
        for table in tables
    }


def bars(app, start):
    return next(values for title, values in _bar_tables(app).items() if title.startswith(start))


def views(app):
    found = [json.loads(each.proto.bytes) for each in app.get("bidi_component")]
    return [data for data in found if "panels" in data]


def words(app):
    kinds = (app.markdown, app.caption, app.info, app.warning, app.error, app.success, app.header, app.subheader)
    return " ".join(each.value for kind in kinds for each in kind)


def widget(app, name):
    return next(each for each in (*app.selectbox, *app.number_input) if each.key.endswith(name))
