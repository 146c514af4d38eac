"""The parts of a room as JSON for the store, and back. A change here is a new `store.FORMAT`."""

import json
from dataclasses import asdict, replace
from typing import Any

from stratviz.play.board import Board
from stratviz.play.players import Pair, Player
from stratviz.play.rounds import Entry, Round
from stratviz.play.standings import Result, Standings
from stratviz.play.tasks import Task, Try


def of_player(player: Player) -> str:
    return json.dumps(asdict(replace(player, watchers=[])))


def player(text: str | bytes) -> Player:
    values = json.loads(text)
    if task := values["task"]:
        tries = tuple(Try(*each) for each in task["tries"])
        values["task"] = Task(**task | {"board": Board(**task["board"]), "tries": tries})
    return Player(**values | {"pairs": [Pair(*each) for each in values["pairs"]]})


def of_round(played: Round | None) -> str:
    return json.dumps(played and asdict(played))


def played_round(text: str | bytes) -> Round | None:
    values = json.loads(text)
    return _round(values) if values else None


def of_standings(standings: Standings) -> str:
    return json.dumps([[asdict(result.round), list(result.entries.values())] for result in standings.results])


def standings(text: str | bytes) -> Standings:
    results = (Result(_round(played), {row[0]: Entry(*row) for row in rows}) for played, rows in json.loads(text))
    return Standings(tuple(results))


def _round(values: dict[str, Any]) -> Round:
    return Round(values["number"], values["level"], Board(**values["board"]), values["opponents"])
