"""Warnings of what voids a p-value, or has probability 0 under the hypothesis."""

import inspect
import math
import warnings
from decimal import Decimal
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.formatting import format_float
from crittables.common.resources import PACKAGE
from crittables.distributions.two_sample import Pooled
from crittables.inference.named import parameter_names
from crittables.samples.life_tests import LifeTest

# How many standard errors from its estimate a parameter may lie and still be taken for it: for one alone,
# and for each of several; each also with the most that its rounding may add. Chance seldom comes so near.
_ALONE, _ALONE_ROUNDED, _TOGETHER, _TOGETHER_ROUNDED = 0.003, 0.02, 0.04, 0.12
_CHEAP_MOMENTS = (
    "norm",
    "lognorm",
    "gamma",
    "weibull_min",
    "logistic",
    "uniform",
    "beta",
    "gumbel_r",
    "expon",
)


def _warn(message: str) -> None:
    """At the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_code.co_filename.startswith(str(PACKAGE)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_of_oddities(x: Floats, u: Floats) -> None:
    """For observations where F is continuous."""
    repeats = x[1:][x[1:] == x[:-1]]
    if len(repeats):
        _warn(
            f"the sample has ties: {len(repeats):,} of {len(x):,} observations repeat another "
            f"(the first is {format_float(repeats[0])}); the p-value is exact only for unrounded data"
        )
    outside = x[(u == 0) | (u == 1)]
    if len(outside):
        _warn(
            f"F is 0 or 1 at {len(outside):,} of {len(x):,} observations (the first is "
            f"{format_float(outside[0])}): "
            "they are outside the support, on its edge or far in a tail; check the parameters and units"
        )


def warn_of_impossible(x: Floats, total: int) -> None:
    if len(x):
        _warn(
            f"{len(x):,} of {total:,} observations (the first is {format_float(x[0])}) are values that "
            "the discrete "
            "hypothesis does not take, or far in its tail; that alone speaks against it, whatever the p-value"
        )


def warn_of_float32(x: Floats, y: Floats) -> None:
    """One sample has been through float32 and the other not, and that is what sets them apart."""
    with np.errstate(over="ignore"):
        short_x, short_y = (each.astype(np.float32).astype(np.float64) for each in (x, y))
    x_is_short, y_is_short = np.array_equal(x, short_x), np.array_equal(y, short_y)
    if x_is_short == y_is_short:
        return
    as_given, alike = (
        Pooled.of(*pair).deviations("two-sided").max() for pair in ((x, y), (short_x, short_y))
    )
    if abs(as_given - alike) > 0.02 * as_given:
        short, long = ("first", "second") if x_is_short else ("second", "first")
        _warn(
            f"the {short} sample holds float32 values and the {long} does not, so values that should be "
            "equal differ, which changes the statistic; round both alike, as with astype('float32')"
        )


def warn_if_fitted(distribution: Any, life: LifeTest) -> None:
    """If the given parameters are the sample's own estimates."""
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        is_fitted = len(life.failures) > 1 and (
            _matches_moments(distribution, life) or _is_likeliest(distribution, life)
        )
    if not is_fitted:
        return
    remedy = "scipy.stats.goodness_of_fit, which simulates the fit"
    if getattr(getattr(distribution, "dist", None), "name", "") == "expon" and life.stopped_at is None:
        remedy = "exponential_test (--dist expon --fit), which allows for the estimate"
    _warn(
        "the hypothesis has the sample's own estimates as its parameters; if they were fitted to these data, "
        f"the p-value is void, since it comes out far too large: use {remedy}"
    )


def _given(frozen: Any) -> dict[str, float]:
    if not hasattr(frozen, "dist") or not hasattr(frozen, "kwds"):
        return {}
    given = dict(zip(parameter_names(frozen.dist)[1], frozen.args, strict=False)) | frozen.kwds
    return {name: float(value) for name, value in given.items() if np.size(value) == 1}


def _rounding(value: float, least_digits: int) -> float:
    """How far an estimate may lie from a value that is written with so many digits or more; else 0."""
    digits = Decimal(repr(value)).normalize().as_tuple()
    return 0.5 * 10.0 ** int(digits.exponent) if len(digits.digits) >= least_digits else 0.0


def _together(values: list[float], scores: list[float], errors: list[float]) -> bool:
    return all(
        abs(score) < min(_TOGETHER + _rounding(value, 2) / error, _TOGETHER_ROUNDED)
        for value, score, error in zip(values, scores, errors, strict=True)
    )


def _matches_moments(distribution: Any, life: LifeTest) -> bool:
    """The mean, and the deviation with either divisor; for a lognormal law, those of the logarithms."""
    x, given = life.failures, _given(distribution)
    name = distribution.dist.name if given else type(distribution).__name__
    if len(x) < life.n:
        return False
    if (
        name == "uniform"
        and len(given) == 2
        and np.allclose(distribution.support(), x[[0, -1]], rtol=1e-12, atol=0)
    ):
        return True
    if name == "lognorm" and _has_moments(
        np.log(x - given.get("loc", 0)), math.log(given.get("scale", 1)), given["s"]
    ):
        return True
    if name in _CHEAP_MOMENTS and len(given) > 1:
        return _has_moments(x, float(distribution.mean()), float(distribution.std()))
    if name == "Normal":
        return _has_moments(x, float(distribution.mu), float(distribution.sigma))
    return name == "NormalDist" and _has_moments(x, distribution.mean, distribution.stdev)


def _has_moments(x: Floats, mean: float, deviation: float) -> bool:
    errors = [deviation / math.sqrt(len(x)), deviation / math.sqrt(2 * len(x))]
    return math.isfinite(mean + deviation) and any(
        _together(
            [mean, deviation],
            [(x.mean() - mean) / errors[0], (x.std(ddof=ddof) - deviation) / errors[1]],
            errors,
        )
        for ddof in (0, 1)
    )


def _is_likeliest(frozen: Any, life: LifeTest) -> bool:
    """The likelihood has no slope at its maximum. A `loc` at which the support starts has no such slope."""
    given, x = _given(frozen), life.failures
    if not given:
        return False
    family, survivors = frozen.dist, life.n - len(x)
    density = family.logpdf if hasattr(family, "logpdf") else family.logpmf
    stop = x[-1] if life.stopped_at is None else life.stopped_at
    regular = [name for name in given if name != "loc" or math.isinf(frozen.support()[0])]
    values, scores, errors = [], [], []
    for name in regular:
        step = 1e-5 * (given.get("scale", 1.0) if name == "loc" else abs(given[name]) or 1.0)
        higher, lower = (given | {name: given[name] + sign * step} for sign in (1, -1))
        slopes = (density(x, **higher) - density(x, **lower)) / (2 * step)
        survivor = (
            (family.logsf(stop, **higher) - family.logsf(stop, **lower)) / (2 * step) if survivors else 0.0
        )
        information = float((slopes**2).sum() + survivors * survivor**2)
        if 0 < information < math.inf:
            values.append(given[name])
            errors.append(1 / math.sqrt(information))
            scores.append(float(slopes.sum() + survivors * survivor) * errors[-1])
    one_alone = any(
        abs(score) < min(_ALONE + _rounding(value, 3) / error, _ALONE_ROUNDED)
        for value, score, error in zip(values, scores, errors, strict=True)
        if len(values) == 1 or _rounding(value, 3)
    )
    return one_alone or (len(values) > 1 and _together(values, scores, errors))
