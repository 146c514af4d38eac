"""XML as a stream of elements with no entities, and JSON, each with a limit on nesting."""

import json
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any
from xml.parsers.expat import ErrorString

from stratviz.errors import StratVizError
from stratviz.resources import limits


def check_nesting(depth: int) -> None:
    if depth > limits.MAX_NESTING:
        raise StratVizError(f"The content is nested deeper than the limit of {limits.MAX_NESTING} levels.")


_JSON = json.JSONDecoder(parse_float=str, parse_constant=str)  # the id 1.50 stays as typed


def parse_json(text: str, first_line: int = 1) -> Any:
    try:
        return _JSON.decode(text)
    except RecursionError:
        check_nesting(limits.MAX_NESTING + 1)
    except json.JSONDecodeError as error:
        line = first_line + error.lineno - 1
        raise StratVizError(f"line {line}: The JSON is damaged or cut short ({error.msg}).") from None
    except ValueError:
        raise StratVizError("The JSON holds a number with too many digits.") from None


class XmlWalker:
    """Calls `opened` and `closed` for each element, named without its namespace. No tree is kept."""

    def __init__(self) -> None:
        self.path: list[tuple[str, dict[str, str]]] = []  # the open elements, outermost first
        self._text: list[str] = []

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        """An element begins; `path` holds those around it."""

    def closed(self, tag: str, attributes: dict[str, str], text: str) -> None:
        """An element ends; `text` is its content, if it has no children."""

    @property
    def line(self) -> int:
        return int(self._expat.CurrentLineNumber)

    def walk(self, parts: Iterable[str] | Iterable[bytes]) -> None:
        from defusedxml import DefusedXmlException, ElementTree

        target = SimpleNamespace(start=self._start, end=self._end, data=self._text.append)
        parser = ElementTree.DefusedXMLParser(target=target)
        self._expat = parser.parser
        try:
            for part in parts:
                parser.feed(part)
            parser.close()
        except DefusedXmlException:
            raise StratVizError("The XML declares entities, which are not read. Export it again.") from None
        except ElementTree.ParseError as error:
            cause = ErrorString(error.code)
            raise StratVizError(f"line {error.position[0]}: The XML is damaged or cut short ({cause}).") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        self._text.clear()
        self.opened(tag, attributes)
        self.path.append((tag, attributes))
        check_nesting(len(self.path))

    def _end(self, _: str) -> None:
        self.closed(*self.path.pop(), "".join(self._text))
        self._text.clear()
