"""Lilliefors's test of the normal law, by a Fourier inversion in floats. It is a second opinion and no proof.

T is independent of the mean and the deviation. So take standard normals and condition on Σx = 0 and
Σx² = n − 1: T <= c is then a band with fixed bounds. The cells' masses come from Faddeeva's function.
"""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist
from typing import Any

import numpy as np

from crittables.independent import cost
from crittables.independent.arrays import Floats
from crittables.independent.definition import Event, Family, Statistic
from crittables.independent.enclosure import (
    FIRST_BITS,
    GROWTH,
    ONE,
    ZERO,
    Enclosure,
    Probability,
    UndecidedError,
)

_ENDS = {FIRST_BITS: 1e-7, FIRST_BITS * GROWTH: 1e-10}  # the sum stops once two shells add less than this
_SAFETY = 4  # the rest is taken to be at most so many times the greater of those shells
_MOST_NODES, _NODES_AT_ONCE = 300_000, 1000


def _mass_beyond(x: float, s: Floats, t: Floats) -> Any:
    """The integral of φ(y)·exp(isy + ity²) from x on."""
    from scipy.special import wofz

    a = 0.5 - 1j * t
    root, whole = np.sqrt(a), np.exp(-s * s / (4 * a)) / np.sqrt(2 * a)
    if math.isinf(x):
        return whole * (x < 0)
    z = root * x - 0.5j * s / root
    sign = np.where(z.real >= 0, 1, -1)
    part = np.exp(-a * x * x + 1j * s * x) * wofz(1j * sign * z) / np.sqrt(8 * a)
    return np.where(sign > 0, part, whole - part)


@dataclass(frozen=True)
class _GivenMoments:
    """lower[i] <= Φ(X(i)) <= upper[i], given the two sums."""

    lower: tuple[Fraction, ...]
    upper: tuple[Fraction, ...]

    def under(self, k: Fraction, form: str) -> Event:
        raise ValueError("there is no exact power for lilliefors-normal")

    def probability(self) -> Probability:
        if self.lower[-1] == 0 and self.upper[0] == 1:
            return Probability.exactly(ONE)
        return Probability(self._enclose, rational=False)

    def _transform(self, s: Any, t: Any) -> Any:
        """E[exp(isΣx + itΣx²); the band is kept], as a Poisson process's over its chance of n arrivals."""
        n, row, first, start = len(self.lower), np.ones((1, len(s)), complex), 0, ZERO
        beyond = _mass_beyond(-math.inf, s, t)
        for place in sorted({*self.lower, *self.upper, ONE} - {ZERO}):
            earlier, beyond = (
                beyond,
                _mass_beyond(NormalDist().inv_cdf(float(place)) if place < 1 else math.inf, s, t),
            )
            fewest, most, expected = (
                bisect_right(self.upper, place),
                bisect_left(self.lower, place),
                float(n * (place - start)),
            )
            following = np.zeros((most + 1 - first, len(s)), complex)
            term, size = np.full(len(s), math.exp(-expected), complex), 1.0
            for count in range(len(following)):
                part = row[: len(following) - count]
                following[count : count + len(part)] += term * part
                term, size = term * (earlier - beyond) * n / (count + 1), size * expected / (count + 1)
                if size < 1e-15:
                    break
            row, first, start = following[fewest - first :], fewest, place
        return row[-1] * math.exp(math.lgamma(n + 1) + n - n * math.log(n))

    def _enclose(self, bits: int) -> Enclosure:
        if bits not in _ENDS:
            raise UndecidedError("it lies within the tolerance of the Fourier inversion")
        n, end, half = len(self.lower), _ENDS[bits], (len(self.lower) - 1) / 2
        s_step, t_step = (
            math.tau / (7.2 * math.sqrt(n)),
            math.tau / (9.5 * math.sqrt(n) + 38),
        )  # aliasing is near 1e-11
        density = (
            math.exp((half - 1) * math.log(half) - half - math.lgamma(half)) / 2 / math.sqrt(math.tau * n)
        )
        total, side, shells = 0.0, 0, [math.inf, math.inf]
        while max(shells[-2:]) > end and side * side < _MOST_NODES:
            wider = side + max(side // 4, 6)
            j, k = np.nonzero(np.maximum.outer(np.arange(wider), np.arange(wider)) >= side)
            shell = 0.0
            for some in np.array_split(np.arange(len(j)), 1 + len(j) // _NODES_AT_ONCE):
                s, t = j[some] * s_step, k[some] * t_step
                terms = (self._transform(s, t) * np.exp(-1j * t * (n - 1))).real
                shell += (
                    float(terms @ ((1 + (s > 0)) * (1 + (t > 0)))) * s_step * t_step / math.tau**2 / density
                )
            total, side = total + shell, wider
            shells.append(abs(shell))
        if not math.isfinite(total):
            raise UndecidedError("the Fourier inversion overflows")
        tolerance = Fraction(_SAFETY * max(*shells[-2:], end))
        return Fraction(total) - tolerance, Fraction(total) + tolerance


@dataclass(frozen=True)
class LillieforsNormal(Statistic):
    n: int

    def event(self, c: Fraction, strict: bool) -> Event | None:
        n, ranks = self.n, range(1, self.n + 1)
        lower = tuple(max(Fraction(i, n) - c, ZERO) for i in ranks)
        upper = tuple(min(Fraction(i - 1, n) + c, ONE) for i in ranks)
        return _GivenMoments(lower, upper) if 2 * n * c > 1 else None


_CAVEAT = (
    "For Lilliefors's test of the normal law, the recheck is a numerical second opinion and no second proof: "
    "a Fourier inversion in floats, whose tolerance is estimated, and at its finest is 4·10⁻¹⁰. "
    "A cell that it cannot decide does not count as rechecked."
)
FAMILIES = (
    Family(
        "lilliefors-normal",
        lambda given: LillieforsNormal(int(given["n"])),
        lambda given, *_: cost.growing(given["n"], 10, 1.3) + 0.5 + 2 * (10 / given["n"]) ** 3,
        _CAVEAT,
    ),
)
