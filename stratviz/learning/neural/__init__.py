"""The paper's neural baselines. They need PyTorch, which is loaded only when one of them is created."""

from importlib import import_module
from importlib.util import find_spec

from stratviz.errors import StratVizError, quoted
from stratviz.learning.method import Method

NAMES = ("MLP", "GCN", "DSPN")
INSTALL_HINT = 'PyTorch comes with the optional extra "neural": run pip install ".[neural]" in the project\'s folder.'


def available() -> bool:
    """Whether PyTorch is installed."""
    return find_spec("torch") is not None


def create(name: str, seed: int) -> Method:
    """The unfitted method called `name`, one of `NAMES`."""
    if name not in NAMES:
        raise StratVizError(f"There is no neural method {quoted(name)}; choose one of {', '.join(NAMES)}.")
    if not available():
        raise StratVizError(f"{name} needs PyTorch, which is not installed. {INSTALL_HINT}")
    try:
        import_module("torch")
    except (ImportError, OSError) as error:
        raise StratVizError(
            f"{name} needs PyTorch, which failed to load: {quoted(error, 120)}. {INSTALL_HINT}"
        ) from error
    return getattr(import_module(f"{__name__}.{name.lower()}"), name)(seed=seed)
