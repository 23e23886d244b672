"""A probability that is known as ever narrower enclosures, and refined until a question is decided."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from flint import arb, fmpq

from crittables.common.precision import Precision
from crittables.crossing import tiers
from crittables.crossing.arithmetic import DOUBLES, FLOATS, Arithmetic, Real, exactly, working_precision

T = TypeVar("T")

slow_calls: Counter[str] = Counter()  # of each tier above the floats, in this process; a benchmark reads it

DEEPEST = 1100  # a tolerance of 2^-DEEPEST serves every value that a float can hold
MOST_BITS = 1 << 17
_QUICKLY_EXACT = 100  # observations
_USUAL_BITS = 26  # a first try at a probability of unknown size serves values down to 2^-26


class UndecidedError(ArithmeticError):
    """No enclosure settled the question, and exact arithmetic does not apply."""


class BeyondReachError(ValueError, ArithmeticError):
    """The question needs more precision than the method has. Fewer digits would do."""


def rational(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def nearest_float(number: fmpq) -> float:
    """Python rounds a quotient of integers correctly; FLINT's conversion makes no such promise."""
    return int(number.p) / int(number.q)


def outward(low: fmpq, high: fmpq) -> tuple[float, float]:
    """Floats that enclose the same probability."""
    return max(math.nextafter(nearest_float(low), -1), 0.0), math.nextafter(nearest_float(high), 2)


def logarithm(number: fmpq) -> float:
    return math.log(int(number.p)) - math.log(int(number.q))


def log_quotient(top: fmpq, bottom: fmpq) -> float:
    """log(top / bottom), accurate also when they are nearly equal or beyond the range of floats."""
    quotient = top / bottom
    p, q = int(quotient.p), int(quotient.q)
    return math.log1p((p - q) / q) if q < 2 * p < 4 * q else math.log(p) - math.log(q)


def deeper(arithmetic: Arithmetic, bits: int, low: Real, lost: float) -> int:
    """The next tolerance for a recursion that lost so much at 2^-bits; 0 if none would help."""
    low = low.head if arithmetic.is_double else low
    if lost <= 18 * arithmetic.unit * low or bits == DEEPEST:
        return 0
    return min(
        bits + _bits_below(low) - _bits_below(lost) + arithmetic.bits - 1 if low else 2 * bits, DEEPEST
    )


def _bits_below(size: float) -> int:
    """A whole number near −log2(size); the same on every machine, as a library's logarithm is not."""
    return 1 - math.frexp(size)[1] if size else 1075


class Level:
    """A number in (0, 1) that many probabilities are compared with."""

    __slots__ = ("above", "below", "bits", "exact", "near")

    def __init__(self, exact: fmpq) -> None:
        self.exact = exact
        self.near = nearest_float(exact)
        self.below, self.above = math.nextafter(self.near, -1), math.nextafter(self.near, 2)
        self.bits = exact.q.bit_length() - exact.p.bit_length() + 1


