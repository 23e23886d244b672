"""Exact tests of one sample against a hypothesis."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number, choice, exact, level, proportion
from crittables.common.formatting import format_exact
from crittables.crossing.probability import nearest_float
from crittables.distributions import FAMILIES, KOLMOGOROV_SMIRNOV, Law, by_statistic, distribution_of
from crittables.distributions.families.kac import KacLaw
from crittables.distributions.families.renyi import OVER, WEIGHT
from crittables.distributions.parameters import side_or_alternative
from crittables.distributions.with_jumps import Levels, WithJumpsLaw
from crittables.inference import cautions, circle
from crittables.inference.hypothesis import Cdf, Hypothesis
from crittables.inference.jumps import Jumps, cdf_with_jumps
from crittables.inference.own_estimates import warn_if_fitted
from crittables.inference.places import locate
from crittables.inference.result import FitResult
from crittables.samples.clock import HOURS_IN_A_DAY, with_hours
from crittables.samples.life_tests import (
    LifeTest,
    checked_life_test,
    complete_sample,
    poisson_design_in_words,
)


def statistics() -> dict[str, type[Law]]:
    """The families that test a sample of a fixed size against a given law."""
    return by_statistic(law for law in FAMILIES.values() if law.tests_a_given_law)


def one_sample_test(
    sample: Iterable[Number],
    cdf: Cdf | None = None,
    n: Number | None = None,
    stopped_at: Number | None = None,
    weight: str = "one",
    side: str = "two-sided",
    a: Number = 0,
    b: Number | None = None,
    *,
    over: str | None = None,
    alpha: Number = 0.05,
    statistic: str = KOLMOGOROV_SMIRNOV,
    args: Sequence[Any] = (),
    jumps: Jumps | None = None,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
    period: Number | None = None,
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

    With a `period`, such as 360 or "2pi", the sample is wrapped around a circle, and `cdf` is uniform unless
    given. Times of day are hours with the period 24. SciPy's circular laws wrap by themselves.
    """
    size = level("alpha", alpha)
    family = _statistic_named(statistic)
    shape = {
        "weight": WEIGHT(weight),
        "side": side_or_alternative(side, alternative),
        "a": proportion("a", a),
    }
    shape |= {"over": None if over is None else OVER(over), "b": None if b is None else proportion("b", b)}
    sample, is_clock = with_hours("sample", sample, nan_policy)
    length = (HOURS_IN_A_DAY if is_clock else None) if period is None else circle.read_period(period)
    if cdf is None and length is None:
        raise ValueError(
            "give cdf, the hypothesis; only on a circle, with period=, is it uniform unless given"
        )
    hypothesis = None if cdf is None or isinstance(cdf, Mapping) else Hypothesis(cdf, args)
    life, turn = checked_life_test(sample, n, stopped_at, counts, nan_policy), None
    if jumps is not None or isinstance(cdf, Mapping) or (hypothesis and hypothesis.is_discrete):
        if family is not _statistic_named(KOLMOGOROV_SMIRNOV) or length:
            subject = "a test on a circle" if length else f"statistic {family.family!r}"
            raise ValueError(f"{subject} holds only for a continuous distribution")
        _refuse_unused(shape, ("side",), "a hypothesis with jumps")
        result = _test_with_jumps(life, cdf, hypothesis, jumps, str(shape["side"]), size)
    else:
        given = life.failures
        if length and len(given):
            circle.check_period(length, given, is_clock)
        hypothesis, turn = circle.placed(hypothesis, length, given)
        life = _on_its_support(life, hypothesis, turn, family)
        result = _test_continuous(life, hypothesis, family, shape, size, turn is not None)
        if turn and not family.is_circular and (length or not np.array_equal(given, life.failures)):
            circle.warn_of_the_cut(turn.start)
    if hypothesis and jumps is None:
        warn_if_fitted(hypothesis.owner, life, hypothesis.is_discrete)
    return result


