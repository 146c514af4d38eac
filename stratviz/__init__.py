"""StratViz: learn where to start a correction from past attacks on a social network.

The names in `__all__` are the whole public library; docs/library.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from stratviz.errors import StratVizError

if TYPE_CHECKING:
    from stratviz.drawing.picture import draw
    from stratviz.files.evidence.log_files import load_cascades
    from stratviz.files.evidence.pair_files import load_pairs, save_pairs
    from stratviz.files.graphs.samples import load_graph
    from stratviz.library.estimators import StratLearner, baseline
    from stratviz.library.experiment import Experiment, load, save
    from stratviz.library.real_stories import replay

__version__ = "1.0.0"
__all__ = [
    "Experiment",
    "StratLearner",
    "StratVizError",
    "baseline",
    "draw",
    "load",
    "load_cascades",
    "load_graph",
    "load_pairs",
    "replay",
    "save",
    "save_pairs",
]

# Imported on first use, so that a command which only reads a file does not wait for numba.
_HOMES = {
    "load_cascades": "files.evidence.log_files",
    "replay": "library.real_stories",
    "draw": "drawing.picture",
    "Experiment": "library.experiment",
    "load": "library.experiment",
    "save": "library.experiment",
    "baseline": "library.estimators",
    "load_pairs": "files.evidence.pair_files",
    "save_pairs": "files.evidence.pair_files",
    "load_graph": "files.graphs.samples",
    "StratLearner": "library.estimators",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'stratviz' has no attribute {name!r}")
    return getattr(import_module(f"stratviz.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
