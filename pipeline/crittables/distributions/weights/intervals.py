"""Intervals with exact ends, which may be infinite. A rational result is exact, so that a tie can be seen."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import arb, ctx

from crittables.crossing.probability import fraction, rational

End: TypeAlias = Fraction | float  # the only floats are the two infinities

_RANGE = 20_000  # bits; an end beyond 2^±_RANGE moves outward to 0 or infinity


class UndefinedError(ArithmeticError):
    """An operand may lie outside its function's domain."""


class Interval(NamedTuple):
    """An end at which a function has only a limit, as 1/x has at 0, counts with that limit."""

    low: End
    high: End

    @property
    def is_a_point(self) -> bool:
        return self.low == self.high

    @property
    def is_bounded(self) -> bool:
        return not isinstance(self.low, float) and not isinstance(self.high, float)

    def plus(self, other: "Interval") -> "Interval":
        return Interval(_sum(self.low, other.low), _sum(self.high, other.high))

    def times(self, other: "Interval") -> "Interval":
        products = [_product(x, y) for x in {*self} for y in {*other}]
        return Interval(min(products), max(products))

    def joined(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def within(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def larger(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), max(self.high, other.high))

    def power(self, k: Fraction) -> "Interval":
        if k == 0:
            return ONE
        if self.low < 0:
            if k.denominator > 1 or (k < 0 < self.high):
                raise UndefinedError
            size = Interval(max(-self.high, Fraction(0)), -self.low).power(k)
            left = size.times(point(-1)) if k % 2 else size
            return left.joined(Interval(Fraction(0), self.high).power(k)) if self.high > 0 else left
        if k < 0 and self.high == 0:
            raise UndefinedError
        return _image(self, lambda x: _power(x, k))

    def log(self) -> "Interval":
        if self.low < 0 or self.high == 0:
            raise UndefinedError
        return _image(self, _log)

    def exp(self) -> "Interval":
        return _image(self, _exp)


def point(x: End | int) -> Interval:
    end = Fraction(x) if isinstance(x, int) else x
    return Interval(end, end)


ZERO, ONE, EVERYTHING = point(0), point(1), Interval(-math.inf, math.inf)


def _sum(x: End, y: End) -> End:
    return x if isinstance(x, float) else y if isinstance(y, float) else x + y


def _product(x: End, y: End) -> End:
    if not x or not y:
        return Fraction(0)
    if isinstance(x, float) or isinstance(y, float):
        return math.inf if (x > 0) == (y > 0) else -math.inf
    return x * y


def _image(interval: Interval, monotone: Callable[[End], Interval]) -> Interval:
    first = monotone(interval.low)
    return first if interval.is_a_point else first.joined(monotone(interval.high))


def _power(x: End, k: Fraction) -> Interval:
    if isinstance(x, float) or not x:
        return point(math.inf if bool(x) == (k > 0) else 0)
    base = rational(x)
    if k.denominator <= 64 and abs(k) * base.height_bits() <= 8 * ctx.prec:
        root = Fraction(int(base.p.root(k.denominator)), int(base.q.root(k.denominator)))
        if root**k.denominator == x:
            return point(root**k.numerator)
    return ONE if x == 1 else _log(x).times(point(k)).exp()


def _log(x: End) -> Interval:
    if isinstance(x, float) or not x:
        return point(math.inf if x else -math.inf)
    near_one = Fraction(1, 2) < x < 2
    return _ends_of(arb(rational(x - 1)).log1p() if near_one else arb(rational(x)).log())


def _exp(x: End) -> Interval:
    if not -_RANGE <= x <= _RANGE:
        return (
            Interval(Fraction(2**_RANGE), math.inf)
            if x > 0
            else Interval(Fraction(0), Fraction(1, 2**_RANGE))
        )
    return _ends_of(arb(rational(Fraction(x))).exp())


def _ends_of(ball: arb) -> Interval:
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return Interval(fraction(middle - radius), fraction(middle + radius))
