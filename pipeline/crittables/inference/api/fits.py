"""The public tests against a distribution whose parameters are estimated."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from crittables.common.arguments import Number
from crittables.common.formatting import format_float, format_quoted
from crittables.distributions import KOLMOGOROV_SMIRNOV
from crittables.distributions.parameters import side_or_alternative
from crittables.inference.hypotheses.fitted import Fitted
from crittables.inference.hypotheses.named import parameter_names, scipy_family, scipy_name, spelt_as_in
from crittables.inference.options import Options
from crittables.inference.result import FitResult
from crittables.inference.run import run
from crittables.inference.statistics import Shape, statistic_for
from crittables.samples.given import observations_of
from crittables.samples.sequences import as_float
from crittables.simulation.models import FITS, Fit


def fit_test(
    sample: Iterable[Number],
    dist: Any,
    n: Number | None = None,
    stopped_at: Number | None = None,
    *,
    fixed: Mapping[str, Number] | None = None,
    statistic: str = KOLMOGOROV_SMIRNOV,
    side: str = "two-sided",
    alpha: Number = 0.05,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
    resolution: Number | None = "auto",
    rounding: str = "nearest",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
    events: Iterable[Any] | None = None,
) -> FitResult:
    """Test whether a sample comes from a family of distributions, whose parameters it estimates.

    The estimates are by maximum likelihood, except that the standard deviation of a complete normal or
    lognormal sample has the divisor n − 1. The p-value allows for them. It is proved where one of
    Lilliefors's two distributions applies, and otherwise it is simulated.

    Parameters
    ----------
    sample : array_like or scipy.stats.CensoredData
        The observations. In a life test, give only the failures, or every unit with `events` or as
        `CensoredData`, which may also hold values below one limit, or failures found at inspections.
    dist : str
        One of ``"norm"``, ``"lognorm"``, ``"expon"``, ``"weibull_min"``, ``"gamma"``, ``"gumbel_l"``,
        ``"gumbel_r"``, ``"logistic"``, ``"fisk"``, ``"rayleigh"`` and ``"pareto"``, as SciPy names them.
        ``"normal"``, ``"lognormal"``, ``"exponential"`` and ``"weibull"`` work too. Any other continuous
        distribution of SciPy's, such as ``"genextreme"``, is fitted by SciPy, and needs a complete sample.
    n : int, optional
        The number of units in a life test, survivors included, up to 1,000,000.
    stopped_at : float, optional
        The time, fixed in advance, at which the life test ended. If there were survivors and this is not
        given, the test ended at the last failure.
    fixed : dict, optional
        Parameters that were known beforehand, under SciPy's names, such as ``{"c": 2}``. Those listed above
        that have positive values start at ``loc``, which is 0 unless it is given here.
    statistic : {"kolmogorov-smirnov", "kuiper", "anderson-darling", "cramer-von-mises", "watson"}, optional
        Kuiper's and Watson's need a complete sample. If units were withdrawn at scattered times, only the
        first serves, in Hall and Wellner's form.
    side : {"two-sided", "greater", "less"}, optional
        Whether Kolmogorov–Smirnov's statistic is the largest of |Fn − F|, of Fn − F, or of F − Fn.
    alpha : float, optional
        The significance level.
    counts : array_like, optional
        How often each value of `sample` occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    resolution : "auto", float or None, optional
        The step to which the values were rounded. By default it is found from the data, and is allowed for
        if it is coarse enough to matter. None takes the values as exact, as other software does.
    rounding : {"nearest", "down", "up"}, optional
        How they were rounded. Ages are rounded down, and failures found at the next inspection up.
    method : {"auto", "exact", "simulated"}, optional
        By default the p-value is simulated only if no proved distribution fits. ``"exact"`` then raises.
    simulations : int, optional
        The number of simulated samples. The default falls as n grows, and is less for a slow fit.
    seed : int, optional
        The seed of the simulation. With one build of NumPy, the same call gives the same answer.
    events : array_like, optional
        For each time in `sample`, True or 1 if the unit failed then, and False or 0 if it was still working.

    Returns
    -------
    FitResult
        Its `fitted` holds the estimates, as the SciPy distribution takes them.

    Raises
    ------
    ValueError
        If there are too few observations or distinct values, if a value lies outside the distribution's
        support, or if the fit fails.

    See Also
    --------
    one_sample_test : For a distribution whose parameters are all known beforehand.

    References
    ----------
    Lilliefors 1967; Lilliefors 1969; Hall and Wellner 1980.

    Examples
    --------
    Ten units were on test, which ended at the sixth failure. Are their lives Weibull?

    >>> import crittables as ct
    >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", n=10, simulations=9999)
    >>> round(result.fitted["c"], 2), result.method, result.reject
    (1.56, 'simulated', False)
    """
    options = Options.checked(alpha, resolution, rounding, method, simulations, seed)
    name, fit, known = checked_fit(dist, fixed or {})
    data = observations_of(sample, n, stopped_at, counts, events, nan_policy)
    chosen = statistic_for(data.design, statistic, Shape(side_or_alternative(side, alternative)))
    if not chosen.is_quick:
        raise ValueError(
            f"the statistic {chosen.name!r} needs a distribution that is fully given; with a fit, use "
            "kolmogorov-smirnov, kuiper, cramer-von-mises or, for the tails, anderson-darling"
        )
    return run(data, Fitted.checked(name, fit, known, data, options.is_unrounded), chosen, options)


def checked_fit(dist: Any, fixed: Mapping[str, Number]) -> tuple[str, Fit, dict[str, float]]:
    """SciPy's name for the family, its fit, and its fixed parameters. SciPy itself is slow to load."""
    name = dist if isinstance(dist, str) else getattr(dist, "name", None)
    if not isinstance(name, str):
        raise ValueError(f"dist must be the name of a family, such as 'weibull', not {format_quoted(dist)}")
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed must map names to values, as {{'c': 2}} does, not {format_quoted(fixed)}")
    name = scipy_name(name)
    fit = FITS.get(name) or _scipys_fit(name)
    given = {key: as_float(str(key), value) for key, value in fixed.items()}
    known = spelt_as_in(name, list(dict.fromkeys([*fit.parameters, "loc", "scale"])), given)
    for key, value in known.items():
        if value <= 0 and (key == "scale" or (key != "loc" and name in FITS)):
            raise ValueError(f"{name} is not defined for {key}={format_float(value)}")
    if not fit.serves(known):
        fit, known = _scipys_fit(name)._replace(title=fit.title), {"loc": 0.0} | known
    if known.keys() >= {*fit.parameters}:
        raise ValueError(
            f"every parameter of {name} is given, so there is nothing to fit; leave out --fit, "
            "or in Python use one_sample_test"
        )
    return name, fit, known


