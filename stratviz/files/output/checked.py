"""The checks that make a saved file's arrays safe for the kernels."""

from collections.abc import Mapping

import numpy as np

from stratviz.errors import StratVizError

Arrays = Mapping[str, np.ndarray]


def malformed(part: str) -> StratVizError:
    return StratVizError(f"The file is damaged: its {part[:60]} is not as StratViz writes it.")


def checked(arrays: Arrays, name: str, kind: str, low: float, high: float, size: int | None = None) -> np.ndarray:
    array = arrays[name]
    if array.dtype != kind or size not in (None, len(array)) or not ((array >= low) & (array <= high)).all():
        raise malformed(name)
    return array
