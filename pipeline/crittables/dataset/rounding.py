"""How a table's results are scaled and rounded."""

from fractions import Fraction
from typing import NamedTuple

from crittables.common.precision import Precision
from crittables.distributions import Law
from crittables.distributions.scaling import UNSCALED

FLOAT_DIGITS = 15  # a float64 holds every decimal of so many


class Rounding(NamedTuple):
    digits: int  # the significant ones, to which a critical value is first solved
    decimals: int | None = None
    is_scaled: bool = False
    long_digits: int | None = None  # of the entries as text, if they have more than a float holds

    @property
    def of_text(self) -> Precision:
        return Precision(self.long_digits) if self.long_digits else self.of_entries

    @property
    def of_entries(self) -> Precision:
        """Of what a printed table shows: a scaled value, a probability, a power, or else a critical value."""
        return Precision(self.digits) if self.decimals is None else Precision(self.decimals, are_places=True)

    @property
    def of_critical_values(self) -> Precision:
        return Precision(self.digits) if self.is_scaled else self.of_entries

    @property
    def is_plain(self) -> bool:
        return self.decimals is None and not self.is_scaled

    def factor(self, law: Law) -> Fraction:
        """The square of what T is multiplied by."""
        return law.squared_scale if self.is_scaled else UNSCALED
