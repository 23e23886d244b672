"""For few failures: the band's probability as a sum of terms a·exp(−σ), by Steck's recurrence.

Given S = r, each term becomes a·(1 − σ/r)^(r − 1), or 0 if σ ≥ r. The work is in integers, exact for times
that are rounded to multiples of 2^-bits.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from flint import arb, fmpq, fmpz

from crittables.crossing.arithmetic import working_precision
from crittables.crossing.checkpoints import OrderBounds

Terms = dict[int, int]  # from σ·2^bits to a


def inside_ball(bounds: OrderBounds, precision: int) -> arb:
    (n, lower, upper), r = bounds, bounds.r
    if any(low >= high for low, high in zip(lower, upper, strict=True)):
        return arb(0)
    # A term moves by at most |a|·n·2^-bits, since its σ is a sum of n times.
    sensitivity = n * _sum_of_coefficients(n, r)
    bits = precision + sensitivity.bit_length()
    with working_precision(bits + 64 + max(bound.height_bits() for bound in upper + lower)):
        starts, ends = ([_time(u, bits) if u < 1 else None for u in side] for side in (lower, upper))
    total = r << bits

    prefixes: list[Terms] = [{0: 1}]  # k! times the volume within the first k pairs of bounds
    for k in range(1, r):
        terms: Terms = defaultdict(int)
        for j in (j for j in range(k) if upper[j] > lower[k - 1]):
            for more, factor in _power_of_difference(starts[k - 1], ends[j], k - j):
                factor *= (-1) ** (k - j - 1) * math.comb(k, j)
                for sigma, a in prefixes[j].items():
                    if sigma + more < total:
                        terms[sigma + more] += a * factor
        prefixes.append(terms)

    inside = fmpq(0)
    for j in (j for j in range(r) if upper[j] > lower[-1]):
        for more, share in _last_block(starts[-1], ends[j], r - j, n - r):
            room = total - more
            powers = sum(
                a * fmpz(room - sigma) ** (r - 1) for sigma, a in prefixes[j].items() if sigma < room
            )
            inside += share * powers * (-1) ** (r - j - 1) / math.factorial(j)
    return arb(inside * math.perm(n, r) / total ** (r - 1), fmpq(sensitivity, 1 << bits))


def _time(u: fmpq, bits: int) -> int:
    return int((-arb(1 - u).log() * (1 << bits) + 0.5).mid().floor().unique_fmpz())


def _power_of_difference(start: int | None, end: int | None, m: int) -> Iterator[tuple[int, int]]:
    """The terms of (exp(−start) − exp(−end))^m. An end of None is infinite."""
    assert start is not None
    for p in range(m + 1) if end is not None else (m,):
        yield p * start + (m - p) * (end or 0), (-1) ** (m - p) * math.comb(m, p)


def _last_block(start: int | None, end: int | None, m: int, survivors: int) -> Iterator[tuple[int, fmpq]]:
    """The terms of ∫ (w − B)^(m − 1)/(m − 1)! · w^survivors dw, from B = exp(−end) to exp(−start)."""
    assert start is not None
    whole = fmpq(0)
    for p in range(m) if end is not None else (m - 1,):
        power = p + survivors + 1
        share = fmpq((-1) ** (m - 1 - p) * math.comb(m - 1, p), math.factorial(m - 1) * power)
        whole += share
        yield (m - 1 - p) * (end or 0) + power * start, share
    if end is not None:
        yield (m + survivors) * end, -whole


def _sum_of_coefficients(n: int, r: int) -> int:
    """A bound on Σ|a|, before any terms cancel."""
    prefixes = [1]
    for k in range(1, r):
        prefixes.append(sum(math.comb(k, j) * prefixes[j] << k - j for j in range(k)))
    return math.perm(n, r) * sum(prefix << r - j for j, prefix in enumerate(prefixes))
