"""Which sign parts the cells of a text, and which of its lines are comments."""

import re
from collections.abc import Callable

from stratviz.files.tables.cells import is_number
from stratviz.files.tables.splitting import MARKERS, column, sample, usual_width

_REMARK = re.compile(r"([#%])(\1|\s|$)|//")  # never the start of a name
_STATED = re.compile(r'\s*"?sep=(.|\\t)"?[,;\t ]*\n', re.IGNORECASE)


def stated_separator(text: str) -> tuple[str, str | None]:
    """The text with Excel's `sep=` line blanked, and the separator which that line names."""
    if stated := _STATED.match(text[:200]):
        return "\n" * stated[0].count("\n") + text[stated.end() :], stated[1].replace("\\t", "\t")
    return text, None


def guess_separator(text: str, is_header: Callable[[list[str]], bool]) -> str:
    """The separator that gives a known header, or else splits the most lines most evenly."""
    if _has_colon_lists(text):
        return ":"
    samples = {separator: sample(text, separator, _may_be_row) for separator in ("\t", ";", ",", "|", "->")}
    spaced = sample(text, " ", _may_be_row)

    def fit(separator: str) -> tuple[bool, float, float]:
        rows = samples[separator]
        rows = [row for row in rows if not row[1][0].startswith(MARKERS)] or rows
        split = [row for row in rows if len(row[1]) > 1]
        if any(is_header(cells) for _, cells in split[:30]):
            return True, len(split) / len(rows), 1
        if not split or all(_spaced_numbers(cells, separator) for _, cells in split):
            return False, 0, 0
        width = usual_width(split)
        return False, len(split) / len(rows), sum(len(cells) == width for _, cells in split) / len(split)

    fits = {separator: fit(separator) for separator in samples}
    best = max(fits, key=fits.__getitem__)
    headed, share, _ = fits[best]
    if best == "\t" and share < 1 and len({len(cells) for _, cells in spaced}) == 1:
        return " "  # tabs on some lines, spaces on others
    stray = [sum('"' in "".join(cells) for _, cells in rows) for rows in (samples[best], spaced)]
    whole = sum(len(cells) == 1 for _, cells in samples[best])
    if not headed and (stray[0] > stray[1] or (whole > 1 and len({len(cells) for _, cells in spaced}) == 1)):
        return " " if usual_width(spaced) > 1 + (stray[0] <= stray[1]) else best  # the other stands within cells
    last = samples[best][-2:]
    ends_split = share > 0 and len(last) == 2 and all(len(cells) > 1 for _, cells in last)
    unspaced = share > 0 and all(len(cells) == 1 or cells[0].startswith(MARKERS) for _, cells in spaced)
    return best if headed or share >= 0.5 or ends_split or unspaced else " "


def _has_colon_lists(text: str) -> bool:
    """Whether the lines read `ana: bo, cy`, each with a name of its own before its one colon."""
    rows = [cells for _, cells in sample(text, ":")]
    heads = [cells[0] for cells in rows if len(cells) == 2 and not re.search(r"[,;\t|]|->", cells[0])]
    spaced = len(re.findall(r":(\s|$)", text[: 2**20])) >= len(heads) or all(map(str.isdigit, heads))
    clocked = re.match(r"\s*\d\d?:\d\d\b\D+\b[^\d\s,;]", text[:200])
    return len(rows) > 1 and len(set(heads)) >= max(2, 0.9 * len(rows)) and spaced and not clocked


def comment_rule(text: str, separator: str, notes: list[str]) -> Callable[[str], bool]:
    """Tell lines such as `#python,#java` from comments, by what the other rows look like."""
    rows = sample(text, separator, _may_be_row)
    plain = [row for row in rows if not row[1][0].startswith(MARKERS)]
    width = usual_width(plain or rows)
    marked = [cells for _, cells in rows if cells[0].startswith(MARKERS) and len(cells) == width]
    firsts = column(plain[1:] or plain, 0)
    names = (
        not plain
        or any(re.match(r"[#%]\w", cell) for _, cells in rows for cell in cells[1:2])
        or (not all(map(is_number, firsts)) and (separator != " " or len(marked) >= max(2, len(plain))))
        or (len(plain) == 1 and bool(marked) and rows[0] is plain[0])
    )
    told = False

    def is_row(line: str) -> bool:
        nonlocal told
        if not _may_be_row(line):
            return False
        count = len(line.split(None if separator == " " else separator))
        fits = count >= 2 and (count <= width or '"' in line)
        if fits and not told:
            told = True
            meaning = "data, since names may begin so; a comment has a space after it" if names else "comments"
            notes.append(f"Lines that begin with {line[0]} and look like rows are read as {meaning}.")
        return fits and names

    return is_row


def _may_be_row(line: str) -> bool:
    return not _REMARK.match(line)


def _spaced_numbers(cells: list[str], separator: str) -> bool:
    """Whether spaces are the real separator, as in `ana bo 0,5` or `1 2<tab>0.5`."""
    words = cells[0].split()
    if separator == "," and len(words) > 2 and words[-1].isdigit() and cells[1][:1].isdigit():
        return True
    return len(words) > 1 and all(map(is_number, words)) and is_number(cells[1])
