"""Bars that compare methods.

They change with every click, so they are a styled table: a browser paints it far sooner than a Plotly chart, and a
screen reader can read it.
"""

from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st

from stratviz.experiments.evaluation import Evaluation, Ratio
from stratviz.experiments.methods import EQUAL, LEARNER, METHODS
from stratviz.ui.widgets import palette

PINNED = "Pinned"
PLAIN = {"HD": "Hubs (HD)", "Pro": "Nearby (Pro)", "Rand": "Random (Rand)"}


def weights_matter(evaluation: Evaluation) -> bool:
    """Where all the learning went into φ, Equal weights is StratLearner itself, and would pass for a rival's draw."""
    return evaluation.ratios.get(EQUAL) != evaluation.ratios[LEARNER]


def ratios(evaluation: Evaluation, height: int = 260, pinned: Ratio | None = None, was: float | None = None) -> None:
    """StratLearner's bar may have a `pinned` result beside it, and may move from the ratio that it `was`."""
    found = ({LEARNER: evaluation.ratios[LEARNER], PINNED: pinned} if pinned else {}) | evaluation.ratios
    if not weights_matter(evaluation):
        found.pop(EQUAL, None)
    title = "Ratio to the oracle, " + ("on an assumed model" if evaluation.assumed else "over all test attacks")
    means, errors = (
        {name: each.mean for name, each in found.items()},
        [each.high - each.mean for each in found.values()],
    )
    bars("ratios", title, means, ".2f", height, errors, None if was is None else {LEARNER: was})


def saved(scores: Mapping[str, float], assumed: bool, height: int = 260) -> None:
    title = "People saved from this attack, " + ("on an assumed model" if assumed else "on average")
    bars("saved", title, scores, ",.1f", height)


def agreement(shares: Mapping[str, float], height: int = 260) -> None:
    bars("agreement", "Agreement with your held-out pairs", shares, ".0%", height)


def bars(
    key: str,
    title: str,
    values: Mapping[str, float],
    spec: str,
    height: int,
    errors: Sequence[float] = (),
    before: Mapping[str, float] | None = None,
    colors: Mapping[str, str] = palette.METHODS,
) -> None:
    """A bar for each value, with a whisker for its error. A bar grows or shrinks from where it was `before`."""
    errors = errors or [0.0] * len(values)
    longest = 1 if spec.endswith("%") else max(map(sum, zip(values.values(), errors, strict=True)), default=0) or 1
    rows = []
    for (name, value), error in zip(values.items(), errors, strict=True):
        lengths = {"value": value, "error": error, "was": (before or {}).get(name, value)}
        style = "".join(f"--{part}: {length:.5f}; " for part, length in lengths.items())
        color = colors.get(name, palette.BLUE + ("70" if name == PINNED else ""))
        rows.append(
            f'<tr class="{"sv-moved" if lengths["was"] != value else ""}" '
            f'data-name="{escape(name)}" data-value="{float(value)!r}" style="{style}--color: {color}">'
            f'<th scope="row" title="{escape(METHODS.get(name, ""))}">{escape(PLAIN.get(name, name))}</th>'
            f"<td><div><i></i>{'<u></u>' if error else ''}<b>{value:{spec}}</b></div></td></tr>"
        )
    line = min(38, max(20, (height - 30) / max(1, len(rows))))
    st.html(
        f'<table class="sv-bars" data-key="{escape(key)}" style="--longest: {longest:.5f}; --line: {line:.2f}px">'
        f"<caption>{escape(title)}</caption>{''.join(rows)}</table>"
    )
