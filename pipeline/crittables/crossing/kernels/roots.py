"""Bounds that are roots of binomial equations, each proved to lie in an interval.

The unknown is v = log u. For the rank i, with a constant that does not depend on u, the equation is

    i·v + (n − i)·log(1 − u) + constant + log S = 0,

where S is 1, or for a `tail` the binomial tail from i on over its first term. The left side is concave in v,
and the root that is wanted is where it rises through 0. All but S is worked out in Doubles.
"""

import math
from typing import NamedTuple

from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.compiling.helpers import subroutine
from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.elementary import LOG_ROUNDINGS, exp, log, log1p, log_scaled
from crittables.crossing.kernels.reals import double, get, head, larger, like, put, shape_of, split, unit

_UNDERFLOW = -750.0  # e^v is below the least float


class _Equation(NamedTuple):
    n: int
    i: int
    constant: Real
    magnitude: float  # of the constant's terms
    tail: bool


@subroutine
def _tail_over_first_term(n: int, i: int, odds: Real) -> tuple[Real, float]:
    """S, and its relative error. The ratios of its terms fall, so a geometric series bounds the rest."""
    total, term, terms = like(odds, 1), like(odds, 1), 1
    for j in range(i, n):
        ratio = odds * (n - j) / (j + 1)
        term, terms = term * ratio, terms + 1
        total = total + term
        if head(term) < unit(odds) * head(total) * (1 - head(ratio)):
            break
    return total, 7 * terms * unit(odds)


@subroutine
def _guess(equation: _Equation, v: float) -> float:
    """Newton's method in floats, which proves nothing."""
    n, i, constant, _, tail = equation
    for _ in range(200):
        u, rest = math.exp(v), -math.expm1(v)
        value, slope = i * v + (n - i) * math.log(rest) + constant.head, i - (n - i) * u / rest
        if tail:
            total = _tail_over_first_term(n, i, u / rest)[0]
            value, slope = value + math.log(total), i / total
        if not slope > 0:
            return math.nan
        v -= value / slope
        if abs(value / slope) < 1e-9:
            break
    return v


@subroutine
def _left_side(equation: _Equation, v: Real, example: Real) -> tuple[Real, float, float]:
    """Its value, a bound on that value's error, and roughly its slope. S is in the example's arithmetic."""
    n, i, constant, magnitude, tail = equation
    value, slope, error = v * i + constant, float(i), 0.0
    magnitude += abs(v.head) * i
    if i < n:
        u = exp(v)
        odds, logarithm = u / (1.0 - u), log1p(-u)
        value, slope = value + logarithm * (n - i), i - (n - i) * odds.head
        magnitude += abs(logarithm.head) * (n - i)
        # An error in u changes log(1 − u) by the odds times as much, and log S by n − i times that at most.
        error = 2 * (n - i) * (odds.head + tail) * (4 * abs(v.head) + 70) * unit(v)
        if tail:
            total, relative = _tail_over_first_term(n, i, like(example, odds))
            logarithm = log(like(v, total))
            value, slope = value + logarithm, i / head(total)
            magnitude, error = magnitude + logarithm.head, error + relative
    return value, error + (LOG_ROUNDINGS + 8) * magnitude * unit(v), slope


@subroutine
def _proved_root(equation: _Equation, guess: float, example: Real) -> tuple[Real, float]:
    """The root and a radius, at whose ends the left side surely has opposite signs; or an infinite one."""
    v, radius = double(guess), math.inf
    for _ in range(8):
        if not _UNDERFLOW - 50 < v.head < 0:
            return v, math.inf
        value, error, slope = _left_side(equation, v, example)
        v, radius = v - value / slope, 3 * error / slope + 4 * abs(v.head) * unit(v)
        bend = equation.n if slope > 0.1 else equation.n**2 / slope  # a nearly double root converges later
        if (value.head / slope) ** 2 * bend < radius:  # Newton's next step would be within it
            break
    for _ in range(4):
        if not (radius > 0 and v.head + radius < 0):
            break
        below, below_error, _ = _left_side(equation, v - radius, example)
        above, above_error, _ = _left_side(equation, v + radius, example)
        if below.head < -below_error and above.head > above_error:
            return v, 1.5 * radius  # the ends were rounded too
        radius *= 16
    return v, math.inf


@compiled
def binomial_roots(
    n: int, ranks: tuple[int, int], level: Real, tail: bool, example: Real
) -> tuple[Reals, float]:
    """The roots u as Doubles, for `count` ranks from the `first`; and their greatest relative error.

    For a `tail`, P(Binomial(n, u) ≥ i) = e^−level. Otherwise u < i/n, and n·K(i/n, u) = level.
    """
    first, count = ranks
    times, latest, worst = zeros((2, count)), double(0.0), 0.0
    binomial, exponent, earlier = double(1.0), 0, 0.0
    for i in range(1, first + count):
        binomial, more = split(binomial * (n + 1 - i) / i)
        exponent += more
        if i < first:
            continue
        entropy = log_scaled(binomial, exponent) if tail else _entropy(n, i)
        equation = _Equation(n, i, entropy + level, entropy.head + level.head + i, tail)
        start = -equation.constant.head / i  # left of the root, from where Newton's method cannot fail
        if start < _UNDERFLOW:
            value, error, _ = _left_side(equation, double(_UNDERFLOW), example)
            if value.head > error:
                continue
        onward = min(2 * latest.head - earlier, (latest.head + i / n) / 2)
        guess = _guess(equation, max(start, math.log(onward))) if earlier > 0 and onward > 0 else math.nan
        if not tail and level.head < 1e-9:  # the root is nearly double, and floats cannot find it
            guess = math.log(i / n) - math.sqrt(2 * level.head * (n - i) / (n * i)) - level.head / n
        v, radius = _proved_root(equation, guess if guess < 0 else _guess(equation, start), example)
        if not radius < 1e-6:
            return times, math.inf
        earlier, latest = latest.head, larger(latest, exp(v))
        worst = max(worst, 1.01 * radius + (4 * abs(v.head) + 70) * unit(v))
        put(times, i - first, latest)
    return times, worst


@subroutine
def _entropy(n: int, i: int) -> Real:
    """−i·log(i/n) − (n − i)·log(1 − i/n)"""
    fewer = min(i, n - i)
    if fewer == 0:
        return double(0.0)
    share = double(fewer) / n
    return -(log(share) * fewer + log1p(-share) * (n - fewer))


@compiled
def reflected(times: Reals) -> Reals:
    """1 − each Double, in reverse order."""
    count = times.shape[1]
    rising = zeros(shape_of(times))
    for j in range(count):
        put(rising, count - 1 - j, 1.0 - get(times, j))
    return rising
