"""Questions about √n·T, and critical values rounded to other digits than the root-finder's.

The engine takes only rational thresholds, and c/√n is rarely one. A probability is monotone in its
threshold, so an answer that holds for a rational on either side of c/√n holds for c/√n itself.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from typing import NamedTuple, TypeVar

from crittables.common.precision import Precision, signed_square
from crittables.crossing.probability import Probability, UndecidedError, rational
from crittables.distributions.law import Event, Law
from crittables.distributions.solver import Target

Answer = TypeVar("Answer")

UNSCALED = Fraction(1)
_BRACKET_DIGITS = (12, 24, 48, 96, 192)


def ask(law: Law, event: Event, square: Fraction, question: Callable[[Probability], Answer]) -> Answer:
    """A monotone question about P(T event c), where `square` is c·|c|."""
    root = Fraction(isqrt(abs(square.numerator)), isqrt(square.denominator)) * (1 if square > 0 else -1)
    if law.squared or signed_square(root) == square:
        return question(law.probability(event, rational(square if law.squared else root)))
    for precision in map(Precision, _BRACKET_DIGITS):
        high = precision.root_above(square)
        one, other = (
            question(law.probability(event, rational(Fraction(end))))
            for end in (precision.before(high), high)
        )
        if one == other:
            return one
    raise UndecidedError("the scaled threshold is irrational, and the answer differs on its two sides")


def keeps_level(law: Law, alpha: Fraction, square: Fraction) -> bool:
    """Whether P(T > c) ≤ alpha, where `square` is c·|c|."""
    target = Target(rational(alpha))
    return ask(law, target.tail, square, lambda tail: target.excess(tail) <= 0)


class Enclosure(NamedTuple):
    """low < x·|x| ≤ high, where x is the unrounded critical value of √factor·T. Equal ends are exact."""

    low: Fraction
    high: Fraction
    factor: Fraction

    @classmethod
    def of(cls, value: Decimal, digits: int, exact: Fraction | None, factor: Fraction) -> "Enclosure":
        """From T's critical value, rounded up to so many significant digits, and its fraction if known."""
        is_known = exact is not None or not value
        high = signed_square(value if exact is None else exact)
        low = high if is_known else signed_square(Precision(digits).before(value))
        return cls(factor * low, factor * high, factor)

    def rounded_up(self, precision: Precision) -> Decimal | None:
        """None if the enclosure is too wide to tell."""
        value = precision.root_above(self.high)
        is_decided = self.low == self.high or signed_square(precision.before(value)) <= self.low
        return value if is_decided else None

    def proved(self, law: Law, alpha: Fraction, precision: Precision) -> Decimal:
        """The value rounded up. Decimals within the enclosure are tried, by bisection, until it tells."""
        enclosure = self
        while (value := enclosure.rounded_up(precision)) is None:
            last_within = signed_square(precision.before(precision.root_above(enclosure.high)))
            middle = signed_square(precision.root_above((enclosure.low + last_within) / 2))
            is_high = keeps_level(law, alpha, middle / self.factor)
            enclosure = enclosure._replace(high=middle) if is_high else enclosure._replace(low=middle)
        return value
