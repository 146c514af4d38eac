"""All that one browser tab has chosen.

Widgets change it in their callbacks. While a page runs it changes only to drop what no longer fits, or to deal
the game's first attack.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import RLock
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.experiments.cache import CACHE
from stratviz.experiments.live.attack import NOBODY
from stratviz.experiments.methods import NO_DATA, OTHER_LEARNERS, lineup
from stratviz.experiments.opening import OPENING, thinned_for, typical_attack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs, check_sizes
from stratviz.learning import neural
from stratviz.learning.phi import Need
from stratviz.learning.stratlearner import subgraph_count
from stratviz.options import AUTO, Declaration, declarations
from stratviz.resources import limits
from stratviz.subgraphs.terms import check_time_unit, only_willing
from stratviz.ui.visitor import uploads
from stratviz.ui.visitor.uploads import Uploads
from stratviz.ui.visitor.view_options import ViewOptions, items

DECLARATIONS: dict[str, Declaration] = declarations(Settings) | declarations(ViewOptions)


@dataclass
class Visit:
    secret: str = field(default_factory=lambda: secrets.token_hex(16))
    settings: Settings = field(default=OPENING)
    view: ViewOptions = field(default_factory=ViewOptions)
    own: Uploads = field(default_factory=Uploads)
    ticket: str = ""
    attack: Nodes | None = None  # None until one is clicked or drawn: a typical attack stands in
    mine: Nodes = field(default_factory=lambda: NOBODY)  # protectors placed by hand
    roles_digest: str = ""  # of the graph that `attack` and `mine` belong to
    thinned: dict[str, Any] = field(default_factory=lambda: thinned_for(graph_for(OPENING)))  # for the last graph
    attacks_drawn: int = 0
    last_click: dict[str, int] = field(default_factory=dict)  # that was handled, for each network view
    lock: RLock = field(default_factory=RLock)  # Streamlit starts a new run before the old one has ended
    cancelled: bool = False  # then even cheap work waits for its button
    pending_read: Callable[[], object] | None = (
        None  # long work that a callback leaves to the page, which can show progress
    )
    next_page: str = ""  # to go to, where a file belongs on another page than it was dropped on
    notices: list[str] = field(default_factory=list)  # shown once
    successes: list[str] = field(default_factory=list)  # likewise

    def value(self, name: str) -> Any:
        return getattr(self.settings if name in declarations(Settings) else self.view, name)

    def change(self, **values: Any) -> None:
        """Set any settings and view options; if one is refused, none changes."""
        settings = self.settings.but(**{name: v for name, v in values.items() if name in declarations(Settings)})
        self.view = self.view.but(**{name: v for name, v in values.items() if name not in declarations(Settings)})
        self.cancelled &= settings == self.settings
        self.settings = settings

    def reset(self, **values: Any) -> None:
        """Back to what the app opens on. Uploads stay, ready to be chosen again."""
        self.settings = OPENING
        self.view = ViewOptions()
        self.attack, self.mine = None, NOBODY
        self.roles_digest = ""
        self.thinned = thinned_for(graph_for(OPENING))
        self.change(**values)

    def hold(self, **changes: Any) -> None:
        self.own = replace(self.own, **changes)
        self.ticket = uploads.keep(self.secret, self.own)

    @property
    def graph(self) -> Graph:
        return self.own.graph if self.settings.graph == "own" and self.own.graph else graph_for(self.settings)

    def stages(self) -> Stages:
        graph, own = self.graph, self.own
        if self.settings.triggering == "file" and graph.probability is None:
            self.change(triggering="weighted-cascade")
            self.notices.append("This graph gives no chances of its own, so the model is weighted cascade.")
        evidence = self.settings.evidence
        pairs = self._pairs_on(graph) if self.view.pairs == "own" and evidence != "stories" else None
        stages = Stages(graph, self.settings, pairs, self._log_on(graph) if self.wants_own_log else None)
        if own.restored_digest == graph.digest:
            stages.restored, stages.origin = own.restored, own.origin
        if mended := _mended(stages):
            self.notices += filter(None, mended[:1])
            self.change(**mended[1])
            return self.stages()
        return stages

    @property
    def wants_own_log(self) -> bool:
        return self.view.log == "own" and self.settings.evidence != "pairs"

    def _log_on(self, graph: Graph) -> Cascades | None:
        """The uploaded log, matched to the graph by name; None if there is none, or the two do not match."""

        def match(log: Log) -> Cascades | None:
            try:
                return Cascades.of(graph, log)
            except StratVizError:
                return None

        log = self.own.log
        return None if log is None else CACHE.get(("own log", graph.digest, log.digest), lambda: match(log))

    def learn_from(self, evidence: str) -> None:
        """Choose the evidence, and with it a φ that reads it."""
        for_pairs = self.thinned["phi"] if self.settings.phi_rule.needs is Need.STORIES else self.settings.phi
        self.change(evidence=evidence, phi={"pairs": for_pairs, "stories": "cascades", "both": "auto"}[evidence])

    def _pairs_on(self, graph: Graph) -> Pairs | None:
        """The uploaded pairs, matched again by name if the graph has changed; None if a name is missing."""
        if self.own.pairs is not None and self.own.pairs.graph.digest != graph.digest:
            try:
                self.hold(pairs=Pairs.from_names(graph, self.own.pairs))
            except StratVizError:
                return None
        return self.own.pairs

    @property
    def wanted_methods(self) -> tuple[str, ...]:
        names = (name for name in items(self.view.learners) if name not in OTHER_LEARNERS or self.stages().has_pairs)
        return lineup([NO_DATA, *(name for name in names if name not in neural.NAMES or neural.available())])

    @property
    def methods(self) -> tuple[str, ...]:
        """Those on show. A neural learner joins once it is trained, so that it holds nothing else up."""
        stages = self.stages()
        return tuple(n for n in self.wanted_methods if n not in neural.NAMES or stages.peek(stages.method_key(n)))

    def follow_the_graph(self) -> None:
        """Once the graph has changed, drop the roles, and fit to it whatever the visitor has left as it opened."""
        graph = self.graph
        if self.roles_digest not in ("", graph.digest):
            self.attack, self.mine = None, NOBODY
            thinned = thinned_for(graph)
            untouched = [name for name, value in self.thinned.items() if self.value(name) == value]
            if self.settings.triggering == OPENING.triggering:
                self.change(**{name: thinned[name] for name in untouched})
                self.thinned = thinned
        self.roles_digest = graph.digest

    def roles(self) -> tuple[Nodes, Nodes]:
        """The attackers on screen, and the visitor's own protectors."""
        self.follow_the_graph()
        attack = self.attack
        if attack is None:
            attack = typical_attack(self.stages()) if self.graph.n_nodes > 1 else NOBODY
        mine = self.mine[~np.isin(self.mine, attack)]
        return attack, only_willing(mine, self.stages().terms.willing) if len(mine) else mine

    @property
    def budget(self) -> int:
        attack = self.roles()[0]
        return min(self.view.protectors or self.settings.budget_for(attack), self.graph.n_nodes - len(attack))

    def set_roles(self, attackers: Nodes | None = None, mine: Nodes | None = None) -> None:
        """Set either role. A node that is given one role loses the other."""
        self.follow_the_graph()
        attack = self.roles()[0] if attackers is None else np.unique(attackers)
        protectors = self.roles()[1] if len(self.mine) else NOBODY
        if mine is not None:
            attack, protectors = attack[~np.isin(attack, mine)], mine
        check_sizes(attack, protectors)
        self.attack, self.mine = attack.astype(np.int32), protectors[~np.isin(protectors, attack)].astype(np.int32)

    def toggle_attacker(self, node: int) -> None:
        self.set_roles(attackers=np.setxor1d(self.roles()[0], [node]))

    def mine_toggled(self, node: int) -> Nodes:
        return np.setxor1d(self.roles()[1], [node])

    def draw_attack(self, largest: int = limits.MAX_SET_SIZE) -> None:
        self.attacks_drawn += 1
        stages = self.stages().but(max_attackers=min(largest, self.settings.max_attackers))
        self.set_roles(stages.attack("shown", self.attacks_drawn), NOBODY)
        self.change(protectors=0)


def _mended(stages: Stages) -> tuple[str, dict[str, Any]] | None:
    """A setting that does not suit the graph or the evidence: what to tell the visitor, and what to set."""
    settings = stages.settings
    try:
        check_time_unit(settings.head_start, stages.dated)
    except StratVizError:
        return "The head start was in the time of a dated log, so it is back at 0.", {"head_start": 0}
    try:
        _ = stages.terms
    except StratVizError:
        return "The list of the willing names people whom this graph lacks, so anyone may protect.", {
            "candidates": None
        }
    if (judged := stages.for_judging()) is not stages:
        share = judged.settings.holdout
        return f"To judge it fairly, {share:.0%} of the stories are now held out from the learner.", {"holdout": share}
    if refusal := stages.refusal(settings.phi):
        instead = dict(refusal.remedies[0].options)
        return f"{refusal.cause} So φ is now {instead['phi']}.", instead
    if settings.n_subgraphs is AUTO:  # a slider needs a number
        return "", {"n_subgraphs": subgraph_count(stages.phi().sampler, AUTO)}
    return None
