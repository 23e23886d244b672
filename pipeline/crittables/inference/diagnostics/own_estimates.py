"""Noticing that a hypothesis has the sample's own estimates as its parameters, which voids the p-value."""

import math
import warnings
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.cautions import EstimatesWarning, warn
from crittables.inference.hypotheses.named import frozen_at, given_parameters
from crittables.samples.designs import Design
from crittables.simulation.models import FITS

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
# People standardise their data for these laws, and then leave the parameters out.
_DEFAULTS = {"norm": {"loc": 0.0, "scale": 1.0}} | {
    name: {"scale": 1.0} for name in ("expon", "lognorm", "rayleigh", "weibull_min", "gamma")
}


def warn_if_fitted(distribution: Any, design: Design) -> None:
    name, candidates = _name(distribution), [distribution]
    family, given = getattr(distribution, "dist", distribution), given_parameters(distribution)
    if (
        _DEFAULTS.get(name, {}).keys() - given.keys()
        and hasattr(family, "shapes")
        and (given or not family.shapes)
    ):
        candidates.append(frozen_at(family, _DEFAULTS[name] | given))
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if len(design.failures) < 2 or not any(
            _matches_moments(each, design) or _is_likeliest(each, design) for each in candidates
        ):
            return
    name = "norm" if name in ("Normal", "StandardNormal", "NormalDist") else name
    warn(
        "the hypothesis has the sample's own estimates as its parameters; if they were fitted to these data, "
        "or the data were standardised by them, the p-value is invalid, since it comes out far too large; "
        + _remedy(name, name in FITS or (hasattr(family, "fit") and design.is_complete)),
        EstimatesWarning,
    )


def _remedy(name: str, can_be_fitted: bool) -> str:
    if not can_be_fitted:
        return "test parameters that were chosen without these data, such as estimates from another sample"
    return f"use fit_test (--dist {name} --fit), which allows for the estimates"


def _name(distribution: Any) -> str:
    return str(getattr(getattr(distribution, "dist", distribution), "name", type(distribution).__name__))


def _rounding(value: float, least_digits: int) -> float:
    """How far an estimate may lie from a value that is written with so many digits or more; else 0."""
    digits = Decimal(repr(value)).normalize().as_tuple()
    return 0.5 * 10.0 ** int(digits.exponent) if len(digits.digits) >= least_digits else 0.0


def _together(values: list[float], scores: list[float], errors: list[float]) -> bool:
    return all(
        abs(score) < min(_TOGETHER + _rounding(value, 2) / error, _TOGETHER_ROUNDED)
        for value, score, error in zip(values, scores, errors, strict=True)
    )


def _matches_moments(distribution: Any, design: Design) -> bool:
    """The mean, and the deviation with either divisor; for a lognormal law, those of the logarithms."""
    x, given, name = design.failures, given_parameters(distribution), _name(distribution)
    if len(x) < design.n:
        return False
    if (
        name == "uniform"
        and len(given) == 2
        and np.allclose(distribution.support(), x[[0, -1]], rtol=1e-12, atol=0)
    ):
        return True
    if (
        name == "lognorm"
        and given
        and _has_moments(np.log(x - given.get("loc", 0)), math.log(given.get("scale", 1)), given["s"])
    ):
        return True
    if name in _CHEAP_MOMENTS and len(given) > 1:
        return _has_moments(x, *_moments_of(distribution))
    if name in ("Normal", "StandardNormal"):
        return _has_moments(x, float(distribution.mu), float(distribution.sigma))
    return name == "NormalDist" and _has_moments(x, distribution.mean, distribution.stdev)


@lru_cache(16)
def _moments_of(frozen: Any) -> tuple[float, float]:
    mean, variance = frozen.stats()
    return float(mean), math.sqrt(variance)


@lru_cache(16)
def _has_no_threshold(frozen: Any) -> bool:
    return math.isinf(frozen.support()[0])


def _has_moments(x: Floats, mean: float, deviation: float) -> bool:
    errors = [deviation / math.sqrt(len(x)), deviation / math.sqrt(2 * len(x))]
    is_near = abs(x.mean() - mean) < _TOGETHER_ROUNDED * errors[0] < math.inf
    return is_near and any(
        _together(
            [mean, deviation],
            [(x.mean() - mean) / errors[0], (x.std(ddof=ddof) - deviation) / errors[1]],
            errors,
        )
        for ddof in (0, 1)
    )


def _is_likeliest(frozen: Any, design: Design) -> bool:
    """The likelihood has no slope at its maximum. A `loc` at which the support starts has no such slope."""
    given, x = given_parameters(frozen), design.failures
    if not given:
        return False
    family, (times, survivors) = frozen.dist, np.unique(design.survivors, return_counts=True)
    density = family.logpdf if hasattr(family, "logpdf") else family.logpmf
    regular = [name for name in given if name != "loc" or _has_no_threshold(frozen)]
    if not regular:
        return False
    steps = [
        1e-5 * (given.get("scale", 1.0) if name == "loc" else abs(given[name]) or 1.0) for name in regular
    ]
    # Each parameter in turn is moved down and up, all in one call.
    moves = np.repeat(np.diag(steps), 2, axis=0) * np.resize([-1, 1], (2 * len(steps), 1))
    moved = given | {name: given[name] + moves[:, [place]] for place, name in enumerate(regular)}
    terms = density(x, **moved).reshape(-1, len(x))
    if len(times):
        terms = np.hstack((terms, family.logsf(times, **moved)))
    slopes = (terms[1::2] - terms[::2]) / (2 * np.array(steps)[:, None])
    weights = np.append(np.ones(len(x)), survivors)
    values, scores, errors = [], [], []
    for name, slope, information in zip(regular, slopes @ weights, slopes**2 @ weights, strict=True):
        if 0 < information < math.inf:
            values.append(given[name])
            errors.append(1 / math.sqrt(information))
            scores.append(slope * errors[-1])
    one_alone = any(
        abs(score) < min(_ALONE + _rounding(value, 3) / error, _ALONE_ROUNDED)
        for value, score, error in zip(values, scores, errors, strict=True)
        if len(values) == 1 or _rounding(value, 3)
    )
    return one_alone or (len(values) > 1 and _together(values, scores, errors))