class Probability(ABC):
    """The contract: every enclosure holds the true value."""

    __slots__ = ()
    floor = 1e-300  # an estimate without digits says only that the value is below this

    @abstractmethod
    def _float_enclosures(self, bits: int) -> Iterator[tuple[float, float]]:
        """The cheapest first. That one is fit for a value near 2^-bits."""

    @abstractmethod
    def _slow_enclosures(self, bits: int) -> Iterator[tuple[fmpq, fmpq]]:
        """Ever narrower ones, for what the floats leave open."""

    @abstractmethod
    def estimate(self) -> tuple[float, int]:
        """The value, and how many significant digits of it are proved to within half a unit."""

    def exact(self) -> Fraction:
        raise ValueError("exact: this probability is not known to be a rational number")

    def sign_by_theorem(self, level: fmpq) -> int | None:
        """The sign of P − level, where a formula gives it at once."""
        return None

    def separation_bits(self, level: fmpq) -> int | None:
        """A number b such that |P − level| < 2^-b implies P = level, if one is known and within reach."""
        return None

    def compare(self, level: Fraction) -> int:
        """The sign of P − level, proved."""
        gap = self.log_ratio(Level(rational(level)))
        return 1 if gap > 0 else -1 if gap < 0 else 0

    def log_ratio(self, level: Level) -> float:
        """log(P / level). Its sign is proved, and it is 0 only for a tie; its size is an estimate."""
        for low, high in self._float_enclosures(level.bits):
            if low > level.above or high < level.below:
                if level.near < 1e-300:  # the quotient could overflow, and its sign is already known
                    gap = abs(math.log(high) - logarithm(level.exact)) + 1e-300 if high else math.inf
                    return gap if low > level.above else -gap
                ratio = (low + high) / 2 / level.near  # the middle of 0 and the least float is 0
                return math.log(ratio) if ratio else -math.inf
        sign = self.sign_by_theorem(level.exact)
        if sign is not None:
            return sign * 1e-300
        separation = self.separation_bits(level.exact)
        for least, most in self._slow_enclosures(level.bits):
            if least > level.exact or most < level.exact:
                if most == 0:
                    return -math.inf
                gap = log_quotient((least + most) / 2, level.exact)
                return gap or (1e-300 if least > level.exact else -1e-300)
            if least == most or (separation and (most - least) * 2**separation < 1):
                return 0.0
        raise UndecidedError(f"a probability could not be told from {level.exact} with {MOST_BITS} bits")

    def __float__(self) -> float:
        return self.estimate()[0]

    def is_zero(self) -> bool:
        """True only if that is proved, and cheaply."""
        return False

    def rounded(self, digits: int | Precision) -> Decimal:
        """The value rounded to nearest; 0 below 1e-300. A plain number counts significant digits."""
        return self._nearest(Precision(digits) if isinstance(digits, int) else digits, fmpq(1, 10**300))

    def in_full(self, precision: Precision) -> Decimal:
        """The same, however small it is."""
        return Decimal(0) if self.is_zero() else self._nearest(precision, fmpq(0))

    def _nearest(self, precision: Precision, least: fmpq) -> Decimal:
        nearest, high = precision.nearest, 1.0
        for low, high in self._float_enclosures(_USUAL_BITS):
            if high < 1e-301 and least:
                return Decimal(0)
            if low > 1e-299 and (value := nearest(low)) == nearest(high):
                return value
        for ends in self._slow_enclosures(_bits_below(high)):
            if ends[1] < least or not ends[1]:
                return Decimal(0)
            value, other = (nearest(fraction(end)) for end in ends)
            if value == other and ends[0] >= least:
                return value
        raise UndecidedError(f"a probability could not be rounded with {MOST_BITS} bits")


