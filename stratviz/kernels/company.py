"""Whose company a story's sharers have kept: counts over the past stories that they took part in."""

from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel

MOST_STORIES = 300  # of one person: the latest
WINDOW = 400  # shares before and after theirs that are looked at in each

# Each is a share of the sharers' past stories: those that a person shared too, weighted as its name says.
COUNTS = (
    "shared after them", "shared with them", "shared with them just now", "in small stories", "next to them",
    "after as long a wait", "when they had the same place", "as a cosine", "with several of them", "in like stories",
)  # fmt: skip
AFTER, WITH, JUST_NOW, SMALL, NEXT, WAITED, PLACE, COSINE, SEVERAL, ALIKE = range(len(COUNTS))


class Past(NamedTuple):
    """A log, by story and by person."""

    start: Array  # story s has the shares `start[s]:start[s + 1]`
    nodes: Array
    times: Array
    story: Array  # of each share
    own_start: Array  # person v made the shares `own[own_start[v]:own_start[v + 1]]`, earliest first
    own: Array
    lately: Array  # each share's weight as it fades slowly
    just_now: Array  # and quickly


@inner
def _latest(past: Past, v: int) -> tuple[int, int]:
    return max(past.own_start[v], past.own_start[v + 1] - MOST_STORIES), past.own_start[v + 1]


@inner
def _same_place(one: int, other: int) -> float:
    return (min(one, other) + 1) / (max(one, other) + 1)


@kernel
def count_company(
    past: Past, sharers: Array, waited: Array, row_of: Array, people: Array, counts: Array, overlaps: Array
) -> tuple[int, float, float]:
    """Fill a row of `counts` for each of `people`, from row 1 on. `row_of`, `counts` and `overlaps` come as zeros.

    Returns the number of rows, the weight of the past stories that are like this one, and their mean log size.
    """
    for u in sharers:
        low, high = _latest(past, u)
        for share in past.own[low:high]:
            overlaps[past.story[share], 0] += 1
            overlaps[past.story[share], 1] += 1 / np.sqrt(high - low + 2)  # a rare sharer says more
    rows = 1
    all_several = 2.0
    all_alike = 0.02
    log_sizes = 0.02
    for place, u in enumerate(sharers):
        low, high = _latest(past, u)
        all_just_now = 0.5
        all_places = 1.0
        for share in past.own[low:high]:
            all_just_now += past.just_now[share]
            all_places += _same_place(place, share - past.start[past.story[share]])
        each = 1 / (high - low + 2) / len(sharers)
        cosine = 1 / np.sqrt(high - low + 2) / len(sharers)
        for share in past.own[low:high]:
            story = past.story[share]
            first, end = past.start[story], past.start[story + 1]
            just_now = past.just_now[share] / all_just_now / len(sharers)
            same_place = _same_place(place, share - first) / all_places / len(sharers)
            small = each * 3 / (end - first + 2)
            common = overlaps[story, 0]  # so many sharers come by this story, and each adds their part
            several = (common - 1) ** 2 / common
            alike = overlaps[story, 1] ** 2 * common / np.sqrt(end - first) * (0.1 + past.lately[first])
            all_several += several
            all_alike += alike
            log_sizes += alike * np.log(end - first)
            for other in range(max(first, share - WINDOW), min(end, share + WINDOW)):
                v = past.nodes[other]
                if not row_of[v]:
                    row_of[v] = rows
                    people[rows] = v
                    rows += 1
                row = row_of[v]
                if other > share:
                    counts[row, AFTER] += each
                    counts[row, PLACE] += same_place
                    counts[row, WAITED] += each * (past.times[other] - past.times[share] >= waited[place])
                counts[row, WITH] += each
                counts[row, JUST_NOW] += just_now
                counts[row, SMALL] += small
                counts[row, NEXT] += each / (1 + abs(other - share))
                counts[row, COSINE] += cosine
                counts[row, SEVERAL] += several
                counts[row, ALIKE] += alike
    for row in range(1, rows):
        counts[row, COSINE] /= np.sqrt(past.own_start[people[row] + 1] - past.own_start[people[row]] + 2)
        counts[row, SEVERAL] /= all_several
        counts[row, ALIKE] /= all_alike
    return rows, all_alike, log_sizes / all_alike


@kernel
def second_step(past: Past, parts: Array, people: Array, closeness: Array, stories: Array, found: Array) -> None:
    """Pass each person's `closeness` to their stories, and from those back to `people`. `stories` comes as zeros.

    `parts` has the part that each share plays in its story.
    """
    for row, v in enumerate(people):
        low, high = _latest(past, v)
        total = 0.1
        for share in past.own[low:high]:
            total += parts[share]
        for share in past.own[low:high]:
            stories[past.story[share]] += closeness[row] * parts[share] / total
    for row, v in enumerate(people):
        low, high = _latest(past, v)
        found[row] = 0.0
        for share in past.own[low:high]:
            found[row] += stories[past.story[share]] * parts[share]
