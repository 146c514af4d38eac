"""Tables of pairs: which cells name the attackers and the protectors, and which rows belong to one attack."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from stratviz.errors import Note, StratVizError, quoted
from stratviz.files.tables import titles
from stratviz.files.tables.cells import counts_up, is_missing, keyword
from stratviz.files.tables.columns import Column, columns_of
from stratviz.files.tables.doubt import AS_LOG, WrongKind, unused_note
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.splitting import FOOTNOTE, MAX_ROWS_ABOVE, Table, aside, filled, reach
from stratviz.resources import limits

HEADER = ("attackers", "protectors")
ATTACKERS, PROTECTORS = 0, 1

_SIDES = (
    re.compile(r"(attackers?|attacks?)(set|nodes?|ids?|names?)?"),
    re.compile(r"(protectors?|defenders?)(set|nodes?|ids?|names?)?"),
)
_LETTERS = (("m", "a"), ("p",))  # the paper's M and P, which count only together
_ATTACK_ID = re.compile(r"(attack|pair|case|incident|event|episode|example|scenario)(id|no|nr|number)?|id|no|nr")
A_LOG = Note("This is a log of stories, not pairs.", AS_LOG)
_ADD_HEADER = "Put the header attackers,protectors above the columns, and join names with |."

Part = tuple[int, str, list[list[str]]]  # a row's number, its attack's id, and its cells of attackers and of protectors


@dataclass
class Entry:
    """One pair: where it begins, and for each side its cells with their own places."""

    place: str
    sides: tuple[list[tuple[str, str]], list[tuple[str, str]]] = field(default_factory=lambda: ([], []))


@dataclass
class Plan:
    width: int
    sides: tuple[list[int], list[int]]  # the columns of attackers and of protectors
    role: int | None = None  # a column that says which side the row's names are on
    attack_id: int | None = None
    onward: bool = False  # cells past the width are names of the last column's side


def sides_of(header: list[str]) -> tuple[list[int], list[int]]:
    """The columns titled as attackers and as protectors, also when numbered or repeated."""
    stems = [titles.stem(keyword(title) if title.endswith((")", "]")) else title) for title in header[:2500]]
    found = [[i for i, stem in enumerate(stems) if side.fullmatch(stem)] for side in _SIDES]
    people = [i for i in found[ATTACKERS] if stems[i].startswith("attacker")]
    found[ATTACKERS] = people or found[ATTACKERS]  # beside these, `attack` is the attack's id
    for side, word in enumerate(HEADER):  # beside `attackers`, `attacker ids` is the same again
        first = next((i for i in found[side] if stems[i] == word), None)
        found[side] = [i for i in found[side] if stems[i] == stems[found[side][0] if first is None else first]]
    lettered = [
        found[side] or [i for i, stem in enumerate(stems) if stem in _LETTERS[side] and header[i].lower() != "a"]
        for side in (0, 1)
    ]
    attackers, protectors = lettered if all(lettered) else found
    return attackers, protectors


def table_entries(table: Table, finder: NameFinder, paired: bool, notes: list[str]) -> Iterator[Entry]:
    role = _begin(table, finder)
    first = table.head[0][1] if table.head else []
    if role is None and not table.header and len(titles.log_roles([c for c in first[:50] if not finder.knows(c)])) == 3:
        raise WrongKind(A_LOG, holds="log")
    if table.header and _is_second_header(first, table.header, finder):
        table.skipped.skip(table.head.pop(0)[0], "it is part of the header")
    if not table.head:
        return
    columns = columns_of(table.header, table.sample())
    if role is not None:
        plan = _by_role(columns, role, finder)
        notes.append(f"{quoted(columns[role].name)} tells the attackers from the protectors.")
    elif table.header:
        plan = _by_titles(table, columns, finder, paired)
    else:
        plan = _by_place(table, columns, finder, paired)
    yield from _entries(_parts(table, plan, finder, paired), plan, notes)
    used = {*plan.sides[ATTACKERS], *plan.sides[PROTECTORS], plan.role, plan.attack_id}
    unused = [column for column in columns[: plan.width] if column.index not in used and column.filled]
    notes += [*unused_note([column.name for column in unused]), *table.notes()]
    if named := next((c for c in unused if c.worded and _known(c, finder) > 0.5), None):
        notes.append(f"{quoted(named.name)} holds names of nodes. To use them, title it attackers or protectors.")


def _side_named(cell: str) -> int | None:
    word = keyword(cell)
    return next((side for side in (0, 1) if _SIDES[side].fullmatch(word) or word in _LETTERS[side]), None)


def _begin(table: Table, finder: NameFinder) -> int | None:
    """Take off the titles and the header, and give the column of roles if there is one."""
    head = [cells for _, cells in table.head]
    for i in range(min(20, max(map(len, head), default=0))):
        marked = [r for r, cells in enumerate(head) if cells[i:] and _side_named(cells[i]) is not None]
        words = {head[r][i] for r in marked}
        both = {_side_named(word) for word in words} == {0, 1} and not any(map(finder.knows, words))
        if both and 2 * len(marked) > len(head) - marked[0]:
            named = (r for r in range(marked[0]) if keyword("".join(head[r][i : i + 1])) in ("role", "side", "type"))
            top = next(named, marked[0] - 1)
            headed = top >= 0 and filled(head[top]) > 1
            table.begin(top if headed else marked[0], headed)
            return i
    titled = [(sum(not side for side in sides_of(cells)), i) for i, cells in enumerate(head[:MAX_ROWS_ABOVE])]
    untitled, i = min(titled, default=(2, 0))
    if untitled < 2:
        words = {head[i][j] for side in sides_of(head[i]) for j in side}
        if (i == 0 and all(keyword(word) in HEADER for word in words)) or not all(map(finder.knows, words)):
            table.begin(i, headed=True)
            return None
    start = 0
    for cells in head[:-1]:
        title = " ".join(filter(None, cells))
        if filled(cells) > 1 or " " not in title or "|" in title or any(map(finder.knows, title.split())):
            break
        start += 1
    table.begin(start)
    return None


def _is_second_header(cells: list[str], header: list[str], finder: NameFinder) -> bool:
    """Whether a row only numbers the columns under merged titles, as in `1,2,1,2`."""
    stems = {titles.stem(cell) for cell in cells if cell}
    repeats = len(set(filter(None, cells))) < filled(cells)
    merged = "" in header[: reach(header)] or reach(cells) > reach(header)
    numbers = len(stems) == 1 and filled(cells) > 2 and not finder.knows("|".join(stems))
    return merged and numbers and (repeats or not any(map(finder.knows, cells)))


def _known(column: Column, finder: NameFinder) -> float:
    cells = [cell for cell in column.filled[:100] if not is_missing(cell)]
    return sum(map(finder.knows, cells)) / max(1, len(cells))


def _id_column(columns: list[Column], used: list[int]) -> int | None:
    return next((c.index for c in columns if c.index not in used and _ATTACK_ID.fullmatch(keyword(c.title))), None)


def _by_titles(table: Table, columns: list[Column], finder: NameFinder, paired: bool) -> Plan:
    header = table.header
    sides = sides_of(header)
    if not sides[ATTACKERS] or (paired and not sides[PROTECTORS]):
        raise table.error(table.header_at, f"The header has no {HEADER[bool(sides[ATTACKERS])]} column. {_ADD_HEADER}")
    if len(header) == 1 and table.separator:
        return Plan(1, sides)
    merged = not table.separator or "" in header[sides[ATTACKERS][0] : reach(header)]
    width = max(len(header), len(columns) * merged)
    listed = any("|" in cell for side in sides for i in side for cell in columns[i].filled)
    for family in titles.families([column.title for column in columns[:width]]):
        for side in sides:
            if family[0] in side:  # the untitled columns under a merged title, unless they hold remarks or figures
                named = [i for i in family if i not in side and _known(columns[i], finder) > 0]
                side += [i for i in named if columns[i].worded or not listed]
    return Plan(width, sides, attack_id=_id_column(columns, [*sides[0], *sides[1]]))


def _by_role(columns: list[Column], role: int, finder: NameFinder) -> Plan:
    others = [column for column in columns if column.index != role and column.filled]
    attack_id = _id_column([c for c in others if keyword(c.title) != "id" or len(others) > 1], [])
    if attack_id is None and len(others) > 1 and others[0].index < role and not any(c.title for c in columns):
        attack_id = 0
    named = [c for c in others if c.index != attack_id and _known(c, finder) > 0]
    if any(column.title for column in named):
        called = [c for c in named if titles.is_title(c.title) or titles.is_node_id(c.title) or not c.title]
        named = [c for c in called if not titles.is_value(c.title)] or named
    if not named or (len({titles.stem(c.title) for c in named if c.title}) > 1):
        raise StratVizError(f"It is unclear which column holds the names beside the roles. {_ADD_HEADER}")
    places = [column.index for column in named]
    return Plan(len(columns), (places, places), role, attack_id, onward=not columns[-1].title)


def _by_place(table: Table, columns: list[Column], finder: NameFinder, paired: bool) -> Plan:
    """Without a header the attackers come first, unless the columns leave that in doubt."""
    width, rows = len(columns), columns[0].rows
    if not paired and (width == 1 or table.separator == " "):
        return Plan(1, ([0], []))
    if width == 2 and paired:
        return Plan(2, ([0], [1]))
    named = [column.index for column in columns[:20] if _known(column, finder) > 0]
    if len(named) > 1 + paired and named[0] == 0 and len(rows) > 1 and counts_up(columns[0].cells):
        named.pop(0)
    if len(named) == 2 and (paired or any("|" in cell for _, cells in rows for cell in cells)):
        return Plan(width, ([named[0]], [named[1]]))
    if len(named) == 1 and not paired:
        return Plan(width, (named, []))
    shown = quoted((table.separator or ", ").join(rows[0][1]))
    raise StratVizError(f"row {rows[0][0]}: It is unclear which names in {shown} attack. {_ADD_HEADER}")


def _parts(table: Table, plan: Plan, finder: NameFinder, paired: bool) -> Iterator[Part]:
    for at, cells in table.rows():
        if plan.width == 1 and table.separator:
            cells = [table.separator.join(cells)]
        elif reach(cells) > plan.width and not plan.onward:
            shown = quoted((table.separator or ", ").join(cells))
            raise table.error(at, f"{shown} has more than {plan.width} cells. Join names with |.")
        short = paired and table.separator.strip() and len(cells) <= min(plan.sides[PROTECTORS])
        cells = cells + [""] * (plan.width - len(cells))
        sides = [[cells[i] for i in side] + cells[plan.width :] for side in plan.sides]
        sides = [
            [c for c in side if c.strip() and (not is_missing(c.strip()) or c[0] in "#E" or finder.knows(c))]
            for side in sides
        ]
        reason = aside(cells, table.header, ()) if sides[0] or sides[1] else "it names nobody"
        if reason and not (_is_list(sides, reason) or any(map(finder.knows, (sides[0] or sides[1])[:1]))):
            table.skipped.skip(at, reason)
            continue
        if plan.role is not None:
            if (side := _side_named(cells[plan.role])) is None:
                if keyword(cells[plan.role]) not in ("other", "none", "neutral", "bystander"):
                    raise table.error(at, f"The role {quoted(cells[plan.role])} is neither attacker nor protector.")
                table.skipped.skip(at, "its role is neither attacker nor protector")
                continue
            sides[1 - side] = []
        elif short and plan.attack_id is None:
            raise table.error(at, f"The protectors are missing beside {quoted(''.join(sides[0][:1]))}.")
        yield at, "" if plan.attack_id is None else cells[plan.attack_id].strip(), sides


def _is_list(sides: list[list[str]], reason: str) -> bool:
    """A lone cell of several words may be names with a slip in one, and so is no footnote."""
    return reason is FOOTNOTE and any(re.search(r"\||^\d+ \d", cell) for side in sides for cell in side)


def _entries(parts: Iterator[Part], plan: Plan, notes: list[str]) -> Iterator[Entry]:
    """A row continues an attack if it has the same id or none. Without ids, it does so if it names no attacker."""
    entries: dict[object, Entry] = {}
    key: object = None
    continued = []
    undefended = None
    last = ATTACKERS
    for at, attack_id, sides in parts:
        if plan.attack_id is not None:
            key = attack_id or key or at
        elif key is None or (sides[ATTACKERS] and (plan.role is None or last == PROTECTORS)):
            undefended = undefended or (key if key and not entries[key].sides[PROTECTORS] else None)
            key = at
        last = PROTECTORS if sides[PROTECTORS] else ATTACKERS
        continued += [at] * (key in entries)
        entry = entries.setdefault(key, Entry(f"row {at}"))
        for cells, side in zip(sides, entry.sides, strict=True):
            side += [(f"row {at}", cell) for cell in cells]
        if len(entries) > limits.MAX_PAIRS:
            break
    if undefended and continued and plan.role is None:
        raise StratVizError(
            f"row {undefended}: It is unclear whether this begins an attack or continues one, as row {continued[0]} "
            "does. Add a column named attack that numbers them."
        )
    if continued and plan.role is None:
        notes.append(f"Rows that continue an attack ({len(continued):,}, first row {continued[0]}) are joined to it.")
    yield from entries.values()
