"""What users of SciPy expect to work, and the mistakes that would give them a wrong verdict."""

import datetime
import math
import warnings
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import crittables as ct

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
X = np.random.default_rng(0).gamma(3, 2, 40)
Y = np.random.default_rng(1).gamma(3, 3, 30)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("cdf", ["gamma", stats.gamma.cdf, lambda x, *args: stats.gamma.cdf(x, *args)])
def test_a_call_of_kstest_carries_over(cdf, alternative):
    options = {"args": (2.5, 0, 2), "alternative": alternative, "nan_policy": "omit"}
    statistic, pvalue = ct.one_sample_test([*X, math.nan, None], cdf, **options)
    assert (statistic, pvalue) == pytest.approx(tuple(stats.kstest(X, cdf, **options)))
    assert ct.two_sample_test(X, Y, alternative=alternative)[1] == pytest.approx(
        stats.ks_2samp(X, Y, alternative).pvalue
    )


def test_censored_data_and_counts():
    law, failures = stats.expon(scale=400), [12.1, 30.4, 55.2]
    at_a_time, at_a_count = (stats.CensoredData(failures, right=[end] * 2) for end in (100, 55.2))
    assert ct.one_sample_test(at_a_time, law).pvalue == pytest.approx(0.0228425, rel=1e-5)
    assert ct.one_sample_test(at_a_count, law) == ct.one_sample_test(failures, law, n=5)
    assert ct.exponential_test(at_a_count) == ct.exponential_test(failures, n=5)
    counted = ct.one_sample_test([16, 34, 53, 75, 99], law, n=20, stopped_at=120, counts=[1, 2, 1, 1, 0])
    assert tuple(counted) == pytest.approx((0.079029118, 0.82728), rel=1e-5)
    assert ct.two_sample_test([1, 2], [2, 3], counts=([2, 1], None)) == ct.two_sample_test([1, 1, 2], [2, 3])


@pytest.mark.parametrize(
    "convert",
    [
        lambda days: [{0: -math.inf, 9: math.inf}.get(day, day) for day in days],
        lambda days: [datetime.date(2020, 1, 1 + day) for day in days],
        lambda days: [datetime.timedelta(day) for day in days],
        lambda days: np.array(days, "timedelta64[h]"),
        lambda days: pd.Series(pd.to_datetime(days, utc=True)),  # nanoseconds apart
    ],
    ids=range(5),
)
def test_only_the_order_of_two_samples_matters(convert):
    x, y = [0, 1, 3, 3, 9], [3, 4, 7, 9, 9, 9]
    assert tuple(ct.two_sample_test(convert(x), convert(y))) == tuple(ct.two_sample_test(x, y))


def test_a_large_sample_against_a_small_one():
    x, y = np.linspace(0.001, 0.95, 500), np.linspace(0, 1, 200_000)
    result = ct.two_sample_test(x, y)
    assert result.pvalue == pytest.approx(ct.Renyi(500).pvalue(result.statistic), rel=0.02)


@pytest.mark.parametrize(
    "cdf",
    [
        stats.ecdf(Y),
        stats.ecdf(Y).cdf.evaluate,
        lambda x: (x >= Y).mean(),
        lambda x: np.floor(stats.gamma.cdf(x, 3, 0, 2) * 1e5) / 1e5,
        lambda x: np.interp(x, [0, 1e3], [0.2, 1], left=0),  # beside all the observations
    ],
    ids=range(5),
)
def test_a_step_function_is_refused_wherever_it_jumps(cdf):
    with pytest.raises(ValueError, match="use two_sample_test"):
        ct.one_sample_test(X, cdf)


@pytest.mark.parametrize(
    "cdf",
    [
        lambda x: (x / 30) ** 0.05,
        lambda x: 1 - math.exp(-math.sqrt(x)),
        NormalDist(6, 3).cdf,
        lambda x: np.interp(x, [0, 5, 6, 30], [0, 0.5, 0.5, 1]),
    ],
    ids=range(4),
)
def test_a_continuous_function_is_not(cdf):
    assert 0 <= ct.one_sample_test(X, cdf).pvalue < 1


