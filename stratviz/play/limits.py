"""What a server allows a class. docs/class.md states these."""

MAX_PLAYERS = 200  # in one room
MAX_ROOMS = 20
MAX_ROUNDS = 50  # in one room
MAX_NICKNAME = 20  # characters
WRONG_CODES_A_MINUTE = 20  # from one network address
KEPT_DAYS = 7  # after a room was last played in
EMPTY_HOURS = 2  # likewise, for a room without players
