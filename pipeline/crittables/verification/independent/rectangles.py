"""Enclosures of one-sample probabilities from Steck's recurrence (2.1), in integer arithmetic.

With P(k) the probability for the first k bounds and a sample of k,

    P(k) = sum over j < k of (-1)^(k-j-1) C(k, j) max(upper[j+1] - lower[k], 0)^(k-j) P(j).

The P(k) are carried as multiples of 1/scale. If the bounds have the common denominator D and scale = D^n,
no division leaves a remainder. For any other scale a term is off by at most k C(k, j) units, so step k adds
at most k 2^k. An error in P(k) reaches P(n) multiplied by C(n, k) and by a minor of the determinant, and
that minor is the probability of another rectangle. Hence P(n) is off by at most n 3^n units.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb, factorial, lcm

from crittables.papers.rectangles import mirrored
from crittables.verification.independent.enclosure import (
    ONE,
    ZERO,
    Bound,
    Enclosure,
    Power,
    Probability,
    as_interval,
    ends,
    intervals,
    is_below,
    near,
)

Bounds = tuple[Bound, ...]


def lehmann(k: Fraction, form: str) -> Callable[[Bound], Bound]:
    """What an alternative does to a bound (Steck's 4.1.1)."""

    def power(x: Bound) -> Bound:
        if k == 1 or x in (0, 1):
            return x
        return x**k.numerator if isinstance(x, Fraction) and k.denominator == 1 else Power(x, k)

    return power if form == "max" else lambda x: ONE - power(ONE - x)


def _rationals(bounds: Sequence[Bound]) -> list[Fraction] | None:
    found = [x for x in bounds if isinstance(x, Fraction)]
    return found if len(found) == len(bounds) else None


def _recurrence(lower: list[int], upper: list[int], denominator: int, scale: int) -> list[int]:
    found = [scale]
    terms: list[int] = []
    first = 0  # the terms before it are zero
    powers = [1]
    for k, u in enumerate(lower, start=1):
        if k > 1 and u == lower[k - 2]:
            # The bases have not changed, so each term follows from the last by one short factor.
            terms.append(-found[-1])
            terms = [
                term * ((u - v) * k) // (exponent * denominator)
                for term, v, exponent in zip(terms, upper[first:k], range(k - first, 0, -1), strict=True)
            ]
        elif upper[0] == upper[k - 1] and lower[k : k + 1] != [u]:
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


def _prefixes(lower: Bounds, upper: Bounds, bits: int) -> tuple[list[int], int, Fraction]:
    """P(0), ..., P(n) as multiples of 1/scale, the scale, and a bound below 2^-bits on each one's error.

    The bounds must be non-decreasing, with lower[i] <= upper[i].
    """
    n = len(lower)
    grid_bits = bits + 2 * n.bit_length() + 4
    scale_bits = bits + (n * 3**n).bit_length() + 1
    exact = _rationals(lower + upper)
    denominator = lcm(*(x.denominator for x in exact)) if exact is not None else 0
    if exact is not None and denominator.bit_length() <= 2 * grid_bits:
        scaled = [x.numerator * (denominator // x.denominator) for x in exact]
        lows, highs = scaled[:n], scaled[n:]
        if n * denominator.bit_length() <= 4 * scale_bits:
            return _recurrence(lows, highs, denominator, denominator**n), denominator**n, ZERO
    else:
        # Each of the 2n bounds moves by at most 2 grid steps, and no U(i) has a density above n.
        denominator = 1 << grid_bits
        grid = {
            x: min(max(round(near(x, grid_bits) * denominator), 0), denominator) for x in {*lower, *upper}
        }
        lows, highs = sorted(grid[x] for x in lower), sorted(grid[x] for x in upper)
        highs = list(map(max, lows, highs))
    return _recurrence(lows, highs, denominator, 1 << scale_bits), 1 << scale_bits, Fraction(1, 1 << bits)


def _under_a_line(n: int, start: Fraction, step: Fraction, count: int, bits: int) -> Enclosure:
    """P(U(j + 1) <= start + j step for j < count), by the single sum of Birnbaum and Lientz's (2.6)."""
    if count == n and start + n * step == 1:
        return start, start  # Daniels' case
    denominator = lcm(start.denominator, step.denominator)
    first, stride = int(start * denominator), int(step * denominator)
    exact = n * denominator.bit_length() <= 16 * bits
    number = int if exact else intervals(bits + 2 * n.bit_length()).mpf
    total, ways = number(denominator - first) ** n, number(1)
    for j in range(1, count):
        ways = ways * (n - j + 1) // j if exact else ways * (n - j + 1) / j
        x = first + j * stride
        total += first * ways * number(x) ** (j - 1) * number(denominator - x) ** (n - j)
    if exact:
        return (1 - Fraction(total, denominator**n),) * 2
    low, high = ends(total / number(denominator) ** n)
    return 1 - high, 1 - low


@dataclass(frozen=True)
class Rectangle:
    """The event lower[i] <= U(i) <= upper[i], for non-decreasing bounds that leave room for each U(i)."""

    lower: Bounds
    upper: Bounds

    def under(self, k: Fraction, form: str) -> "Rectangle":
        f = lehmann(k, form)
        return Rectangle(tuple(map(f, self.lower)), tuple(map(f, self.upper)))

    def probability(self) -> Probability:
        lower, upper, n = self.lower, self.upper, len(self.lower)
        if lower[-1] == 0 and upper[0] == 1:
            return Probability.exactly(ONE)
        if upper[0] == 1 or (lower[-1] != 0 and len(set(upper)) < len(set(lower))):
            lower, upper = mirrored(upper), mirrored(lower)
        line = _rationals([v for v in upper if v != 1]) if lower[-1] == 0 else None
        if line and len(steps := {y - x for x, y in pairwise(line)}) <= 1:
            start, step, count = line[0], min(steps, default=ZERO), len(line)
            return Probability(lambda bits: _under_a_line(n, start, step, count, bits), rational=True)

        def enclose(bits: int) -> Enclosure:
            found, scale, error = _prefixes(lower, upper, bits)
            return Fraction(found[-1], scale) - error, Fraction(found[-1], scale) + error

        return Probability(enclose, rational=_rationals(lower + upper) is not None)


def leaves_room(lower: Sequence[Bound], upper: Sequence[Bound]) -> bool:
    return all(map(is_below, lower, upper))


def exact_probability(lower: Sequence[Fraction], upper: Sequence[Fraction]) -> Fraction:
    """The probability of a `Rectangle` with rational bounds."""
    if len(set(upper)) < len(set(lower)):
        lower, upper = [1 - v for v in reversed(upper)], [1 - u for u in reversed(lower)]
    denominator = lcm(*(x.denominator for x in (*lower, *upper)))
    lows, highs = ([int(x * denominator) for x in bounds] for bounds in (lower, upper))
    scale = denominator ** len(lower)
    return Fraction(_recurrence(lows, highs, denominator, scale)[-1], scale)


@dataclass(frozen=True)
class FreeBelow:
    """The event that each U(i) is below a or at least lower[i], where lower[i] >= a."""

    lower: Bounds
    a: Bound

    def under(self, k: Fraction, form: str) -> "FreeBelow":
        f = lehmann(k, form)
        return FreeBelow(tuple(map(f, self.lower)), f(self.a))

    def probability(self) -> Probability:
        if self.lower[-1] == self.a:
            return Probability.exactly(ONE)
        n = len(self.lower)

        def enclose(bits: int) -> Enclosure:
            # The j largest observations keep their bounds and the rest lie below a.
            found, scale, error = _prefixes((ZERO,) * n, mirrored(self.lower), bits + n)
            a_bits = bits + n + n.bit_length() + 1
            a = min(max(near(self.a, a_bits), ZERO), ONE)
            if not isinstance(self.a, Fraction):
                error += Fraction(2 * n, 1 << a_bits)
            total, weight = 0, 1
            for j, value in enumerate(found):
                total = total * a.numerator + weight * value
                weight = weight * a.denominator * (n - j) // (j + 1)
            middle = Fraction(total, scale * a.denominator**n)
            return middle - error * 2**n, middle + error * 2**n

        return Probability(enclose, rational=_rationals([*self.lower, self.a]) is not None)


@dataclass(frozen=True)
class PoissonRectangle:
    """Bounds on the arrivals of a Poisson process that is watched up to the time `end`.

    One arrival must come for each upper bound. Unless `lower` is None, at most one may come for each lower.
    """

    mean: Fraction
    lower: Bounds | None
    upper: Bounds
    end: Bound

    def under(self, k: Fraction, form: str) -> "PoissonRectangle":
        f = lehmann(k, form)
        lower = None if self.lower is None else tuple(map(f, self.lower))
        return replace(self, lower=lower, upper=tuple(map(f, self.upper)), end=f(self.end))

    def probability(self) -> Probability:
        if self.lower is None and not self.upper:
            return Probability.exactly(ONE)
        return Probability(self._enclose, rational=False)

    def _enclose(self, bits: int) -> Enclosure:
        fewest = len(self.upper)
        if self.lower is None:
            # Sum the ways to fail: j arrivals in time, and no further one by its bound.
            lower: Bounds = (ZERO,) * fewest
            counts_and_times = list(enumerate(self.upper))
        else:
            lower = self.lower
            counts_and_times = [(j, self.end) for j in range(fewest, len(lower) + 1)]
        bits += ceil(self.mean * 3 / 2)  # the weights mean^j/j! add up to less than 2^(1.5 mean)
        found, scale, error = _prefixes(lower, self.upper + (self.end,) * (len(lower) - fewest), bits)
        context = intervals(bits + 2 * len(lower).bit_length() + 8)
        mean, unit = as_interval(context, self.mean), context.mpf([-1, 1])
        slack = unit / context.mpf(2) ** bits
        silence = {
            time: context.exp(-mean * (as_interval(context, near(time, bits)) + slack))
            for time in {time for _, time in counts_and_times}
        }
        total = context.mpf(0)
        for j, time in counts_and_times:
            volume = context.mpf(found[j]) / scale + unit * as_interval(context, error)
            total += volume * mean**j / factorial(j) * silence[time]
        return ends(1 - total if self.lower is None else total)
