"""From parsed flags to a graph, evidence and settings."""

import os
from argparse import Namespace
from collections.abc import Iterable
from typing import Any

from stratviz.cli.reading import graph_options, log_options
from stratviz.errors import StratVizError, prefixed
from stratviz.experiments import defaults, snapshots
from stratviz.experiments.flags import flag
from stratviz.experiments.settings import Settings, with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.evidence.log_files import read_log
from stratviz.files.evidence.pair_files import parse_names, read_candidates, read_pairs
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import Reading
from stratviz.files.graphs.samples import SAMPLES, is_sample
from stratviz.files.output.archive import is_archive
from stratviz.files.raw.disk import naming, read_bytes
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.generators import GeneratorOptions, lowered
from stratviz.graphs.graph import Graph
from stratviz.options import declarations

# Settings that only one triggering model reads.
BELONGS_TO = {
    "edge_probability": "uniform",
    "strong_share": "strong-weak",
    "strong_probability": "strong-weak",
    "weak_probability": "strong-weak",
}
NOT_WITH_A_LOG = ("triggering", "delays", *BELONGS_TO, "train", "noise", "evidence", "stories", "unseen")


def given(arguments: Namespace) -> dict[str, Any]:
    """The settings that were given once. A sweep's axes, which are lists, are left to it."""
    values = {name: getattr(arguments, name, None) for name in declarations(Settings)}
    return {name: value for name, value in values.items() if isinstance(value, str)}


def open_graph(arguments: Namespace, **usual: Any) -> tuple[Stages, Reading | None]:
    """The experiment that GRAPH and the flags describe, and how its file was read if it came from one."""
    source, values = arguments.source_of_graph, usual | given(arguments)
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


def open_experiment(arguments: Namespace, best: bool = False, **usual: Any) -> tuple[Stages, list[str]]:
    """`open_graph` with the user's evidence, and the readers' notes, to be told once the work has succeeded."""
    stages, reading = open_graph(arguments, **usual)
    notes = about(arguments.source_of_graph, reading.notes if reading else ())
    if stages.settings.graph == "generated" and arguments.source_of_graph is None:
        notes += lowered(stages.settings.part(GeneratorOptions), stages.people)
    if (path := getattr(arguments, "cascades", None)) is not None:
        stages = _with_log(stages, path, arguments, notes)
        notes += about(path, stages.own_log.notes if stages.own_log else ())
    if (path := getattr(arguments, "pairs", None)) is not None:
        told: list[str] = []
        stages.own_pairs = read_pairs(read_bytes(path), path, stages.people, told)
        notes += about(path, told)
    if (names := candidates(arguments, stages.people, notes)) is not None:
        stages = stages.but(candidates=names)
    _ = stages.terms  # refuses a unit of time that means nothing here, before any long work
    chosen = [name for name, value in vars(arguments).items() if value is not None]
    stages = defaults.settled(stages, chosen, best)
    return stages, notes + _unused(arguments, stages)


def open_for_judging(arguments: Namespace) -> tuple[Stages, list[str]]:
    """`open_experiment`, for a command that needs a hidden model or its stand-in."""
    stages, notes = open_experiment(arguments)
    if (judged := stages.for_judging()) is not stages:
        notes.append(f"No stories were held out, so now {judged.settings.holdout:.0%} are, to judge on.")
    return judged, notes


def about(path: str, notes: Iterable[str]) -> list[str]:
    return [prefixed(f"{path}: ", line) for line in notes]


def _with_log(stages: Stages, path: str, arguments: Namespace, notes: list[str]) -> Stages:
    """With no GRAPH the log stands alone, unless it is about the people of the default graph."""
    no_graph = arguments.source_of_graph is None and stages.settings.graph != "generated"
    graph = None if no_graph else stages.people
    data, options = read_bytes(path), log_options(arguments)
    log = read_log(data, path, graph, options)
    if no_graph and log.origins is None and log.is_about(stages.people):
        graph = stages.people
        log = read_log(data, path, graph, options)
        notes.append(f"The log's people are those of the sample {stages.settings.graph}, so its graph is used.")
    with naming(path):
        stories = Cascades.of_everyone(graph, log)
    if stories.alone:
        basis = "the origins that it names" if stories.network == "origins" else "who shared what, and when"
        notes.append(f"The log comes with no graph, so who passes news to whom is inferred from {basis}.")
    with_log = stages.but(graph="own") if stories.alone else stages.but()
    with_log.people = stories.graph
    with_log.own_log = stories
    if stages.own_pairs is not None:  # from saved work, whose nodes keep their numbers
        with_log.own_pairs = stages.own_pairs.on(stories.graph)
    return with_log


def candidates(arguments: Namespace, graph: Graph, notes: list[str]) -> list[str] | None:
    """The names that --candidates or --candidates-file gives, as the graph spells them."""
    text, path = getattr(arguments, "candidates", None), getattr(arguments, "candidates_file", None)
    if text is not None and path is not None:
        raise StratVizError("Give either --candidates or --candidates-file, not both.")
    if path is not None:
        return graph.named(read_candidates(read_bytes(path), path, graph, notes))
    with naming("--candidates"):
        return None if text is None else graph.named(parse_names(text, graph, notes))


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
    if stages.own_log is not None:
        idle = [flag(name) for name in NOT_WITH_A_LOG if getattr(arguments, name, None)]
        return [f"{name} has no effect beside a log of your own." for name in idle]
    if stages.people.probability is not None and triggering != "file" and not arguments.triggering:
        notes.append("The graph's own edge probabilities are used only with --triggering file.")
    if stages.own_pairs is not None:
        idle = [flag(name) for name in ("train", "noise") if getattr(arguments, name, None)]
        notes += [f"{name} has no effect on pairs of your own." for name in idle]
    if hasattr(arguments, "evidence") and not stages.has_stories and not isinstance(arguments.phi, list):
        idle = [flag(name) for name in ("stories", "unseen") if getattr(arguments, name)]
        notes += [f"{name} has no effect without --phi cascades or --evidence." for name in idle]
    return notes
