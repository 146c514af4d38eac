"""The commands and their flags. Settings get their flags from their own declarations."""

import argparse
from collections.abc import Callable, Collection, Sequence
from typing import Any, NoReturn

from stratviz import __version__
from stratviz.cli import commands, inspection, launch, protecting, reading, replaying, sweeping
from stratviz.cli.output import printable
from stratviz.diffusion.attacks import AttackOptions
from stratviz.diffusion.model import ModelOptions
from stratviz.diffusion.simulation import SimulationOptions
from stratviz.errors import StratVizError
from stratviz.experiments.flags import flag
from stratviz.experiments.methods import OPTIONAL
from stratviz.experiments.settings import PRESETS, Settings
from stratviz.experiments.sweeps.paper import TABLES
from stratviz.files.graphs.samples import SAMPLES
from stratviz.graphs.generators import GeneratorOptions
from stratviz.learning.advice.replay import BUDGET, SEEN
from stratviz.learning.options import LearnerOptions
from stratviz.options import declarations

EVERY_SETTING = [name for name in declarations(Settings) if name != "graph"]
METAVARS = {"candidates": "A,B", "head_start": "T"}


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise StratVizError(f"{printable(message)}. See {self.prog} --help.")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = Parser(prog="stratviz", description="Learn where to start a correction. With no command: the app.")
    parser.add_argument("--version", action="version", version=__version__)
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)

    def add(name: str, function: Callable[[argparse.Namespace], str], about: str) -> argparse.ArgumentParser:
        command = subparsers.add_parser(name, help=about, description=about)
        command.set_defaults(command=function)
        if name != "app":
            command.add_argument("--json", action="store_true", help="print JSON instead of a table")
        return command

    app = add("app", launch.app, "Open the app in the browser.")
    app.add_argument("--port", type=int, help="default: the first free one from 8501")
    app.add_argument("--host", default="localhost", help="0.0.0.0 lets other machines in; default: localhost")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    run = add("run", commands.run, "Make pairs, train, and compare the methods.")
    _experiment_flags(run, EVERY_SETTING)
    _comparison_flags(run)
    run.add_argument("--out", metavar="FILE", help="also save the experiment as a .stratviz file")

    simulate = add("simulate", commands.simulate, "Count who is misinformed, without and with protectors.")
    simulate.add_argument("--attackers", required=True, metavar="A,B")
    simulate.add_argument("--protectors", default="", metavar="C,D")
    _experiment_flags(
        simulate, _settings_of(ModelOptions, SimulationOptions), simulations="more, the smaller the graph"
    )

    pairs = add("pairs", commands.pairs, "Make attacker-protector pairs from a hidden model.")
    pairs.add_argument("--count", dest="train", metavar="N", help="how many pairs; default: 270")
    pairs.add_argument("--out", metavar="FILE", help="a .csv or .xlsx file; default: print the CSV")
    _experiment_flags(pairs, [*_settings_of(ModelOptions, AttackOptions), "noise"])

    cascades = add("cascades", commands.cascades, "Simulate a log of past stories from a hidden model (our addition).")
    cascades.add_argument("--count", dest="stories", metavar="N", help="how many stories; default: 1000")
    cascades.add_argument("--out", metavar="FILE", help="a .csv file; default: print the CSV")
    _experiment_flags(cascades, [*_settings_of(ModelOptions), "sizes", "max_attackers", "unseen"])

    train = add("train", commands.train, "Learn a strategy from pairs, past stories or both, and save it.")
    train.add_argument("--pairs", metavar="FILE", help="past attacks and their protectors")
    _log_flags(train)
    train.add_argument("--edges-out", metavar="CSV", help="also write every edge's chance and delay")
    train.add_argument("--out", required=True, metavar="FILE", help="the .stratviz file to write")
    _experiment_flags(
        train,
        [*_settings_of(LearnerOptions), "holdout"],
        phi="auto",
        holdout="0",
        n_subgraphs="400, or auto with no pairs",
    )

    protect = add("protect", protecting.protect, "Answer attacks, or stories under way, with a saved strategy.")
    protect.add_argument("file", metavar="FILE.stratviz")
    attacks = protect.add_mutually_exclusive_group(required=True)
    attacks.add_argument("--attackers", metavar="A,B")
    attacks.add_argument("--attackers-file", metavar="CSV", help="with a column named attackers")
    attacks.add_argument("--so-far", metavar="LOG", help="who has shared each unfinished story so far (our addition)")
    protect.add_argument("--now", metavar="T", help="in that log's time; default: each story's last share")
    protect.add_argument("--budget", metavar="K", help="protectors per attack; default: as many as attackers")
    protect.add_argument("--head-start", metavar="T", help="how late the correction is, such as 5, 90m, 2h or 1d")
    protect.add_argument("--candidates", metavar="A,B", help="only these may protect")
    _candidates_file(protect)
    reading.log_flags(protect)

    replay = add("replay", replaying.replay, "Try the advice on a log's later stories, beside counting (our addition).")
    _log_flags(replay, required=True)
    replay.add_argument("--seen", default=SEEN, metavar="N", help=f"shares shown of each story; default: {SEEN}")
    replay.add_argument(
        "--budget", dest="contacts", default=BUDGET, metavar="K", help=f"people to contact; default: {BUDGET}"
    )
    _experiment_flags(replay, ["seed"], preset=False)

    sweep = add("sweep", sweeping.sweep, "Run every combination of --phi, -K, --alpha and --train.")
    _experiment_flags(sweep, EVERY_SETTING, repeatable=sweeping.AXES)
    _comparison_flags(sweep)
    _sweep_flags(sweep, "1")

    paper = add("paper", sweeping.paper, "Rerun the paper's tables, and print ours beside its figures.")
    paper.add_argument("--table", action="append", choices=TABLES, help="default: all that have their graph")
    paper.add_argument("--kronecker", metavar="FILE", help="the author's kro_diffusionModel.txt; default: our draw")
    paper.add_argument("--facebook", metavar="FILE", help="SNAP's facebook_combined.txt")
    paper.add_argument("--quick", action="store_true", help="fewer rows and simulations, no neural methods")
    _sweep_flags(paper, None)

    inspect = add("inspect", inspection.inspect, "Say how a graph file is understood.")
    inspect.add_argument("--edges", action="store_true", help="print only source<TAB>target lines")
    _experiment_flags(inspect, _settings_of(), preset=False)

    names_a_command = argv and (not argv[0].startswith("-") or argv[0] in ("-h", "--help", "--version"))
    return parser.parse_args(argv if names_a_command else ["app", *argv])


