"""The public tests of two samples or more against each other."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from crittables.common.arguments import Number
from crittables.common.formatting import format_quoted
from crittables.distributions import KOLMOGOROV_SMIRNOV, Law
from crittables.distributions.law import KOLMOGOROV_SMIRNOV_NAMES
from crittables.distributions.parameters import LARGEST_SAMPLE, side_or_alternative
from crittables.inference.diagnostics.values import warn_of_float32
from crittables.inference.options import Options
from crittables.inference.result import FitResult
from crittables.inference.several import OF_TWO, Comparison
from crittables.inference.statistics import name_among
from crittables.samples import circle
from crittables.samples.clock import HOURS_IN_A_DAY, with_hours
from crittables.samples.ordered import ordered

Counts = Iterable[Number] | None
_CLOCK = "times of day"
_MOST_SAMPLES = 1000


def two_sample_test(
    x: Iterable[Any],
    y: Iterable[Any],
    side: str = "two-sided",
    t: Number | None = None,
    *,
    alpha: Number = 0.05,
    counts: tuple[Counts, Counts] | None = None,
    alternative: str | None = None,
    nan_policy: str = "raise",
    statistic: str = KOLMOGOROV_SMIRNOV,
    period: Number | None = None,
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
) -> FitResult:
    """Test whether two samples come from one distribution.

    With ties the p-value is conditional on the pooled values, so rounding needs no allowance. For the first
    three statistics it is always exact. For the other three it is exact for small samples without ties, and
    otherwise simulated from random permutations.

    Parameters
    ----------
    x, y : array_like
        Two complete samples of up to 1,000,000 values. Only their order matters, so they may hold infinities,
        dates or durations.
    side : {"two-sided", "greater", "less"}, optional
        "greater" detects that x tends to be smaller than y, and "less" that it tends to be larger.
    t : int, optional
        Use Rényi's statistic, from the t-th smallest pooled value on. It stresses the smallest values.
    alpha : float, optional
        The significance level.
    counts : pair of array_like, optional
        How often each value of x and of y occurs.
    alternative : str, optional
        SciPy's name for `side`.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    statistic : {"kolmogorov-smirnov", "kuiper", "renyi", "cramer-von-mises", "anderson-darling", "watson"}
        Kuiper's and Watson's need no origin, and so suit angles. Kuiper's takes up to 5,000 values in each
        sample.
    period : float or str, optional
        The length of a circle to wrap the samples around, such as 360. Times of day have 24.
    method, simulations, seed : optional
        As in `fit_test`.

    Returns
    -------
    FitResult
        The statistic, its p-value and the verdict.

    Raises
    ------
    ValueError
        If a sample is empty or censored, or the two cannot be put in one order.

    References
    ----------
    Smirnov 1939; Kuiper 1960; Anderson 1962; Watson 1962; Steck 1974; Pettitt 1976.

    Examples
    --------
    >>> import crittables as ct
    >>> result = ct.two_sample_test([61, 85, 102, 124, 139], [118, 143, 167, 190, 226])
    >>> result.statistic, round(result.pvalue, 4)
    (0.8, 0.0794)
    """
    if not isinstance(side, str) and isinstance(side, Iterable):
        raise ValueError("two_sample_test takes two samples; for three or more, use k_sample_test([a, b, c])")
    options = Options.checked(alpha, None, "nearest", method, simulations, seed)
    if counts is not None and not (isinstance(counts, tuple | list) and len(counts) == 2):
        raise ValueError(f"counts must be a pair, those of x and those of y, not {format_quoted(counts)}")
    family, shape = _family(statistic, side_or_alternative(side, alternative), t)
    samples = _in_one_order({"x": x, "y": y}, counts, nan_policy, period, family.is_circular)
    return Comparison(samples, ("sample 1", "sample 2"), options).of_two(family, shape)


def k_sample_test(
    samples: Iterable[Any] | Mapping[Any, Any],
    statistic: str = "anderson-darling",
    *,
    alpha: Number = 0.05,
    counts: Sequence[Counts] | None = None,
    nan_policy: str = "raise",
    method: str = "auto",
    simulations: Number | None = None,
    seed: Number = 0,
) -> FitResult:
    """Test whether several samples all come from one distribution.

    The p-value is proved for small samples without ties, if there are two, or if they are of one size and the
    statistic is Kolmogorov and Smirnov's. Otherwise it is simulated from random permutations.

    Parameters
    ----------
    samples : sequence of array_like, or dict
        Two or more complete samples. The keys of a dict name them.
    statistic : {"anderson-darling", "kolmogorov-smirnov"}, optional
        The first is not standardised, and uses midranks if there are ties. The second is the largest
        difference between any two of the empirical distribution functions.
    alpha : float, optional
        The significance level.
    counts : sequence of array_like, optional
        How often each value of each sample occurs.
    nan_policy : {"raise", "omit"}, optional
        Whether a missing value is an error or is left out.
    method, simulations, seed : optional
        As in `fit_test`.

    Returns
    -------
    FitResult
        Its `where` says which two samples differ most.

    Raises
    ------
    ValueError
        If a sample is empty or censored, or they cannot be put in one order.

    References
    ----------
    Birnbaum and Hall 1960; Scholz and Stephens 1987.

    Examples
    --------
    >>> import crittables as ct
    >>> lots = {"A": [11, 12, 14, 15, 17], "B": [13, 16, 18, 19, 22], "C": [20, 21, 23, 24, 25]}
    >>> result = ct.k_sample_test(lots, simulations=9999)
    >>> result.reject, result.where
    (True, "summed over all the observations; 'A' and 'C' differ most")
    """
    options = Options.checked(alpha, None, "nearest", method, simulations, seed)
    name = name_among(statistic, ["anderson-darling", *KOLMOGOROV_SMIRNOV_NAMES, "birnbaum-hall"])
    name = name if name == "anderson-darling" else KOLMOGOROV_SMIRNOV
    if isinstance(samples, Mapping):
        named = {format_quoted(key): sample for key, sample in samples.items()}
    elif isinstance(samples, Iterable) and not isinstance(samples, str) and not hasattr(samples, "columns"):
        named = {f"sample {number}": sample for number, sample in enumerate(samples, 1)}
    else:
        raise ValueError(
            "samples must be a list of samples, or a dict of them, such as {'A': x, 'B': y, 'C': z}"
        )
    if not 2 <= len(named) <= _MOST_SAMPLES:
        raise ValueError(f"there must be from 2 to {_MOST_SAMPLES:,} samples, not {len(named):,}")
    if counts is not None and len(counts) != len(named):
        raise ValueError(f"counts must have one entry for each of the {len(named)} samples")
    comparison = Comparison(_in_one_order(named, counts, nan_policy, None, False), list(named), options)
    return (
        comparison.of_two(*_family(name, "two-sided", None)) if len(named) == 2 else comparison.of_more(name)
    )


def _family(statistic: str, side: str, t: Number | None) -> tuple[type[Law], dict[str, Any]]:
    """Also those of the side and t that it takes."""
    name = name_among(statistic, list(OF_TWO))
    family = OF_TWO["renyi" if name == KOLMOGOROV_SMIRNOV and t is not None else name]
    names = [each.name for each in family.parameter_kinds]
    if "t" in names and t is None:
        raise ValueError(f"the statistic {name!r} needs t, the pooled rank at which its range starts")
    for parameter, is_given in (("side", side != "two-sided"), ("t", t is not None)):
        if is_given and parameter not in names:
            raise ValueError(f"{parameter} does not apply to the statistic {name!r}")
    return family, {key: value for key, value in (("side", side), ("t", t)) if key in names}


def _in_one_order(
    named: Mapping[str, Any],
    counts: Sequence[Counts] | None,
    nan_policy: str,
    period: Number | None,
    is_circular: bool,
) -> list[Any]:
    """Each sample in rising order, and wrapped if they lie on a circle."""
    samples, kinds = [], dict[str, str]()
    for (name, given), own in zip(named.items(), counts or [None] * len(named), strict=True):
        sample, is_clock = with_hours(name, given, nan_policy)
        values, kind = ordered(name, sample, LARGEST_SAMPLE, own, nan_policy)
        samples.append(values)
        kinds.setdefault(_CLOCK if is_clock else kind, name)
    (kind, first), *others = kinds.items()
    for other_kind, other in others:
        raise ValueError(f"{first} holds {kind} and {other} {other_kind}, which cannot be put in one order")
    if period is not None or kind == _CLOCK:
        if kind not in ("numbers", _CLOCK):
            raise ValueError(f"period applies to numbers and times of day, but the samples hold {kind}")
        if not np.isfinite(pooled := np.concatenate(samples)).all():
            raise ValueError("an infinite value has no place on a circle")
        turn = circle.Turn(0.0, circle.read_period(HOURS_IN_A_DAY if period is None else period))
        circle.check_period(turn.period, pooled, kind == _CLOCK)
        samples = [turn.wrapped(each) for each in samples]
        if not is_circular:
            circle.warn_of_the_cut(turn.start)
    elif is_circular and kind == "numbers":
        circle.warn_of_two_origins(*samples)
    if len(samples) == 2 and kind in ("numbers", _CLOCK):
        warn_of_float32(*samples)
    return samples
