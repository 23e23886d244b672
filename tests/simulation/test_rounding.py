"""Finding the grid, and the verdict on rounded values."""

import pickle
import warnings

import numpy as np
import pytest
from scipy import stats

import crittables as ct
from crittables.samples.grid import find_grid
from support import ROOT

Z = np.random.default_rng(0).normal(size=200)
QUANTILES = stats.norm.ppf((np.arange(200) + 0.5) / 200)
FEW = {"simulations": 199}


@pytest.mark.parametrize(
    ("sample", "step"),
    [
        (np.round(4 * Z) / 4, 0.25),
        (np.round(3 * Z) * 5 + 2.5, 5),
        (np.round(3 * Z) / 3, 1 / 3),
        ((Z + 1e6).round(1), 0.1),
        (Z.round(1).astype(np.float32).astype(float), 0.1),
        ((np.round(3 * Z + 70) * 2.54).round(1), 2.54),
        (np.append(np.round(3 * Z), 0.37), 1),
        (np.log(np.round(3 * Z + 20)), None),
        (Z, None),
        (np.round(8 * Z) / 4 + 2e6, 0.25),
        (np.round(5 * Z) / 1000 + 1.7e9, 0.001),
    ],
    ids=range(11),
)
def test_the_grid_is_found(sample, step):
    grid = find_grid(sample)
    assert (grid and grid.step) == (step and pytest.approx(step, rel=2e-3))


def two_figures(x):
    return np.array([float(f"{value:.2g}") for value in x])


HARD_CASES = {
    "skewed, to the nearest": (stats.gamma(0.3, scale=10), np.round, "nearest", 100),
    "skewed, up": (stats.lognorm(1.5), np.ceil, "up", 100),
    "skewed, down": (stats.weibull_min(0.7, scale=2), np.floor, "down", 100),
    "minutes as hours": (stats.norm(1, 4 / 60), lambda x: (np.round(60 * x) / 60).round(2), "nearest", 1000),
    "inches as cm": (stats.norm(170, 8), lambda x: (np.round(x / 2.54) * 2.54).round(), "nearest", 300),
    "two figures": (stats.lognorm(1, scale=50), two_figures, "nearest", 300),
}


@pytest.mark.one_in(3)
@pytest.mark.filterwarnings("ignore::crittables.RoundingWarning", "ignore::crittables.DataWarning")
@pytest.mark.parametrize("case", HARD_CASES)
def test_the_pvalues_of_true_hypotheses_are_uniform(case):
    truth, recorded, rounding, n = HARD_CASES[case]
    pvalues = [
        ct.fit_test(
            recorded(x), truth.dist.name, rounding=rounding, alpha=0.02, simulations=49, seed=seed
        ).pvalue
        for seed, x in enumerate(truth.rvs((200, n), random_state=1))
    ]
    assert np.mean(pvalues) == pytest.approx(0.51, abs=0.06)  # three standard errors
    assert np.mean(np.array(pvalues) <= 0.06) < 0.11


@pytest.mark.parametrize("case", list(HARD_CASES)[:3])
def test_the_estimates_are_scipys_for_the_intervals(case):
    truth, recorded, rounding, n = HARD_CASES[case]
    x = recorded(truth.rvs(n, random_state=2))
    lows = x - {"nearest": 0.5, "down": 0, "up": 1}[rounding]
    shape, _, scale = truth.dist.fit(
        stats.CensoredData.interval_censored(np.maximum(lows, 0), lows + 1), floc=0
    )
    fitted = ct.fit_test(x, truth.dist.name, rounding=rounding, **FEW).fitted
    assert list(fitted.values()) == pytest.approx([shape, scale], rel=1e-3)


def test_allowing_for_rounding_excuses_no_misfit():
    assert ct.fit_test(
        np.ceil(stats.lognorm(1.5).rvs(5000, random_state=0)), "weibull", rounding="up", **FEW
    ).reject
    with warnings.catch_warnings(action="ignore"):
        assert ct.normality_test(np.append(QUANTILES[::2], [0.31] * 25), **FEW).reject