def _settings_of(*kinds: type) -> list[str]:
    return list(dict.fromkeys(name for kind in (GeneratorOptions, *kinds) for name in declarations(kind)))


def _experiment_flags(
    parser: argparse.ArgumentParser,
    names: Sequence[str],
    repeatable: Collection[str] = (),
    preset: bool = True,
    **own_defaults: str,
) -> None:
    """`own_defaults` words, for the help, the defaults in which a command differs from the rest."""
    parser.add_argument("source_of_graph", nargs="?", metavar="GRAPH", help=f"a file, or one of {', '.join(SAMPLES)}")
    if preset:
        parser.add_argument("--preset", choices=PRESETS, help="the paper's model, sizes and pairs; flags override it")
    reading.graph_flags(parser)
    settings = parser.add_argument_group("settings")
    generator = parser.add_argument_group("generating a graph, instead of GRAPH")
    for name in names:
        declaration = declarations(Settings)[name]
        default = own_defaults.get(name, "anyone" if name == "candidates" else declaration.default)
        takes = " | ".join(declaration.choices) + ". " if declaration.choices else ""
        takes += "Or auto. " * declaration.auto
        (generator if name in declarations(GeneratorOptions) else settings).add_argument(
            flag(name),
            dest=name,
            metavar=METAVARS.get(name, "NAME" if isinstance(declaration.default, str) else "N"),
            action="append" if name in repeatable else "store",
            help=f"{declaration.label}. {declaration.help} {takes}Default: {default}",
        )
        if name == "candidates":
            _candidates_file(settings)


def _candidates_file(parser: argparse.ArgumentParser | argparse._ArgumentGroup) -> None:
    parser.add_argument("--candidates-file", metavar="CSV", help="the same from a file, with a column named node")


def _log_flags(parser: argparse.ArgumentParser, required: bool = False) -> None:
    words = "a log of who shared which story, and when (our addition)"
    parser.add_argument("--cascades", metavar="FILE", required=required, help=words)
    reading.log_flags(parser)


def _comparison_flags(parser: argparse.ArgumentParser) -> None:
    _log_flags(parser)
    parser.add_argument("--pairs", metavar="FILE", help="train on these pairs; ratios then assume the model")
    parser.add_argument("--method", action="append", default=[], help=f"add one of {', '.join(OPTIONAL)}")


def _sweep_flags(parser: argparse.ArgumentParser, repeats: str | None) -> None:
    parser.add_argument("--repeats", default=repeats, metavar="N", help="runs of each cell, with successive seeds")
    parser.add_argument("--out", metavar="DIR", help="keep finished cells here, and resume from them")
    parser.add_argument("--scheduler", metavar="tcp://HOST:PORT", help="run the cells on this Dask cluster")
