"""A visit as the query of a URL, and back. Only what differs from the app's opening is written.

That is version 2, and `v=2` says so. A link that names anything but no version is of version 1, where whatever is left
out has the library's default.
"""

import difflib
import re
from collections.abc import Mapping

import numpy as np

from stratviz.errors import StratVizError, quoted
from stratviz.experiments.opening import OPENING, widest_attack
from stratviz.experiments.settings import Settings
from stratviz.files.evidence.pair_files import parse_names
from stratviz.graphs.graph import Graph, Nodes
from stratviz.ui.visitor import uploads
from stratviz.ui.visitor.visit import DECLARATIONS, Visit

_NUMBERS = re.compile(r"[0-9]{1,7}(-[0-9]{1,7})*")
_OURS = ("attack", "mine", "willing", "upload")  # beside the settings
VERSION = "2"
_PHIS_OF_VERSION_1 = "uniform:0.01,uniform:0.1,uniform:1,learned,cheat"


def query(visit: Visit) -> dict[str, str]:
    values = visit.settings.differences(OPENING) | visit.view.changes()
    words = {name: str(value).removesuffix(".0") for name, value in values.items() if name != "candidates"}
    if (names := visit.settings.candidates) is not None:
        words["willing"] = "own" if names == visit.own.candidates else _numbers(visit)
    if visit.attack is not None:
        words["attack"] = "-".join(map(str, visit.attack)) or "none"
    if len(visit.mine):
        words["mine"] = "-".join(map(str, visit.mine))
    if visit.ticket:
        words["upload"] = visit.ticket
    return {"v": VERSION} | words if words else {}


def follow(visit: Visit, link: Mapping[str, str]) -> None:
    """Take all that is sound from a link, and leave a notice about the rest.

    Mail programs and social sites add names of their own, so an unknown name is damage only if it is nearly ours.
    """
    faults = []
    first_version = link.get("v") != VERSION and any(name in DECLARATIONS or name in _OURS for name in link)
    if first_version:
        visit.change(**Settings().values(), phis=_PHIS_OF_VERSION_1)
    for name, value in list(link.items())[:200]:
        try:
            if name in DECLARATIONS:
                visit.change(**{name: value})
            elif name not in _OURS and (meant := difflib.get_close_matches(name, [*DECLARATIONS, *_OURS], 1, 0.85)):
                raise StratVizError(f"There is no setting called {quoted(name)}; did it mean {meant[0]}?")
        except StratVizError as error:
            faults.append(error.note)
    if own := uploads.fetch(visit.secret, link.get("upload", "")):
        visit.own, visit.ticket = own, link["upload"]
    if visit.view.pairs == "own" and visit.own.pairs is None:
        visit.change(pairs="generated")
        visit.notices.append("A link cannot carry uploaded pairs, so the oracle's stand in. Add them under Pairs.")
    if visit.wants_own_log and visit.own.log is None:
        visit.change(log="generated")
        visit.notices.append("A link cannot carry an uploaded log, so simulated stories stand in. Add it in My data.")
    if link.get("willing") == "own":
        visit.change(candidates=visit.own.candidates)
        if visit.own.candidates is None:
            visit.notices.append("A link cannot carry a long list of the willing, so anyone may protect.")
    if visit.settings.graph == "own" and visit.own.graph is None:
        visit.change(graph=DECLARATIONS["graph"].default)
        visit.notices.append("A link cannot carry an uploaded graph, so a sample stands in. Add it under Graph.")
    else:
        try:
            if "candidates" in link:  # as on the command line
                visit.change(candidates=visit.graph.named(parse_names(link["candidates"], visit.graph)))
            if link.get("willing", "own") != "own":
                visit.change(candidates=visit.graph.named(_nodes(link["willing"], visit.graph)))
            attack, mine = (_nodes(link[name], visit.graph) if name in link else None for name in ("attack", "mine"))
            if first_version and attack is None and (mine is not None or visit.view.mode != "game"):  # it deals its own
                attack = widest_attack(visit.stages()) if visit.graph.n_nodes > 1 else None
            if attack is not None or mine is not None:
                visit.set_roles(attack, mine)
        except StratVizError as error:
            faults.append(error.note)
    if faults:
        visit.notices.append("Part of this link is damaged, so defaults stand in for it. " + " ".join(faults[:3]))


def _numbers(visit: Visit) -> str:
    """Of the candidates that this graph has."""
    numbers = visit.graph.numbers
    return "-".join(map(str, sorted(numbers[name] for name in visit.settings.candidates or () if name in numbers)))


def _nodes(text: str, graph: Graph) -> Nodes:
    """Nodes go by their numbers, which are short and need no quoting."""
    numbers = [int(part) for part in text.split("-")] if _NUMBERS.fullmatch(text) else []
    if text != "none" and (not numbers or max(numbers) >= graph.n_nodes):
        raise StratVizError(f"{quoted(text)} does not name nodes of this graph.")
    return np.unique(np.array(numbers, np.int32))
