"""Frozen, validated settings.

A setting is declared once, with its range and its words. The command line, the URL, the widgets,
the saved file and the cache keys all read that declaration.
"""

import numbers
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self, TypeVar

import numpy as np

from stratviz.errors import StratVizError, quoted


class _Auto(int):
    """The value of a count that StratViz is to choose itself."""

    def __repr__(self) -> str:
        return "auto"

    __str__ = __repr__

    def __reduce__(self) -> str:
        """A copy is the same object, so `is AUTO` holds."""
        return "AUTO"


AUTO = _Auto(0)


@dataclass(frozen=True)
class Declaration:
    """What a setting is called and which values it takes."""

    default: Any
    label: str
    help: str
    low: float | None = None
    high: float | None = None
    choices: Mapping[str, str] | None = None  # value -> plain words
    parse: Callable[[str], str] | None = None  # from any spelling to the one that is kept
    convert: Callable[[Any], Any] | None = None  # likewise, for a value that need not be text
    auto: bool = False  # whether a count may be "auto"

    def clean(self, name: str, value: object) -> Any:
        """`value`, which may be text, as the setting's own type."""
        if self.convert:
            return self.convert(value)
        if self.parse:
            return self.parse(str(value))
        if self.choices:
            if isinstance(value, str) and value in self.choices:
                return value
            raise self._refusal(name, value, "one of " + ", ".join(self.choices))
        if self.auto and isinstance(value, str | _Auto) and str(value).strip().lower() == "auto":
            return AUTO
        assert self.low is not None and self.high is not None
        whole = isinstance(self.default, int)
        try:
            number = float(value) if isinstance(value, str | numbers.Real) else np.nan
        except (ValueError, OverflowError):
            number = np.nan
        if isinstance(value, bool) or not self.low <= number <= self.high or (whole and number % 1):
            kind = "a whole number" if whole else "a number"
            raise self._refusal(
                name, value, f"{kind} from {self.low:,.10g} to {self.high:,.10g}" + ", or auto" * self.auto
            )
        return int(number) if whole else number

    def _refusal(self, name: str, value: object, wanted: str) -> StratVizError:
        return StratVizError(f"Setting {name} [{self.label}] must be {wanted}, not {quoted(value)}.")


def setting(default: Any, label: str, help: str, *limits: float, **declaration: Any) -> Any:
    """Declare a field of an `Options` class: with a lowest and highest value, `choices` or `parse`."""
    low, high = limits or (None, None)
    return field(default=default, metadata={"declaration": Declaration(default, label, help, low, high, **declaration)})


def no_such_setting(name: str) -> StratVizError:
    return StratVizError(f"There is no setting called {quoted(name)}." + " K is n_subgraphs." * (name in ("K", "k")))


Part = TypeVar("Part", bound="Options")


@dataclass(frozen=True, kw_only=True)
class Options:
    def __post_init__(self) -> None:
        for name, declaration in declarations(type(self)).items():
            object.__setattr__(self, name, declaration.clean(name, getattr(self, name)))

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        for name in values:
            if name not in declarations(cls):
                raise no_such_setting(name)
        return cls(**values)

    def values(self) -> dict[str, Any]:
        """Every setting by name, as JSON could hold it."""
        found = ((name, getattr(self, name)) for name in declarations(type(self)))
        return {name: _plain(value) for name, value in found}

    def changes(self) -> dict[str, Any]:
        """The settings that differ from their defaults."""
        return {name: value for name, value in self.values().items() if value != declarations(type(self))[name].default}

    def differences(self, other: Self) -> dict[str, Any]:
        """The settings that differ from `other`'s."""
        theirs = other.values()
        return {name: value for name, value in self.values().items() if value != theirs[name]}

    def but(self, **values: Any) -> Self:
        return self.from_values(self.values() | values)

    def part(self, kind: type[Part]) -> Part:
        """Only the settings that `kind` declares."""
        made = self.__dict__.setdefault("_parts", {})  # one click builds hundreds of cache keys from the same few
        if kind not in made:
            made[kind] = kind(**{name: getattr(self, name) for name in declarations(kind)})
        return made[kind]


def _plain(value: object) -> object:
    return list(value) if isinstance(value, tuple) else "auto" if value is AUTO else value


_DECLARATIONS: dict[type, dict[str, Declaration]] = {}


def declarations(kind: type[Options]) -> dict[str, Declaration]:
    if kind not in _DECLARATIONS:
        _DECLARATIONS[kind] = {each.name: each.metadata["declaration"] for each in fields(kind)}
    return _DECLARATIONS[kind]


@dataclass(frozen=True, kw_only=True)
class CommonOptions(Options):
    """What the hidden model and the learner are both told."""

    seed: int = setting(0, "Random seed", "The same seed gives the same results.", 0, 2**32 - 1)
    ties: str = setting(
        "rumour",
        "A dead heat goes to",
        "Who wins a node that both cascades reach at the same moment.",
        choices={"rumour": "The rumour (paper)", "correction": "The correction"},
    )


def stream(seed: int, purpose: str, *more: int) -> np.random.Generator:
    """The random stream of one purpose, independent of every other purpose's."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode()), *more])


def stream_key(seed: int, purpose: str, *more: int) -> int:
    """A stream's key for the kernels' counter-based generator."""
    return int(stream(seed, purpose, *more).integers(2**62))
