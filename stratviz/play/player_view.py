"""All that a player's phone is ever told. Nothing else of a room leaves the server for a phone."""

from typing import Any

from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.graphs.graph import Graph
from stratviz.play import tasks
from stratviz.play.board import HEIGHT, Board
from stratviz.play.dealing import PAST_STORIES
from stratviz.play.levels import LEVELS
from stratviz.play.room import Room
from stratviz.play.rounds import lead, matches, verdict
from stratviz.play.standings import Result
from stratviz.play.tasks import Task


def view(room: Room, token: object, board_known: object = None) -> dict[str, Any]:
    """The room as one player may see it. A contest's board is left out if it is that of round `board_known`."""
    with room.lock:
        player, played, standings = room.player(token), room.round, room.standings
        task = player.task_in(room.number)
        seen: dict[str, Any] = {
            "code": room.code, "name": player.name, "phase": room.phase, "version": room.version,
            "round": room.number, "answer": player.answer_to(room.number), "pairs": len(player.pairs),
        }  # fmt: skip
    if played and played.number != board_known:
        seen["board"] = _board(room.stages.graph, played.board) | {"about": LEVELS[played.level].about}
    if task and seen["phase"] == "teaching":
        seen["board"] = _board(room.stages.graph, task.board)
        seen["task"] = _task(task)
    if seen["phase"] == "revealed":
        seen["result"] = _result(standings.results[-1], player.name)
    if total := standings.totals.get(player.name):
        seen["total"] = {"saved": total.saved, "place": total.place, "of": len(standings.totals)}
    return seen


def _board(graph: Graph, board: Board) -> dict[str, Any]:
    columns = board.nodes, board.places, graph.out_degree[board.nodes].tolist()
    return {
        "attackers": board.attackers,
        "budget": board.budget,
        "choices": board.choices,
        "nodes": [[node, graph.names[node], x, y, count] for node, (x, y), count in zip(*columns, strict=True)],
        "edges": list(zip(graph.sources[board.edges].tolist(), graph.targets[board.edges].tolist(), strict=True)),
        "carried": board.carried,
        "stories": PAST_STORIES,
        "directed": graph.directed,
        "height": HEIGHT,
        "hidden": graph.n_nodes - len(board.nodes),
    }


def _task(task: Task) -> dict[str, Any]:
    return {
        "number": task.number,
        "of": tasks.ATTACKS,
        "target": task.target,
        "tries": [each._asdict() for each in task.tries],
        "left": tasks.TRIES - len(task.tries),
        "matched": task.matched,
        "finished": task.finished,
    }


def _result(result: Result, name: str) -> dict[str, Any]:
    """The player's own entry among the methods and the crowd. Other students show on the projector alone."""
    shown = [entry for entry in result.entries.values() if entry.kind != "student" or entry.name == name]
    own, learner, oracle = result.entries.get(name), result.entries[LEARNER], result.entries[ORACLE]
    return {
        "rows": [[result.places[entry.name], entry.name, entry.saved] for entry in shown],
        "of": len(result.entries),
        "lead": own and lead(own.saved, learner.saved),
        "verdict": own and verdict(own.saved, learner.saved, oracle.saved),
        "won": bool(own and (matches(own.saved, oracle.saved) or lead(own.saved, learner.saved) > 0)),
        "learner": learner.protectors,
        "best": oracle.protectors,
    }
