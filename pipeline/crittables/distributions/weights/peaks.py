"""The local maxima of (i/n − u)/w(u), which are the values that T can take with a positive probability.

They are found by search, and not proved. A critical value's digits never rest on them.
"""

import math
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from crittables.common.arrays import Floats
from crittables.crossing.arithmetic import working_precision
from crittables.crossing.probability import fraction, rational
from crittables.distributions.weights.boundary import BITS, simplest_within
from crittables.distributions.weights.formula import Tree
from crittables.distributions.weights.values import IN_BALLS, IN_FLOATS, function_of, piece

_GOLDEN = (3 - math.sqrt(5)) / 2
_DIGITS = Context(64, ROUND_CEILING)  # more than any critical value has
_ROWS = 500  # of the table of differences at a time


class Peaks(NamedTuple):
    """In the order of their values. Each lies between its `lefts` and `rights`, which are equal at an end."""

    values: Floats
    ranks: Any
    places: Floats
    lefts: Floats
    rights: Floats


@np.errstate(all="ignore")
def peaks_of(weight: Tree, n: int, a: float, b: float) -> Peaks:
    w, near = function_of(weight, IN_FLOATS), np.geomspace(1e-9, 1e-3, 60)
    u = a + (b - a) * np.unique(np.r_[near, 1 - near, np.linspace(0, 1, 1001)])
    u[-1] = b
    weights, found = w(u), []
    for start in range(0, n + 1, _ROWS):
        differences = (np.arange(start, min(start + _ROWS, n + 1))[:, None] / n - u) / weights
        padded = np.pad(differences, ((0, 0), (1, 1)), constant_values=-np.inf)
        rows, columns = np.nonzero(
            (differences > padded[:, :-2]) & (differences >= padded[:, 2:]) & (differences < np.inf)
        )
        found.append((rows + start, columns))
    ranks, columns = map(np.concatenate, zip(*found, strict=True))
    is_inner = (columns > 0) & (columns < len(u) - 1)
    lefts, rights = low, high = u[columns - is_inner], u[columns + is_inner]
    for _ in range(60 * is_inner.any()):
        one, other = low + _GOLDEN * (high - low), high - _GOLDEN * (high - low)
        rises = (ranks / n - one) / w(one) < (ranks / n - other) / w(other)
        low, high = np.where(rises, one, low), np.where(rises, high, other)
    values = (ranks / n - low) / w(low)
    return Peaks(*(each[np.argsort(values)] for each in (values, ranks, low, lefts, rights)))


def height_of(weight: Tree, level: Fraction, left: Fraction, right: Fraction) -> tuple[Fraction, Fraction]:
    """Of the peak between those two: twice if it is rational, or else the long decimals on either side."""
    if (
        left == right
        and (there := piece(weight, left, left, BITS[1]))
        and there.values.is_a_point
        and there.values.low
    ):
        return ((level - left) / Fraction(there.values.low),) * 2
    with working_precision(BITS[1]):
        w, y, low, high = (
            function_of(weight, IN_BALLS),
            *(arb(rational(x)).mid() for x in (level, left, right)),
        )
        for _ in range(370 * (left < right)):
            one, other = (low + _GOLDEN * (high - low)).mid(), (high - _GOLDEN * (high - low)).mid()
            low, high = (one, high) if (y - one) / w(one) < (y - other) / w(other) else (low, other)
        ball = ((y - low) / w(low)).mid()
    value = fraction(ball.fmpq()) if ball.is_finite() else Fraction(0)
    simple = simplest_within(value - abs(value) / 10**70, value + abs(value) / 10**70)
    if simple.denominator < 10**20:
        return simple, simple
    above = _DIGITS.divide(value.numerator, value.denominator)
    return Fraction(_DIGITS.next_minus(above)), Fraction(above)
