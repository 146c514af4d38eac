"""All that a player's phone is ever told. Nothing else of a room leaves the server for a phone."""

from typing import Any

from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.play.levels import LEVELS
from stratviz.play.room import Room
from stratviz.play.rounds import Round, lead, verdict
from stratviz.play.standings import Result


def view(room: Room, token: object, board_known: object = None) -> dict[str, Any]:
    """The room as one player may see it. The board is left out if it is that of round `board_known`."""
    with room.lock:
        name, played, standings = room.player(token).name, room.round, room.standings
        seen: dict[str, Any] = {"code": room.code, "name": name, "phase": room.phase, "version": room.version}
        answer = room.answers.get(name)
    seen["round"] = played.number if played else 0
    seen["answer"] = [] if answer is None else answer.tolist()
    if played and played.number != board_known:
        seen["board"] = _board(played)
    if seen["phase"] == "revealed":
        seen["result"] = _result(standings.results[-1], name)
    if total := standings.totals.get(name):
        seen["total"] = {"saved": total.saved, "place": total.place, "of": len(standings.totals)}
    return seen


def _board(played: Round) -> dict[str, Any]:
    graph, board, level = played.stages.graph, played.board, LEVELS[played.level]
    columns = board.nodes.tolist(), board.places.round(1).tolist(), graph.out_degree[board.nodes].tolist()
    return {
        "about": level.about,
        "attackers": played.attackers.tolist(),
        "budget": played.budget,
        "choices": sorted(played.choices),
        "nodes": [[node, graph.names[node], x, y, count] for node, (x, y), count in zip(*columns, strict=True)],
        "edges": list(zip(graph.sources[board.edges].tolist(), graph.targets[board.edges].tolist(), strict=True)),
        "directed": graph.directed,
        "height": board.height,
        "hidden": graph.n_nodes - len(board.nodes),
    }


def _result(result: Result, name: str) -> dict[str, Any]:
    """The player's own entry among the methods and the crowd. Other students show on the projector alone."""
    shown = [entry for entry in result.entries.values() if entry.kind != "student" or entry.name == name]
    own, learner = result.entries.get(name), result.entries[LEARNER]
    return {
        "rows": [[result.places[entry.name], entry.name, entry.saved] for entry in shown],
        "of": len(result.entries),
        "lead": own and lead(own.saved, learner.saved),
        "verdict": own and verdict(own.saved, learner.saved, result.entries[ORACLE].saved),
        "learner": learner.protectors.tolist(),
    }
