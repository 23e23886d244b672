"""What the five papers' modules share: exact arguments, private precision, stated assumptions.

mpmath's own context is global, so each thread computes in a context of its own.
"""

import threading
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import wraps
from math import ceil
from typing import ParamSpec, cast

import mpmath
from mpmath import mpf

Rational = int | Fraction
Arguments = ParamSpec("Arguments")

GUARD_BITS = 256


class _Private(threading.local):
    def __init__(self) -> None:
        self.context = mpmath.MPContext()


_private = _Private()
_shared = threading.RLock()  # for what mpmath keeps outside a context


def precision(n: int, spread: Rational = 1) -> AbstractContextManager[None]:
    """Local precision that leaves GUARD_BITS after terms as large as (2 + spread)^(2n) cancel."""
    bits = GUARD_BITS + 2 * n * ceil(2 + abs(Fraction(spread))).bit_length()
    return cast(AbstractContextManager[None], _private.context.workprec(bits))


def _ordinary(x: mpf) -> mpf:
    return mpmath.mp.make_mpf(x._mpf_)


def formula(function: Callable[Arguments, mpf]) -> Callable[Arguments, mpf]:
    """Hands out the result as an ordinary mpmath number, with all its digits."""

    @wraps(function)
    def public(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> mpf:
        return _ordinary(function(*arguments, **keywords))

    return public


def real(x: Rational) -> mpf:
    return _private.context.mpf(x.numerator) / x.denominator


def fsum(terms: Iterable[mpf]) -> mpf:
    return _private.context.fsum(terms)


def exp(x: Rational) -> mpf:
    return _private.context.exp(real(x))


def gamma(x: Rational) -> mpf:
    with _shared:  # it extends a table of Bernoulli numbers
        return _private.context.gamma(real(x))


def applied(f: Callable[[mpf], mpf], x: Rational) -> mpf:
    """A caller's function at the private precision.

    One that answers from the global context, as mpmath.sqrt does, is asked again with that context raised.
    """
    context = _private.context
    value = f(real(x))
    if isinstance(value, mpf):
        with _shared, mpmath.workprec(context.prec):
            value = f(_ordinary(real(x)))
    return context.convert(value)


def require(holds: bool, assumption: str) -> None:
    if not holds:
        raise ValueError(f"the formula assumes {assumption}")


def hessenberg_minors(size: int, entry: Callable[[int, int], mpf]) -> list[mpf]:
    """Leading minors, of orders 0 to size, of a matrix with ones just below the diagonal and zeros lower.

    `entry(i, j)` is called for 1 <= i <= j <= size.
    """
    minors = [real(1)]
    for j in range(1, size + 1):
        minors.append(fsum((-1) ** (j - i) * entry(i, j) * minors[i - 1] for i in range(1, j + 1)))
    return minors
