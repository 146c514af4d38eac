"""The commands that run many experiments: `sweep` and `paper`."""

import shlex
from argparse import Namespace
from functools import partial
from pathlib import Path

from stratviz.cli.inputs import open_for_judging
from stratviz.cli.output import as_json, table, tell
from stratviz.experiments.methods import lineup
from stratviz.experiments.sweeps import paper as papers
from stratviz.experiments.sweeps import record
from stratviz.experiments.sweeps import sweep as sweeps
from stratviz.experiments.sweeps.cluster import run_on
from stratviz.files.graphs.samples import load_graph
from stratviz.files.output.tables import by_column, write_table
from stratviz.files.raw.disk import check_target, write_bytes
from stratviz.options import Declaration
from stratviz.resources import progress

AXES = ("train", "phi", "alpha", "n_subgraphs")
REPEATS = Declaration(1, "Repeats", "", 1, 1000)


def _runner(arguments: Namespace, *outputs: str) -> tuple[Path | None, sweeps.Runner]:
    folder = Path(arguments.out) if arguments.out else None
    if folder and folder.is_dir():
        for name in outputs:
            check_target(folder / name)
    return folder, partial(run_on, arguments.scheduler) if arguments.scheduler else sweeps.run_here


def sweep(arguments: Namespace) -> str:
    methods, repeats = lineup(arguments.method), REPEATS.clean("repeats", arguments.repeats)
    stages, notes = open_for_judging(arguments)
    axes = {name: values for name in AXES if (values := getattr(arguments, name))}
    folder, runner = _runner(arguments, "ratios.csv")
    results = sweeps.sweep(stages, sweeps.grid(stages.settings, axes, methods, repeats), folder, runner)
    if folder:
        write_table(folder / "ratios.csv", by_column(sweeps.rows(results)))
    repetition = sweeps.repetition(results)
    unseen = f"{repetition} --json, and ratios.csv under --out, give the ratios on the unseen ones too."
    tell([*notes, sweeps.warning(results), repetition and unseen])
    if arguments.json:
        return as_json(results)
    columns = ("phi", "K", "alpha", "train", "repeat")
    rows = [[*(str(r[name]) for name in columns), *(r["ratios"][m]["mean"] for m in methods)] for r in results]
    return table([[*columns, *methods], *rows])


def paper(arguments: Namespace) -> str:
    files = {"kronecker": arguments.kronecker, "facebook": arguments.facebook}
    own = {name: load_graph(path, nodes=papers.NODES[name]) for name, path in files.items() if path is not None}
    tables = arguments.table or [name for name in papers.TABLES if name != "facebook" or name in own]
    repeats = None if arguments.repeats is None else REPEATS.clean("repeats", arguments.repeats)
    plan = papers.plan(tables, own, arguments.quick, repeats)
    folder, runner = _runner(arguments, "tables.csv", "tables.json")
    results = {}
    for number, (name, (stages, cells)) in enumerate(plan.items()):
        with progress.step(f"{papers.TITLES[name]} graph", number / len(plan), (number + 1) / len(plan)):
            results[name] = sweeps.sweep(stages, cells, folder, runner)
    figures = papers.summary(papers.figures(tables, results, arguments.quick))
    if folder:
        write_table(folder / "tables.csv", by_column(record.rows(figures)))
        write_bytes(folder / "tables.json", record.to_bytes(record.Record(_paper_command(arguments), figures)))
    tell(papers.caveats(plan, own, arguments.quick))
    return as_json(record.rows(figures)) if arguments.json else record.markdown(figures)


def _paper_command(arguments: Namespace) -> str:
    """The flags that decide the figures. Files go by their names alone, since the record is meant to be passed on."""
    words = ["stratviz", "paper"]
    for name in ("kronecker", "facebook"):
        if (path := getattr(arguments, name)) is not None:
            words += [f"--{name}", Path(path).name]
    for name in arguments.table or ():
        words += ["--table", name]
    words += ["--quick"] if arguments.quick else []
    words += [] if arguments.repeats is None else ["--repeats", str(arguments.repeats)]
    return shlex.join([*words, "--out", Path(arguments.out).name or "."])
