"""The tests with estimated parameters, on data."""

import json
import shlex

import numpy as np
import pytest
from scipy import stats

import crittables as ct

X = np.random.default_rng(0).gamma(3, 2, 40) + 1


@pytest.fixture
def run(crittables, tmp_path):
    def run(options, sample=X):
        np.savetxt(tmp_path / "x.txt", sample)
        return crittables("test", tmp_path / "x.txt", "--fit", *shlex.split(options))

    return run


@pytest.mark.parametrize("log", [False, True])
def test_the_statistic_is_that_against_the_fitted_law(log):
    result, y = ct.normality_test(X, log), np.log(X) if log else X
    assert result.statistic == pytest.approx(stats.kstest(stats.zscore(y, ddof=1), "norm").statistic)
    fitted = (stats.lognorm if log else stats.norm)(**result.fitted)
    assert result.statistic == pytest.approx(stats.kstest(X, fitted.cdf).statistic)
    assert result.pvalue == ct.LillieforsNormal(40).sf(result.exact_statistic)
    assert result.reject == (result.statistic > result.critical_value.value)


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_no_unit_overflows(unit):
    assert ct.normality_test(X * unit).statistic == pytest.approx(ct.normality_test(X).statistic)


def test_a_far_outlier_gives_a_bound_and_a_verdict():
    result = ct.normality_test([0, 1, 2, 1000], counts=[10, 10, 19, 1], resolution=None)
    assert (result.pvalue_is_bound, result.pvalue < 1e-7, result.reject) == (True, True, True)


@pytest.mark.one_in(2)
@pytest.mark.parametrize("units", [40, 60])
@pytest.mark.parametrize(
    ("name", "given", "lives"),
    [
        ("expon", {"loc": 1}, X - 1),
        ("rayleigh", {}, X**2),
        ("weibull_min", {"c": 1.7, "loc": 0.5}, (X - 0.5) ** 1.7),
        ("pareto", {"scale": 0.9}, np.log(X / 0.9)),
    ],
    ids=range(4),
)
def test_laws_that_reduce_to_the_exponential_one(run, name, given, lives, units):
    settings = " ".join(f"--param {key}={value}" for key, value in given.items())
    record = json.loads(run(f"--dist {name} {settings} --n {units} --json").out)
    expected = ct.exponential_test(lives, units)
    assert (record["statistic"], record["pvalue"]) == pytest.approx(tuple(expected))
    fitted = getattr(stats, name)(**given, **record["fitted"])
    assert fitted.cdf(X) == pytest.approx(-np.expm1(-lives / expected.fitted["scale"]))


def test_the_report_has_the_estimates_and_a_plot(run, tmp_path):
    out = run(f"--dist norm --plot {tmp_path / 'fit.svg'}").out
    assert (
        f"the mean estimated as {X.mean():.8g} and the standard deviation estimated as {X.std(ddof=1):.8g}"
        in out
    )
    assert (tmp_path / "fit.svg").stat().st_size > 0


@pytest.mark.parametrize(
    ("options", "sample", "message"),
    [
        ("--dist norm --n 50 --method exact", X, "no distribution is proved for"),
        ("--dist norm", X[:3], "needs 4 observations or more"),
        ("--dist norm", np.ones(9), "all the observations are equal"),
        ("--dist norm", np.arange(9) % 2, "too few distinct values"),
        ("--dist lognorm", X - 5, "are positive, but the sample has -"),
        ("--dist weibull_min --param shape=2", X, "did you mean 'c'"),
        ("--dist pareto --param scale=5", X, "are above 5"),
        ("--dist norm --n 50 --statistic kuiper", X, "needs a complete sample"),
        ("--dist poisson", X, "cannot be fitted here"),
        ("--dist norm --alpha 0.95", X, "0.05"),
        ("--dist norm --resolution 0.5", X, "not rounded in steps of 0.5"),
    ],
    ids=range(11),
)
def test_refusals(run, options, sample, message):
    result = run(options, sample)
    assert (result.status, message in result.err) == (2, True), result.err
