"""From bytes to text: find the encoding, and level out line ends."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice

from stratviz.errors import StratVizError, quoted
from stratviz.resources import limits, memory, progress

MAX_LINE_LENGTH = 2**22
READING = "Reading the file"

# What a file that is not Unicode may be.
CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "euc_kr", "gb2312", "cp932", "gbk", "big5", "cp1253", "cp1254",
    "cp1255", "cp1256", "cp1257", "cp874", "cp866", "koi8_r", "iso8859_2",
)  # fmt: skip

FAVOUR = 1.5  # for the usual code pages: the least with which no Western name was garbled

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FILES = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich text document",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1e]")
_SIGNS = "\xa0’“”„«»–—…€£°·©®™×§　、。・（）"
_REMEDY = "If names look wrong, choose the encoding."


def decode(data: bytes, encoding: str | None, notes: list[str], known: Iterable[str] = ()) -> str:
    """The text with "\\n" line ends. `known` are names that it should hold: they help to tell code pages."""
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise StratVizError(f"This is {kind}. Save the data as CSV or xlsx.")
    # Two copies while line ends are levelled, and one emoji makes Python spend four bytes on every character.
    memory.check(len(data) * (2 if data.isascii() else 8), "Its text", "Use a smaller file.")
    if not encoding and (encoding := _wide_encoding(data)) and encoding.endswith("e"):
        notes.append(f"The text has no byte-order mark, and is read as {encoding}. {_REMEDY}")
    text = _decode_as(data, encoding) if encoding else _decode_narrow(data, notes, known)
    if len(_CONTROLS.findall(text[:4096])) > 2 + min(len(text), 4096) // 20:
        raise StratVizError("This is not a text file or a workbook. Save the data as CSV or xlsx.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise StratVizError("The file is empty.")
    return _without_fence(text)


def numbered_lines(
    text: str, most: int = limits.MAX_EDGES, items: str = "edges", spare: int = limits.MAX_NODES
) -> Iterator[tuple[int, str]]:
    """Each line with its number, a block at a time. A text of over `most` and `spare` lines is refused at once."""
    if len(text) > most and text.count("\n") - text.count("\n\n") > most + spare:
        raise StratVizError(f"The file has too many lines; the limit is {most:,} {items}.")
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start + 2**18)
        end = len(text) if end < 0 else end
        if end - start > MAX_LINE_LENGTH:
            line = number + text.count("\n", start, end)
            raise StratVizError(f"line {line}: The line is past the limit of {MAX_LINE_LENGTH >> 20} MB.")
        if start:
            progress.report(READING, start / len(text))
        block = text[start:end].split("\n")
        yield from enumerate(block, number)
        start, number = end + 1, number + len(block)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by byte-order mark or by the zero bytes in separators and line ends."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(data) % 2 or max(even, odd) < max(2, len(head) // 40):
        return None
    if len(data) % 4 == 0 and min(even, odd) >= len(head) // 5:
        return "utf-32-le" if odd > even or head[0] else "utf-32-be"
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna", "unicode-escape", "raw-unicode-escape"):
            raise LookupError(encoding)
        text = data.decode(encoding)
        text.encode()  # UTF-7 can give half a surrogate pair
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise StratVizError(
            f"line {line}: The text is not valid {encoding}. Choose another encoding, or save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise StratVizError(f"{quoted(encoding)} is not a usable encoding. Try utf-8 or cp1252.") from None
    return text


def _decode_narrow(data: bytes, notes: list[str], known: Iterable[str]) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = _DECLARED.match(data[:200])
    if declared and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        return _decode_as(data, declared[1].decode())
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        around = data[max(0, error.start - 2**15) : error.start + 2**15]
    sample = around.decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", sample)) >= sample.count("\ufffd") and not _oddities(
        around.decode("utf-8", "stratviz-cp1252"), "utf-8"
    ):
        notes.append(f"The text is UTF-8 with stray bytes from line {line} on, read as cp1252. {_REMEDY}")
        return data.decode("utf-8", "stratviz-cp1252")
    names = list(islice((name for name in known if not name.isascii()), 500))

    def doubt(page: str) -> tuple[int, int]:
        text = around.decode(page, "replace")
        return -sum(name in text for name in names), _oddities(text, page)

    doubts = {page: doubt(page) for page in CODE_PAGES}
    page = _likeliest(around, [page for page in CODE_PAGES if doubts[page] == min(doubts.values())])
    notes.append(f"The text is not UTF-8 (line {line}), so it is read as the code page {page}. {_REMEDY}")
    return data.decode(page, "stratviz-cp1252")


def _likeliest(data: bytes, pages: list[str]) -> str:
    """Of code pages that all give plausible names, the one whose language fits best.

    chardet is often wrong on a few Western or Japanese names, so another page must beat those two clearly.
    """
    if len(pages) == 1:
        return pages[0]
    import chardet

    found = chardet.detect_all(data, ignore_threshold=True, include_encodings=CODE_PAGES, compat_names=False)
    fits: dict[str, float] = {}  # by the text, on which several pages may agree
    for each in found:
        page = each["encoding"] or "ascii"
        usual = page in ("cp1252", "cp932") and each["language"] != "is"  # Turkish names pass for Icelandic
        text = data.decode(page, "replace")
        fits[text] = max(fits.get(text, 0), each["confidence"] * (FAVOUR if usual else 1))
    return max(pages, key=lambda page: fits.get(data.decode(page, "replace"), 0))


def _oddities(text: str, page: str) -> int:
    """Count what a wrong code page often gives and names seldom hold: signs, capitals, mixed scripts."""
    count = run = 0
    for match in islice(re.finditer("[^\0-\x7f]", text), 2000):
        char, before = match[0], text[match.start() - 1 : match.start()]
        beside = before + text[match.end() : match.end() + 1]
        script = unicodedata.name(char, "?").split()[0]
        run = run + 1 if script == "LATIN" and not before.isascii() else int(script == "LATIN")
        count += (
            not (char.isalpha() or char in _SIGNS or (script == "THAI" and unicodedata.category(char) == "Mn"))
            or (char.isupper() and before.isalpha() and not beside.isupper())
            or run > 2
            or script in ("HALFWIDTH", "MODIFIER")
            or (script == "CJK" and page == "euc_kr")
            or (script != "LATIN" and char.isalpha() and bool(re.search("[A-Za-z]", beside)))
        )
    return count


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("stratviz-cp1252", _stray_bytes)


def _without_fence(text: str) -> str:
    """Drop the Markdown code fence around pasted text, keeping the line numbers."""
    if fence := re.match(r"\s*```[\w-]* *(?=\n)", text):
        return "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text
