"""One visitor's game against the learner, kept on the server so that a reload does not lose it."""

from collections import Counter, OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass, field
from threading import Lock

from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.play.levels import LEVELS

MOST_GAMES, MOST_REMEMBERED = 1000, 500


@dataclass
class Game:
    tally: Counter[int] = field(default_factory=Counter)  # of 1, 0 and -1: wins, draws and losses
    dealt: int = 0
    revealed: Hashable = None  # the answer whose scores are on show
    _counted: dict[int, None] = field(default_factory=dict)  # the latest rounds, by their hashes

    def deal(self, stages: Stages, level: int) -> Nodes:
        self.dealt += 1
        return LEVELS[level].attack(stages, "game", self.dealt)

    def count(self, this_round: Hashable, lead: int) -> None:
        """A round counts once, with its first answer."""
        if hash(this_round) not in self._counted:
            self._counted = dict.fromkeys([*self._counted, hash(this_round)][-MOST_REMEMBERED:])
            self.tally[lead] += 1

    def clear(self) -> None:
        self.tally.clear()


_games: OrderedDict[str, Game] = OrderedDict()
_lock = Lock()


def game_of(secret: str) -> Game:
    """The game of the browser with this secret. Past `MOST_GAMES`, the one longest unplayed is forgotten."""
    with _lock:
        game = _games.setdefault(secret, Game())
        _games.move_to_end(secret)
        if len(_games) > MOST_GAMES:
            _games.popitem(last=False)
        return game