def _scipys_fit(name: str) -> Fit:
    from crittables.simulation.of_scipy import fit_of_scipy

    family = scipy_family(name)
    if not hasattr(family, "fit"):
        raise ValueError(
            f"{family.name} is discrete, and cannot be fitted here; to test it, give parameters that were "
            "chosen without these data"
        )
    return fit_of_scipy(family, tuple(parameter_names(family)[1]))


def exponential_test(
    sample: Iterable[Number],
    n: Number | None = None,
    side: str = "two-sided",
    *,
    alpha: Number = 0.05,
    counts: Iterable[Number] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
    stopped_at: Number | None = None,
    statistic: str = KOLMOGOROV_SMIRNOV,
    resolution: Number | None = "auto",
    rounding: str = "nearest",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
    events: Iterable[Any] | None = None,
) -> FitResult:
    """Test whether lives are exponential, with a mean that is estimated from them (Lilliefors's test).

    This is ``fit_test(sample, "expon", ...)``. The p-value is proved for unrounded values of up to 5,000
    units, in a sample that is complete or stopped at a failure count. Otherwise it is simulated.

    Parameters
    ----------
    sample : array_like or scipy.stats.CensoredData
        The failure times.
    n : int, optional
        The number of units on test. If it exceeds the number of failures, the test ended at the last one.
    side : {"two-sided", "greater", "less"}, optional
        Whether the statistic is the largest of |Fn − F|, of Fn − F, or of F − Fn.
    alpha : float, optional
        The significance level.
    counts : array_like, optional
        How often each value of `sample` occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    stopped_at, statistic, resolution, rounding, method, simulations, seed, events : optional
        See `fit_test`.

    Returns
    -------
    FitResult
        The estimated mean is its ``fitted["scale"]``.

    Raises
    ------
    ValueError
        If there are fewer than two distinct failure times, or one is negative.

    References
    ----------
    Lilliefors 1969; Durbin 1975.

    Examples
    --------
    >>> import crittables as ct
    >>> result = ct.exponential_test([12, 31, 38, 55, 71, 90], n=10)
    >>> round(result.fitted["scale"], 1), round(result.pvalue, 4)
    (109.5, 0.7425)
    """
    return fit_test(
        sample, "expon", n, stopped_at,
        statistic=statistic, side=side, alpha=alpha, counts=counts, alternative=alternative,
        nan_policy=nan_policy, resolution=resolution, rounding=rounding, method=method,
        simulations=simulations, seed=seed, events=events,
    )  # fmt: skip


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
    stopped_at: Number | None = None,
    statistic: str = KOLMOGOROV_SMIRNOV,
    resolution: Number | None = "auto",
    rounding: str = "nearest",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
    events: Iterable[Any] | None = None,
) -> FitResult:
    """Test whether a sample is normal, with an estimated mean and standard deviation (Lilliefors's test).

    This is ``fit_test(sample, "norm", ...)``. The p-value is proved for the two-sided test of a complete
    sample of 6 to 5,000 unrounded values. Otherwise it is simulated.

    Parameters
    ----------
    sample : array_like or scipy.stats.CensoredData
        From 4 to 1,000,000 observations.
    log : bool, optional
        Test whether the sample is lognormal instead.
    n : int, optional
        The number of units in a life test, if `sample` holds only the failures.
    side : {"two-sided", "greater", "less"}, optional
        Whether the statistic is the largest of |Fn − F|, of Fn − F, or of F − Fn.
    alpha : float, optional
        The significance level.
    counts : array_like, optional
        How often each value of `sample` occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    stopped_at, statistic, resolution, rounding, method, simulations, seed, events : optional
        See `fit_test`.

    Returns
    -------
    FitResult
        Its `fitted` holds the estimates, as SciPy's ``norm`` or ``lognorm`` takes them.

    Raises
    ------
    ValueError
        If there are fewer than four observations, or fewer than three distinct ones.

    References
    ----------
    Lilliefors 1967.

    Examples
    --------
    >>> import crittables as ct
    >>> weights = [4.1, 5.3, 4.8, 6.0, 5.1, 4.4, 5.6, 9.7, 4.9, 5.2, 4.6, 5.0, 5.4, 4.7, 5.8]
    >>> ct.normality_test(weights).verdict
    'Reject the hypothesis at the 5% level.'
    """
    if not isinstance(log, bool | np.bool_):
        raise ValueError("log must be True or False; give the other arguments by name")
    return fit_test(
        sample, "lognorm" if log else "norm", n, stopped_at,
        statistic=statistic, side=side, alpha=alpha, counts=counts, alternative=alternative,
        nan_policy=nan_policy, resolution=resolution, rounding=rounding, method=method,
        simulations=simulations, seed=seed, events=events,
    )  # fmt: skip
