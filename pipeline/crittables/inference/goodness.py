"""Exact tests of one sample against a hypothesis."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number, choice, exact, level, proportion
from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact, format_float
from crittables.crossing.probability import nearest_float
from crittables.distributions import FAMILIES, Law, distribution_of
from crittables.distributions.families.kac import KacLaw
from crittables.distributions.families.lilliefors_exponential import MOST_UNITS, LillieforsExponentialLaw
from crittables.distributions.families.renyi import OVER, WEIGHT, RenyiLaw
from crittables.distributions.parameters import side_or_alternative
from crittables.distributions.suprema import Supremum
from crittables.distributions.with_jumps import Levels, WithJumpsLaw
from crittables.inference import cautions
from crittables.inference.hypothesis import Cdf, Hypothesis
from crittables.inference.jumps import CdfWithJumps, Jumps, cdf_with_jumps
from crittables.inference.result import FitResult
from crittables.samples.life_tests import (
    LifeTest,
    checked_life_test,
    complete_sample,
    poisson_design_in_words,
)

FIT_BY_SIMULATION = "use scipy.stats.goodness_of_fit, which simulates the fit"
_KOLMOGOROV_SMIRNOV = "kolmogorov-smirnov"


def statistics() -> dict[str, type[Law]]:
    """The families that test a sample of a fixed size against a given law."""
    return {_KOLMOGOROV_SMIRNOV: RenyiLaw} | {
        name: law for name, law in FAMILIES.items() if law.tests_a_given_law
    }


def one_sample_test(
    sample: Iterable[Number],
    cdf: Cdf,
    n: Number | None = None,
    stopped_at: Number | None = None,
    weight: str = "one",
    side: str = "two-sided",
    a: Number = 0,
    b: Number | None = None,
    *,
    over: str | None = None,
    alpha: Number = 0.05,
    statistic: str = _KOLMOGOROV_SMIRNOV,
    args: Sequence[Any] = (),
    jumps: Jumps | None = None,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
) -> FitResult:
    """Test whether a sample, perhaps censored, comes from the distribution `cdf`.

    `cdf` is a function, a SciPy distribution, the name of one with its `args`, or a table from values to
    probabilities. Choose it without looking at the sample: parameters fitted to these data void the p-value.
    `jumps` adds masses to a continuous law, as {0: 0.3} does, or lists where a function itself jumps.

    In a life test of `n` units, `sample` holds only the failures, each `counts` times. With `stopped_at` the
    test ended at that time, and b is F(stopped_at); without it, it ended at the last failure, and b is the
    share that failed, over ranks. A smaller `b` may be given. `scipy.stats.CensoredData` holds every unit.

    `statistic` is a family, such as "kuiper", "berk-jones" or "local-levels". `weight`, `side` (or
    `alternative`), `over`, `a` and `b` are its parameters.
    """
    size = level("alpha", alpha)
    family = statistics()[choice("statistic", statistic, list(statistics()))]
    shape = {
        "weight": WEIGHT(weight),
        "side": side_or_alternative(side, alternative),
        "a": proportion("a", a),
    }
    shape |= {"over": None if over is None else OVER(over), "b": None if b is None else proportion("b", b)}
    hypothesis = None if isinstance(cdf, Mapping) else Hypothesis(cdf, args)
    life = checked_life_test(sample, n, stopped_at, counts, nan_policy)
    if with_jumps := cdf_with_jumps(cdf, hypothesis, jumps, life.n):
        if family is not RenyiLaw:
            raise ValueError(f"statistic {family.family!r} holds only for a continuous distribution")
        _refuse_unused(shape, ("side",), "a hypothesis with jumps")
        if hypothesis and not hypothesis.is_discrete:
            hypothesis.refuse_jumps(life.failures, None if isinstance(jumps, Mapping) else with_jumps.places)
        result = _test_with_jumps(life, with_jumps, str(shape["side"]), size)
    else:
        assert hypothesis
        result = _test_continuous(life, hypothesis, family, shape, size)
    if hypothesis and jumps is None:
        cautions.warn_if_fitted(hypothesis.owner, life)
    return result


def _test_continuous(
    life: LifeTest, hypothesis: Hypothesis, family: type[Law], shape: dict[str, Any], alpha: Fraction
) -> FitResult:
    x, stop = life.failures, life.stopped_at
    names = [key.name for key in family.parameter_kinds]
    _refuse_unused(shape, names, f"the statistic {family.family!r}")
    u = hypothesis.at(x if stop is None else np.append(x, stop))
    hypothesis.refuse_jumps(x)
    ranges: tuple[str, ...]
    if stop is not None:
        u, seen = u[:-1], exact("F(stopped_at)", u[-1])
        ranges, end, needed = ("F", "points"), "F(stopped_at)", "over"
    elif len(x) < life.n:
        seen, ranges, end, needed = (
            Fraction(len(x), life.n),
            ("ranks",),
            "the share of units that failed",
            "b",
        )
    else:
        seen, ranges, end, needed = Fraction(1), tuple(OVER.options), "the end of the range", "n"
    if needed not in names:
        allowed = "a complete sample" + ", or one stopped at a failure count" * ("b" in names)
        raise ValueError(
            f"the statistic {family.family!r} needs {allowed}, but this test was {life.description}; "
            f"use {_KOLMOGOROV_SMIRNOV!r}, with the weight 'sd' to stress the tails"
        )

    over, start, finish = shape["over"] or ranges[0], shape["a"], seen if shape["b"] is None else shape["b"]
    if over not in ranges:
        raise ValueError(
            f"over must be {' or '.join(map(repr, ranges))} for this design ({life.description})"
        )
    if finish > seen:
        raise ValueError(f"b must be at most {end}, {format_exact(seen)}, since nothing later was seen")
    if shape["b"] is None and start >= seen:
        raise ValueError(
            f"a must be less than {end}, but a = {format_exact(start)} and that is {format_exact(seen)}"
        )
    values = shape | {"n": life.n, "over": over, "b": finish}
    law = family.from_parameters({name: value for name, value in values.items() if name in names})
    cautions.warn_of_oddities(x, u)
    supremum = law.supremum(u)
    place = _locate(supremum, x, hypothesis, stop if finish == seen else None)
    return FitResult.of(supremum.value, distribution_of(law), alpha, life.description, *place)


def _refuse_unused(shape: Mapping[str, Any], names: Sequence[str], subject: str) -> None:
    unset = {"weight": ("one",), "side": ("two-sided",), "over": (None,), "a": (0,), "b": (None,)}
    for name, value in shape.items():
        if name not in names and value not in unset[name]:
            raise ValueError(f"{name} does not apply to {subject}")


def _test_with_jumps(life: LifeTest, with_jumps: CdfWithJumps, side: str, alpha: Fraction) -> FitResult:
    x, stop, gaps = life.failures, life.stopped_at, list(with_jumps.gaps)
    if stop is None and len(x) < life.n:
        raise ValueError(
            "a hypothesis with jumps needs a complete sample or a stop at a fixed time (stopped_at): "
            "with ties, a stop at a failure count has no exact law here"
        )
    levels = with_jumps.levels(x)
    continuous = ~np.isin(x, with_jumps.places)
    if with_jumps.between is None:
        cautions.warn_of_impossible(x[continuous], len(x))
    else:
        cautions.warn_of_oddities(x[continuous], levels.at[continuous])
    if stop is not None:  # what comes after the stop is as one jump, which is never measured
        seen = float(with_jumps.cdf(np.array([stop]))[0])
        gaps = gaps[: np.searchsorted(with_jumps.places, stop, "right")]
        last = gaps[-1][1] if gaps and nearest_float(gaps[-1][1]) == seen else fmpq(*seen.as_integer_ratio())
        gaps += [(last, fmpq(1))] * (last < 1)
        levels = Levels(np.append(levels.before, seen), np.append(levels.at, np.nan))
    law = WithJumpsLaw(life.n, side, gaps)
    supremum = law.supremum(levels)
    place: tuple[float | None, str]
    if supremum.index is None:
        place = None, "nowhere: the sample never lies on that side"
    elif supremum.index == len(x):
        place = stop, f"at the stop, {stop:.8g}"
    else:
        place = _locate(supremum, x, None, None)
    return FitResult.of(supremum.value, distribution_of(law), alpha, life.description, *place)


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
    life = checked_life_test(sample, n, None, counts, nan_policy)
    x = life.failures
    if life.stopped_at is not None:
        raise ValueError(stopped_at_a_time(life.stopped_at))
    if len(x) < 2 or life.n > MOST_UNITS:
        raise ValueError(
            f"the test with an estimated mean needs 2 failures or more and {MOST_UNITS:,} units at most, "
            f"not {len(x):,} of {life.n:,}" + f"; {FIT_BY_SIMULATION}" * (life.n > MOST_UNITS)
        )
    if x[0] < 0 or x[-1] == 0:
        raise ValueError(f"exponential lives are positive, but the sample has {format_float(x[0])}")
    shares = x / x[-1]  # so that the total cannot overflow
    mean_share = (shares.sum() + life.n - len(x)) / len(x)
    u = -np.expm1(-shares / mean_share)
    cautions.warn_of_oddities(x, u)
    law = LillieforsExponentialLaw(life.n, side, len(x))
    law.check_question(fmpq(*size.as_integer_ratio()), 8)
    supremum = law.supremum(u)
    result = FitResult.of(
        supremum.value, distribution_of(law), size, life.description, *_locate(supremum, x, None, None)
    )
    return replace(result, fitted={"scale": float(mean_share * x[-1])})


def stopped_at_a_time(stop: float) -> str:
    """Why the mean cannot be estimated."""
    return (
        f"the test was stopped at a fixed time, {format_float(stop)}, "
        "where the law of the statistic depends on the "
        f"unknown mean, so no exact test exists; {FIT_BY_SIMULATION}, or give the mean in advance"
    )


def kac_test(
    sample: Iterable[Number],
    cdf: Cdf,
    mean: Number,
    side: str = "two-sided",
    *,
    a: Number = 0,
    b: Number = 1,
    alpha: Number = 0.05,
    args: Sequence[Any] = (),
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
) -> FitResult:
    """Test whether a sample has a Poisson size with the given `mean`, and values from a continuous `cdf`.

    Neither the mean nor the distribution may be fitted to the sample, which may be empty.
    """
    size, law = level("alpha", alpha), KacLaw(mean, side_or_alternative(side, alternative), a, b)
    hypothesis = None if isinstance(cdf, Mapping) else Hypothesis(cdf, args)
    if hypothesis is None or hypothesis.is_discrete:
        raise ValueError("cdf is discrete, but Kac's test holds only for a continuous distribution")
    x = complete_sample(sample, counts, nan_policy)
    u = hypothesis.at(x)
    hypothesis.refuse_jumps(x)
    cautions.warn_of_oddities(x, u)
    cautions.warn_if_fitted(hypothesis.owner, LifeTest(x, len(x), None))
    supremum, design = law.supremum(u), poisson_design_in_words(len(x), law.mean)
    return FitResult.of(
        supremum.value, distribution_of(law), size, design, *_locate(supremum, x, hypothesis, None)
    )


def _locate(
    supremum: Supremum, x: Floats, hypothesis: Hypothesis | None, stop: float | None
) -> tuple[float | None, str]:
    """Where the supremum is reached, as a number and in words. `stop` is the range's end, if known."""
    if supremum.level is None:
        return None, "nowhere: the range is empty"
    if supremum.index is not None:
        location = float(x[supremum.index])
        words = f"{'at' if supremum.sign > 0 else 'just before'} the observation {format_float(location)}"
        if supremum.opposite:
            words = f"upward {words} and downward {_locate(supremum.opposite, x, hypothesis, stop)[1]}"
        return location, words
    end = "start" if supremum.sign > 0 else "end"
    words = f"at the {end} of the range, where F = {float(supremum.level):.6g}"
    point = stop if end == "end" else None
    if point is None and hypothesis:
        point = hypothesis.quantile(float(supremum.level))
    return point, words if point is None else f"{words} and x = {point:.8g}"
