"""What the options of every reader have in common."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self

from stratviz.errors import StratVizError, quoted


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """An option takes None, or one of its `CHOICES`, or text if it has none. None leaves it to the reader."""

    header: bool | None = None
    separator: str | None = None  # a key of SEPARATORS
    encoding: str | None = None
    sheet: str | None = None

    CHOICES: ClassVar[Mapping[str, Collection[Any]]] = {}

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        known = [field.name for field in fields(cls)]
        for option in values.keys() - known:
            raise StratVizError(f"There is no option {quoted(option)}. Choose from {', '.join(known)}.")
        return cls(**values)

    def check(self) -> None:
        for field in fields(self):
            value, allowed = getattr(self, field.name), self.CHOICES.get(field.name)
            if allowed and value not in (None, *allowed):
                raise StratVizError(f"Choose {field.name} from {', '.join(map(str, allowed))}, not {quoted(value)}.")
            if not allowed and field.type == str | None and not isinstance(value, str | None):
                raise StratVizError(f"Give {field.name} as text, not {quoted(value)}.")