@pytest.mark.parametrize(
    ("cdf", "remedy"),
    [
        (stats.expon(scale=round(X.mean(), 3)), "--dist expon --fit"),
        (stats.norm(X.mean(), X.std()), "--dist norm --fit"),
        (stats.norm(round(X.mean(), 2), round(X.std(ddof=1), 2)).cdf, "--dist norm --fit"),
        (stats.Normal(mu=X.mean(), sigma=X.std(ddof=1)), "--dist norm --fit"),
        (stats.weibull_min(*stats.weibull_min.fit(X, floc=0)), "--dist weibull_min --fit"),
        (stats.gamma(3, scale=X.mean() / 3), "--dist gamma --fit"),
        (
            stats.lognorm(np.log(X).std(ddof=1), scale=np.exp(np.log(X).mean())),
            "--dist lognorm --fit",
        ),
    ],
    ids=range(7),
)
def test_fitted_parameters_invalidate_the_p_value(cdf, remedy):
    with pytest.warns(ct.EstimatesWarning, match=remedy):
        ct.one_sample_test(X, cdf)


@pytest.mark.parametrize(
    ("sample", "cdf", "remedy"),
    [
        (stats.zscore(X), "norm", "--dist norm --fit"),
        (stats.zscore(X, ddof=1).round(3), stats.norm.cdf, "--dist norm --fit"),
        (stats.zscore(X), stats.Normal(), "--dist norm --fit"),
        (X - X.mean(), stats.norm(scale=X.std()), "--dist norm --fit"),
        (X / X.mean(), stats.expon, "--dist expon --fit"),
    ],
    ids=range(5),
)
def test_standardised_data_invalidate_it_too(sample, cdf, remedy):
    with pytest.warns(ct.EstimatesWarning, match=remedy):
        ct.one_sample_test(sample, cdf)


def test_no_advice_is_given_that_scipy_would_refuse():
    with pytest.warns(ct.EstimatesWarning, match="chosen without these data"):
        ct.one_sample_test(X.round(), stats.poisson(X.round().mean()))


def test_a_mean_fitted_to_a_censored_test_does_too():
    failures = np.sort(X)[:25]
    with pytest.warns(ct.EstimatesWarning):
        ct.one_sample_test(failures, stats.expon(scale=(failures.sum() + 15 * failures[-1]) / 25), n=40)


def test_honest_parameters_are_seldom_taken_for_fitted_ones():
    samples = np.random.default_rng(2).normal(5, 2, (200, 25))
    with warnings.catch_warnings(record=True, action="always") as caught:
        for sample in samples:
            ct.one_sample_test(sample, stats.norm(5, 2))
    assert len(caught) <= 3


def test_a_float32_twin_gets_a_warning_and_an_unrelated_sample_none():
    rounded = np.round(X, 1)
    with pytest.warns(ct.DataWarning, match="float32"):
        ct.two_sample_test(rounded, rounded.astype(np.float32))
    assert ct.two_sample_test(X, Y.astype(np.float32)).pvalue == ct.two_sample_test(X, Y).pvalue


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ct.one_sample_test(X, "gamma"), "a must be given"),
        (lambda: ct.one_sample_test(X, "nrom"), "did you mean 'norm'"),
        (lambda: ct.one_sample_test(X, Y), "use two_sample_test"),
        (lambda: ct.one_sample_test(X, "expon", side="less", alternative="greater"), "not both"),
        (lambda: ct.one_sample_test([1, math.nan], "expon"), "nan_policy='omit'"),
        (lambda: ct.one_sample_test([1, 2], "expon", counts=[1, 0.5]), r"counts\[1\] must be a whole number"),
        (lambda: ct.one_sample_test([1, 2], "expon", counts=[1, 1e12]), "to 1,000,000 observations"),
        (
            lambda: ct.one_sample_test(stats.CensoredData([3], left=[1, 2]), "expon"),
            "several detection limits",
        ),
        (lambda: ct.one_sample_test(X, "expon", n=50, statistic="kuiper"), "needs a complete sample"),
        (
            lambda: ct.one_sample_test([1], "expon", 5, 2, statistic="berk-jones"),
            "stopped at a failure count",
        ),
        (
            lambda: ct.one_sample_test(X, "expon", weight="sd", statistic="local-levels"),
            "weight does not apply",
        ),
        (
            lambda: ct.exponential_test(stats.CensoredData([1, 2], right=[3]), method="exact"),
            "stopped at a time",
        ),
        (lambda: ct.exponential_test([-1, 2]), "are positive"),
        (lambda: ct.two_sample_test(stats.CensoredData([1], right=[3]), Y), "x is censored"),
        (lambda: ct.two_sample_test([datetime.date(2020, 1, 1)], Y), "x holds dates and y numbers"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
