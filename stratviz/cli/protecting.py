"""`stratviz protect`: answering attacks, or stories under way, with saved work."""

from argparse import Namespace
from typing import Any

from stratviz.cli.inputs import about, candidates
from stratviz.cli.output import as_json, table, tell
from stratviz.cli.reading import log_options
from stratviz.errors import StratVizError
from stratviz.experiments import answers, snapshots
from stratviz.experiments.live import under_way
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.log_files import read_log, read_time
from stratviz.files.evidence.pair_files import parse_names, read_attacks
from stratviz.files.raw.disk import naming, read_bytes

MOST_LISTED = 5  # of those at risk, in a table


def protect(arguments: Namespace) -> str:
    if arguments.now is not None and arguments.so_far is None:
        raise StratVizError("--now is the time of a story under way, so it needs --so-far.")
    stages = snapshots.from_bytes(read_bytes(arguments.file), arguments.file)[0]
    notes: list[str] = []
    needed = stages.adviser_key if arguments.so_far and stages.reads_stories else stages.method_key(LEARNER)
    if needed not in stages.restored:
        notes.append(f"{arguments.file} was saved without what this answer needs, so that was learned just now.")
    found = (_attacks if arguments.so_far is None else _stories)(arguments, stages, notes)
    tell(notes)
    if arguments.json:
        return as_json(found)
    if arguments.so_far is not None:
        return "\n".join(map(_story_table, found))
    return table([["Attackers", "Protectors"], *([", ".join(names) for names in each.values()] for each in found)])


def _attacks(arguments: Namespace, stages: Stages, notes: list[str]) -> list[dict[str, Any]]:
    graph, path = stages.people, arguments.attackers_file
    if path is None:
        attacks = [parse_names(arguments.attackers, graph, notes)]
    else:
        attacks = read_attacks(read_bytes(path), path, graph, notes)
    willing = candidates(arguments, graph, notes)
    question = answers.ask(stages, attacks, arguments.budget, arguments.head_start, willing)
    chosen, remarks = answers.answer(stages, question)
    notes += remarks
    both = zip(attacks, chosen, strict=True)
    return [{"attackers": graph.named(attack), "protectors": graph.named(answer)} for attack, answer in both]


def _stories(arguments: Namespace, stages: Stages, notes: list[str]) -> list[dict[str, Any]]:
    graph, path, options = stages.people, arguments.so_far, log_options(arguments)
    log = read_log(read_bytes(path), path, graph, options)
    notes += about(path, log.notes)
    with naming("--now"):
        now = None if arguments.now is None else read_time(arguments.now, log, options, notes)
    with naming(path):
        stories, remarks = under_way.stories_so_far(stages, log, now)
    notes += about(path, remarks)
    willing = candidates(arguments, graph, notes)
    found, remarks = under_way.answer(stages, stories, arguments.budget, arguments.head_start, willing)
    notes += remarks
    return [each.as_json(graph) for each in found]


def _story_table(found: dict[str, Any]) -> str:
    rows = [["Story", found["story"]], ["Sharers so far", f"{len(found['attackers']):,}"]]
    rows.append(["Protectors", ", ".join(found["protectors"])])
    if found["range"]:
        low, high = found["range"]
        rows.append(
            ["Further sharers", f"{found['expected_more']:,.1f} if nobody acts; most likely {low:,} to {high:,}"]
        )
        rows.append(["Saved", f"{found['expected_saved']:,.1f}, if the protectors act"])
        at_risk = (f"{each['user']} ({each['chance']:.0%})" for each in found["at_risk"][:MOST_LISTED])
        rows.append(["Most at risk", ", ".join(at_risk)])
    return table(rows)
