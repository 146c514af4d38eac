"""The φs, one in each file, and their names."""

from functools import lru_cache

from stratviz.errors import StratVizError, quoted
from stratviz.learning.phi import Phi
from stratviz.learning.phis.auto import Auto
from stratviz.learning.phis.cascades import FromCascades
from stratviz.learning.phis.cheat import Cheat
from stratviz.learning.phis.degree import Degree
from stratviz.learning.phis.learned import Learned, LearnedFromBoth
from stratviz.learning.phis.uniform import Uniform

KINDS: dict[str, type[Phi]] = {kind.kind: kind for kind in (Uniform, Cheat, Degree, Learned, FromCascades, Auto)}

PAPER_PHIS = ("uniform:0.005", "uniform:0.01", "uniform:0.1", "uniform:1", "cheat")
ADDITIONS = tuple(name for name, kind in KINDS.items() if kind not in (Uniform, Cheat))
USAGE = ", ".join(kind.usage() for kind in KINDS.values())


@lru_cache(256)
def phi_named(text: str) -> Phi:
    """The φ of a setting or a strategy, in any spelling."""
    if text == LearnedFromBoth.kind:
        return LearnedFromBoth()
    return _typed(text)


def parse_phi(text: str) -> str:
    """The one spelling of a φ that a user may ask for."""
    return _typed(text).name


def describe(text: str) -> str:
    return phi_named(text).title


def _typed(text: str) -> Phi:
    kind, colon, argument = (part.strip() for part in text.lower().partition(":"))
    if kind in KINDS and (phi := KINDS[kind].with_argument(argument if colon else None)):
        return phi
    raise StratVizError(f"Setting phi must be one of {USAGE}, not {quoted(text)}.")
