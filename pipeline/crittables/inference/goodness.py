"""Exact tests of fit on a user's observations."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from crittables.common.arguments import Number, exact, integer, level, proportion, written
from crittables.distributions import Kac, Renyi, Smirnov, TwoSampleRenyi, law_of
from crittables.distributions.families.renyi import OVER, WEIGHT
from crittables.distributions.parameters import LARGEST_SAMPLE, SIDE
from crittables.distributions.suprema import Supremum
from crittables.distributions.two_sample import LARGEST_SAMPLES, Pooled
from crittables.inference.hypothesis import Cdf, Hypothesis, warn_of_oddities
from crittables.inference.result import FitResult
from crittables.samples.observations import (
    Floats,
    checked_life_test,
    design_in_words,
    plain,
    poisson_design_in_words,
    sorted_observations,
)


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
) -> FitResult:
    """Test whether a sample, perhaps censored, comes from the continuous distribution `cdf`.

    `cdf` is a function or a frozen SciPy distribution, chosen without looking at the sample: parameters
    fitted to these data void the p-value.

    In a life test of `n` units, `sample` holds only the failures. With `stopped_at` the test ended at that
    time, and b is F(stopped_at); without it, it ended at the last failure, and b is len(sample)/n over
    ranks. A smaller `b` may be given. `weight`, `side`, `over`, `a` and `b` are those of `Renyi`.
    """
    size = level("alpha", alpha)
    weight, side = WEIGHT(weight), SIDE(side)
    hypothesis = Hypothesis(cdf)
    x, units, stop = checked_life_test(sample, n, stopped_at)
    u = hypothesis.at(x if stop is None else np.append(x, stop))
    ranges: tuple[str, ...]
    if stop is not None:
        u, seen = u[:-1], exact("F(stopped_at)", u[-1])
        ranges, end = ("F", "points"), "F(stopped_at)"
    elif len(x) < units:
        seen, ranges, end = Fraction(len(x), units), ("ranks",), "the share of units that failed"
    else:
        seen, ranges, end = Fraction(1), tuple(OVER.options), "the end of the range"
    design = design_in_words(len(x), units, stop)

    over = ranges[0] if over is None else OVER(over)
    if over not in ranges:
        raise ValueError(f"over must be {' or '.join(map(repr, ranges))} for this design ({design})")
    start, finish = proportion("a", a), seen if b is None else proportion("b", b)
    if finish > seen:
        raise ValueError(f"b must be at most {end}, {written(seen)}, since nothing later was seen")
    if b is None and start >= seen:
        raise ValueError(f"a must be less than {end}, but a = {written(start)} and that is {written(seen)}")
    distribution = Renyi(units, weight=weight, side=side, over=over, a=start, b=finish)
    warn_of_oddities(x, u)
    supremum = law_of(distribution).supremum(u)
    location, where = _locate(supremum, x, hypothesis, stop if finish == seen else None)
    return FitResult.of(supremum.value, distribution, size, design, location, where)


def kac_test(
    sample: Iterable[Number],
    cdf: Cdf,
    mean: Number,
    side: str = "two-sided",
    *,
    a: Number = 0,
    b: Number = 1,
    alpha: Number = 0.05,
) -> FitResult:
    """Test whether a sample has a Poisson size with the given `mean`, and values from `cdf`.

    Neither the mean nor the distribution may be fitted to the sample, which may be empty.
    """
    size, side = level("alpha", alpha), SIDE(side)
    distribution = Kac(mean, side=side, a=a, b=b)
    hypothesis = Hypothesis(cdf)
    x = sorted_observations("sample", sample, 0, LARGEST_SAMPLE)
    u = hypothesis.at(x)
    warn_of_oddities(x, u)
    expected = exact("mean", mean)
    supremum = law_of(distribution).supremum(u)
    design = poisson_design_in_words(len(x), expected)
    return FitResult.of(supremum.value, distribution, size, design, *_locate(supremum, x, hypothesis, None))


def two_sample_test(
    x: Iterable[Number],
    y: Iterable[Number],
    side: str = "two-sided",
    t: Number | None = None,
    *,
    alpha: Number = 0.05,
) -> FitResult:
    """Test whether two samples come from one distribution, by Smirnov's statistic or, with `t`, Rényi's.

    `greater` measures how far x's empirical distribution lies above y's, as when x tends to be smaller.
    With ties, the p-value is the exact one given the pooled values.
    """
    size, side = level("alpha", alpha), SIDE(side)
    first = sorted_observations("x", x, 1, LARGEST_SAMPLES)
    second = sorted_observations("y", y, 1, LARGEST_SAMPLES)
    m, n = len(first), len(second)
    pooled = Pooled.of(first, second)
    design = f"two samples of {m:,} and {n:,}"
    ties = None
    if len(pooled.values) < m + n:
        ties = np.diff(pooled.counts, prepend=0).tolist()
        design += ", conditional on their ties"
    least = None if t is None else integer("t", t, 1, m + n)
    distribution = (
        Smirnov(m, n, side=side, ties=ties)
        if least is None
        else TwoSampleRenyi(m, n, least, side=side, ties=ties)
    )
    supremum = law_of(distribution).supremum(pooled)
    location = float(pooled.values[supremum.index or 0])
    return FitResult.of(
        supremum.value, distribution, size, design, location, f"at the observation {plain(location)}"
    )


def _locate(
    supremum: Supremum, x: Floats, hypothesis: Hypothesis, stop: float | None
) -> tuple[float | None, str]:
    """Where the supremum is reached, as a number and in words. `stop` is the range's end, if known."""
    if supremum.level is None:
        return None, "nowhere: the range is empty"
    if supremum.index is not None:
        location = float(x[supremum.index])
        return location, f"{'at' if supremum.sign > 0 else 'just before'} the observation {plain(location)}"
    end = "start" if supremum.sign > 0 else "end"
    words = f"at the {end} of the range, where F = {float(supremum.level):.6g}"
    point = stop if end == "end" and stop is not None else hypothesis.quantile(float(supremum.level))
    return point, words if point is None else f"{words} and x = {point:.8g}"
