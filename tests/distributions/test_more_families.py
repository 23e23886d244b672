"""Kuiper, Berk–Jones, equal local levels and Lilliefors: reference values, closed forms and simulation."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import special, stats

import crittables as ct
from crittables.distributions import law_of
from support import distribution_of, label, reference

DRAWS = 40_000
SIDES = ("greater", "less", "two-sided")


@pytest.mark.parametrize("row", reference("more-families"), ids=label)
def test_critical_value(row):
    assert distribution_of(row).critical_value(row["alpha"]).value == Decimal(row["critical_value"])


def on_side(side, greater, less):
    return {"greater": greater, "less": less, "two-sided": np.maximum(greater, less)}[side].max(axis=1)


def berk_jones(u, side, ranks):
    n, u = u.shape[1], u[:, ranks - 1]
    above, below = (
        special.rel_entr(y, u) + special.rel_entr(1 - y, 1 - u) for y in (ranks / n, (ranks - 1) / n)
    )
    return on_side(side, above * (u < ranks / n), below * (u > (ranks - 1) / n))


def local_levels(u, side, ranks):
    beta = stats.beta(ranks, u.shape[1] + 1 - ranks)
    scores = on_side(side, -beta.logcdf(u[:, ranks - 1]), -beta.logsf(u[:, ranks - 1]))
    return scores - math.log(2) * (side == "two-sided")


def assert_share(happened, truth):
    assert abs(happened.mean() - truth) <= 4.5 * math.sqrt(truth * (1 - truth) / DRAWS) + 1 / DRAWS


def assert_agrees(law, statistics):
    for c in np.quantile(statistics, [0.1, 0.5, 0.9, 0.99], method="lower"):
        assert_share(statistics > c, law.sf(c))


@pytest.mark.parametrize(
    ("family", "definition"), [(ct.BerkJones, berk_jones), (ct.LocalLevels, local_levels)]
)
@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("a", "b", "ranks"), [(0, 1, range(1, 13)), (0.2, 0.5, range(3, 7))])
def test_a_simulation_by_ranks(family, definition, side, a, b, ranks):
    u, law = np.sort(np.random.default_rng(5).random((DRAWS, 12))), family(12, side, a, b)
    statistics, shifted = (definition(x, side, np.array(ranks)) for x in (u, 1 - (1 - u) ** (1 / 1.8)))
    assert_agrees(law, statistics)
    assert_share(shifted > law.isf(0.1), law.power(0.1, ct.Lehmann(1.8, "min")))
    for sample, expected in zip(u[:20], statistics, strict=False):
        assert float(law_of(law).supremum(sample).value) == pytest.approx(expected, rel=1e-9, abs=1e-14)


@pytest.mark.parametrize("n", [2, 3, 15])
def test_a_simulation_of_kuiper(n):
    u, ranks = np.sort(np.random.default_rng(6).random((DRAWS, n))), np.arange(1, n + 1)
    statistics = (ranks / n - u).max(axis=1) + (u - (ranks - 1) / n).max(axis=1)
    assert_agrees(ct.Kuiper(n), statistics)
    turned = ct.one_sample_test((u[0] + 0.37) % 1, "uniform", statistic="kuiper")
    assert turned.statistic == pytest.approx(statistics[0])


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


@pytest.mark.parametrize(
    ("law", "c", "truth"),
    [
        (ct.Kuiper(100), "0.995", 100 * 0.005**99),  # all within one arc of that length
        (ct.Kuiper(5), "0.25", 1 - math.factorial(5) * 0.05**4),  # Stephens's n!(c − 1/n)^(n − 1)
        (ct.LocalLevels(300, "less", a="149/300", b="1497/3000"), 600, math.exp(-600)),  # one rank
        (ct.LocalLevels(300, "greater", r=1), "1e-3", math.exp(-0.001)),
        (ct.BerkJones(40, "greater", a="399/400"), 15, math.exp(-600)),  # U(n) < e^−c
    ],
    ids=str,
)
def test_closed_forms_keep_ten_digits_far_in_the_tail(law, c, truth):
    assert law.sf(c) == pytest.approx(truth, rel=1e-10, abs=0)


def test_atoms_and_empty_ranges():
    assert ct.Kuiper(1).critical_value(0.05) == ct.CriticalValue(Decimal(1), 0, True, Fraction(1))
    at_zero = ct.BerkJones(10, "greater", r=1)
    assert (at_zero.cdf(0), at_zero.pvalue(0)) == (pytest.approx(0.9**10), 1)
    assert at_zero.critical_value(0.7).exact == 0
    assert ct.LocalLevels(5, "less", a=0.01, b=0.1).critical_value(0.05).value == -math.inf
    assert ct.BerkJones(5, a=0.01, b=0.1).critical_value(0.05).value == 0


def test_the_local_level_stands_beside_the_value(crittables):
    assert ct.LocalLevels(1).critical_value(0.05).local_level == pytest.approx(0.05)
    assert "Local level     0.05," in crittables("value", "local-levels", "--n", 1, "--alpha", 0.05).out


def test_r_is_another_way_to_give_b(crittables):
    assert ct.Renyi(18, over="ranks", r=12) == ct.Renyi(18, over="ranks", b="2/3")
    assert ct.BerkJones(18, r=12) == ct.BerkJones(18, b="2/3")
    by_r, by_b = (
        crittables("value", "local-levels", "--n", 18, *end, "--alpha", 0.1)
        for end in (("--r", 12), ("--b", "2/3"))
    )
    assert (by_r.status, by_r.out) == (0, by_b.out)


def test_kuipers_limit_is_near_the_law_of_a_large_sample():
    law = ct.Kuiper(20_000)
    assert law.limit().scaled_isf(0.05) == pytest.approx(1.747, abs=5e-4)
    assert law.sf(law.limit().isf(0.01)) == pytest.approx(0.01, rel=0.03)


def test_a_small_probability_of_lilliefors_is_a_bound(crittables):
    tails = ct.LillieforsExponential(30).sf([0.3, 0.4, 0.5, 0.6, 0.8])
    assert all(np.diff(tails[:4]) < 0)
    assert tails[-1] == 1e-12
    result = ct.exponential_test(np.linspace(100, 101, 40))
    assert (result.pvalue, result.pvalue_is_bound, result.reject) == (1e-12, True, True)
    assert "below 1e-12" in crittables("probability", "lilliefors-exponential", "--n", 30, "--c", 0.8).out


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: ct.Renyi(18, r=12), "needs over='ranks'"),
        (lambda: ct.BerkJones(18, b=0.5, r=12), "give b or r"),
        (lambda: ct.LocalLevels(18, r=19), "r must be a whole number from 1 to 18"),
        (lambda: ct.LillieforsExponential(18, r=1), "r must be a whole number from 2 to 18"),
        (lambda: ct.LillieforsExponential(18).critical_value(1e-12), "alpha must be from 1e-9"),
        (lambda: ct.LillieforsExponential(18).critical_value(0.05, 16), "digits must be at most 15"),
        (lambda: ct.LillieforsExponential(5).power(0.05, ct.Lehmann(2)), "no exact power"),
        (lambda: ct.Kuiper(5).power(0.05, ct.Lehmann(2)), "no exact power"),
        (lambda: ct.BerkJones(5).limit(), "no usable limit law"),
        (lambda: ct.LocalLevels(5).limit(), "no usable limit law"),
        (lambda: ct.LillieforsExponential(5).limit(), "no limit law"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()


@pytest.mark.parametrize(("side", "c"), [("two-sided", Fraction(1, 4)), ("less", Fraction(1, 20))])
def test_a_bound_within_underflow_of_one(side, c):
    law = ct.LillieforsExponential(20, side)
    assert law.sf(c - Fraction(1, 10**400)) == pytest.approx(law.sf(c), rel=1e-9)


def test_digits_that_a_small_level_leaves_no_room_for_are_refused():
    law = ct.LillieforsExponential(13)
    with pytest.raises(ValueError, match="digits must be at most 10 at this level"):
        law.critical_value("1e-9", 11)
    assert law.sf(law.critical_value("1e-9", 10).value) == pytest.approx(1e-9, rel=1e-5)
