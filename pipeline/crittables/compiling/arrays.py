"""New arrays in compiled code. numba's own `np.zeros` takes half a second to compile."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import _empty_nd_impl


def _zeros_of(element: Any) -> Any:
    @intrinsic
    def zeros(_: Any, shape: Any) -> Any:
        dimensions = len(shape) if isinstance(shape, types.BaseTuple) else 1
        kind = types.Array(element, dimensions, "C")

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            lengths = arguments if dimensions == 1 else cgutils.unpack_tuple(builder, arguments[0])
            array = _empty_nd_impl(context, builder, kind, lengths)
            cgutils.memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
            return array._getvalue()  # noqa: SLF001

        return kind(types.intp if dimensions == 1 else types.UniTuple(types.intp, dimensions)), generate

    return zeros


zeros, integer_zeros = _zeros_of(types.float64), _zeros_of(types.int64)
