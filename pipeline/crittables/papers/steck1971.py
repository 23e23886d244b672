"""Steck 1971: the probability that lower[i] <= U(i) <= upper[i] for all m uniform order statistics."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb, factorial, floor

from mpmath import mpf

from crittables.papers._numbers import (
    Rational,
    applied,
    formula,
    fsum,
    hessenberg_minors,
    precision,
    real,
    require,
)


def _require_bounds(*sequences: Sequence[Rational]) -> None:
    require(len({len(bounds) for bounds in sequences}) == 1, "as many lower bounds as upper bounds")
    for bounds in sequences:
        require(all(x <= y for x, y in pairwise([0, *bounds, 1])), "non-decreasing bounds within [0, 1]")


def _determinant(lower: Sequence[mpf], upper: Sequence[mpf]) -> mpf:
    def entry(i: int, j: int) -> mpf:
        return max(upper[i - 1] - lower[j - 1], real(0)) ** (j - i + 1) / factorial(j - i + 1)

    return factorial(len(lower)) * hessenberg_minors(len(lower), entry)[-1]


@formula
def determinant(lower: Sequence[Rational], upper: Sequence[Rational]) -> mpf:
    """The Theorem of section 2, expanded by recurrence (2.1)."""
    _require_bounds(lower, upper)
    with precision(len(lower)):
        return _determinant([real(u) for u in lower], [real(v) for v in upper])


@formula
def recurrence_2_3(upper: Sequence[Rational]) -> mpf:
    """(2.3): P(U(i) <= upper[i] for all i), without alternating signs."""
    _require_bounds(upper)
    with precision(len(upper)):
        found = [real(1)]
        for k, v in enumerate(upper, start=1):
            failed = fsum(comb(k, j) * real(v - upper[j]) ** (k - j) * found[j] for j in range(k - 1))
            found.append(real(v) ** k - failed)
        return found[-1]


@formula
def generating_function_3_4(m: int, a: Rational, b: Rational, d: Rational) -> mpf:
    """P(a x - b <= Fm(x) <= a x + d for all x), from the m-th coefficient of (3.4)."""
    require(m >= 1 and a > 0 and b >= 0 and d >= 0, "m >= 1, a > 0, b >= 0 and d >= 0")
    require(a - b <= 1 <= a + d, "that the point (1, 1) lies between the lines")
    require(ceil(m * (a - b)) > floor(m * d), "ceil(m(a - b)) > floor(m d)")
    p, q, r = m * a, m * b, m * d

    def g(x: Rational) -> list[mpf]:
        return [real(j - x) ** j / factorial(j) if j <= x else real(0) for j in range(m + 1)]

    with precision(m, m * (1 + b + d) / Fraction(a)):
        first, second, divisor = g(r), g(m - p + q), g(q + r)
        series: list[mpf] = []
        for k in range(m + 1):
            product = fsum(first[j] * second[k - j] for j in range(k + 1))
            series.append(product - fsum(series[j] * divisor[k - j] for j in range(k)))
        return series[m] * factorial(m) / real(p) ** m


@formula
def power_4_1(lower: Sequence[Rational], upper: Sequence[Rational], f: Callable[[mpf], mpf]) -> mpf:
    """(4.1.1): the chance of leaving the rectangle when the truth is f(F), f a continuous law on [0, 1]."""
    _require_bounds(lower, upper)
    with precision(len(lower)):
        return 1 - _determinant([applied(f, u) for u in lower], [applied(f, v) for v in upper])


def expected_area(lower: Sequence[Rational], upper: Sequence[Rational]) -> Fraction:
    """Section 4.2: the expected normalised area of the confidence band that the rectangle gives."""
    _require_bounds(lower, upper)
    return Fraction(1 + sum(upper) - sum(lower), len(lower) + 1)
