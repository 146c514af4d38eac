"""The revealed rounds of a room: places, totals, and the tables that the teacher downloads."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stratviz.files.tables.name_lists import join_names
from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.play.rounds import Entry, Round, places


@dataclass(frozen=True, eq=False)
class Result:
    round: Round
    entries: dict[str, Entry]  # by name, best first

    @cached_property
    def places(self) -> dict[str, int]:
        return places({name: entry.saved for name, entry in self.entries.items()})

    @cached_property
    def answers(self) -> list[Nodes]:
        """The students', in an order that does not depend on their scores."""
        return sorted((entry.protectors for entry in self.entries.values() if entry.kind == "student"), key=list)


class Total(NamedTuple):
    kind: str
    saved: float
    rounds: int  # that were answered
    place: int


@dataclass(frozen=True, eq=False)
class Standings:
    """Never changed, only replaced, so a page can read it while phones come and go."""

    results: tuple[Result, ...] = ()

    def after(self, played: Round, entries: list[Entry]) -> "Standings":
        return Standings((*self.results, Result(played, {entry.name: entry for entry in entries})))

    def without(self, name: str) -> "Standings":
        kept = (Result(r.round, {n: entry for n, entry in r.entries.items() if n != name}) for r in self.results)
        return Standings(tuple(kept))

    @cached_property
    def totals(self) -> dict[str, Total]:
        """People saved over all rounds, best first. A round without an answer adds nothing."""
        entries = [entry for result in self.results for entry in result.entries.values()]
        kinds, rounds = {entry.name: entry.kind for entry in entries}, Counter(entry.name for entry in entries)
        saved = dict.fromkeys(kinds, 0.0)
        for entry in entries:
            saved[entry.name] += entry.saved
        ranks = places(saved)
        order = sorted(saved, key=lambda name: -saved[name])
        return {name: Total(kinds[name], saved[name], rounds[name], ranks[name]) for name in order}

    def pairs(self, graph: Graph) -> Pairs:
        """A pair for each answer of each student, with no names of students."""
        rows = [(result.round.attackers, answer) for result in self.results for answer in result.answers]
        return Pairs(graph, [attack for attack, _ in rows], [answer for _, answer in rows])

    def rows(self) -> list[dict[str, object]]:
        """A row for each entry of each round, with the settings that the level adds to the room's."""
        rows, totals = [], dict.fromkeys(self.totals, 0.0)
        for result in self.results:
            played = result.round
            graph, settings = played.stages.graph, played.stages.settings
            for name, entry in result.entries.items():
                totals[name] += entry.saved
                rows.append({
                    "round": played.number, "level": played.level, "name": name, "kind": entry.kind,
                    "place": result.places[name], "saved": round(entry.saved, 6), "total": round(totals[name], 6),
                    "attackers": join_names(graph.named(played.attackers)),
                    "protectors": join_names(graph.named(entry.protectors)),
                    "head_start": settings.head_start, "willing_share": settings.willing_share,
                })  # fmt: skip
        return rows
