"""Lilliefors's statistic for the exponential law."""

from fractions import Fraction

import numpy as np
import pytest

import crittables as ct
from distributions.simulating import DRAWS, SIDES, assert_agrees, on_side


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("n", "r"), [(2, 2), (9, 4), (12, 12), (40, 15), (70, 45)])
def test_a_simulation_of_lilliefors(side, n, r):
    x, ranks = np.sort(np.random.default_rng(7).exponential(3, (DRAWS, n)))[:, :r], np.arange(1, r + 1)
    means = (x.sum(axis=1) + (n - r) * x[:, -1]) / r
    u = 1 - np.exp(-x / means[:, None])
    statistics = on_side(side, ranks / n - u, u - (ranks - 1) / n)
    assert_agrees(ct.LillieforsExponential(n, side, r), statistics)
    result = ct.exponential_test(x[0], n, side)
    assert (result.statistic, result.fitted["scale"]) == pytest.approx((statistics[0], means[0]))


def test_a_small_probability_of_lilliefors_is_a_bound(crittables):
    tails = ct.LillieforsExponential(30).sf([0.3, 0.4, 0.5, 0.6, 0.8])
    assert all(np.diff(tails[:4]) < 0)
    assert tails[-1] == 1e-12
    result = ct.exponential_test(np.linspace(100, 101, 40))
    assert (result.pvalue, result.pvalue_is_bound, result.reject) == (1e-12, True, True)
    assert "below 1e-12" in crittables("probability", "lilliefors-exponential", "--n", 30, "--c", 0.8).out


@pytest.mark.parametrize(("side", "c"), [("two-sided", Fraction(1, 4)), ("less", Fraction(1, 20))])
def test_a_bound_within_underflow_of_one(side, c):
    law = ct.LillieforsExponential(20, side)
    assert law.sf(c - Fraction(1, 10**400)) == pytest.approx(law.sf(c), rel=1e-9)


def test_digits_that_a_small_level_leaves_no_room_for_are_refused():
    law = ct.LillieforsExponential(20)
    with pytest.raises(ValueError, match="digits must be at most 10 at this level"):
        law.critical_value("1e-9", 11)
    assert law.sf(law.critical_value("1e-9", 10).value) == pytest.approx(1e-9, rel=1e-5)


def test_heavy_censoring_is_answered():
    assert ct.LillieforsExponential(5000, "less", 13).sf("0.0023") == pytest.approx(
        5.0088045e-12, rel=1e-6, abs=0
    )
    assert ct.exponential_test(np.linspace(886, 1000, 13), n=5000).reject
