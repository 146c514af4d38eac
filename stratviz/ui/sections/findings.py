"""A plan in plain sentences, for the page and the briefing alike."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stratviz.experiments import example_log
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.planning import LEAST_SAVED, Case, Foreseen, Simulated
from stratviz.graphs.cascades import Cascades
from stratviz.learning.advice.counting import RULES
from stratviz.learning.advice.verdict import CANNOT_SHOW, TOO_LITTLE, Verdict
from stratviz.learning.phis import describe
from stratviz.ui.widgets.text import counted, shortened
from stratviz.ui.widgets.times import is_date, moment, spoken

TOO_LATE = "It is too late."
CANNOT_TELL = "This data cannot tell whom to contact."
TASK = "Give them the correction, and ask them to share that instead."
NETWORKS = {
    "given": "A graph says who hears from whom.",
    "origins": "No graph was used, so the network is inferred from the origins that the log names.",
    "inferred": "No graph was used, so who passes news to whom is inferred from the log.",
}
MOST_NAMED = 5  # sharers
MOST_REASONS = 4
FEWEST_ALIKE = 5  # past stories


class Source(NamedTuple):
    """What the page knows of the data, beyond the experiment."""

    log_name: str = ""
    now: str = ""  # the moment that the plan is for, in words
    notes: Sequence[str] = ()


def verdict(case: Case) -> Verdict | None:
    return case.stages.trust().verdict if isinstance(case, Foreseen) else None


def headline(case: Case) -> tuple[str, str]:
    """What to do, and why not more: contact these people, it is too late, or this data cannot tell."""
    stages, count = case.stages, len(case.plan.contacts)
    if (found := verdict(case)) and found.outcome == TOO_LITTLE:
        guesses = " The people below are only its best guesses." if count else ""
        return CANNOT_TELL, f"The log has too few stories to check any advice on.{guesses}"
    if count:
        return "Contact this person." if count == 1 else f"Contact these {count:,} people, in this order.", TASK
    if not len(case.attackers):
        return CANNOT_TELL, "None of the sharers is in the log, so nothing is known of who follows them."
    wait = stages.terms.head_start
    at_once = case.by_head_start.saved[LEARNER][0]
    if wait and at_once >= LEAST_SAVED:
        late = f"After a wait of {spoken(wait, stages.dated)}, no contact gets ahead of the rumour."
        return TOO_LATE, f"{late} Acting at once would save {at_once:,.1f} people."
    if case.threat.more < 1:
        return TOO_LATE, "The rumour is not expected to go further, so no contact would save anyone."
    who = "nobody" if stages.terms.willing is None else "nobody among the willing"
    if isinstance(case, Simulated) and stages.terms.willing is not None:
        return TOO_LATE, "None of those chosen from the willing gets ahead of the rumour."
    return CANNOT_TELL, f"The rumour should spread further, but the data points to {who} who would stop it."


def worth(case: Case) -> str:
    plan = case.plan
    if not plan.contacts:
        return ""
    subject = f"the story “{shortened(case.story.name, 60)}”" if case.story.name else "the rumour"
    readily = f"{plan.saved:,.1f}"
    silent = f"{plan.saved_if_silent:,.{1 if plan.saved_if_silent >= LEAST_SAVED else 2}f}"
    passed_on = "the correction is passed on as readily as the rumour"
    ends = f" if {passed_on}, and {silent} if nobody passes it on"
    if silent == readily:
        ends = f", whether {passed_on} or not at all"
    return (
        f"If nobody acts, about {case.threat.more:,.1f} more people will share {subject}. "
        f"The contacts should save {readily} of them{ends}."
    )


def cost_of_waiting(case: Case) -> str:
    """The first wait on the curve that loses half, and how much it loses."""
    if case.half_lost is None:
        return ""
    waits, saved = case.by_head_start.x, case.by_head_start.saved[LEARNER]
    lost = 1 - saved[waits == case.half_lost][0] / saved[0]
    return f"Waiting {spoken(case.half_lost, case.stages.dated)} loses {lost:.0%} of what could be saved."


def contact_rows(case: Case) -> list[tuple[str, ...]]:
    """The titles come first."""
    rows: list[tuple[str, ...]] = [("Order", "Contact", "Chance of sharing the rumour", "Saves", "In all")]
    total = 0.0
    for place, (node, adds) in enumerate(case.plan.contacts, 1):
        total += adds
        risk = case.threat.risk[node]
        chance = f"{risk:.0%}" if risk >= 0.01 else "under 1%"
        rows.append((str(place), case.stages.people.names[node], chance, f"{adds:,.2f}", f"{total:,.2f}"))
    return rows


def situation(case: Case, source: Source) -> str:
    story = case.story
    names = ", ".join(shortened(name, 30) for name in story.sharers[:MOST_NAMED])
    if len(story.sharers) > MOST_NAMED:
        names += f" and {len(story.sharers) - MOST_NAMED:,} more"
    subject = f"The story “{shortened(story.name, 200)}”" if story.name else "The rumour"
    if not source.now:
        return f"{subject} has been shared by {names}."
    dated, state = case.stages.dated, story.situation
    said = f"{subject} had been shared by {counted(state.size, 'person')} at {source.now}: {names}."
    if state.age:
        last = f", and was last shared {spoken(state.silence, dated)} before" if 0 < state.silence < state.age else ""
        said += f" It began {spoken(state.age, dated)} before that{last}."
    return said


def sizes(case: Case) -> list[str]:
    """The foreseen size, beside those of past stories."""
    stages, threat, size = case.stages, case.threat, case.story.situation.size
    low, high = (size + more for more in threat.range)
    said = [
        f"Left alone, it should grow from {size:,} to about {counted(round(size + threat.more), 'sharer')}; eight "
        f"times in ten, to between {low:,} and {high:,}."
    ]
    if stages.own_log is None and not stages.reads_stories:
        return said
    past = np.diff((stages.own_log or stages.training_stories()).start)
    half, most = np.quantile(past, [0.5, 0.9], method="inverted_cdf")
    said.append(
        f"Of {counted(len(past), 'past story')}, half had at most {counted(int(half), 'sharer')}, nine in ten at most "
        f"{most:,}, and the largest {past.max():,}."
    )
    if FEWEST_ALIKE <= len(alike := past[past >= size]) < len(past):
        said.append(f"The {len(alike):,} that reached {size:,} ended with {alike.mean():,.0f} on average.")
    return said


def doubts(case: Case) -> list[str]:
    """How such advice has done, and what it rests on."""
    stages = case.stages
    if found := verdict(case):
        rule = RULES[found.best_rule].lower() if found.best_rule and found.outcome != TOO_LITTLE else ""
        said = [found.sentence, rule and f"(That rule picks {rule}.)", found.sizes, *stages.trust().warnings]
        return [*filter(None, said), CANNOT_SHOW]
    assert isinstance(case, Simulated)
    said = [
        f"No real stories were replayed to check it. The figures are means of {len(case.live_attack.worlds):,} "
        "simulated runs, in which each contact acts and people keep the first story that they hear.",
        stages.basis,
        f"StratLearner's way of guessing how news travels (φ) was: {describe(stages.strategy().phi.name)}. "
        f"{stages.strategy().lateness()}",
    ]
    if stages.reads_stories and not stages.has_model:
        said += stages.trust().warnings
    return list(filter(None, said))


def left_out(stories: Cascades) -> dict[str, int]:
    """The rows of a log that teach nothing, by the reason in words."""
    lost = {f"in which {reason}": count for reason, count in stories.log.left_out.items()}
    lost["by people who are not in the graph"] = stories.stranger_shares
    lost["in which someone shared the same story again"] = stories.repeats
    return lost


def data(case: Case, source: Source) -> list[str]:
    """What was learned from, and what was left out of it."""
    stories = case.stages.own_log
    if stories is None:
        return []
    log = stories.log
    name = shortened(source.log_name, 60) if source.log_name else "a saved log"
    period = f"over {spoken(stories.end - stories.began.min(), log.dated)}"
    if is_date(stories.end, log.dated):
        period += f" up to {moment(stories.end, log.dated)}"
    said = [
        f"The advice rests on {name}: {counted(len(stories), 'story')} and {counted(stories.n_shares, 'share')}, "
        f"{period}. {NETWORKS[stories.network]}"
    ]
    lost = left_out(stories)
    reasons = sorted(((count, reason) for reason, count in lost.items() if count), reverse=True)
    if total := sum(lost.values()):
        listed = "; ".join(f"{count:,} {reason}" for count, reason in reasons[:MOST_REASONS])
        part = total / (total + stories.n_shares)
        said.append(f"Left out: {counted(total, 'row')}, or {part:.1%} of all ({listed}).")
    else:
        said.append("No row of the log was left out.")
    if stories.added:
        theirs = np.mean(stories.nodes >= stories.graph.n_nodes - stories.added)
        said.append(
            f"The graph lacks {stories.added:,} of the log's {len(log.user_names):,} people, who made {theirs:.0%} of "
            "the shares. They are kept, with no ties."
        )
    if case.stages.reads_stories:
        said.append(case.stages.trust().coverage)
    return [*said, *source.notes]


def exercise(case: Case, source: Source) -> str:
    """A warning, if nothing real is behind the plan."""
    if not case.stages.assumed:
        return "This is an exercise. It rests on a model that was set by hand, and on no real log or pairs."
    if case.stages.own_log is not None and source.log_name == example_log.NAME:
        return "This is an exercise. It rests on a simulated log, whose people do not exist."
    return ""
