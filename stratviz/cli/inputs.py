"""From parsed flags to a graph, pairs and settings."""

import os
from argparse import Namespace
from typing import Any

from stratviz.cli.reading import graph_options
from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.command_line import flag
from stratviz.experiments.settings import Settings, with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.evidence.pair_files import load_pairs
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import Reading
from stratviz.files.graphs.samples import SAMPLES, is_sample
from stratviz.files.output.archive import is_archive
from stratviz.files.raw.disk import naming, read_bytes
from stratviz.graphs.generators import GeneratorOptions
from stratviz.options import declarations

# Settings that only one triggering model reads.
BELONGS_TO = {
    "edge_probability": "uniform",
    "strong_share": "strong-weak",
    "strong_probability": "strong-weak",
    "weak_probability": "strong-weak",
}


def given(arguments: Namespace) -> dict[str, Any]:
    """The settings that were given once. A sweep's axes, which are lists, are left to it."""
    values = {name: getattr(arguments, name, None) for name in declarations(Settings)}
    return {name: value for name, value in values.items() if isinstance(value, str)}


def open_graph(arguments: Namespace, **defaults: Any) -> tuple[Stages, Reading | None]:
    """The experiment that GRAPH and the flags describe, and how its file was read if it came from one."""
    source, values = arguments.source_of_graph, defaults | given(arguments)
    preset = getattr(arguments, "preset", None)
    options = graph_options(arguments)
    generated = bool(values.keys() & declarations(GeneratorOptions).keys())
    if generated and source is not None:
        raise StratVizError("Give either GRAPH or the flags that generate one, not both.")
    settings = with_preset(preset, values | {"graph": "own"})
    if source is None or is_sample(source):
        settings = settings.but(graph="generated" if generated else source or "town")
        graph = graph_for(settings)
        turned = options.applied_to(graph)
        return Stages(turned, settings if turned is graph else settings.but(graph="own")), None
    if not os.path.lexists(source) and source.replace("-", "").replace("_", "").isalnum():
        raise StratVizError(f"{source}: There is no such file or sample. The samples are {', '.join(SAMPLES)}.")
    data = read_bytes(source)
    if is_archive(data) or source.endswith(".stratviz"):
        restored = snapshots.from_bytes(data, source)[0]
        with naming(source):
            if options.applied_to(restored.graph) is not restored.graph:
                raise StratVizError("Saved work keeps the direction that it was made with. Leave that flag out.")
        return restored.under(with_preset(preset, values, restored.settings)), None
    reading = read_graph(data, source, options)
    return Stages(reading.graph, settings), reading


def open_experiment(arguments: Namespace, **defaults: Any) -> tuple[Stages, list[str]]:
    """`open_graph` with the user's pairs, and the reader's notes, to be told once the work has succeeded."""
    stages, reading = open_graph(arguments, **defaults)
    if getattr(arguments, "pairs", None) is not None:
        stages.own_pairs = load_pairs(arguments.pairs, stages.graph)
    notes = [f"{arguments.source_of_graph}: {line}" for line in (reading.notes if reading else ())]
    return stages, notes + _unused(arguments, stages)


def _unused(arguments: Namespace, stages: Stages) -> list[str]:
    """A note for each thing that was given and has no effect."""
    if not hasattr(arguments, "triggering"):
        return []
    triggering = stages.settings.triggering
    notes = [
        f"{flag(name)} has no effect without --triggering {model}."
        for name, model in BELONGS_TO.items()
        if getattr(arguments, name) and triggering != model
    ]
    if stages.graph.probability is not None and triggering != "file" and not arguments.triggering:
        notes.append("The graph's own edge probabilities are used only with --triggering file.")
    if stages.own_pairs is not None:
        idle = [flag(name) for name in ("train", "noise") if getattr(arguments, name, None)]
        notes += [f"{name} has no effect on pairs of your own." for name in idle]
    return notes


def check_out(arguments: Namespace, resaves: bool = True) -> None:
    """Refuse --out before long work, not after it. With `resaves`, saved work may be written over itself."""
    if (path := arguments.out) is None:
        return
    with naming(path):
        if not path or os.path.isdir(path) or not os.path.isdir(folder := os.path.dirname(path) or "."):
            raise StratVizError("Give a file's name, in a folder that exists.")
        if not os.access(path if os.path.exists(path) else folder, os.W_OK):
            raise StratVizError("There is no permission to write it.")
        inputs = filter(None, (arguments.source_of_graph, getattr(arguments, "pairs", None)))
        is_input = os.path.isfile(path) and any(os.path.exists(p) and os.path.samefile(p, path) for p in inputs)
        if is_input and not (resaves and path.endswith(".stratviz")):
            raise StratVizError("This is an input too, and would be lost. Give --out another name.")
