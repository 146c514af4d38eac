"""The revealed rounds of a room: places, totals, and the table that the teacher downloads."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stratviz.experiments.stages import Stages
from stratviz.play.rounds import Entry, Round, places


@dataclass(frozen=True, eq=False)
class Result:
    round: Round
    entries: dict[str, Entry]  # by name, best first

    @cached_property
    def places(self) -> dict[str, int]:
        return places({name: entry.saved for name, entry in self.entries.items()})

    @cached_property
    def students(self) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.kind == "student"]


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
            saved[entry.name] += round(entry.saved, 1)  # as shown, since a class checks the sum
        ranks = places(saved)
        order = sorted(saved, key=lambda name: -saved[name])
        return {name: Total(kinds[name], saved[name], rounds[name], ranks[name]) for name in order}

    def rows(self, stages: Stages) -> list[dict[str, object]]:
        """A row for each entry of each round, with the settings that reproduce its score."""
        rows, totals = [], dict.fromkeys(self.totals, 0.0)
        for result in self.results:
            played = result.round
            settings = played.rules(stages).settings
            for name, entry in result.entries.items():
                totals[name] += entry.saved
                rows.append({
                    "round": played.number, "level": played.level, "name": name, "kind": entry.kind,
                    "place": result.places[name], "saved": round(entry.saved, 6), "total": round(totals[name], 6),
                    "attackers": tuple(stages.graph.named(played.board.attackers)),
                    "protectors": tuple(stages.graph.named(entry.protectors)),
                    "head_start": settings.head_start, "willing_share": settings.willing_share, "seed": settings.seed,
                })  # fmt: skip
        return rows
