"""The largest weighted deviation of a sample, exactly, for the families that measure one.

While F runs from U(k) to U(k+1), Fn stays at k/n: call that step k. Under every weight, Fn - F is
largest at the left end of a step and F - Fn at its right end, so only those ends are visited.
Tied observations count as if they followed one another at no distance.
"""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from crittables.common.arrays import Floats

Extended: TypeAlias = Fraction | float  # a float is ±inf or an irrational root

SIGNS = {"greater": (1,), "less": (-1,), "two-sided": (1, -1)}


@dataclass(frozen=True)
class Supremum:
    value: Extended
    sign: int = 0  # 1 if it measures Fn - F, -1 if F - Fn, 0 if the range is empty
    index: int | None = None  # the observation, from 0, at which or just before which it is reached
    level: Fraction | None = None  # F there
    opposite: "Supremum | None" = None  # the downward part of a statistic that adds up both
    is_a_peak: bool = False  # a weight makes it lie elsewhere than at the start of its step


def weighted_supremum(
    u: Floats, n: Fraction, weight: str, side: str, over: str, a: Fraction, b: Fraction
) -> Supremum:
    """The supremum for the increasing values u = F(x), where Fn is the count divided by n.

    A censored sample holds only the least values; the range must not reach past them.
    """
    found = [each for sign in SIGNS[side] for each in _one_side(u, n, weight, sign, over, a, b)]
    return max(found, key=lambda each: each.value, default=of_nothing(side))


def steps_in_range(u: Floats, n: Fraction, sign: int, over: str, a: Fraction, b: Fraction) -> range:
    """The steps that one side of the statistic visits."""
    if over == "Fn":
        return range(math.ceil(n * a), math.floor(n * b) + 1)
    if over == "ranks":
        before = sign < 0  # `less` looks just before the observation
        return range(max(math.ceil(n * a), 1) - before, math.floor(n * b) + 1 - before)
    last = int(np.searchsorted(u, float(b), "right"))
    if over == "points":
        return range(int(np.searchsorted(u, float(a), "left")) + 1, last + 1)
    return range(int(np.searchsorted(u, float(a), "right")) if a else 0, last + 1)


def of_nothing(side: str) -> Supremum:
    return Supremum(Fraction(0) if side == "two-sided" else -math.inf)


def _one_side(
    u: Floats, n: Fraction, weight: str, sign: int, over: str, a: Fraction, b: Fraction
) -> list[Supremum]:
    """Exact values at the first and last steps, where the atoms are, and at the best step between them."""
    steps = steps_in_range(u, n, sign, over, a, b)
    if not steps:
        return []
    ends = np.concatenate(([0.0], u, [1.0]))[int(sign < 0) :]  # by step: its left end, or its right end
    chosen = {steps[0], steps[-1]}
    if len(steps) > 2:
        fn, f = np.arange(steps[1], steps[-1]) / float(n), ends[steps[1] : steps[-1]]
        divisors = np.sqrt(f * (1 - f)) if weight == "sd" else _linear_weight(weight, fn, f)
        with np.errstate(divide="ignore", over="ignore"):
            ratios = sign * (fn - f) / divisors
        chosen.add(steps[1] + int(ratios.argmax()))

    found, start, end = [], float(a), float(b)
    for step in sorted(chosen):
        index = step - 1 if sign > 0 else step
        at_observation = 0 <= index < len(u)
        level = Fraction(Decimal(repr(float(ends[step]))))
        if over in ("F", "points"):
            at_observation = at_observation and start <= ends[step] <= end
            level = a if ends[step] <= start else b if ends[step] >= end else level
        value = _ratio(weight, sign, step / n, level)
        found.append(Supremum(value, sign, index if at_observation else None, level))
    return found


def _linear_weight(weight: str, fn: Any, f: Any) -> Any:
    return {"one": 1, "F": f, "1-F": 1 - f, "Fn": fn, "1-Fn": 1 - fn}[weight]


def _ratio(weight: str, sign: int, fn: Fraction, f: Fraction) -> Extended:
    """The weighted deviation. Where it is 0/0, its limit along the step, which is the supremum there."""
    deviation = fn - f if sign > 0 else f - fn
    if weight == "one":
        return deviation
    divisor: Fraction = f * (1 - f) if weight == "sd" else _linear_weight(weight, fn, f)
    if divisor:
        return _over_root(deviation, divisor) if weight == "sd" else deviation / divisor
    if deviation:
        return math.copysign(math.inf, deviation)
    if weight == "sd":
        return Fraction(0)
    nearby = sign if f else -sign  # the deviation's sign just inside (0, 1)
    return Fraction(nearby) if weight in ("F", "1-F") else nearby * math.inf


def _over_root(numerator: Fraction, square: Fraction) -> Extended:
    """The quotient by a square root: exact if it is rational, else rounded once."""
    guard = 1 << 80
    root = Fraction(math.isqrt(square.numerator * square.denominator * guard**2), square.denominator * guard)
    return numerator / root if root * root == square or not numerator else float(numerator / root)
