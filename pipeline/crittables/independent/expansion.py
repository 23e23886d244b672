"""A band for exponential failures, given their total time on test, as a finite sum.

The band's plain probability is a polynomial in the survival values exp(-x) of its bounds, so a sum of terms
a exp(-sigma). Given S = r, the probability is the sum of a (1 - sigma/r)^(r - 1) over those with sigma < r.
Steck's recurrence (2.1) gives the polynomial; its last step integrates the r-th failure against the n - r
units that outlive it.
"""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import comb, factorial, perm

from crittables.independent.enclosure import Enclosure, working_digits

Terms = dict[int, int]  # from each sigma, in fixed point, to its coefficient
Factor = list[tuple[int, int]]


def _time(u: Fraction, unit: int, never: int) -> int:
    """-ln(1 - u) within one unit; `never` for u = 1."""
    if u == 1:
        return never
    with working_digits(unit.bit_length() // 3 + 12):
        return round((Decimal(u.denominator) / (u.denominator - u.numerator)).ln() * unit)


def _gap_power(start: int, end: int, m: int) -> Factor:
    """(exp(-start) - exp(-end))^m"""
    return [(i * start + (m - i) * end, (-1) ** (m - i) * comb(m, i)) for i in range(m + 1)]


def _last_gap(start: int, end: int, m: int, n: int, r: int) -> Factor:
    """n!/(n - r)! times the integral of (y - exp(-end))^(m - 1) y^(n - r) from exp(-end) to exp(-start)."""
    factor = []
    for i in range(m):
        power, rest = n - r + i + 1, m - 1 - i
        coefficient = (-1) ** rest * comb(m - 1, i) * perm(n, r) // power
        factor += [(rest * end + power * start, coefficient), ((rest + power) * end, -coefficient)]
    return factor


def band_given_total(n: int, lower: Sequence[Fraction], upper: Sequence[Fraction], bits: int) -> Enclosure:
    r = len(lower)
    # The coefficients add up to less than this in absolute value, and each sigma is off by n units at most.
    weight = perm(n, r) * 8**r * factorial(r)
    unit = 1 << bits + (n * weight).bit_length()
    total_time = r * unit
    starts, ends = ([_time(u, unit, total_time) for u in bounds] for bounds in (lower, upper))
    prefixes: list[Terms] = [{0: 1}]
    for k in range(1, r + 1):
        terms: Terms = defaultdict(int)
        for j in range(k):
            if upper[j] <= lower[k - 1]:
                continue
            if k < r:
                ways, factor = comb(k, j), _gap_power(starts[k - 1], ends[j], k - j)
            else:
                ways, factor = comb(k - 1, j), _last_gap(starts[k - 1], ends[j], k - j, n, r)
            for shift, coefficient in factor:
                multiplier, room = (-1) ** (k - j - 1) * ways * coefficient, total_time - shift
                for sigma, a in prefixes[j].items():
                    if sigma < room:
                        terms[sigma + shift] += multiplier * a
        prefixes.append({sigma: a for sigma, a in terms.items() if a})
    total = sum(a * (total_time - sigma) ** (r - 1) for sigma, a in prefixes[-1].items())
    middle, error = Fraction(total, total_time ** (r - 1) * factorial(r - 1)), Fraction(1, 1 << bits)
    return middle - error, middle + error
