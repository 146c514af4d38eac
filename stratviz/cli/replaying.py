"""`stratviz replay`: the advice against counting, on a log's own later stories."""

from argparse import Namespace

from stratviz.cli.inputs import open_experiment
from stratviz.cli.output import as_json, table, tell
from stratviz.learning.advice.verdict import CANNOT_SHOW, Verdict
from stratviz.learning.intervals import Interval


def replay(arguments: Namespace) -> str:
    stages, notes = open_experiment(arguments, holdout=0)
    verdict = Verdict.of(stages.replay(arguments.seen, arguments.contacts))
    tell(notes)
    if arguments.json:
        return as_json(verdict.as_json())
    if not verdict.stories:
        return f"{verdict.sentence}\n"
    columns = {"Hits a story": verdict.hits, "Averted a story": verdict.averted, "StratLearner's lead": verdict.lead}
    columns = {title: column for title, column in columns.items() if column}
    rows = [[name, *(_cell(column.get(name)) for column in columns.values())] for name in verdict.hits]
    about = (
        f"Every method learned from {verdict.learned_from:,} earlier stories, and saw the first {verdict.seen:,} "
        f"shares of each later one. Brackets hold 95% intervals; the lead is in {verdict.measure}, story by story."
    )
    return f"{verdict.sentence}\n\n{table([['Method', *columns], *rows])}\n{about}\n{verdict.sizes}\n{CANNOT_SHOW}\n"


def _cell(found: Interval | None) -> str:
    return "" if found is None else f"{found.mean:.2f} ({found.low:.2f} to {found.high:.2f})"
