"""Exponentials and logarithms from tables and series, each with its count of roundings."""

from decimal import Context, Decimal
from fractions import Fraction

from crittables.compiling.helpers import inlined
from crittables.crossing.arithmetic import Real
from crittables.crossing.kernels.reals import (
    constants,
    head,
    like,
    power,
    reciprocal,
    scaled,
    shifted,
    split,
    times_plus,
    unit,
)

LOG_ROUNDINGS = 512  # of `log` and `log1p`
EXPM1_ROUNDINGS = 2**15

_DIGITS = Context(50)
_decay = constants([Fraction(_DIGITS.exp(Decimal.from_float(-j / 256))) for j in range(257)])
_logarithm = constants(
    [Fraction(_DIGITS.ln(Decimal.from_float(j / 128))) if j else Fraction(0) for j in range(257)]
)


@inlined
def decay(x: Real) -> tuple[Real, int]:
    """e^−x for x ≥ 0, as mantissa and binary exponent, with 4x + 70 roundings at most."""
    ticks, series = int(256 * head(x)), like(x, 1)
    rest = x - ticks / 256
    for j in range(6 if unit(x) > 2.0**-60 else 10, 0, -1):
        series = 1.0 + series * (rest * reciprocal(x, j))
    mantissa, exponent = power(_decay(x, 256), ticks >> 8)
    return mantissa * _decay(x, ticks & 255) / series, exponent


@inlined
def exp(x: Real) -> Real:
    """For x ≤ 0, with the roundings of `decay` until it underflows."""
    if head(x) < -800:
        return like(x, 0)
    mantissa, exponent = decay(-x)
    return scaled(like(x, 1), mantissa, exponent)


@inlined
def expm1(x: Real) -> Real:
    """For x ≤ 0."""
    if head(x) < -1 / 256:
        return exp(x) - 1.0
    series = like(x, 1)
    for j in range(11, 1, -1):
        series = 1.0 + series * (x * reciprocal(x, j))
    return series * x


@inlined
def _log_of_ratio(s: Real) -> Real:
    """log((1 + s)/(1 − s)) for |s| ≤ 1/300."""
    square, series = s * s, reciprocal(s, 13)
    for j in range(11, 0, -2):
        series = times_plus(series, square, reciprocal(s, j))
    return shifted(s * series, 2.0)


@inlined
def log_scaled(x: Real, exponent: int) -> Real:
    """log(x × 2^exponent)"""
    mantissa, own = split(x)
    if head(mantissa) >= 1.5:  # so that near 1 nothing cancels
        mantissa, own = shifted(mantissa, 0.5), own + 1
    tick = int(128 * head(mantissa) + 0.5)
    near = _logarithm(x, tick) + _logarithm(x, 256) * (exponent + own)
    return near + _log_of_ratio((mantissa - tick / 128) / (mantissa + tick / 128))


@inlined
def log(x: Real) -> Real:
    return log_scaled(x, 0)


@inlined
def log1p(x: Real) -> Real:
    return _log_of_ratio(x / (x + 2.0)) if abs(head(x)) < 1 / 256 else log(x + 1.0)
