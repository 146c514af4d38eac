"""How kernels are compiled.

Never `parallel=True`: numba's fallback threading layer aborts the process when two visitors enter
it at once. Kernels release the GIL instead, and `stratviz.resources.parallel` spreads them over the cores.

numba notices a change to a kernel's own file only, although it compiles in whatever the kernel calls from
other files, and pip leaves the cache behind on an upgrade. numba names its cache files after the function, so
each kernel's name carries a digest of this whole folder: a change to any file here retires them all.

The cache only saves time. If it is damaged or cannot be written, the kernel is compiled afresh. numba offers no
setting for that, so `_Cache` extends its own classes, and `tests/kernels/test_jit.py` notices if those change.
"""

import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numpy.typing import NDArray

from stratviz.resources.code_version import KERNELS

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


class _CheckedFiles(IndexDataCacheFile):
    """Each file ends in a checksum, since damaged machine code would crash the process rather than raise."""

    def _dump(self, content: object) -> bytes:
        data = super()._dump(content)
        return data + _checksum(data)

    def _load_data(self, name: str) -> object:
        data = Path(self._data_path(name)).read_bytes()
        return super()._load_data(name) if data[-4:] == _checksum(data[:-4]) else None


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged index can raise nearly anything
            with suppress(OSError):
                self.flush()  # an empty index, so that the fresh kernel can be saved
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # saving reads the index too, which may be damaged and unwritable at once
            super().save_overload(signature, compiled)


def _compile(function: Function, **options: object) -> Function:
    function.__qualname__ += f"_{KERNELS}"
    compiled = numba.njit(function, nogil=True, error_model="numpy", **options)
    if compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        with suppress(RuntimeError, OSError):  # no writable cache folder anywhere: compile at each start
            compiled._cache = _Cache(function)  # what cache=True does, with numba's own class
            _delete_retired(compiled.stats.cache_path)
    return compiled


@cache
def _delete_retired(folder: str) -> None:
    """Wherever numba keeps our kernels, the folder holds no others."""
    for path in Path(folder).glob("*.nb[ic]"):
        if KERNELS not in path.name:
            with suppress(OSError):
                path.unlink()


def awaits_caching(compiled: Any) -> bool:
    """Whether a kernel has yet to be compiled, and has a cache in which it will then be kept."""
    folder = compiled.stats.cache_path if hasattr(compiled, "stats") else None
    return folder is not None and not any(Path(folder).glob(f"*.{compiled.__qualname__}-*.nbc"))


def kernel(function: Function) -> Function:
    return _compile(function)


def inner(function: Function) -> Function:
    """A kernel's helper that allocates nothing, so it can skip reference counting on its arrays."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def vectorised(function: Function) -> Function:
    """A kernel whose floating-point sums may be reordered. Not for anything that must be exact."""
    return _compile(function, fastmath=True)
