"""What the five papers' modules share: exact arguments, local precision, stated assumptions."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from fractions import Fraction
from math import ceil
from typing import cast

import mpmath
from mpmath import mpf

Rational = int | Fraction

GUARD_BITS = 256


def precision(n: int, spread: Rational = 1) -> AbstractContextManager[None]:
    """Local precision that leaves GUARD_BITS after terms as large as (2 + spread)^(2n) cancel."""
    bits = GUARD_BITS + 2 * n * ceil(2 + abs(Fraction(spread))).bit_length()
    return cast(AbstractContextManager[None], mpmath.workprec(bits))


def real(x: Rational) -> mpf:
    return mpf(x.numerator) / x.denominator


def require(holds: bool, assumption: str) -> None:
    if not holds:
        raise ValueError(f"the formula assumes {assumption}")


def hessenberg_minors(size: int, entry: Callable[[int, int], mpf]) -> list[mpf]:
    """Leading minors, of orders 0 to size, of a matrix with ones just below the diagonal and zeros lower.

    `entry(i, j)` is called for 1 <= i <= j <= size.
    """
    minors = [mpf(1)]
    for j in range(1, size + 1):
        minors.append(mpmath.fsum((-1) ** (j - i) * entry(i, j) * minors[i - 1] for i in range(1, j + 1)))
    return minors
