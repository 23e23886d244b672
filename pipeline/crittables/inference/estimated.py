"""Lilliefors's tests, whose laws allow for parameters that are estimated from the same sample."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from crittables.common.arguments import Number, level
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float
from crittables.crossing.probability import rational
from crittables.distributions import distribution_of
from crittables.distributions.families import lilliefors_exponential as exponential
from crittables.distributions.families import lilliefors_normal as normal
from crittables.distributions.fitted import FittedLaw
from crittables.distributions.parameters import side_or_alternative
from crittables.inference import cautions
from crittables.inference.places import locate
from crittables.inference.result import FitResult
from crittables.samples.life_tests import LifeTest, checked_life_test

Parameters = Mapping[str, float]


def exponential_test(
    sample: Iterable[Number],
    n: Number | None = None,
    side: str = "two-sided",
    *,
    alpha: Number = 0.05,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
) -> FitResult:
    """Test whether lives are exponential with some mean, which is estimated from them (Lilliefors).

    If `n` units were on test and `sample` holds fewer failures, the test ended at the last of them.
    The estimate is the result's `fitted["scale"]`.
    """
    size, side = level("alpha", alpha), side_or_alternative(side, alternative)
    return fitted_test("expon", {}, checked_life_test(sample, n, None, counts, nan_policy), side, size)


def normality_test(
    sample: Iterable[Number],
    log: bool = False,
    *,
    n: Number | None = None,
    side: str = "two-sided",
    alpha: Number = 0.05,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
) -> FitResult:
    """Test whether a complete sample is normal, with its mean and deviation estimated from it (Lilliefors).

    With `log`, whether it is lognormal. The result's `fitted` has the estimates as SciPy's `norm` or
    `lognorm` takes them. The test is two-sided.
    """
    if not isinstance(log, bool | np.bool_):
        raise ValueError("log must be True or False; give the other arguments by name")
    size, side = level("alpha", alpha), side_or_alternative(side, alternative)
    life = checked_life_test(sample, n, None, counts, nan_policy)
    return fitted_test("lognorm" if log else "norm", {}, life, side, size)


class _Fitted(NamedTuple):
    law: FittedLaw
    levels: Floats  # of the fitted distribution function, at the observations
    estimates: dict[str, float]


def _fit_normal(life: LifeTest, x: Floats, side: str) -> _Fitted:
    if not life.is_complete:
        raise ValueError(
            f"the test of normality needs a complete sample, but this test was {life.description}, "
            "and then the "
            f"estimates and the law of the statistic are others; {without_an_exact_test(life)}"
        )
    if side != "two-sided":
        raise ValueError(f"the test of normality is two-sided, so side cannot be {side!r}")
    if not normal.LEAST_N <= life.n <= normal.MOST_N:
        raise ValueError(
            f"the test of normality takes {normal.LEAST_N} to {normal.MOST_N:,} observations, not {life.n:,}"
            + f"; {normal.SIMULATE}" * (life.n > 2)
        )
    if x[0] == x[-1]:
        raise ValueError("all the observations are equal, so there is no deviation to estimate")
    unit = math.ldexp(1, math.frexp(max(-x[0], x[-1]))[1] - 1)  # so that no square overflows or vanishes
    middle = x[len(x) // 2] / unit
    shifted = x / unit - middle
    mean, deviation = shifted.mean(), shifted.std(ddof=1)
    levels = np.array([math.erfc(z / math.sqrt(2)) / 2 for z in ((mean - shifted) / deviation).tolist()])
    estimates = {"loc": float((middle + mean) * unit), "scale": float(deviation * unit)}
    return _Fitted(normal.LillieforsNormalLaw(life.n), levels, estimates)


def _fit_exponential(life: LifeTest, x: Floats, side: str, power: float = 1.0) -> _Fitted:
    """To the powers of the lives x. The estimate is the scale of x."""
    if life.stopped_at is not None:
        raise ValueError(
            f"the test was stopped at a fixed time, {format_float(life.stopped_at)}, "
            "where the law of the statistic "
            "depends on the unknown scale, so no exact test with an estimate exists; "
            f"{without_an_exact_test(life)}"
        )
    if len(x) < 2 or life.n > exponential.MOST_UNITS:
        raise ValueError(
            "the test with an estimated scale needs 2 failures or more and "
            f"{exponential.MOST_UNITS:,} units at "
            f"most, not {len(x):,} of {life.n:,}" + f"; {without_an_exact_test(life)}" * (len(x) > 1)
        )
    shares = (x / x[-1]) ** power  # so that the total cannot overflow
    mean_share = (shares.sum() + life.n - len(x)) / len(x)
    law = exponential.LillieforsExponentialLaw(life.n, side, len(x))
    return _Fitted(law, -np.expm1(-shares / mean_share), {"scale": float(mean_share ** (1 / power) * x[-1])})


def _above(start: float, life: LifeTest, strictly: bool = False) -> Floats:
    """The observations less the start of the law's support."""
    x = life.failures - start
    if len(x) and (x[0] < 0 or x[-1 + strictly] == 0):
        raise ValueError(
            f"under this law lives are {f'above {format_float(start)}' if start else 'positive'}, "
            f"but the sample has {format_float(life.failures[0])}"
        )
    return x


