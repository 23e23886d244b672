"""A numba type for LANES consecutive floats, so that a kernel's sums stay in vector registers.

LLVM maps it onto whatever registers the processor has. Every operation is IEEE 754 on each lane, so
results are the same on every machine.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

_WIDTH, _PARTS = 8, 4  # several vectors at once hide the latency of a multiply-add
LANES = _WIDTH * _PARTS
_VECTOR = ir.VectorType(ir.DoubleType(), _WIDTH)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType(name=f"lanes{LANES}")
register_model(_LanesType)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, ir.ArrayType(_VECTOR, _PARTS))
)


def _addresses(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> list[Any]:
    start = builder.gep(context.make_array(array_type)(context, builder, array).data, [index])
    starts = [builder.gep(start, [index.type(_WIDTH * part)]) for part in range(_PARTS)]
    return [builder.bitcast(address, _VECTOR.as_pointer()) for address in starts]


def _repeated(builder: Any, number: Any) -> Any:
    single = builder.insert_element(ir.Constant(_VECTOR, None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.Constant(ir.VectorType(ir.IntType(32), _WIDTH), None))


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """array[index : index + LANES]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        addresses = _addresses(context, builder, array, *arguments)
        return cgutils.pack_array(builder, [builder.load(at, align=8, typ=_VECTOR) for at in addresses])

    return _LANES(array, types.intp), generate


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """array[index : index + LANES] = lanes"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        addresses = _addresses(context, builder, array, *arguments[:2])
        for part, at in zip(cgutils.unpack_tuple(builder, arguments[2]), addresses, strict=True):
            builder.store(part, at, align=8)

    return types.void(array, types.intp, _LANES), generate


@intrinsic
def times(_: Any, lanes: Any, factor: Any) -> Any:
    """lanes × factor"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        parts, factors = cgutils.unpack_tuple(builder, arguments[0]), _repeated(builder, arguments[1])
        return cgutils.pack_array(builder, [builder.fmul(part, factors) for part in parts])

    return _LANES(_LANES, types.float64), generate


@intrinsic
def times_plus(_: Any, lanes: Any, factor: Any, addend: Any) -> Any:
    """lanes × factor + addend, rounded once"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
        fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fma.v{_WIDTH}f64")
        parts, addends = (cgutils.unpack_tuple(builder, arguments[i]) for i in (0, 2))
        factors = _repeated(builder, arguments[1])
        sums = [builder.call(fused, [part, factors, more]) for part, more in zip(parts, addends, strict=True)]
        return cgutils.pack_array(builder, sums)

    return _LANES(_LANES, types.float64, _LANES), generate
