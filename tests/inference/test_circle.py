"""Angles and times of day."""

import datetime
import math

import numpy as np
import pytest
from scipy import stats

import crittables as ct

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ANGLES = np.array([-168, -131, -97, -58, -22, 14, 49, 86, 123, 161])
VON_MISES = stats.vonmises(2, loc=2.5)
RADIANS = VON_MISES.rvs(25, random_state=1)


def kuiper(*arguments, **options):
    return tuple(ct.one_sample_test(*arguments, statistic="kuiper", **options))


@pytest.mark.parametrize(
    "cdf", [None, "uniform", stats.uniform(0, 360), stats.uniform(-180, 360), lambda x: x / 360]
)
@pytest.mark.parametrize("turned", [0, 168, 1000.5])
def test_neither_the_origin_nor_the_cut_matters(cdf, turned):
    assert kuiper(ANGLES + turned, cdf, period=360) == pytest.approx((7 / 60, ct.Kuiper(10).pvalue("7/60")))


def test_a_circular_law_wraps_by_itself_and_in_any_unit():
    u, ranks = np.sort(VON_MISES.cdf(RADIANS) % 1), np.arange(1, 26)
    expected = pytest.approx((ranks / 25 - u).max() + (u - (ranks - 1) / 25).max())
    assert kuiper(RADIANS, VON_MISES)[0] == expected
    assert kuiper(RADIANS % math.tau, "vonmises", args=(2, 2.5), period="2pi")[0] == expected
    assert kuiper(np.degrees(RADIANS), stats.vonmises(2, loc=np.degrees(2.5)), period=360)[0] == expected
    assert kuiper(RADIANS, stats.wrapcauchy(0.3)) == pytest.approx(
        kuiper(RADIANS % math.tau, stats.wrapcauchy(0.3))
    )


def test_times_of_day_are_hours():
    expected = kuiper([1.25, 11, 13.5, 23.75], period=24)
    assert kuiper(["1:15", "11:00:00", "1:30 PM", "23:45"]) == expected
    assert (
        kuiper([datetime.time(1, 15), datetime.time(11), datetime.time(13, 30), datetime.time(23, 45)])
        == expected
    )


def test_two_samples_keep_their_ties_when_wrapped():
    x, y = [10.1, 40, 350, 355.5], [370.1, 100, -160, 180, -10]
    result = ct.two_sample_test(x, y, statistic="kuiper", period=360)
    assert result.distribution == ct.TwoSampleKuiper(4, 5, ties=[2, 1, 1, 1, 1, 2, 1])
    assert tuple(result) == tuple(ct.two_sample_test(x, [10.1, 100, 200, 180, 350], statistic="kuiper"))
    assert result.statistic == 0.6


def test_a_statistic_of_the_line_says_that_the_cut_matters():
    with pytest.warns(ct.CircleWarning):
        ct.one_sample_test(ANGLES, period=360)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kuiper(ANGLES, stats.uniform(0, 360)), "--period 360"),
        (lambda: ct.one_sample_test(ANGLES, stats.uniform(0, 360)), "--period 360"),
        (lambda: kuiper(RADIANS, stats.uniform(0, math.tau)), "--period 2pi"),
        (lambda: kuiper(ANGLES, VON_MISES), "if they are degrees"),
        (lambda: kuiper(ANGLES, VON_MISES, period=360), "scale=57.29"),
        (lambda: kuiper(ANGLES, stats.norm(0, 100), period=360), "within one turn"),
        (lambda: kuiper(ANGLES), "give cdf"),
        (lambda: kuiper(["7:05", "8:10"], period=360), "must be 24 or a part of it"),
        (lambda: kuiper([705, 730, 745, 750, 810, 815, 830, 850], period=24), "without a colon"),
        (lambda: kuiper(ANGLES, period=0), "period must be positive"),
        (lambda: kuiper(["11:00", 3]), r"sample\[1\] must be a time of day"),
        (lambda: ct.one_sample_test(ANGLES, n=20, period=360), "only a complete sample"),
        (lambda: ct.one_sample_test([1, 2], stats.poisson(1), period=12), "only to a continuous"),
        (lambda: ct.two_sample_test([1], [2], "less", statistic="kuiper"), "side does not apply"),
        (lambda: ct.two_sample_test(["1:00"], [2]), "x holds times of day"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
