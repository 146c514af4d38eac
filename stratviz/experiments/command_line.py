"""The command that reproduces an experiment."""

import shlex
from pathlib import PurePosixPath

from stratviz.experiments.flags import flag, option_words
from stratviz.experiments.settings import Settings
from stratviz.files.evidence.shares import LogOptions
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables.name_lists import join_names
from stratviz.graphs.generators import GeneratorOptions
from stratviz.options import declarations


def run_command(
    settings: Settings,
    graph_file: str | None = None,
    reading: ReadOptions | None = None,
    pairs_file: str | None = None,
    methods: tuple[str, ...] = (),
    log_file: str | None = None,
    log_reading: LogOptions | None = None,
) -> str:
    """A `stratviz run` line, quoted for a POSIX shell. File names are taken to be in the current folder.

    Saved work brings settings of its own, so with such a `graph_file` every setting is spelled out.
    """
    is_snapshot = settings.graph == "own" and (graph_file or "").endswith(".stratviz")
    values = settings.values() if is_snapshot else settings.changes()
    values.pop("graph", None)
    words = ["stratviz", "run"]
    if settings.graph == "generated":
        values["generator"] = settings.generator
    else:
        values = {name: value for name, value in values.items() if name not in declarations(GeneratorOptions)}
        words.append(_local(graph_file or "graph.csv") if settings.graph == "own" else settings.graph)
    if settings.graph == "own" and reading and not is_snapshot:
        nodes = reading.node_table and reading.node_table.name
        words += option_words(vars(reading) | {"node_table": nodes and _local(nodes)}, "graph")
    for name, value in values.items():
        if isinstance(value, list | tuple):
            words.append(f"{flag(name)}={join_names(value)}")
        elif value is not None:
            text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
            words += [f"{flag(name)}={text}"] if text.startswith("-") else [flag(name), text]
    if pairs_file:
        words += ["--pairs", _local(pairs_file)]
    if log_file:
        words += ["--cascades", _local(log_file), *option_words(vars(log_reading or LogOptions()), "log")]
    for method in methods:
        words += ["--method", method]
    return shlex.join(words)


def _local(name: str) -> str:
    """Never read as a flag, a sample's name or a path elsewhere."""
    plain = PurePosixPath(name).name or "file"
    return plain if "." in plain and not plain.startswith("-") else f"./{plain}"
