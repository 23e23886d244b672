"""A statistic is usually typed rounded, and beside an atom that changes its probabilities."""

from decimal import Decimal, InvalidOperation
from fractions import Fraction

from flint import fmpq

from crittables.common import arguments
from crittables.common.precision import Precision
from crittables.distributions.law import Law
from crittables.distributions.scaling import UNSCALED

_LEAST_DIGITS = 3  # where T also takes the values between its atoms, fewer digits are no hint of one


def atom_rounded_to(law: Law, typed: str, factor: Fraction = UNSCALED) -> fmpq | None:
    """The nearest atom that, times √factor, was rounded or cut off to the typed decimal. None if that is one.

    The page has the same rule, in distributions/typed.js, and a test holds the two together.
    """
    try:
        _, digits, exponent = Decimal(typed).as_tuple()
    except InvalidOperation:  # a fraction is exact
        return None
    if not isinstance(exponent, int) or exponent >= 0 or (len(digits) < _LEAST_DIGITS and not law.discrete):
        return None
    c, half = arguments.exact("c", typed), arguments.exact("c", f"5e{exponent - 1}")
    scale = Fraction(Precision(60).root_above(factor))  # its error could only move a hint
    threshold, low, high = (law.threshold_of(each / scale) for each in (c, c - half, c + 2 * half))
    near = [
        atom for atom in law.atoms_around(threshold, strict=False) if atom is not None and low <= atom < high
    ]
    atom = next(filter(law.has_visible_mass, sorted(near, key=lambda each: abs(each - threshold))), None)
    return None if atom == threshold else atom
