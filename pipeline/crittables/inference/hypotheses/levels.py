"""The exact levels of F that floats stand for, so that noise does not split an atom of T in two."""

import math
from bisect import bisect, insort
from fractions import Fraction

from flint import fmpq

from crittables.crossing.probability import fraction, nearest_float, rational

NOISE = 1e-13  # of a float of F or 1 − F, relatively
_SIMPLE_DENOMINATOR = 10**6


def simplest(number: Fraction, noise: float) -> Fraction:
    """The float of 1/6 stands for 1/6."""
    simple = number.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if abs(simple - number) <= noise * min(number, 1 - number) + math.ulp(number) else number


class MeantLevels:
    """T's atoms are ±(i/n − level), so two are equal if the levels lie equally far from a multiple of 1/n.

    A level is moved to the first that was met at nearly its own distance.
    """

    def __init__(self, n: int) -> None:
        self._n = n
        self._distances: list[tuple[float, fmpq]] = []

    def __call__(self, level: fmpq) -> fmpq:
        noise = NOISE * nearest_float(min(level, 1 - level))
        if noise > NOISE / _SIMPLE_DENOMINATOR:
            level = rational(simplest(fraction(level), NOISE / 10))
        multiple = fmpq((self._n * level + fmpq(1, 2)).floor(), self._n)
        distance = abs(level - multiple)
        rough = nearest_float(distance)
        place = bisect(self._distances, rough, key=lambda known: known[0])
        for _, twin in self._distances[max(place - 1, 0) : place + 1]:
            if level.q > _SIMPLE_DENOMINATOR and abs(nearest_float(twin - distance)) <= noise:
                return multiple + twin if level > multiple else multiple - twin
        insort(self._distances, (rough, distance), key=lambda known: known[0])
        return level
