"""Numbers known through ever narrower rational enclosures, and sound comparisons with them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, localcontext
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import Any

from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational

Enclosure = tuple[Fraction, Fraction]

ZERO, ONE = Fraction(0), Fraction(1)
FIRST_BITS = 52
GROWTH = 8  # of the bits, from one enclosure to the next
TIE_BITS = 400
_SMALLEST_ESTIMATED = Fraction(1, 10**1000)


class UndecidedError(ArithmeticError):
    """A comparison is beyond the recheck's reach. It is neither a fault nor a pass."""


def working_digits(digits: int) -> AbstractContextManager[Context]:
    """This thread's decimal arithmetic, with room for any exponent, and whatever the caller has set aside."""
    return localcontext(Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[]))


@lru_cache(maxsize=256)
def intervals(bits: int) -> Any:
    """An interval arithmetic of its own, so that no global precision changes."""
    context = MPIntervalContext()
    context.prec = bits
    return context


def as_interval(context: Any, x: Fraction) -> Any:
    return context.mpf(x.numerator) / x.denominator


def ends(interval: Any) -> Enclosure:
    low, high = interval._mpi_
    return Fraction(*to_rational(low)), Fraction(*to_rational(high))


def rational_root(x: Fraction) -> Fraction | None:
    root = Fraction(isqrt(x.numerator), isqrt(x.denominator))
    return root if root * root == x else None


class Irrational(ABC):
    """A bound that is known only to as many bits as are asked for."""

    @abstractmethod
    def near(self, bits: int) -> Fraction:
        """A rational within 2^-bits of it."""

    def __rsub__(self, other: Fraction) -> "Irrational":
        return _FromOne(self) if other == 1 else NotImplemented


@dataclass(frozen=True)
class _FromOne(Irrational):
    distance: Irrational

    def near(self, bits: int) -> Fraction:
        return 1 - self.distance.near(bits)


@dataclass(frozen=True)
class Surd(Irrational):
    """The irrational number centre + sign * sqrt(square)."""

    centre: Fraction
    sign: int
    square: Fraction

    def near(self, bits: int) -> Fraction:
        root = isqrt((self.square.numerator << 2 * bits) // self.square.denominator)
        return self.centre + self.sign * Fraction(root, 1 << bits)


@dataclass(frozen=True)
class Power(Irrational):
    """base^k for a base strictly between 0 and 1."""

    base: "Bound"
    k: Fraction

    def near(self, bits: int) -> Fraction:
        working = bits + 16
        while True:
            base, error = near(self.base, working), Fraction(1, 1 << working)
            if base > error:
                context = intervals(working)
                spread = as_interval(context, base) + as_interval(context, error) * context.mpf([-1, 1])
                low, high = ends(context.exp(context.log(spread) * as_interval(context, self.k)))
                if (high - low) * (1 << bits) <= 1:
                    return low
            working *= 2


Bound = Fraction | Irrational


def near(x: Bound, bits: int) -> Fraction:
    """A rational within 2^-bits of x."""
    return x if isinstance(x, Fraction) else x.near(bits)


def is_below(x: Bound, y: Bound) -> bool:
    """Whether x < y. Irrational arguments must differ."""
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return x < y
    bits = FIRST_BITS
    while abs(gap := near(y, bits) - near(x, bits)) * (1 << bits) <= 2:
        bits *= 2
    return gap > 0


class Probability:
    """A probability that is either known exactly at once or lies strictly between 0 and 1.

    `enclose(bits)` has a width of about 2^-bits. When `rational` is set it shrinks to a point once bits is
    large enough, so every comparison is exact. Otherwise an enclosure that still holds x when its width is
    2^-TIE_BITS of min(x, 1 - x) counts as a tie.
    """

    def __init__(self, enclose: Callable[[int], Enclosure], rational: bool) -> None:
        self._enclose = enclose
        self._rational = rational
        self._bits = FIRST_BITS
        self.low, self.high = enclose(FIRST_BITS)

    @classmethod
    def exactly(cls, value: Fraction) -> "Probability":
        return cls(lambda _: (value, value), rational=True)

    def complement(self) -> "Probability":
        def enclose(bits: int) -> Enclosure:
            low, high = (self.low, self.high) if bits <= self._bits else self._enclose(bits)
            return 1 - high, 1 - low

        return Probability(enclose, self._rational)

    def _narrow(self) -> None:
        self.low, self.high = self._enclose(self._bits * GROWTH)
        self._bits *= GROWTH

    def compare(self, x: Fraction) -> int:
        """The sign of this probability minus x."""
        while self.low <= x <= self.high:
            if self.low == self.high:
                return 0
            if not 0 < x < 1:
                return 1 if x <= 0 else -1
            if not self._rational and (self.high - self.low) * (1 << TIE_BITS) <= min(x, 1 - x):
                return 0
            self._narrow()
        return 1 if x < self.low else -1

    def estimate(self, digits: int = 15) -> Fraction:
        """The probability to so many significant digits, or as near as is within reach."""
        with suppress(UndecidedError):
            while (self.high - self.low) * 10**digits > max(self.low, _SMALLEST_ESTIMATED):
                self._narrow()
        return max((self.low + self.high) / 2, ZERO)
