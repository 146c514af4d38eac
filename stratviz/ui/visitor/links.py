"""A visit as the query of a URL, and back. Only what differs from the defaults is written."""

import difflib
import re
from collections.abc import Mapping

import numpy as np

from stratviz.errors import StratVizError, quoted
from stratviz.graphs.graph import Graph, Nodes
from stratviz.ui.visitor import uploads
from stratviz.ui.visitor.visit import DECLARATIONS, Visit

_NUMBERS = re.compile(r"[0-9]{1,7}(-[0-9]{1,7})*")
_OURS = ("attack", "mine", "willing", "upload")  # beside the settings


def query(visit: Visit) -> dict[str, str]:
    values = visit.settings.changes() | visit.view.changes()
    words = {name: str(value).removesuffix(".0") for name, value in values.items()}
    if visit.attack is not None:
        words["attack"] = "-".join(map(str, visit.attack)) or "none"
    if len(visit.mine):
        words["mine"] = "-".join(map(str, visit.mine))
    return words | ({"upload": visit.ticket} if visit.ticket else {})


def follow(visit: Visit, link: Mapping[str, str]) -> None:
    """Take all that is sound from a link, and leave a notice about the rest.

    Mail programs and social sites add names of their own, so an unknown name is damage only if it is nearly ours.
    """
    faults = []
    for name, value in list(link.items())[:200]:
        try:
            if name in DECLARATIONS:
                visit.change(**{name: value})
            elif name not in _OURS and (meant := difflib.get_close_matches(name, [*DECLARATIONS, *_OURS], 1, 0.85)):
                raise StratVizError(f"There is no setting called {quoted(name)}; did it mean {meant[0]}?")
        except StratVizError as error:
            faults.append(str(error))
    if own := uploads.fetch(visit.secret, link.get("upload", "")):
        visit.own, visit.ticket = own, link["upload"]
    if visit.view.pairs == "own" and visit.own.pairs is None:
        visit.change(pairs="generated")
        visit.notices.append("A link cannot carry uploaded pairs, so the oracle's stand in. Add them under Pairs.")
    if visit.settings.graph == "own" and visit.own.graph is None:
        visit.change(graph=DECLARATIONS["graph"].default)
        visit.notices.append("A link cannot carry an uploaded graph, so a sample stands in. Add it under Graph.")
    else:
        try:
            visit.set_roles(*(_nodes(link[name], visit.graph) if name in link else None for name in ("attack", "mine")))
        except StratVizError as error:
            faults.append(str(error))
        if "attack" not in link and "mine" not in link:
            visit.attack = None
    if faults:
        visit.notices.append("Part of this link is damaged, so defaults stand in for it. " + " ".join(faults[:3]))


def _nodes(text: str, graph: Graph) -> Nodes:
    """Nodes go by their numbers, which are short and need no quoting."""
    numbers = [int(part) for part in text.split("-")] if _NUMBERS.fullmatch(text) else []
    if text != "none" and (not numbers or max(numbers) >= graph.n_nodes):
        raise StratVizError(f"{quoted(text)} does not name nodes of this graph.")
    return np.unique(np.array(numbers, np.int32))
