"""What each command does. Each returns the text for stdout."""

import time
from argparse import Namespace
from typing import Any

from stratviz.cli.inputs import check_out, open_experiment
from stratviz.cli.output import as_json, table, tell
from stratviz.diffusion import simulation
from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.methods import LEARNER, lineup
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.pair_files import pairs_csv, parse_names, read_attacks, save_pairs
from stratviz.files.raw.disk import read_bytes, write_bytes
from stratviz.graphs.pairs import check_pair
from stratviz.learning.choose_phi import FEWEST_PAIRS
from stratviz.learning.phi import describe
from stratviz.subgraphs.terms import BUDGET

SIMULATED_EDGES = 120_000_000  # and nodes, over all the worlds of one `simulate`: a few seconds' work


def run(arguments: Namespace) -> str:
    began, methods = time.perf_counter(), lineup(arguments.method)
    check_out(arguments)
    stages, notes = open_experiment(arguments)
    stages.seconds["graph"] = time.perf_counter() - began
    training = _training_facts(stages, notes)
    evaluation = stages.evaluation(methods)
    if arguments.out:
        write_bytes(arguments.out, snapshots.to_bytes(stages))
    agreement = {name: stages.agreement(name) for name in methods} if stages.holds_out else {}
    tell(notes)
    if arguments.json:
        seconds = {stage: round(spent, 3) for stage, spent in stages.seconds.items()}
        more = {"agreement": agreement} if agreement else {}
        return as_json(evaluation.as_json() | more | {"training": training, "seconds": seconds})
    rows: list[list[object]] = [["Method", "Ratio", "95% interval", "Held-out agreement" if agreement else ""]]
    for name, (mean, low, high) in evaluation.ratios.items():
        rows.append([name, mean, f"{low:.3f} to {high:.3f}", agreement.get(name, "")])
    about = f"φ: {describe(training['phi'])}; K = {training['subgraphs']}. {evaluation.caption}"
    return f"{table(rows)}\n{about}\n{time.perf_counter() - began:.1f} s\n"


def _training_facts(stages: Stages, notes: list[str]) -> dict[str, Any]:
    strategy = stages.strategy()
    training = strategy.training
    notes += [strategy.phi.reason, training.outcome if training.stop == "zero" else ""]
    if strategy.phi.name == "cheat":
        notes.append("The cheat φ is handed the hidden model, which no real learner has.")
    return {
        "phi": strategy.phi.name,
        "why": strategy.phi.reason,
        "subgraphs": len(strategy.subgraphs),
        "rounds": len(training.rounds),
        "stop": training.stop,
        "outcome": training.outcome,
    }


def simulate(arguments: Namespace) -> str:
    stages, notes = open_experiment(arguments)
    attackers, protectors = (parse_names(text, stages.graph) for text in (arguments.attackers, arguments.protectors))
    check_pair(stages.graph, attackers, protectors)
    if arguments.simulations is None:  # one attack has no others to average with, so it takes more worlds
        size = stages.graph.n_nodes + stages.graph.n_edges
        stages = stages.but(simulations=max(1000, min(30_000, SIMULATED_EDGES // size)))
    totals = simulation.simulate(stages.model(), attackers, protectors, stages.settings).totals()
    tell(notes)
    labels = "Misinformed without protectors", "Misinformed with them", "Saved"
    return as_json(totals) if arguments.json else table(list(zip(labels, totals.values(), strict=True)))


def pairs(arguments: Namespace) -> str:
    check_out(arguments, resaves=False)
    stages, notes = open_experiment(arguments)
    made = stages.training_pairs()
    if arguments.out:
        save_pairs(made, arguments.out)
        notes.append(f"Wrote {len(made):,} pairs to {arguments.out}.")
    tell(notes)
    if arguments.json:
        return as_json([{"attackers": attackers, "protectors": protectors} for attackers, protectors in made])
    return "" if arguments.out else pairs_csv(made).decode()


def train(arguments: Namespace) -> str:
    check_out(arguments)
    stages, notes = open_experiment(arguments, holdout=0)
    if arguments.phi is None:
        stages = stages.but(phi="auto" if len(stages.training_pairs()) >= FEWEST_PAIRS else "degree")
    if stages.settings.phi == "cheat":
        raise StratVizError("The cheat φ needs the hidden model, and train has only the pairs. Try --phi auto.")
    facts = _training_facts(stages, notes) | {"pairs": len(stages.training_pairs())}
    if stages.holds_out:
        facts["agreement"] = stages.agreement(LEARNER)
    write_bytes(arguments.out, snapshots.to_bytes(stages))
    tell([*notes, f"Saved to {arguments.out}."])
    return as_json(facts) if arguments.json else table([item for item in facts.items() if item[1] != ""])


def protect(arguments: Namespace) -> str:
    stages = snapshots.from_bytes(read_bytes(arguments.file), arguments.file)[0]
    graph, path = stages.graph, arguments.attackers_file
    budget = None if arguments.budget is None else BUDGET.clean("budget", arguments.budget)
    attacks = [parse_names(arguments.attackers, graph)] if path is None else read_attacks(read_bytes(path), path, graph)
    for attack in attacks:
        check_pair(graph, attack, attack[:0])
    budgets = [stages.settings.budget_for(attack) if budget is None else budget for attack in attacks]
    answers = zip(map(graph.named, attacks), map(graph.named, stages.choose(LEARNER, attacks, budgets)), strict=True)
    if arguments.json:
        return as_json([{"attackers": attackers, "protectors": protectors} for attackers, protectors in answers])
    return table([["Attackers", "Protectors"], *([", ".join(names) for names in pair] for pair in answers)])
