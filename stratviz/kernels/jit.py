"""How kernels are compiled.

Never `parallel=True`: numba's fallback threading layer aborts the process when two visitors enter
it at once. Kernels release the GIL instead, and `stratviz.resources.parallel` spreads them over the cores.

numba notices a change to a kernel's own file only. After editing a kernel that another file calls,
delete this folder's `__pycache__`.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: object) -> Function:
    try:
        return numba.njit(function, cache=True, nogil=True, error_model="numpy", **options)
    except RuntimeError:  # no writable cache folder anywhere: compile at each start
        return numba.njit(function, nogil=True, error_model="numpy", **options)


def kernel(function: Function) -> Function:
    return _compile(function)


def inner(function: Function) -> Function:
    """A kernel's helper that allocates nothing, so it can skip reference counting on its arrays."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def vectorised(function: Function) -> Function:
    """A kernel whose floating-point sums may be reordered. Not for anything that must be exact."""
    return _compile(function, fastmath=True)
