"""What the Train page holds a result against: the one before it, or one that the visitor has pinned."""

from dataclasses import dataclass
from html import escape

import numpy as np
import streamlit as st

from stratviz.experiments.evaluation import Evaluation, Ratio
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.learning.phis import describe
from stratviz.ui.visitor.visit import DECLARATIONS

SYMBOLS = {"phi": "φ", "n_subgraphs": "K", "alpha": "α"}
MOST_NAMED = 5


@dataclass(frozen=True)
class Result:
    stages: Stages
    attackers: Nodes
    protectors: Nodes
    saved: float  # from this attack
    ratio: Ratio | None  # None if it has not been judged

    @classmethod
    def of(cls, stages: Stages, attackers: Nodes, budget: int) -> "Result":
        live_attack = LiveAttack(stages, attackers)
        answer = live_attack.answers([LEARNER], budget)
        saved = {name: stages.peek(stages.saved_key(name)) for name in (LEARNER, ORACLE)}
        judged = saved[LEARNER] is not None and saved[ORACLE] is not None and saved[ORACLE].any()
        ratio = Evaluation.of(saved).ratios[LEARNER] if judged else None
        return cls(stages, attackers, answer[LEARNER], live_attack.scores(answer)[LEARNER], ratio)

    @property
    def identity(self) -> tuple[object, ...]:
        return self.stages.answer_key(LEARNER), self.attackers.tobytes(), self.protectors.tobytes()


def previous(now: Result) -> Result | None:
    """The last result that differed from this one, if it answered the same attack or one a click away."""
    before, shown = st.session_state.get("results", (None, now))
    if shown.identity != now.identity:
        same_graph = shown.stages.graph.digest == now.stages.graph.digest
        before = shown if same_graph and len(np.setxor1d(shown.attackers, now.attackers)) <= 1 else None
    st.session_state["results"] = before, now
    return before


def pin(stages: Stages | None) -> None:
    st.session_state["pinned"] = stages


def pinned(stages: Stages) -> Stages | None:
    """The pinned experiment, while it is judged on the same attacks and worlds as this one."""
    kept: Stages | None = st.session_state.get("pinned")
    if kept and (kept.judging_key, kept.terms_key) != (stages.judging_key, stages.terms_key):
        pin(None)
        st.toast("The pin is gone: that result was judged on other attacks, so the two cannot be compared.")
    return st.session_state.get("pinned")


def marks(before: Result | None, now: Result) -> dict[str, Nodes]:
    if before is None:
        return {}
    return {
        "joined": np.setdiff1d(now.protectors, before.protectors),
        "left": np.setdiff1d(before.protectors, np.union1d(now.protectors, now.attackers)),
    }


def differences(one: Settings, other: Settings) -> dict[str, tuple[str, str]]:
    """For each setting that differs, its label and its two values, in words."""
    first, second = one.values(), other.values()
    changed = (name for name in first if first[name] != second[name])
    return {SYMBOLS.get(n, DECLARATIONS[n].label): (_said(n, first[n]), _said(n, second[n])) for n in changed}


def _said(name: str, value: object) -> str:
    if name == "phi":
        return describe(str(value)).partition(" (")[0].lower()
    return f"{value:,.10g}" if isinstance(value, int | float) else str(value)[:30]


def title(word: str, own: Settings, other: Settings) -> str:
    """A panel's heading, with what sets its result apart from the other's."""
    apart = ", ".join(f"{label} {value}" for label, (value, _) in differences(own, other).items())
    return f"{word}: {apart}" if apart else word


def news(before: Result | None, now: Result, is_pinned: bool) -> None:
    """What changed and who moved, in a box of fixed height."""
    st.html(f'<div class="sv-news" role="status"><span>{_news(before, now, is_pinned)}</span></div>')


def _news(before: Result | None, now: Result, is_pinned: bool) -> str:
    if not len(now.attackers):
        return "There is no attacker. Click someone, or draw a random attack."
    if before is None:
        return "<b>Try it:</b> move a slider above, and watch the protectors and the ratio."
    changed = list(differences(before.stages.settings, now.stages.settings).items())
    cause = ", ".join(f"{label} {old} → {new}" for label, (old, new) in changed[:2]) + (
        ", and more" * (len(changed) > 2)
    )
    if is_pinned and before.identity == now.identity:
        return "<b>Pinned.</b> Now change φ, K or α: this result stays beside the next."
    if not cause:
        cause = "The attack changed" if len(before.attackers) != len(now.attackers) else "The training changed"
    moved = [f"{kind.capitalize()}: {_listed(now, nodes)}." for kind, nodes in marks(before, now).items() if len(nodes)]
    shift = f" Ratio {before.ratio.mean:.2f} → {now.ratio.mean:.2f}." if changed and before.ratio and now.ratio else ""
    who = " ".join(moved) or _why_nobody_moved(before, now)
    return f"<b>{escape(cause)}.</b>{shift}<br>{escape(who)}<br>{_overfitting(before, now) or _exception(before, now)}"


def _why_nobody_moved(before: Result, now: Result) -> str:
    settings = now.stages.settings
    if not (before.ratio and now.ratio) or before.stages.settings == settings:
        return "The same people protect."
    pairs = zip(before.stages.answers(LEARNER), now.stages.answers(LEARNER), strict=False)
    if others := sum(set(old.tolist()) != set(new.tolist()) for old, new in pairs):
        return f"The same people protect here, but others do in {others:,} of the test attacks."
    if now.stages.strategy().training.stop in ("single", "unpaired", "equal"):
        return "Nobody moves, since the weights stay equal."
    if before.stages.settings.but(alpha=settings.alpha) == settings:
        return "Nobody moves: at this size, α leaves the weights in the same proportions."
    return "The same people protect, in every test attack too."


def _exception(before: Result, now: Result) -> str:
    """A sentence if the attack on screen went the other way from the ratio."""
    if not (before.ratio and now.ratio and np.array_equal(before.attackers, now.attackers)):
        return ""
    moves = round(now.saved, 1) - round(before.saved, 1), round(now.ratio.mean, 2) - round(before.ratio.mean, 2)
    return "This one attack goes against the average." if moves[0] * moves[1] < 0 else ""


def _overfitting(before: Result, now: Result) -> str:
    """A sentence if fitting the pairs harder, and nothing else, has clearly lowered the ratio."""
    old, new = before.stages.settings, now.stages.settings
    harder = new.alpha < old.alpha and new.alpha_in == "both" and old.but(alpha=new.alpha) == new
    if not (harder and before.ratio and now.ratio and now.ratio.high < before.ratio.mean):
        return ""
    training = now.stages.strategy().training
    if training.stop == "rounds" and not new.noise and now.stages.own_pairs is None:
        return f"These pairs hold no mistakes, but so small an α needs more than {new.max_rounds} rounds."
    weights = training.weights
    return f"<b>It overfits:</b> only {np.count_nonzero(weights):,} of {len(weights):,} guesses keep any weight."


def _listed(result: Result, nodes: Nodes) -> str:
    names = [name if len(name) <= 18 else f"{name[:17]}…" for name in result.stages.graph.named(nodes[:MOST_NAMED])]
    return ", ".join(names) + (f" and {len(nodes) - MOST_NAMED:,} more" if len(nodes) > MOST_NAMED else "")
