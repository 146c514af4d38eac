"""`stratviz inspect`: how a graph file is understood."""

from argparse import Namespace
from typing import Any

from stratviz.cli.inputs import open_graph
from stratviz.cli.output import as_json, printable, table
from stratviz.experiments.flags import with_flags


def inspect(arguments: Namespace) -> str:
    stages, reading = open_graph(arguments)
    graph = stages.graph
    if arguments.edges:
        escapes = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
        return "".join(
            f"{source.translate(escapes)}\t{target.translate(escapes)}\n" for source, target in graph.edges()
        )
    summary: dict[str, Any] = {"nodes": graph.n_nodes, "edges": graph.n_edges, "directed": graph.directed}
    summary |= {"repeats": 0, "self_loops": int((graph.sources == graph.targets).sum()), "notes": []}
    summary = reading.summary() if reading else summary
    summary["notes"] = [with_flags(note) for note in summary["notes"]]
    if arguments.json:
        return as_json(summary)
    notes = "".join(f"Note: {printable(line)}\n" for line in summary.pop("notes"))
    facts = {name.replace("_", "-").capitalize(): value for name, value in summary.items() if value not in (None, [])}
    return table([[name, ", ".join(v) if isinstance(v, list) else v] for name, v in facts.items()]) + notes
