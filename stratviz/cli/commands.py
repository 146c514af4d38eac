"""What each command does. Each returns the text for stdout."""

import os
import time
from argparse import Namespace
from typing import Any

from stratviz.cli.inputs import open_experiment, open_for_judging
from stratviz.cli.output import as_json, table, tell
from stratviz.diffusion import simulation
from stratviz.errors import StratVizError
from stratviz.experiments import answers, defaults, snapshots
from stratviz.experiments.flags import with_flags
from stratviz.experiments.methods import LEARNER, lineup
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.log_files import log_csv, log_table
from stratviz.files.evidence.pair_files import pairs_csv, parse_names, save_pairs
from stratviz.files.output.archive import is_archive
from stratviz.files.output.edge_list import edge_table
from stratviz.files.output.tables import check_table_target, write_table
from stratviz.files.raw.disk import check_target, write_bytes
from stratviz.graphs.pairs import check_pair
from stratviz.learning.phis import describe

SIMULATED_EDGES = 120_000_000  # and nodes, over all the worlds of one `simulate`: a few seconds' work


def run(arguments: Namespace) -> str:
    began, methods = time.perf_counter(), lineup(arguments.method)
    stages, notes = open_for_judging(arguments)
    if arguments.out is not None:
        check_target(arguments.out, renews=is_archive)
    stages.seconds["graph"] = time.perf_counter() - began
    stages = stages.trained()
    training = _training_facts(stages, notes)
    evaluation = stages.evaluation(methods)
    if arguments.out:
        write_bytes(arguments.out, snapshots.to_bytes(stages, judged=methods), renews=is_archive)
    agreement = {name: stages.agreement(name) for name in methods} if stages.holds_out else {}
    attacks = stages.test_pairs().attackers
    tell([*notes, stages.terms.shortages(attacks, [stages.settings.budget_for(attack) for attack in attacks])])
    if arguments.json:
        seconds = {stage: round(spent, 3) for stage, spent in stages.seconds.items()}
        more = {"agreement": agreement} if agreement else {}
        return as_json(evaluation.as_json() | more | {"training": training, "seconds": seconds})
    rows: list[list[object]] = [["Method", "Ratio", "95% interval", "Held-out agreement" if agreement else ""]]
    for name, (mean, low, high) in evaluation.ratios.items():
        rows.append([name, mean, f"{low:.3f} to {high:.3f}", agreement.get(name, "")])
    about = f"φ: {describe(training['phi'])}; K = {training['subgraphs']}. {with_flags(evaluation.caption)}"
    about = "\n".join([about, *(stages.trust().findings if "log" in training else ())])
    return f"{table(rows)}\n{about}\n{time.perf_counter() - began:.1f} s\n"


def _training_facts(stages: Stages, notes: list[str]) -> dict[str, Any]:
    strategy = stages.strategy()
    training = strategy.training
    notes += [strategy.phi.reason, *answers.training_notes(stages)]
    return {
        "phi": strategy.phi.name,
        "why": strategy.phi.reason,
        "subgraphs": len(strategy.subgraphs),
        "rounds": len(training.rounds),
        "stop": training.stop,
        "outcome": training.outcome,
    } | ({"log": stages.trust().as_json()} if stages.reads_stories else {})


def simulate(arguments: Namespace) -> str:
    stages, notes = open_for_judging(arguments)
    attackers, protectors = (
        parse_names(text, stages.graph, notes) for text in (arguments.attackers, arguments.protectors)
    )
    check_pair(stages.graph, attackers, protectors)
    if arguments.simulations is None:  # one attack has no others to average with, so it takes more worlds
        size = stages.graph.n_nodes + stages.graph.n_edges
        stages = stages.but(simulations=max(1000, min(30_000, SIMULATED_EDGES // size)))
    totals = simulation.simulate(stages.model(), attackers, protectors, stages.settings).totals()
    tell([*notes, "" if stages.has_model else stages.basis])
    labels = "Misinformed without protectors", "Misinformed with them", "Saved"
    return as_json(totals) if arguments.json else table(list(zip(labels, totals.values(), strict=True)))


def pairs(arguments: Namespace) -> str:
    stages, notes = open_experiment(arguments)
    if arguments.out is not None:
        check_table_target(arguments.out)
    made = (
        stages.training_pairs()
        if stages.has_pairs
        else stages.for_judging().generated_pairs("training", stages.settings.train)
    )
    notes.append(stages.terms.shortages(made.attackers, [stages.settings.budget_for(each) for each in made.attackers]))
    if arguments.out:
        save_pairs(made, arguments.out)
        notes.append(f"Wrote {len(made):,} pairs to {arguments.out}.")
    tell(notes)
    if arguments.json:
        return as_json([{"attackers": attackers, "protectors": protectors} for attackers, protectors in made])
    return "" if arguments.out else pairs_csv(made).decode("utf-8-sig")


def cascades(arguments: Namespace) -> str:
    stages, notes = open_experiment(arguments)
    if arguments.out is not None:
        check_table_target(arguments.out)
    stories = stages.training_stories()
    if arguments.out:
        write_table(arguments.out, log_table(stories))
        notes.append(f"Wrote {len(stories):,} simulated stories, with {stories.n_shares:,} shares, to {arguments.out}.")
    tell(notes)
    if arguments.json:
        return as_json([[{"user": user, "time": when} for user, when in story] for story in stories])
    return "" if arguments.out else log_csv(stories).decode("utf-8-sig")


def train(arguments: Namespace) -> str:
    if arguments.pairs is None and arguments.cascades is None:
        raise StratVizError("Give --pairs, --cascades or both to learn from. See stratviz train --help.")
    if arguments.edges_out and os.path.realpath(arguments.edges_out) == os.path.realpath(arguments.out):
        raise StratVizError("Give --out and --edges-out different names.")
    stages, notes = open_experiment(arguments, best=True, holdout=0, evidence="pairs")
    check_target(arguments.out, renews=is_archive)
    if arguments.edges_out is not None:
        check_table_target(arguments.edges_out)
    defaults.check_own_evidence(stages)
    stages = stages.trained()
    facts = _training_facts(stages, notes) | {"pairs": len(stages.training_pairs())}
    facts["network"] = "inferred" if stages.graph.inferred else "given"
    if stages.holds_out:
        facts["agreement"] = stages.agreement(LEARNER)
    write_bytes(arguments.out, snapshots.to_bytes(stages), renews=is_archive)
    notes.append(f"Saved to {arguments.out}.")
    if arguments.edges_out:
        write_table(arguments.edges_out, edge_table(stages.strategy().phi.sampler))
        notes.append(f"Wrote the {'inferred ' * stages.graph.inferred}edges to {arguments.edges_out}.")
    tell(notes)
    if arguments.json:
        return as_json(facts)
    findings = "".join(f"{line}\n" for line in stages.trust().findings) if facts.pop("log", None) else ""
    return findings + table([item for item in facts.items() if item[1] != ""])
