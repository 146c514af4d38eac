"""Asking the processor to fetch memory that will be read soon. numba has no function for that."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from stratviz.kernels.jit import Array

FOR_READING, KEEP_CLOSE, AS_DATA = 0, 3, 1


def prefetch(array: Array, index: int) -> None:
    """Start to load `array[index]` into the cache. It is only a hint, so the index may be past the end."""


@intrinsic
def _hint(_: Any, array: Any, index: Any) -> tuple[Any, Any]:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        place = builder.gep(data, [context.cast(builder, arguments[1], index, types.intp)])
        address, word = builder.bitcast(place, ir.IntType(8).as_pointer()), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(hint, [address, word(FOR_READING), word(KEEP_CLOSE), word(AS_DATA)])

    return types.void(array, index), emit


@overload(prefetch, jit_options={"_nrt": False}, strict=False)
def _compiled(array: Any, index: Any) -> Callable[[Any, Any], None]:
    return lambda array, index: _hint(array, index)
