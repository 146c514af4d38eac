"""Runs the app's pages without a browser, and reads what they drew."""

import json

from streamlit.testing.v1 import AppTest

from stratviz.resources.home import HOME
from stratviz.ui.shell.frame import PAGES

SMALL = {"train": 40, "test": 30, "simulations": 100, "oracle_draws": 100, "n_subgraphs": 50}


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


def visit(app):
    return app.session_state["visit"]


def charts(app):
    figures = [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]
    return {figure["layout"]["title"]["text"]: figure["data"] for figure in figures}


def bars(app, start):
    bar = next(data[0] for title, data in charts(app).items() if title.startswith(start))
    return dict(zip(bar["y"], bar["x"], strict=True))


def views(app):
    found = [json.loads(each.proto.bytes) for each in app.get("bidi_component")]
    return [data for data in found if "panels" in data]


def words(app):
    kinds = (app.markdown, app.caption, app.info, app.warning, app.error, app.success, app.subheader)
    return " ".join(each.value for kind in kinds for each in kind)


def widget(app, name):
    return next(each for each in (*app.selectbox, *app.number_input) if each.key.endswith(name))
