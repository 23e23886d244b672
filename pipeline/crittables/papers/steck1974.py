"""Steck 1974: the ranks R(1) < ... < R(m) of m X's among n Y's under Lehmann alternatives.

X has the law F and Y the law G. Form "max" is F = G^k, and form "min" is F = 1 - (1 - G)^k.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb, factorial, floor

from mpmath import mpf

from crittables.papers._numbers import Rational, formula, gamma, hessenberg_minors, precision, require


def _require_ranks(m: int, n: int, ranks: Sequence[int], k: Rational = 1) -> None:
    require(m >= 1 and n >= 1 and k > 0, "m >= 1, n >= 1 and k > 0")
    increasing = all(x < y for x, y in pairwise([0, *ranks, m + n + 1]))
    require(len(ranks) == m and increasing, "m increasing bounds between 1 and m + n")


@formula
def theorem_1(m: int, n: int, upper: Sequence[int], k: Rational = 1) -> mpf:
    """(1): P(R(i) <= upper[i] for all i) under form "max"."""
    _require_ranks(m, n, upper, k)

    def entry(i: int, j: int) -> mpf:
        theta = upper[i - 1] - i + 1
        return comb(j, i - 1) * gamma(theta + k * j) / gamma(theta + k * (i - 1))

    with precision(m, m):
        return factorial(n) / gamma(n + k * m + 1) * hessenberg_minors(m, entry)[-1]


def theorem_2(m: int, n: int, ranks: Sequence[int]) -> list[int]:
    """Theorem 2: upper bounds on the X ranks as lower bounds on the Y ranks, or lower as upper."""
    _require_ranks(m, n, ranks)
    return sorted(set(range(1, m + n + 1)) - set(ranks))


@formula
def theorem_3(m: int, n: int, lower: Sequence[int], k: Rational = 1) -> mpf:
    """Theorem 3: P(R(i) >= lower[i] for all i) under form "min"."""
    _require_ranks(m, n, lower, k)

    def entry(i: int, j: int) -> mpf:
        phi = n - lower[j - 1] + j + 1
        return comb(j, i - 1) * gamma(phi + k * (m - i + 1)) / gamma(phi + k * (m - j))

    with precision(m, m):
        return factorial(n) / gamma(n + k * m + 1) * hessenberg_minors(m, entry)[-1]


@formula
def ranks_at_most(m: int, n: int, upper: Sequence[int], k: Rational = 1, form: str = "max") -> mpf:
    """P(R(i) <= upper[i] for all i): Theorem 1, or the corollary to Theorem 3."""
    require(form in ("max", "min") and k > 0, 'form "max" or "min", and k > 0')
    if form == "max":
        return theorem_1(m, n, upper, k)
    return theorem_3(n, m, theorem_2(m, n, upper), 1 / Fraction(k))


@formula
def ranks_at_least(m: int, n: int, lower: Sequence[int], k: Rational = 1, form: str = "max") -> mpf:
    """P(R(i) >= lower[i] for all i): Theorem 3, or the second corollary to Theorem 2."""
    require(form in ("max", "min") and k > 0, 'form "max" or "min", and k > 0')
    if form == "min":
        return theorem_3(m, n, lower, k)
    return theorem_1(n, m, theorem_2(m, n, lower), 1 / Fraction(k))


def smirnov_greater_bounds(m: int, n: int, r: Rational) -> list[int]:
    """Section 5: the lower bounds on the ranks that amount to m n sup(Fm - Gn) <= r."""
    require(r >= 0, "r >= 0")
    return [max(i, ceil(Fraction(i * (m + n) - r, m))) for i in range(1, m + 1)]


def smirnov_less_bounds(m: int, n: int, s: Rational) -> list[int]:
    """Section 5: the upper bounds on the ranks that amount to m n sup(Gn - Fm) <= s."""
    require(s >= 0, "s >= 0")
    return [min(n + i, floor(Fraction(i * (m + n) - n + s, m))) for i in range(1, m + 1)]


def renyi_bounds(m: int, n: int, t: int, a: Rational) -> list[int]:
    """Section 5: the lower bounds on the ranks that amount to R_t+ <= a (m + n)/(m n)."""
    require(1 <= t <= m + n and a >= 0, "1 <= t <= m + n and a >= 0")
    spacing = Fraction(m + n, m + a)
    first = floor(t / spacing) + 1
    return [i if i < first else max(i, ceil(i * spacing)) for i in range(1, m + 1)]
