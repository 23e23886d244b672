"""Double-double arithmetic for kernels: +, −, ×, ÷ and √ on Doubles, whose parts are floats or lanes.

None errs by more than 16·2^-106 of its result; docs/error-bound.md gives the sources and derives the rest.
The dividend of a small divisor, and a radicand, must be 0 or above 2^-969.
"""

import math
import operator
from typing import Any

from numba import types

from crittables.compiling.helpers import extends, generic, inlined
from crittables.crossing.arithmetic import Double
from crittables.crossing.kernels.lanes import Lanes, fma


def is_double(kind: Any) -> bool:
    return isinstance(kind, types.BaseNamedTuple) and kind.instance_class is Double


@inlined
def _two_sum(a: Any, b: Any) -> Double:
    """a + b, exactly."""
    total = a + b
    from_b = total - a
    return Double(total, (a - (total - from_b)) + (b - from_b))


@inlined
def _normalised(larger: Any, smaller: Any) -> Double:
    total = larger + smaller
    return Double(total, smaller - (total - larger))


def _sum(a: Any, b: Any) -> Any:
    heads, tails = _two_sum(a.head, b.head), _two_sum(a.tail, b.tail)
    nearly = _normalised(heads.head, heads.tail + tails.head)
    return _normalised(nearly.head, nearly.tail + tails.tail)


def _difference(a: Any, b: Any) -> Any:
    return a + Double(-b.head, -b.tail)


@inlined
def _rough_product(a: Double, b: Double) -> tuple[Any, Any]:
    head = a.head * b.head
    return head, fma(a.tail, b.head, fma(a.head, b.tail, fma(a.head, b.head, -head)))


def _product(a: Any, b: Any) -> Any:
    head, tail = _rough_product(a, b)
    return _normalised(head, tail)


def _quotient(a: Any, b: Any) -> Any:
    first = a.head / b.head
    back = b * Double(first, 0.0)
    return _normalised(first, ((a.head - back.head) + (a.tail - back.tail)) / b.head)


@inlined
def product_plus(a: Double, b: Double, c: Double) -> Double:
    """a × b + c, with an error of one rounding of |a × b| + |c|."""
    head, tail = _rough_product(a, b)
    total = _two_sum(head, c.head)
    return _normalised(total.head, total.tail + (tail + c.tail))


@generic
def _as_double(x: Any) -> Any:
    if is_double(x):
        return lambda x: x
    return (lambda x: Double(x, 0.0)) if isinstance(x, Lanes) else (lambda x: Double(float(x), 0.0))


def _define(symbol: Any, operation: Any) -> None:
    def choose(a: Any, b: Any) -> Any:
        numbers = all(is_double(kind) or isinstance(kind, Lanes | types.Number) for kind in (a, b))
        if is_double(a) and is_double(b):
            return operation
        return mixed if numbers and (is_double(a) or is_double(b)) else None

    def mixed(a: Any, b: Any) -> Double:
        return symbol(_as_double(a), _as_double(b))

    extends(symbol, choose)


for _symbols, _operation in (
    ((operator.add, operator.iadd), _sum),
    ((operator.sub, operator.isub), _difference),
    ((operator.mul, operator.imul), _product),
    ((operator.truediv,), _quotient),
):
    for _symbol in _symbols:
        _define(_symbol, _operation)


extends(operator.neg, lambda x: (lambda x: Double(-x.head, -x.tail)) if is_double(x) else None)


@inlined
def square_root(x: Double) -> Double:
    root = math.sqrt(x.head)
    return _normalised(root, (fma(-root, root, x.head) + x.tail) / (2 * root) if root else 0.0)
