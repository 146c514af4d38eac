"""Drawing subgraphs. Every random number is a hash of (stream, subgraph, edge), so order is irrelevant."""

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel


@inner
def mix(key: int, counter: int) -> int:
    """63 random bits: the SplitMix64 generator's output number `counter` from the state `key`."""
    z = np.uint64(key) + np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@inner
def uniform(key: int, counter: int) -> float:
    """A number in [0, 1)."""
    return (mix(key, counter) >> 10) * 2.0**-53


@inner
def _reversed(bits: int) -> int:
    """The lowest 16 bits, back to front."""
    bits = (bits & 0x5555) << 1 | (bits >> 1) & 0x5555
    bits = (bits & 0x3333) << 2 | (bits >> 2) & 0x3333
    bits = (bits & 0x0F0F) << 4 | (bits >> 4) & 0x0F0F
    return (bits & 0x00FF) << 8 | (bits >> 8) & 0x00FF


@inner
def _scrambled(bits: int, seed: Array, e: int) -> int:
    """A random one-to-one map of 16 bits in which each bit is flipped or not by the bits below it."""
    bits = (bits + seed[0, e]) & 0xFFFF
    bits ^= bits * seed[1, e] & 0xFFFF
    bits ^= bits * 0x9E36 & 0xFFFF
    bits = (bits + seed[2, e]) & 0xFFFF
    bits ^= bits * seed[3, e] & 0xFFFF
    return bits ^ bits * 0x7F4A & 0xFFFF


@inner
def _seed_scrambles(key: int, die: Array, seeds: Array) -> None:
    for half in range(2):
        for e in range(len(die)):
            bits = mix(key, 2 * die[e] + half)
            seeds[half, 0, e], seeds[half, 1, e] = bits & 0xFFFF, bits >> 16 & 0xFFFE
            seeds[half, 2, e], seeds[half, 3, e] = bits >> 32 & 0xFFFF, bits >> 46 & 0xFFFE


@inner
def _roll_stratified(seeds: Array, k: int, rolls: Array) -> None:
    """Roll k, in 16 bits, of dice whose first 2, 4, 8… rolls each fall evenly over their range.

    A van der Corput sequence, shuffled and Owen-scrambled anew for each die (Burley 2020).
    """
    turn, shuffle, scramble = _reversed(k), seeds[0], seeds[1]
    for e in range(len(rolls)):
        rolls[e] = _reversed(_scrambled(_reversed(_scrambled(turn, shuffle, e)), scramble, e))


@kernel
def draw_edges(
    key: int, first: int, die: Array, low: Array, high: Array, even: bool, start: Array, edges: Array, luck: Array
) -> bool:
    """Fill `edges[start[k]:start[k + 1]]` with the live edges of subgraph `first + k`.

    Edge e is live when die number `die[e]` falls in [low[e], high[e]). `luck` gets one more uniform
    number per live edge, for its delay. With `even`, each die is stratified over the subgraphs.
    False if `edges` is too short.
    """
    used, live = 0, np.empty(len(die), np.uint8)
    rolls = np.empty(len(die) if even else 0, np.uint16)
    seeds = np.empty((2, 4, len(rolls)), np.uint16)
    _seed_scrambles(key, die[: len(rolls)], seeds)
    for k in range(len(start) - 1):
        if used + len(die) > len(edges):
            return False
        own = mix(key, first + k)
        if even:  # rolling in loops of their own lets the compiler roll several dice at once
            _roll_stratified(seeds, first + k, rolls)
            for e in range(len(die)):
                roll = (rolls[e] + 0.5) * 2.0**-16
                live[e] = (low[e] <= roll) & (roll < high[e])
        else:
            for e in range(len(die)):
                roll = uniform(own, die[e])
                live[e] = (low[e] <= roll) & (roll < high[e])
        for e in range(len(die)):
            edges[np.uint64(used)] = e
            used += live[e]
        for i in range(start[k], used):
            luck[i] = uniform(own, -1 - edges[i])
        start[k + 1] = used
    return True


@kernel
def group_edges(
    start: Array, edges: Array, delays: Array, near: Array, far: Array, first: Array, other: Array, wait: Array
) -> None:
    """Sort each subgraph's edges by their `near` end, into adjacency lists.

    Node v's list in subgraph k is `first[k, v]:first[k, v + 1]` of `other` (the far ends) and `wait`.
    """
    for k in range(len(start) - 1):
        row = first[k]
        for v in range(len(row)):
            row[v] = 0
        low, high = np.uint64(start[k]), np.uint64(start[k + 1])
        for i in range(low, high):
            row[np.uint32(near[np.uint32(edges[i])])] += 1
        total = start[k]
        for v in range(len(row)):
            total += row[v]
            row[v] = total
        for back in range(low, high):
            i = low + high - back - np.uint64(1)
            e = np.uint32(edges[i])
            v = np.uint32(near[e])
            place = row[v] = np.uint32(row[v] - 1)
            other[place], wait[place] = far[e], delays[i]


@kernel
def draw_reached(
    key: int, first: int, out_start: Array, targets: Array, die: Array, low: Array, high: Array, seeds: Array,
    seed_start: Array, place: Array, start: Array, nodes: Array, links: Array, luck: Array,
) -> tuple[int, int]:  # fmt: skip
    """Roll `draw_edges`' dice in subgraph `first + k`, but only for the edges that its seeds' spread comes to.

    The nodes reached are `nodes[start[k]:start[k + 1]]`, seeds first. Each row of `links` is a live edge: the places
    of its two ends in `nodes`, and its number. `place` is scratch, all -1. Stops where the arrays might run out, and
    returns how many subgraphs and links are done.
    """
    used, linked = 0, 0
    for k in range(len(seed_start) - 1):
        if used + len(place) > len(nodes) or linked + len(targets) > len(links):
            return k, linked
        own, front = mix(key, first + k), used
        for v in seeds[seed_start[k] : seed_start[k + 1]]:
            nodes[used], place[v] = v, used
            used += 1
        while front < used:
            for e in range(out_start[nodes[front]], out_start[nodes[front] + 1]):
                if low[e] <= uniform(own, die[e]) < high[e]:
                    v = targets[e]
                    if place[v] < 0:
                        nodes[used], place[v] = v, used
                        used += 1
                    links[linked, 0], links[linked, 1], links[linked, 2] = front, place[v], e
                    luck[linked] = uniform(own, -1 - e)
                    linked += 1
            front += 1
        for v in nodes[start[k] : used]:
            place[v] = -1
        start[k + 1] = used
    return len(seed_start) - 1, linked