@pytest.mark.parametrize(
    ("file", "dist", "step"),
    [
        ("converted-units", "weibull", 0.447),
        ("two-figures", "lognormal", None),
        ("false-grid", "gamma", None),
    ],
)
def test_files_of_unevenly_rounded_values(file, dist, step):
    x = np.loadtxt(ROOT / "tests" / "reference" / f"{file}.csv", skiprows=1)
    result = ct.fit_test(x, dist, **FEW)
    assert (result.reject, result.resolution) == (False, step and pytest.approx(step, abs=1e-3))


def test_a_step_that_was_converted_can_be_stated():
    x = (np.round(60 + 4 * QUANTILES) / 60).round(2)
    assert ct.normality_test(x, resolution=1 / 60, **FEW).pvalue > 0.9


@pytest.mark.parametrize("options", [{"statistic": "berk-jones"}, {"weight": "sd"}], ids=str)
def test_a_stated_step_is_allowed_for_with_any_statistic(options):
    result = ct.one_sample_test(QUANTILES.round(), "norm", resolution=1, **options, **FEW)
    assert (result.resolution, result.pvalue > 0.9, result.textbook.pvalue < 0.1) == (1, True, True)


def test_a_rejection_says_if_another_rounding_would_undo_it():
    with pytest.warns(ct.RoundingWarning, match="--rounding up"):
        assert ct.exponential_test(np.ceil(np.random.default_rng(10).exponential(3, 60))).reject


def test_a_value_may_be_rounded_out_of_the_support():
    x = stats.pareto(2, scale=2.3).ppf((np.arange(100) + 0.5) / 100).round()
    assert x.min() == 2
    assert ct.fit_test(x, "pareto", fixed={"scale": 2.3}, **FEW).fitted["b"] == pytest.approx(2, rel=0.03)


def test_a_result_with_a_lambda_can_be_pickled():
    result = ct.one_sample_test(QUANTILES.round(), lambda x: stats.norm.cdf(x))
    copy = pickle.loads(pickle.dumps(result))
    assert (*copy, copy.resolution, copy.textbook.pvalue) == (*result, 1, result.textbook.pvalue)


def test_the_textbook_result_stays_at_hand():
    x = np.round(2 * QUANTILES) / 2
    result, textbook = ct.normality_test(x, **FEW), ct.normality_test(x, resolution=None)
    assert (result.resolution, result.reject, textbook.resolution, textbook.reject) == (
        0.5,
        False,
        None,
        True,
    )
    assert tuple(result.textbook) == tuple(textbook)


def test_ties_that_do_not_matter_change_nothing():
    x = Z.round(2)
    assert len(set(x)) < len(x)
    assert ct.normality_test(x) == ct.normality_test(x, resolution=None)


@pytest.mark.parametrize(("rounding", "function"), [("down", np.floor), ("up", np.ceil)])
def test_a_given_distribution_becomes_a_discrete_one(rounding, function):
    x = function(np.random.default_rng(2).exponential(3, 50))
    geometric = stats.geom(-np.expm1(-1 / 3), loc=-1 if rounding == "down" else 0)
    result = ct.one_sample_test(x, stats.expon(scale=3), rounding=rounding, method="exact")
    assert tuple(result) == pytest.approx(tuple(ct.one_sample_test(x, geometric)))


@pytest.mark.parametrize("start", [0, 22.5, -180])
def test_equal_counts_on_a_circle_are_uniform(start):
    angles = np.repeat(np.arange(8) * 45.0 + start, 25)
    assert ct.one_sample_test(angles, None, statistic="kuiper", period=360, **FEW).pvalue == 1


@pytest.mark.parametrize(
    "test",
    [
        lambda: ct.normality_test(
            np.append(np.tile(QUANTILES, 2).round(1), np.tile(QUANTILES, 2).round()), **FEW
        ),
        lambda: ct.one_sample_test(QUANTILES.round(), "norm", statistic="berk-jones"),
    ],
    ids=["mixed precision", "another statistic"],
)
def test_the_verdict_says_when_rounding_may_be_its_cause(test):
    with pytest.warns(ct.RoundingWarning):
        assert test().verdict.endswith("but rounding may be the cause.")


def test_a_stop_within_one_of_few_intervals_gets_a_warning():
    with pytest.warns(ct.PowerWarning):
        ct.exponential_test([0, 0.5, 1], 100, counts=[22, 31, 7], **FEW)