def _statistic_named(name: str) -> type[Law]:
    return statistics()[choice("statistic", name, list(statistics()))]


def _on_its_support(
    life: LifeTest, hypothesis: Hypothesis, turn: circle.Turn | None, family: type[Law]
) -> LifeTest:
    if turn is None:
        circle.refuse_unwrapped(hypothesis, life.failures, family.is_circular)
        return life
    wrapped = turn.wrapped(life.failures)
    if not life.is_complete and not np.array_equal(wrapped, life.failures):
        raise ValueError(
            f"only a complete sample can be wrapped around a circle, but this test was {life.description}"
        )
    return replace(life, failures=wrapped)


def _test_continuous(
    life: LifeTest,
    hypothesis: Hypothesis,
    family: type[Law],
    shape: dict[str, Any],
    alpha: Fraction,
    is_wrapped: bool,
) -> FitResult:
    x, stop = life.failures, life.stopped_at
    names = [kind.name for kind in family.parameter_kinds]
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
            f"use {KOLMOGOROV_SMIRNOV!r}, with the weight 'sd' to stress the tails"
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
    if is_wrapped:  # F is 0 at the cut, which is a place like any other
        cautions.warn_of_ties(x)
    else:
        cautions.warn_of_oddities(x, u)
    supremum = law.supremum(u)
    place = locate(supremum, x, hypothesis, stop if finish == seen else None)
    return FitResult.of(supremum.value, distribution_of(law), alpha, life.description, *place)


def _refuse_unused(shape: Mapping[str, Any], names: Sequence[str], subject: str) -> None:
    unset = {"weight": ("one",), "side": ("two-sided",), "over": (None,), "a": (0,), "b": (None,)}
    for name, value in shape.items():
        if name not in names and value not in unset[name]:
            raise ValueError(f"{name} does not apply to {subject}")


def _test_with_jumps(
    life: LifeTest,
    cdf: Cdf | None,
    hypothesis: Hypothesis | None,
    jumps: Jumps | None,
    side: str,
    alpha: Fraction,
) -> FitResult:
    x, stop = life.failures, life.stopped_at
    with_jumps = cdf_with_jumps(cdf, hypothesis, jumps, life.n, x if stop is None else np.append(x, stop))
    assert with_jumps
    if hypothesis and not hypothesis.is_discrete:
        hypothesis.refuse_jumps(x, None if isinstance(jumps, Mapping) else with_jumps.places)
    if stop is None and len(x) < life.n:
        raise ValueError(
            "a hypothesis with jumps needs a complete sample or a stop at a fixed time (stopped_at): "
            "with ties, a stop at a failure count has no exact law here"
        )
    levels, continuous = with_jumps.levels(x), ~with_jumps.jumps_at(x)
    if with_jumps.between is None:
        cautions.warn_of_impossible(x[continuous], len(x))
    else:
        cautions.warn_of_oddities(x[continuous], levels.at[continuous], len(x))
    seen = fmpq(1) if stop is None else with_jumps.exact_level(stop)
    if stop is not None:
        levels = Levels(np.append(levels.before, nearest_float(seen)), np.append(levels.at, np.nan))
    law = WithJumpsLaw(life.n, side, with_jumps.gaps, with_jumps.unlisted, seen)
    supremum = law.supremum(levels)
    place: tuple[float | None, str]
    if supremum.index is None:
        place = None, "nowhere: the sample never lies on that side"
    elif supremum.index == len(x):
        place = stop, f"at the stop, {stop:.8g}"
    else:
        place = locate(supremum, x)
    return FitResult.of(supremum.value, distribution_of(law), alpha, life.description, *place)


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
    warn_if_fitted(hypothesis.owner, LifeTest(x, len(x), None))
    supremum, design = law.supremum(u), poisson_design_in_words(len(x), law.mean)
    return FitResult.of(
        supremum.value, distribution_of(law), size, design, *locate(supremum, x, hypothesis, None)
    )
