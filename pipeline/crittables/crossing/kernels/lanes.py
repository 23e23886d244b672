"""A numba type for consecutive floats, so that a kernel's sums stay in vector registers.

LLVM maps it onto whatever registers the processor has. Every operation is IEEE 754 on each lane, so
results are the same on every machine. A float beside lanes stands for itself in each of them.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from crittables.compiling.helpers import defines


class Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, count: int) -> None:
        self.count, self.vector = count, ir.VectorType(ir.DoubleType(), count)
        super().__init__(name=f"lanes{count}")


register_model(Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, lanes: Lanes) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), lanes.vector.as_pointer())


def loader(count: int) -> Any:
    """load(array, index) gives so many floats from that place in the array's memory."""
    lanes = Lanes(count)

    @intrinsic
    def load(_: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = _address(context, builder, signature, arguments, lanes)
            return builder.load(address, align=8, typ=lanes.vector)

        return lanes(array, types.intp), generate

    return load


@intrinsic
def store_lanes(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments, lanes), align=8)

    return types.void(array, types.intp, lanes), generate


def _lanewise(operation: Any, *operands: Any) -> Any:
    """The signature and code of operation(builder, *values), on floats or on lanes."""
    kinds = [kind if isinstance(kind, Lanes) else types.float64 for kind in operands]
    result = next((kind for kind in kinds if isinstance(kind, Lanes)), types.float64)

    def widened(builder: Any, value: Any, kind: Any) -> Any:
        if kind == result:
            return value
        first = builder.insert_element(ir.Constant(result.vector, None), value, ir.IntType(32)(0))
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), result.count), None)
        return builder.shuffle_vector(first, first, everywhere)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return operation(builder, *(widened(builder, *pair) for pair in zip(arguments, kinds, strict=True)))

    return result(*kinds), generate


def _fused(builder: Any, *values: Any) -> Any:
    kind = values[0].type
    name = f"llvm.fma.v{kind.count}f64" if isinstance(kind, ir.VectorType) else "llvm.fma.f64"
    declared = builder.module.globals.get(name)
    return builder.call(
        declared or ir.Function(builder.module, ir.FunctionType(kind, [kind] * 3), name), values
    )


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a × b + c, rounded once"""
    return _lanewise(_fused, a, b, c)


def _define(symbol: Any, instruction: Any) -> None:
    def definition(_: Any, a: Any, b: Any) -> Any:
        are_numbers = all(isinstance(kind, Lanes | types.Number) for kind in (a, b))
        return _lanewise(instruction, a, b) if are_numbers and Lanes in (type(a), type(b)) else None

    defines(symbol, definition)


_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
defines(operator.neg, lambda _, a: _lanewise(ir.IRBuilder.fneg, a) if isinstance(a, Lanes) else None)
