"""Can a class teach the learner, and can it win? Simulated students play real rooms on the town, with seeds 0 to 4.

A student in a teaching round ignores the clues. They pick among the attackers' followers at random, each as likely as
one plus that person's own followers. For each further try they take their best one so far and swap one pick for an
untried follower: with chance CARE the pick that added least, and otherwise any.

A student in a contest reads the clues, and picks those below whom the past stories reached most people.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.report import Row
from stratviz import load_graph
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.play import dealing, tasks, teaching
from stratviz.play.player_view import view
from stratviz.play.room import TEACHING, Room
from stratviz.play.rounds import lead, matches
from stratviz.play.store import Store

SEEDS = range(5)
CARE = 0.7
CONTESTS = (1, 1, 1, 2, 2, 3, 3, 4)  # their levels


def new_room(seed: int, students: int) -> Room:
    room = Room("BCDFG", "teacher", dealing.room_stages(load_graph("town"), seed), Store())
    for seat in range(students):
        room.join(f"{seat:032x}", f"Student {seat}")
    return room


def next_try(board: dict[str, Any], tries: list[dict[str, Any]], rng: np.random.Generator) -> list[int]:
    """From what a phone is shown, and nothing else."""
    marked = {hearer for teller, hearer in board["edges"] if teller in board["attackers"]}
    tried = {pick for each in tries for pick in each["picks"]}
    untried = set(board["choices"]) - tried
    odds = {node: 1 + followers for node, *_, followers in board["nodes"] if node in (untried & marked or untried)}
    kept = []
    if tries:
        best = max(tries, key=lambda each: each["saved"])
        dropped = np.argmin(best["adds"]) if rng.random() < CARE else rng.integers(len(best["picks"]))
        kept = np.delete(best["picks"], dropped).tolist()
    shares = np.array(list(odds.values())) / sum(odds.values())
    return kept + rng.choice(list(odds), min(len(odds), board["budget"] - len(kept)), False, shares).tolist()


def teach(room: Room, seed: int) -> list[float]:
    """Play a teaching round. Returns each best try's share of the oracle's saving."""
    rng, number, skill = np.random.default_rng(seed), room.number + 1, []
    room.begin(number, TEACHING)
    for attack in range(1, tasks.ATTACKS + 1):
        for token in room.players:
            room.next_task(token, number, attack - 1)
            while not (seen := view(room, token))["task"]["finished"]:
                room.try_out(token, number, attack, next_try(seen["board"], seen["task"]["tries"], rng))
            skill.append(max(each["saved"] for each in seen["task"]["tries"]) / seen["task"]["target"])
    room.end_teaching(number)
    return skill


def _by_the_clues(board: dict[str, Any]) -> list[int]:
    carried = {tuple(edge): count for edge, count in zip(board["edges"], board["carried"], strict=True) if count}

    def below(node: int, passed: set[int]) -> set[int]:
        hearers = {hearer for teller, hearer in carried if teller == node} - passed
        return {node}.union(*(below(hearer, passed | hearers | {node}) for hearer in hearers))

    heard = {node: sum(count for (_, hearer), count in carried.items() if hearer == node) for node in board["choices"]}
    picks: list[int] = []
    for _ in range(board["budget"]):
        shielded = set().union(*(below(pick, set()) for pick in picks))
        worth = {node: heard[node] * len(below(node, set()) - shielded) for node in heard if node not in picks}
        picks.append(max(worth, key=worth.__getitem__))
    return picks


def _contests(seed: int) -> Iterator[dict[str, float]]:
    room = new_room(seed, 1)
    (token,) = room.players
    for number, level in enumerate(CONTESTS, 1):
        room.begin(number, level)
        room.submit(token, number, _by_the_clues(view(room, token)["board"]))
        room.reveal(number)
        yield {name: entry.saved for name, entry in room.standings.results[-1].entries.items()}


def _taught(students: int, target: str, seeds: Iterable[int]) -> Row:
    found = []
    for seed in seeds:
        skill = teach(room := new_room(seed, students), seed)
        ratios = teaching.lesson(room.stages, room.pairs).ratios
        found.append([*(ratios[name].mean for name in (teaching.TAUGHT, *teaching.CONTROLS)), np.mean(skill)])
    taught, degree, guesses, skilled = np.mean(found, axis=0)
    leads = [row[0] - max(row[1:3]) for row in found]
    measured = (
        f"{taught:.2f}, against {degree:.2f} by degree and {guesses:.2f} with random guesses; the lead runs from "
        f"{min(leads):.2f} to {max(leads):.2f}; the best tries reach {skilled:.2f}"
    )
    return Row(f"Taught by {students} students ({tasks.ATTACKS * students} pairs)", target, measured)


def run(_: Path, seeds: Iterable[int] = SEEDS) -> Iterator[Row]:
    yield _taught(30, "both controls + 0.10", seeds)
    yield _taught(10, "no worse than either", seeds)
    rounds = [saved for seed in seeds for saved in _contests(seed)]
    solved = sum(
        max(saved[name] for name in dealing.SIMPLE_RULES) >= dealing.SOLVED * saved[ORACLE] for saved in rounds
    )
    yield Row("Contests that No data, HD or Pro solves", "0", f"{solved} of {len(rounds)}")
    for name, title in [("Student 0", "A student who reads the clues"), (LEARNER, LEARNER), (NO_DATA, NO_DATA)]:
        ratio = np.mean([saved[name] / saved[ORACLE] for saved in rounds])
        matched = sum(matches(saved[name], saved[ORACLE]) for saved in rounds)
        ahead = sum(lead(saved[name], saved[LEARNER]) > 0 for saved in rounds)
        beats = f", and beats StratLearner in {ahead}" * (name != LEARNER)
        yield Row(f"{title}, in those contests", "none", f"{ratio:.2f}; matches the oracle in {matched}{beats}")