class TieredProbability(Probability):
    """Floats come first, then double-doubles, then balls, then rationals. `tiers` may skip the first two."""

    __slots__ = ()

    @abstractmethod
    def enclosures(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        """Enclosures by a compiled kernel, the cheapest first. That one is fit for a value near 2^-bits."""

    @property
    @abstractmethod
    def kernel(self) -> tiers.Kernel:
        """The one that gives the `enclosures`."""

    @abstractmethod
    def ball_seconds(self) -> float:
        """Roughly the CPU time of an answer without the kernel; infinite if there is none."""

    @abstractmethod
    def ball(self, precision: int) -> arb:
        """An enclosure of radius near 2^-precision. The caller sets Arb's working precision."""

    @abstractmethod
    def rational_value(self) -> fmpq | None:
        """The exact value, or None if it is not known to be rational."""

    @property
    @abstractmethod
    def extent(self) -> int:
        """The number of observations, on which the cost and float64's accuracy depend."""

    def is_zero(self) -> bool:
        if any(low > 0 for low, _ in self._float_enclosures(_USUAL_BITS)):
            return False
        return self.extent <= _QUICKLY_EXACT and self.rational_value() == 0

    def exact_before_balls(self) -> bool:
        return self.extent <= 12

    def exact(self) -> Fraction:
        value = counted("rational", self.rational_value)
        return super().exact() if value is None else fraction(value)

    def estimate(self) -> tuple[float, int]:
        digits = 10 if self.extent <= 5_000 else 9 if self.extent <= 50_000 else 8
        digits -= self.extent > 500_000
        width, high = 0.9 * 10.0**-digits, 1.0
        for low, high in self._float_enclosures(_USUAL_BITS):
            if high - low <= width * low:
                middle = (low + high) / 2
                return (1.0 if high >= 1 else middle), digits
            if high < 1e-302:  # too near underflow for ten digits
                return ((low + high) / 2 if high < 2 * low else 0.0), 0
        for least, most in self._slow_enclosures(_bits_below(high)):
            if 0 < most * 10**302 < 1:
                return (nearest_float((least + most) / 2) if most < 2 * least else 0.0), 0
            if (most - least) * 10**12 <= least:
                return nearest_float((least + most) / 2), digits
        raise UndecidedError(f"a probability was not found to ten digits with {MOST_BITS} bits")

    def _float_enclosures(self, bits: int) -> Iterator[tuple[float, float]]:
        return self._if_it_pays(FLOATS, bits)

    def _if_it_pays(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        kernel, in_doubles = self.kernel, arithmetic.is_double
        if tiers.is_running(kernel, in_doubles) or tiers.pays(kernel, in_doubles, self.ball_seconds()):
            return self.enclosures(arithmetic, bits)
        return iter(())

    def _slow_enclosures(self, bits: int) -> Iterator[tuple[fmpq, fmpq]]:
        precision = 56 + max(bits, 0)
        if tiers.is_running(self.kernel, in_doubles=False) or self.ball_seconds() == math.inf:
            doubles, precision = self._if_it_pays(DOUBLES, min(max(bits, 0), DEEPEST)), precision + 104
            while ends := counted("double-double", next, doubles, None):
                yield exactly(ends[0]), exactly(ends[1])
        # Balls come first as far as any float's range needs; what they leave open is likely a tie.
        exact_from: float = 0 if self.exact_before_balls() else 2400
        while precision <= MOST_BITS:
            if precision >= exact_from:
                if (value := counted("rational", self.rational_value)) is not None:
                    yield value, value
                    return
                exact_from = math.inf
            yield counted("ball", ends_of_ball, self.ball, self.extent, precision)
            precision *= 2


def ends_of_ball(ball_of: Callable[[int], arb], extent: int, precision: int) -> tuple[fmpq, fmpq]:
    with working_precision(precision + 2 * extent.bit_length() + 8):
        ball = ball_of(precision)
    if not ball.is_finite():
        return fmpq(0), fmpq(1)
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return max(middle - radius, fmpq(0)), min(middle + radius, fmpq(1))


def counted(tier: str, function: Callable[..., T], *arguments: object) -> T:
    slow_calls[tier] += 1
    return function(*arguments)


class Certain(TieredProbability):
    """0 or 1."""

    __slots__ = ("value",)
    extent, kernel = 0, tiers.NO_KERNEL

    def __init__(self, value: int) -> None:
        self.value = value

    def ball_seconds(self) -> float:
        return math.inf  # so that its enclosure is used, which needs no compiler

    def enclosures(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        yield (arithmetic.quotient(self.value, 1),) * 2

    def ball(self, precision: int) -> arb:
        return arb(self.value)

    def rational_value(self) -> fmpq:
        return fmpq(self.value)


NEVER, ALWAYS = Certain(0), Certain(1)


class Counted(Probability):
    """A number of outcomes over the number of all."""

    __slots__ = ("_value",)

    def __init__(self, count: int, total: int) -> None:
        self._value = fmpq(count, total)

    def _float_enclosures(self, bits: int) -> Iterator[tuple[float, float]]:
        yield outward(self._value, self._value)

    def _slow_enclosures(self, bits: int) -> Iterator[tuple[fmpq, fmpq]]:
        yield self._value, self._value

    def estimate(self) -> tuple[float, int]:
        value = nearest_float(self._value)
        return value, 0 if self._value and value < self.floor else 10

    def exact(self) -> Fraction:
        return fraction(self._value)

    def is_zero(self) -> bool:
        return not self._value
