"""Bounds that are roots of transcendental equations, each proved by a change of sign around it."""

from abc import abstractmethod
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import cached_property, lru_cache
from math import isfinite

from crittables.independent.enclosure import Irrational, UndecidedError, working_digits

_FEWEST_BITS = 96  # so that one root serves all the questions of a first enclosure
_GUARD_DIGITS = 9
_SLACK_DIGITS = 8  # an equation's sides are trusted but for so many last digits: 2e7 roundings
_MOST_STEPS = 200
_SETTLED = 4  # Newton's method stops when its next step would change about so many last digits
_NEARLY = Decimal("1e-6")


def exponential(x: Fraction) -> Decimal:
    """At the working precision; the roots of a band all ask for the same one."""
    return _exponential(x.numerator, x.denominator, getcontext().prec)


@lru_cache(maxsize=16)
def _exponential(numerator: int, denominator: int, digits: int) -> Decimal:
    with working_digits(digits + 20):
        return (Decimal(numerator) / denominator).exp()


class Root(Irrational):
    """The x in (0, top) at which a function that rises from 0 reaches a level.

    Its methods compute in decimals, at the working precision.
    """

    @abstractmethod
    def top(self) -> Decimal: ...

    @abstractmethod
    def level(self) -> Decimal: ...

    @abstractmethod
    def rising(self, x: Decimal) -> tuple[Decimal, Decimal]:
        """The function, and the derivative of its logarithm in log x."""

    @abstractmethod
    def guess(self) -> float:
        """A start for the search. Nothing rests on it."""

    @cached_property
    def _found(self) -> dict[int, Fraction]:
        return {}

    def near(self, bits: int) -> Fraction:
        bits = max(bits, _FEWEST_BITS)
        if bits not in self._found:
            places = bits * 30103 // 100000 + 1
            # A flat function, as at a tiny threshold, needs more digits to show its change of sign.
            for digits in (places + _GUARD_DIGITS, 4 * places, 16 * places):
                with working_digits(digits):
                    if (root := self._proved(Decimal(10) ** -places)) is not None:
                        self._found[bits] = Fraction(root)
                        break
            else:
                raise UndecidedError("a bound of the band could not be enclosed")
        return self._found[bits]

    def _proved(self, radius: Decimal) -> Decimal | None:
        """A number within the radius of the root."""
        level, top = self.level(), self.top()
        slack = level.scaleb(_SLACK_DIGITS - getcontext().prec)
        x = self._approximate(level, top, radius)
        is_above_low = x - radius <= 0 or self.rising(x - radius)[0] < level - slack
        is_below_high = x + radius >= top or self.rising(x + radius)[0] > level + slack
        return x if is_above_low and is_below_high else None

    def _approximate(self, level: Decimal, top: Decimal, radius: Decimal) -> Decimal:
        """Newton's method for the function's logarithm in log x, kept within a bracket."""
        low, high, guess = Decimal(0), top, self.guess()
        x = max(+Decimal(guess), radius) if isfinite(guess) else radius
        for _ in range(_MOST_STEPS):
            if not low < x < high:
                x = (low + high) / 2
            value, slope = self.rising(x)
            low, high = (x, high) if value < level else (low, x)
            if high <= radius or high - low < radius:
                return (low + high) / 2
            if slope <= 0:
                continue
            excess = value / level - 1
            if abs(excess) < _NEARLY:  # log and exp by their series, which is much faster
                step = -(excess - excess * excess / 2) / slope
                x = x * (1 + step + step * step / 2)
                if not step or 2 * step.adjusted() < _SETTLED - getcontext().prec:
                    return x
            else:
                x = max(x * min((level / value).ln() / slope, Decimal(20)).exp(), radius)
        return x
