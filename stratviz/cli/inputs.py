"""From parsed flags to a graph, pairs and settings."""

import os
from argparse import Namespace
from dataclasses import asdict, fields
from typing import Any

from stratviz.cli.output import note
from stratviz.errors import StratVizError
from stratviz.experiments import saving
from stratviz.experiments.settings import Settings, with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.archive import is_archive
from stratviz.files.disk import read_bytes
from stratviz.files.graph_reader import read_graph
from stratviz.files.pair_files import load_pairs
from stratviz.files.reading import Reading, ReadOptions
from stratviz.files.samples import SAMPLES, is_sample, redirected
from stratviz.graphs.generators import GeneratorOptions
from stratviz.options import rules


def given(arguments: Namespace) -> dict[str, Any]:
    """The settings that were given once. A sweep's axes, which are lists, are left to it."""
    values = {name: getattr(arguments, name, None) for name in rules(Settings)}
    return {name: value for name, value in values.items() if isinstance(value, str)}


def open_graph(arguments: Namespace, **defaults: Any) -> tuple[Stages, Reading | None]:
    """The experiment that GRAPH and the flags describe, and how its file was read if it came from one."""
    source, values = arguments.source_of_graph, defaults | given(arguments)
    preset = getattr(arguments, "preset", None)
    options = ReadOptions(**{field.name: getattr(arguments, field.name) for field in fields(ReadOptions)})
    generated = bool(values.keys() & rules(GeneratorOptions).keys())
    if generated and source is not None:
        raise StratVizError("Give either GRAPH or the flags that generate one, not both.")
    settings = with_preset(preset, values | {"graph": "own"})
    if source is None or is_sample(source):
        settings = settings.but(graph="generated" if generated else source or "town")
        graph = graph_for(settings)
        asked = {name for name, value in asdict(options).items() if value is not None} - {"directed"}
        if asked - ({"nodes"} if options.nodes == graph.n_nodes else set()):
            raise StratVizError(f"The reading option '{min(asked)}' is for graph files; --size generates a graph.")
        turned = redirected(graph, options.directed)
        return Stages(turned, settings if turned is graph else settings.but(graph="own")), None
    if not os.path.lexists(source) and source.replace("-", "").replace("_", "").isalnum():
        raise StratVizError(f"{source}: There is no such file or sample. The samples are {', '.join(SAMPLES)}.")
    data = read_bytes(source)
    if is_archive(data) or source.endswith(".stratviz"):
        saved = saving.from_bytes(data, source)[0]
        return saved.under(with_preset(preset, values, saved.settings)), None
    reading = read_graph(data, source, options)
    return Stages(reading.graph, settings), reading


def open_experiment(arguments: Namespace, **defaults: Any) -> tuple[Stages, list[str]]:
    """`open_graph` with the user's pairs, and the reader's notes, to be told once the work has succeeded."""
    stages, reading = open_graph(arguments, **defaults)
    if getattr(arguments, "pairs", None) is not None:
        stages.own_pairs = load_pairs(arguments.pairs, stages.graph)
    return stages, [f"{arguments.source_of_graph}: {line}" for line in (reading.notes if reading else ())]


def check_writable(path: str | None) -> None:
    """Refuse before long work, not after it."""
    if path is not None and (not path or os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or ".")):
        raise StratVizError(f"{path}: Give a file's name, in a folder that exists.")


def tell(lines: list[str]) -> None:
    for line in lines:
        if line:
            note(line)
