"""How kernels are compiled.

Never `parallel=True`: numba's fallback threading layer aborts the process when two visitors enter
it at once. Kernels release the GIL instead, and `stratviz.resources.parallel` spreads them over the cores.

numba notices a change to a kernel's own file only, although it compiles in whatever the kernel calls from
other files, and pip leaves the cache behind on an upgrade. numba names its cache files after the function, so
each kernel's name carries a digest of this whole folder: a change to any file here retires them all.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numpy.typing import NDArray

from stratviz.resources.code_version import KERNELS

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: object) -> Function:
    function.__qualname__ += f"_{KERNELS}"
    try:
        compiled = numba.njit(function, cache=True, nogil=True, error_model="numpy", **options)
    except RuntimeError:  # no writable cache folder anywhere: compile at each start
        return numba.njit(function, nogil=True, error_model="numpy", **options)
    if compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        _delete_retired(compiled.stats.cache_path)
    return compiled


@cache
def _delete_retired(folder: str) -> None:
    """Wherever numba keeps our kernels, the folder holds no others."""
    for path in Path(folder).glob("*.nb[ic]"):
        if KERNELS not in path.name:
            with suppress(OSError):
                path.unlink()


def kernel(function: Function) -> Function:
    return _compile(function)


def inner(function: Function) -> Function:
    """A kernel's helper that allocates nothing, so it can skip reference counting on its arrays."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def vectorised(function: Function) -> Function:
    """A kernel whose floating-point sums may be reordered. Not for anything that must be exact."""
    return _compile(function, fastmath=True)
