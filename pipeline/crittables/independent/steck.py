"""Enclosures of one-sample probabilities from Steck's recurrence (2.1), in integer arithmetic.

With P(k) the probability for the first k bounds and a sample of k,

    P(k) = sum over j < k of (-1)^(k-j-1) C(k, j) max(upper[j+1] - lower[k], 0)^(k-j) P(j).

The P(k) are carried as multiples of 1/scale. If the bounds have the common denominator D and scale = D^n,
no division leaves a remainder. For any other scale a term is off by at most k C(k, j) units, so step k adds
at most k 2^k. An error in P(k) reaches P(n) multiplied by C(n, k) and by a minor of the determinant, and
that minor is the probability of another rectangle. Hence P(n) is off by at most n 3^n units.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import comb

from crittables.independent.enclosure import ZERO, Enclosure, working_digits


def _recurrence(lower: Sequence[int], upper: Sequence[int], denominator: int, scale: int) -> list[int]:
    found = [scale]
    terms: list[int] = []
    first = 0  # the terms before it are zero
    powers = [1]
    for k, u in enumerate(lower, start=1):
        if k > 1 and u == lower[k - 2]:
            # The bases have not changed, so each term follows from the last by one short factor.
            terms.append(-found[-1])
            divisors = range((k - first) * denominator, 0, -denominator)  # each exponent, times D
            terms = [
                term * ((u - v) * k) // divisor
                for term, v, divisor in zip(terms, upper[first:k], divisors, strict=True)
            ]
        elif upper[0] == upper[k - 1] and u not in lower[k : k + 1]:
            # One base for all terms, and the next step will not reuse them: Horner's rule.
            total, ways = 0, 1
            for j in range(k):
                total = (total - ways * found[j]) * (u - upper[0]) // denominator
                ways = ways * (k - j) // (j + 1)
            terms = [total]
        else:
            while first < k - 1 and upper[first] <= u:
                first += 1
            while len(powers) <= k - first:
                powers.append(powers[-1] * denominator)
            terms, ways = [], comb(k, first)
            for j in range(first, k):
                terms.append(-found[j] * ways * (u - upper[j]) ** (k - j) // powers[k - j])
                ways = ways * (k - j) // (j + 1)
        found.append(sum(terms))
    return found


def prefixes(
    lower: Sequence[int], upper: Sequence[int], denominator: int, bits: int
) -> tuple[list[int], int, Fraction]:
    """P(0), ..., P(n) as multiples of 1/scale, the scale, and a bound below 2^-bits on each one's error.

    The bounds are numerators. They must be non-decreasing, with lower[i] <= upper[i].
    """
    n = len(lower)
    scale_bits = bits + (n * 3**n).bit_length() + 1
    if n * denominator.bit_length() <= scale_bits:
        return _recurrence(lower, upper, denominator, denominator**n), denominator**n, ZERO
    return _recurrence(lower, upper, denominator, 1 << scale_bits), 1 << scale_bits, Fraction(1, 2 << bits)


def _with_fewer_lower_bounds(
    lower: Sequence[int], upper: Sequence[int], denominator: int
) -> tuple[Sequence[int], Sequence[int]]:
    """The rectangle or its mirror image. A step of the recurrence is cheap if its lower bound repeats."""
    if len(set(upper)) < len(set(lower)):
        return [denominator - v for v in reversed(upper)], [denominator - u for u in reversed(lower)]
    return lower, upper


def rectangle(lower: Sequence[int], upper: Sequence[int], denominator: int, bits: int) -> Enclosure:
    found, scale, error = prefixes(*_with_fewer_lower_bounds(lower, upper, denominator), denominator, bits)
    middle = Fraction(found[-1], scale)
    return middle - error, middle + error


def exact_rectangle(lower: Sequence[int], upper: Sequence[int], denominator: int) -> Fraction:
    scale = denominator ** len(lower)
    found = _recurrence(*_with_fewer_lower_bounds(lower, upper, denominator), denominator, scale)
    return Fraction(found[-1], scale)


def under_a_line(n: int, start: int, step: int, count: int, denominator: int, bits: int) -> Enclosure:
    """P(denominator U(j + 1) <= start + j step for j < count): Birnbaum and Lientz's single sum (2.6)."""
    if count == n and start + n * step == denominator:
        return (Fraction(start, denominator),) * 2  # Daniels' case
    places = [start + j * step for j in range(count)]
    if n * denominator.bit_length() <= 16 * bits:
        later = sum(
            comb(n, j) * x ** (j - 1) * (denominator - x) ** (n - j) for j, x in enumerate(places) if j
        )
        return (1 - Fraction((denominator - start) ** n + start * later, denominator**n),) * 2
    digits = bits // 3 + len(str(n)) + 3
    with working_digits(digits):
        ways, total = Decimal(start), Decimal(denominator - start) ** n
        for j, x in enumerate(places[1:], start=1):
            ways = ways * (n - j + 1) / j
            total += ways * Decimal(x) ** (j - 1) * Decimal(denominator - x) ** (n - j)
        crossed = Fraction(total / Decimal(denominator) ** n)
    # The terms are positive, and none has passed through more than 3n + 10 roundings.
    error = crossed * Fraction(3 * n + 10, 10 ** (digits - 1))
    return 1 - crossed - error, 1 - crossed + error
