"""Limits on what a file may hold. Each setting's own range stands beside the setting."""

MAX_FILE_BYTES = 500 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_NESTING = 32
MAX_NODES = 1_000_000
MAX_EDGES = 10_000_000  # directed edges: an undirected tie counts twice
MAX_NAME_LENGTH = 1_000
MAX_COLUMNS = 10_000
MAX_PAIRS = 20_000
MAX_SET_SIZE = 1_000  # attackers in one attack, or protectors in one answer
MAX_SHARES = 10_000_000  # rows of a log of stories
