"""From whatever a caller passes to checked pairs, attacks and terms."""

import logging
import os
from collections.abc import Iterable
from typing import Any

from stratviz.errors import StratVizError, as_keywords, spelled
from stratviz.files.evidence.log_files import load_cascades
from stratviz.files.evidence.pair_files import load_pairs, parse_names
from stratviz.files.evidence.pair_tables import A_LOG
from stratviz.files.graphs.samples import load_graph
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs


def warn(*notes: str) -> None:
    for note in filter(None, notes):
        logging.getLogger("stratviz").warning(spelled(note, as_keywords))


def pairs_from(source: Any, graph: Graph) -> Pairs:
    """From a path, a pandas table with the columns attackers and protectors, or an iterable of pairs."""
    if isinstance(source, str | os.PathLike):
        return load_pairs(source, graph)
    if isinstance(source, Cascades):
        raise StratVizError(A_LOG)
    if hasattr(source, "columns") and hasattr(source, "itertuples"):
        if not {"attackers", "protectors"} <= set(source.columns):
            raise StratVizError("A table of pairs needs the columns attackers and protectors.")
        source = [tuple(_names(cell, graph) for cell in row) for row in source[["attackers", "protectors"]].to_numpy()]
    if not isinstance(source, Iterable):
        raise StratVizError(f"Expected pairs or their file's path, not {type(source).__name__}.")
    return Pairs.from_names(graph, source)


def graph_and_stories(graph: Any, cascades: Any) -> tuple[Graph, Cascades | None]:
    """With no graph, the stories' own stands in."""
    if cascades is None:
        return load_graph(graph), None
    stories = load_cascades(cascades, graph)
    return stories.graph, stories


def _names(cell: Any, graph: Graph) -> Iterable[object]:
    if isinstance(cell, str):
        return graph.named(parse_names(cell, graph))
    if isinstance(cell, Iterable):
        return cell
    return [] if cell is None or cell != cell else [int(cell) if isinstance(cell, float) and cell % 1 == 0 else cell]
