"""Scattered withdrawals, detection limits, inspections, and sums after a stop."""

import numpy as np
import pytest
from scipy import integrate, stats

import crittables as ct
from crittables.inference.censored_band import hall_wellner_band
from crittables.samples.given import observations_of
from support import reference

ROWS = reference("scattered-censoring")
LIVES, ENDS = np.random.default_rng(0).weibull(1.5, (2, 60)) * 100
TIMES, FAILED = np.minimum(LIVES, ENDS), LIVES < ENDS
FEW = {"simulations": 199}


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_reference_values(row):
    failures, survivors = (np.array(row[name].split(), float) for name in ("failures", "survivors"))
    data = stats.CensoredData(failures, right=survivors)
    if row["given"]:
        given = {name: float(value) for name, value in (each.split("=") for each in row["given"].split())}
        result = ct.one_sample_test(data, getattr(stats, row["dist"])(**given), simulations=4999)
    else:
        result = ct.fit_test(data, row["dist"], simulations=4999)
    assert result.statistic == pytest.approx(float(row["T"]), abs=2e-6)
    assert result.pvalue == pytest.approx(float(row["pvalue"]), abs=0.03)
    assert (result.method, result.distribution.is_bootstrap) == ("simulated", True)


def test_events_counts_and_censored_data_are_one_sample():
    twice = stats.CensoredData.right_censored(np.tile(TIMES, 2), np.tile(~FAILED, 2))
    assert ct.fit_test(TIMES, "weibull", events=FAILED, counts=[2] * 60, **FEW) == ct.fit_test(
        twice, "weibull", **FEW
    )


@pytest.mark.parametrize("name", ["weibull_min", "lognorm", "gamma"])
def test_the_estimates_and_their_likelihood_are_scipys(name):
    family, result = getattr(stats, name), ct.fit_test(TIMES, name, events=FAILED, **FEW)
    shape, _, scale = family.fit(stats.CensoredData.right_censored(TIMES, ~FAILED), floc=0)
    assert list(result.fitted.values()) == pytest.approx([shape, scale], rel=1e-3)
    fitted = family(shape, scale=scale)
    assert result.log_likelihood == pytest.approx(
        fitted.logpdf(TIMES[FAILED]).sum() + fitted.logsf(TIMES[~FAILED]).sum()
    )


def test_a_stop_before_the_first_withdrawal_is_proved():
    stop, given = 0.99 * TIMES[~FAILED].min(), stats.weibull_min(1.5, scale=100)
    result = ct.one_sample_test(TIMES, given, stopped_at=stop, events=FAILED, method="exact")
    assert result == ct.one_sample_test(TIMES[stop >= TIMES], given, 60, stop)


def test_too_few_failures_get_a_warning():
    with pytest.warns(ct.PowerWarning):
        ct.fit_test(TIMES[:12], "weibull", events=FAILED[:12], **FEW)


def test_a_detection_limit_truncates_the_range():
    given, data = (
        stats.weibull_min(1.5, scale=100),
        stats.CensoredData(LIVES[LIVES > 40], left=[40] * (LIVES <= 40).sum()),
    )
    assert tuple(ct.one_sample_test(data, given, method="exact")) == pytest.approx(
        tuple(ct.one_sample_test(LIVES, given, a=given.cdf(40)))
    )
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert ct.fit_test(data, "weibull", **FEW).fitted == pytest.approx({"c": shape, "scale": scale}, rel=1e-3)


def test_failures_found_at_uneven_inspections():
    looks = np.array([0, 24, 48, 100, 168])
    place = np.searchsorted(looks, LIVES[LIVES <= 168])
    data = stats.CensoredData(
        interval=np.column_stack((looks[place - 1], looks[place])), right=[168] * (LIVES > 168).sum()
    )
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    listed = ct.fit_test(looks[place], "weibull", 60, 168, rounding="up", **FEW)
    for result in (ct.fit_test(data, "weibull", **FEW), listed):
        assert (result.fitted, result.reject) == (
            pytest.approx({"c": shape, "scale": scale}, rel=1e-3),
            False,
        )


@pytest.mark.parametrize("stop", [None, 0.7], ids=["count", "time"])
@pytest.mark.parametrize(
    ("statistic", "weight"),
    [("cramer-von-mises", lambda u: 1), ("anderson-darling", lambda u: 1 / (u * (1 - u)))],
)
def test_a_sum_after_a_stop_is_its_integral(statistic, weight, stop):
    u = np.array([0.05, 0.2, 0.24, 0.5, 0.61])
    area, _ = integrate.quad(lambda t: ((u <= t).sum() / 9 - t) ** 2 * weight(t), 0, stop or u[-1], points=u)
    assert ct.one_sample_test(u, "uniform", 9, stop, statistic=statistic, **FEW).statistic == pytest.approx(
        9 * area
    )


def test_watsons_statistic_does_not_depend_on_the_cut():
    angles = np.random.default_rng(1).vonmises(0, 0.5, 30)
    u = angles / np.pi / 2 % 1
    expected = stats.cramervonmises(u, "uniform").statistic - 30 * (u.mean() - 0.5) ** 2
    for shift in (0, 2):
        result = ct.one_sample_test(angles + shift, period="2pi", statistic="watson", **FEW)
        assert result.statistic == pytest.approx(expected)


def test_the_band_covers_the_truth_about_as_often_as_it_says():
    covered = []
    for lives, ends in np.random.default_rng(2).exponential(size=(60, 2, 30)):
        band = hall_wellner_band(observations_of(np.minimum(lives, ends), events=lives < ends).design, 0.5)
        truth = stats.expon.cdf(band.edges)
        covered.append((band.lower <= truth[:-1]).all() and (truth[1:] <= band.upper).all())
    assert stats.binomtest(sum(covered), 60, 0.5).pvalue > 0.01


@pytest.mark.parametrize(
    ("sample", "options", "message"),
    [
        (stats.CensoredData(LIVES + 2, left=[1, 2]), {}, "several detection limits"),
        (stats.CensoredData(interval=[[0, 2], [1, 3], [3, 5]]), {}, "overlap"),
        (TIMES, {"events": FAILED * 2}, "True or 1 for a failure"),
        (TIMES, {"events": FAILED, "statistic": "anderson-darling"}, "use 'kolmogorov-smirnov'"),
        (TIMES, {"events": FAILED, "method": "exact"}, "no distribution is proved"),
    ],
    ids=range(5),
)
def test_refusals_name_the_cause(sample, options, message):
    with pytest.raises(ValueError, match=message):
        ct.fit_test(sample, "weibull", **options)