def _norm(life: LifeTest, side: str, _: Parameters) -> _Fitted:
    return _fit_normal(life, life.failures, side)


def _lognorm(life: LifeTest, side: str, given: Parameters) -> _Fitted:
    law, levels, of_logs = _fit_normal(life, np.log(_above(given.get("loc", 0), life, strictly=True)), side)
    return _Fitted(law, levels, {"s": of_logs["scale"], "scale": math.exp(of_logs["loc"])})


def _weibull(life: LifeTest, side: str, given: Parameters) -> _Fitted:
    return _fit_exponential(life, _above(given.get("loc", 0), life), side, given.get("c", 1))


def _rayleigh(life: LifeTest, side: str, given: Parameters) -> _Fitted:
    law, levels, estimates = _weibull(life, side, {**given, "c": 2})
    return _Fitted(law, levels, {"scale": estimates["scale"] / math.sqrt(2)})


def _pareto(life: LifeTest, side: str, given: Parameters) -> _Fitted:
    logs = np.log1p(_above(given.get("loc", 0) + given["scale"], life) / given["scale"])
    law, levels, estimates = _fit_exponential(life, logs, side)
    return _Fitted(law, levels, {"b": 1 / estimates["scale"]})


class Fit(NamedTuple):
    """A law of SciPy's that is normal or exponential after a known change of scale."""

    fit: Callable[[LifeTest, str, Parameters], _Fitted]
    estimated: tuple[str, ...]
    needed: tuple[str, ...] = ()  # parameters that must be given; `loc` may be, unless it is estimated
    python: str = ""  # the call that does the same


FITS = {
    "norm": Fit(_norm, ("loc", "scale"), python="normality_test"),
    "lognorm": Fit(_lognorm, ("s", "scale"), python="normality_test with log=True"),
    "expon": Fit(_weibull, ("scale",), python="exponential_test"),
    "rayleigh": Fit(_rayleigh, ("scale",), python="exponential_test on the squares"),
    "weibull_min": Fit(_weibull, ("scale",), ("c",), "exponential_test on x**c"),
    "pareto": Fit(_pareto, ("b",), ("scale",), "exponential_test on log(x / scale)"),
}


def fitted_test(name: str, given: Parameters, life: LifeTest, side: str, alpha: Fraction) -> FitResult:
    """Against one of the `FITS`."""
    life = replace(life, failures=np.sort(life.failures))
    law, levels, estimates = FITS[name].fit(life, side, given)
    law.check_question(rational(alpha), 1)
    cautions.warn_of_oddities(life.failures, levels)
    supremum = law.supremum(levels)
    place = locate(supremum, life.failures)
    return replace(
        FitResult.of(supremum.value, distribution_of(law), alpha, life.description, *place), fitted=estimates
    )


def exact_test_for(name: str, life: LifeTest) -> str | None:
    """Advice for one who has fitted this law, if there is an exact test for such a sample."""
    fit = FITS.get(name)
    if fit is None or life.stopped_at is not None or life.n > min(normal.MOST_N, exponential.MOST_UNITS):
        return None
    if len(fit.estimated) > 1 and not (life.is_complete and life.n >= normal.LEAST_N):
        return None
    options = " ".join(["--dist", name, *(f"--param {each}=…" for each in fit.needed), "--fit"])
    advice = f"use {fit.python} ({options}), which allows for the estimate{'s' * (len(fit.estimated) > 1)}"
    if fit.needed:
        return f"if {fit.needed[0]} was known beforehand, {advice}; otherwise {without_an_exact_test(life)}"
    return advice


def without_an_exact_test(life: LifeTest, is_discrete: bool = False) -> str:
    """SciPy's simulation takes only a complete sample of a continuous law."""
    if life.is_complete and not is_discrete:
        return "use scipy.stats.goodness_of_fit, which simulates the fit"
    return "test parameters that were chosen without these data, such as estimates from another sample"
