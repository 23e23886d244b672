"""The public tests of one sample against a distribution that is fully given."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from crittables.common.arguments import Number
from crittables.distributions import KOLMOGOROV_SMIRNOV
from crittables.distributions.families.kac import KacLaw
from crittables.distributions.parameters import LARGEST_SAMPLE, side_or_alternative
from crittables.inference.hypotheses.function import Cdf, Function
from crittables.inference.hypotheses.given import Given
from crittables.inference.hypotheses.jumps import Jumps
from crittables.inference.hypotheses.on_a_circle import on_a_line_or_circle
from crittables.inference.hypotheses.with_jumps import WithJumps
from crittables.inference.options import Options
from crittables.inference.result import FitResult
from crittables.inference.run import run
from crittables.inference.statistics import Shape, statistic_for
from crittables.samples.circle import check_period, read_period
from crittables.samples.clock import HOURS_IN_A_DAY, with_hours
from crittables.samples.designs import PoissonCount
from crittables.samples.given import observations_of
from crittables.samples.observations import Observations
from crittables.samples.sequences import sorted_observations, uncensored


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
    resolution: Number | None = "auto",
    rounding: str = "nearest",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
    events: Iterable[Any] | None = None,
) -> FitResult:
    """Test whether a sample, which may be censored, comes from a given distribution.

    Choose the distribution without looking at the sample. If you fit its parameters to the same data, the
    p-value comes out far too large; `fit_test` allows for that.

    Parameters
    ----------
    sample : array_like or scipy.stats.CensoredData
        The observations. In a life test, give only the failures, or every unit with `events` or as
        `CensoredData`, which may also hold values below one limit, or failures found at inspections. Times of
        day, such as ``"7:05"``, are read as hours on a circle.
    cdf : callable, SciPy distribution, str or dict, optional
        The hypothesis: a distribution function, a distribution, the name of one in `scipy.stats`, or a table
        from values to probabilities. Only on a circle may it be left out, and there it is uniform.
    n : int, optional
        The number of units in a life test, survivors included, up to 1,000,000.
    stopped_at : float, optional
        The time, fixed in advance, at which the life test ended. If there were survivors and this is not
        given, the test ended at the last failure.
    weight : {"one", "F", "1-F", "Fn", "1-Fn", "sd"} or str, optional
        What Fn − F is divided by, which may be a formula, as in `Renyi`.
    side : {"two-sided", "greater", "less"}, optional
        Whether the statistic measures |Fn − F|, Fn − F, or F − Fn.
    a, b : float, optional
        The ends of the range, from 0 to 1. By default it covers all that was seen.
    over : {"F", "Fn", "ranks", "points"}, optional
        What the range restricts, as in `Renyi`. By default it follows from the design.
    alpha : float, optional
        The significance level.
    statistic : str, optional
        ``"kolmogorov-smirnov"``, ``"kuiper"``, ``"berk-jones"``, ``"local-levels"``, ``"pyke"``,
        ``"anderson-darling"``, ``"cramer-von-mises"`` or ``"watson"``. The last three are always simulated.
        If units were withdrawn at scattered times, the first takes Hall and Wellner's form, and is simulated.
    args : tuple, optional
        The parameters of `cdf`, if that is a name or a function.
    jumps : dict or sequence, optional
        Probabilities to add to a continuous distribution, as ``{0: 0.3}`` does, or the places at which the
        function `cdf` itself jumps.
    counts : array_like, optional
        How often each value of `sample` occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    period : float or str, optional
        The length of a circle to wrap the sample around, such as 360, 24 or ``"2pi"``.
    resolution, rounding, method, simulations, seed : optional
        How rounding is allowed for, and whether the p-value is simulated. `fit_test` explains them. With
        rounding, the p-value is still proved for Kolmogorov–Smirnov's statistic, unless the test was stopped
        at a failure count.
    events : array_like, optional
        For each time in `sample`, True or 1 if the unit failed then, and False or 0 if it was still working.

    Returns
    -------
    FitResult
        The statistic, its p-value and the verdict.

    Raises
    ------
    ValueError
        If `cdf` is no distribution function, or if an argument does not apply to the statistic or the design.

    See Also
    --------
    fit_test : For a distribution whose parameters are to be estimated.

    References
    ----------
    Kolmogorov 1933; Birnbaum and Lientz 1969; Hall and Wellner 1980; Gleser 1985.

    Examples
    --------
    Six of ten units failed in 100 hours. Are their lives exponential with a mean of 400 hours?

    >>> import crittables as ct
    >>> result = ct.one_sample_test([12, 31, 38, 55, 71, 90], "expon", args=(0, 400), n=10, stopped_at=100)
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (0.3985, 0.0077)
    """
    options = Options.checked(alpha, resolution, rounding, method, simulations, seed)
    shape = Shape.checked(side_or_alternative(side, alternative), weight, over, a, b)
    sample, is_clock = with_hours("sample", sample, nan_policy)
    length = (HOURS_IN_A_DAY if is_clock else None) if period is None else read_period(period)
    if cdf is None and length is None:
        raise ValueError("give cdf, the hypothesis; only on a circle, with period=, is it uniform by default")
    function = None if cdf is None or isinstance(cdf, Mapping) else Function(cdf, args)
    data = observations_of(sample, n, stopped_at, counts, events, nan_policy)
    chosen = statistic_for(data.design, statistic, shape)
    if jumps is None and not isinstance(cdf, Mapping) and not (function and function.is_discrete):
        if length and len(data.design.failures):
            check_period(length, data.design.failures, is_clock)
        return run(data, on_a_line_or_circle(function, length, data, chosen.is_circular), chosen, options)
    for subject, is_asked in {
        "a test on a circle": length,
        f"statistic {chosen.name!r}": chosen.name != KOLMOGOROV_SMIRNOV,
        "a resolution": options.step,
    }.items():
        if is_asked:
            raise ValueError(f"{subject} applies only to a continuous distribution")
    shape.refuse_all_but(["side"], "a hypothesis with jumps")
    return run(data, WithJumps(cdf, function, jumps, data), chosen, options)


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
    resolution: Number | None = "auto",
    rounding: str = "nearest",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
) -> FitResult:
    """Test whether a sample has a Poisson size with a given mean, and values from a given distribution.

    Neither the mean nor the distribution may be fitted to the sample.

    Parameters
    ----------
    sample : array_like
        The observations. There may be none.
    cdf : callable, SciPy distribution or str
        The continuous distribution of each observation.
    mean : float
        The expected number of observations, up to 1,000,000.
    side : {"two-sided", "greater", "less"}, optional
        Whether the count may be too high or too low, only too high, or only too low.
    a, b : float, optional
        The range of F over which the statistic is taken.
    alpha : float, optional
        The significance level.
    args : tuple, optional
        The parameters of `cdf`, if that is a name or a function.
    counts : array_like, optional
        How often each value of `sample` occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    resolution, rounding, method, simulations, seed : optional
        As in `fit_test`. Kac's test is always exact, and cannot allow for rounding. If the rounding is coarse
        and the test rejects, its verdict says that rounding may be the cause.

    Returns
    -------
    FitResult
        The statistic, its p-value and the verdict.

    Raises
    ------
    ValueError
        If the distribution is discrete, or the sample is censored.

    References
    ----------
    Kac 1949; Allen and Beekman 1967.

    Examples
    --------
    Ten calls are expected in an hour, at any time alike, and only three came.

    >>> import crittables as ct
    >>> round(ct.kac_test([0.2, 0.5, 0.9], "uniform", mean=10).pvalue, 4)
    0.0496
    """
    options = Options.checked(alpha, resolution, rounding, method, simulations, seed)
    law = KacLaw(mean, side_or_alternative(side, alternative), a, b)
    function = None if isinstance(cdf, Mapping) else Function(cdf, args)
    if function is None or function.is_discrete:
        raise ValueError("cdf is discrete, but Kac's test holds only for a continuous distribution")
    x = sorted_observations(
        "sample", uncensored("sample", sample, "Kac's test"), 0, LARGEST_SAMPLE, counts, nan_policy
    )
    data = Observations(PoissonCount(x, len(x), law.mean))
    chosen = statistic_for(data.design, KOLMOGOROV_SMIRNOV, Shape(law.side, a=law.a, b=law.b))
    return run(data, Given.checked(function, data), chosen, options)
