"""Simulated tests, against values computed apart, SciPy's estimates, and the proved distributions."""

import csv
import pickle

import numpy as np
import pytest
from scipy import stats

import crittables as ct
from support import ROOT

ROWS = list(csv.DictReader((ROOT / "tests/reference/simulated.csv").read_text(encoding="utf-8").splitlines()))
X = np.sort(np.random.default_rng(4).gamma(4, 2, 30))
FEW = {"simulations": 19}


def holds(result, pvalue):
    low, high = result.pvalue_interval
    return result.method == "simulated" and low <= pvalue <= high


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_reference_values(row):
    sample, stop = row["sample"].split(), row["stopped_at"] or None
    result = ct.fit_test(sample, row["dist"], row["n"], stop, statistic=row["statistic"], simulations=9999)
    assert result.statistic == pytest.approx(float(row["T"]), abs=1e-6)
    assert result.resolution == (float(row["resolution"]) if row["resolution"] else None)
    assert result.pvalue == pytest.approx(float(row["pvalue"]), abs=4 * (result.pvalue / 9999) ** 0.5)


@pytest.mark.parametrize("stop", [None, "count", "time"])
@pytest.mark.parametrize(
    "name", ["norm", "lognorm", "expon", "weibull_min", "gumbel_l", "gumbel_r", "logistic", "fisk"]
)
def test_no_estimate_of_scipys_is_likelier(name, stop):
    x, end = (X, X[-1]) if stop is None else (X[:20], X[19] + 0.01 * (stop == "time"))
    fitted = ct.fit_test(x, name, 30, end if stop == "time" else None, method="simulated", **FEW).fitted
    family, start = getattr(stats, name), {} if "loc" in fitted else {"floc": 0}
    ours, scipys = (
        family(**fitted),
        family(*family.fit(stats.CensoredData(x, right=[end] * (30 - len(x))), **start)),
    )
    if stop is None and name.endswith("norm"):  # the divisor is n − 1
        assert ours.median() == pytest.approx(scipys.median())
        return
    assert ours.cdf(x) == pytest.approx(scipys.cdf(x), abs=1e-4)
    likelihoods = [each.logpdf(x).sum() + (30 - len(x)) * each.logsf(end) for each in (ours, scipys)]
    assert likelihoods[0] >= likelihoods[1] - 1e-9


def test_the_gamma_fit_is_scipys():
    a, _, scale = stats.gamma.fit(X, floc=0)
    assert ct.fit_test(X, "gamma", **FEW).fitted == pytest.approx({"a": a, "scale": scale})


GIVEN = stats.gamma(4, scale=2)


@pytest.mark.parametrize(
    "test",
    [
        lambda **how: ct.normality_test(X, **how),
        lambda **how: ct.normality_test(X, log=True, **how),
        lambda **how: ct.exponential_test(X[:20] - 2, 30, "less", **how),
        lambda **how: ct.one_sample_test(X, GIVEN, **how),
        lambda **how: ct.one_sample_test(X, GIVEN, side="greater", a=0.2, b=0.7, **how),
        lambda **how: ct.one_sample_test(X[:20], GIVEN, 30, **how),
        lambda **how: ct.one_sample_test(X[X < 9], GIVEN, 30, 9, **how),
        lambda **how: ct.one_sample_test(X, GIVEN, statistic="kuiper", **how),
        lambda **how: ct.one_sample_test(X.round(), GIVEN, **how),
        lambda **how: ct.one_sample_test(np.ceil(X[X < 9]), GIVEN, 30, 9, rounding="up", **how),
    ],
    ids=range(10),
)
def test_a_forced_simulation_agrees_with_the_proof(test):
    proved, simulated = test(method="exact"), test(method="simulated", simulations=19_999)
    assert simulated.statistic == pytest.approx(proved.statistic)
    assert (proved.method, proved.pvalue_interval, holds(simulated, proved.pvalue)) == ("exact", None, True)


def test_cramer_von_mises_is_scipys():
    result, scipys = (
        ct.one_sample_test(X, GIVEN, statistic="cramer-von-mises"),
        stats.cramervonmises(X, GIVEN.cdf),
    )
    assert (result.statistic, result.location) == (pytest.approx(scipys.statistic), None)
    assert result.pvalue == pytest.approx(scipys.pvalue, abs=0.006)


def test_the_same_call_gives_the_same_answer_and_it_can_be_stored():
    first, again, other = (
        ct.fit_test(X.round(), "weibull", simulations=999, seed=seed) for seed in (0, 0, 1)
    )
    assert first.pvalue == again.pvalue != other.pvalue
    stored = pickle.loads(pickle.dumps(first))
    assert (stored.pvalue_interval, stored.textbook.pvalue) == (first.pvalue_interval, first.textbook.pvalue)


def test_an_interval_that_holds_alpha_is_borderline():
    pvalue = ct.fit_test(X, "gumbel_l", simulations=999).pvalue
    assert "borderline" in ct.fit_test(X, "gumbel_l", simulations=999, alpha=pvalue).verdict
    assert "borderline" not in ct.fit_test(X, "gumbel_l", simulations=999, alpha=0.75).verdict


@pytest.mark.parametrize("unit", [1e-300, 1e300])
@pytest.mark.parametrize("name", ["weibull", "logistic", "gamma"])
def test_no_unit_overflows(name, unit):
    assert ct.fit_test(X * unit, name, **FEW).statistic == pytest.approx(
        ct.fit_test(X, name, **FEW).statistic
    )


@pytest.mark.filterwarnings("ignore::crittables.DataWarning")
@pytest.mark.parametrize("outlier", [9, -9])
def test_anderson_darling_keeps_both_tails(outlier):
    x = np.append(stats.norm.ppf((np.arange(50) + 0.5) / 50), outlier)
    result = ct.one_sample_test(x, "norm", statistic="anderson-darling", **FEW)
    assert result.statistic == pytest.approx(0.8426, abs=1e-4)


def test_a_gamma_of_a_tiny_shape_is_fitted():
    x = stats.gamma(0.015).rvs(100, random_state=0)
    assert ct.fit_test(x, "gamma", **FEW).fitted["a"] == pytest.approx(stats.gamma.fit(x, floc=0)[0])
