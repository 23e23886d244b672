"""How many digits a result has: so many significant ones, or so many places after the point."""

import math
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

_EXACT = Context(prec=10_000)


def signed_square(x: Fraction | Decimal) -> Fraction:
    """x·|x|. It rises with x, and is rational also for √n times a fraction."""
    return Fraction(x) * abs(Fraction(x))


class Precision(NamedTuple):
    digits: int
    are_places: bool = False

    def __str__(self) -> str:
        noun = "decimal place" if self.are_places else "significant digit"
        return f"{self.digits} {noun}{'s' * (self.digits != 1)}"

    def last_place(self, magnitude: int) -> int:
        """The exponent of the last digit of a number whose first digit has this one."""
        return -self.digits if self.are_places else magnitude + 1 - self.digits

    def nearest(self, x: float | Fraction) -> Decimal:
        if self.are_places:
            return _EXACT.scaleb(round(Fraction(x) * 10**self.digits), -self.digits)
        context = Context(self.digits, ROUND_HALF_EVEN)
        return context.create_decimal(x) if isinstance(x, float) else context.divide(*x.as_integer_ratio())

    def root_above(self, square: Fraction) -> Decimal:
        """The least decimal whose `signed_square` is at least this."""
        size = abs(square)
        magnitude = Context(1, "ROUND_DOWN").divide(*size.as_integer_ratio()).adjusted() // 2
        last = self.last_place(magnitude)
        in_units = size / Fraction(100) ** last
        units = math.isqrt(math.floor(in_units))
        return _EXACT.scaleb(-units if square < 0 else units + (units * units < in_units), last)

    def before(self, value: Decimal) -> Decimal:
        """The next decimal below. Of significant digits, none comes before 0."""
        if self.are_places:
            return _EXACT.subtract(value, _EXACT.scaleb(1, -self.digits))
        return Context(self.digits).next_minus(value)

    def text_of(self, value: Decimal) -> str:
        return f"{self.padded(value):g}" if value else "0"

    def padded(self, value: Decimal) -> Decimal:
        """With its trailing zeros."""
        last = self.last_place(value.adjusted() if value else -1)
        return _EXACT.quantize(value, _EXACT.scaleb(1, last))
