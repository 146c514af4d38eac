"""A round's board on the projector: the same people in the same places as on the phones."""

import numpy as np

from stratviz.drawing import looks
from stratviz.drawing.scene import Scene
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Graph
from stratviz.play import levels
from stratviz.play.board import Board, as_nodes
from stratviz.play.dealing import PAST_STORIES
from stratviz.ui.network.view import Panel

PIXELS = 18  # of a phone's, in one unit of a layout


def scene(graph: Graph, board: Board) -> Scene:
    frame = f"{graph.digest}-{hash((*board.attackers, *board.nodes))}"
    return Scene(graph, as_nodes(board.nodes), as_nodes(board.edges), np.array(board.places) / PIXELS, frame)


def with_clues(stages: Stages, board: Board, title: str, remark: str) -> Panel:
    carried = np.array(board.carried)
    return Panel(
        title,
        as_nodes(board.attackers),
        remark=remark,
        links=as_nodes(board.edges)[carried > 0],
        strengths=np.sqrt(carried[carried > 0] / PAST_STORIES),  # so that one story shows at the back of the room
        link_color=looks.RED,
        link_label="Past stories went this way; thicker is more often",
        marks={"unwilling": levels.unwilling(stages)},
    )
