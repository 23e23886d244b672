"""Lilliefors's statistic for the normal law."""

import csv
import math
from decimal import Decimal

import numpy as np
import pytest
from flint import fmpq
from scipy import special, stats

import crittables as ct
from crittables.crossing.arithmetic import DOUBLES, FLOATS
from crittables.crossing.checkpoints import strip_bounds
from crittables.crossing.given_moments.inversion import Inversion
from crittables.distributions import law_of
from distributions.simulating import DRAWS, assert_share, on_side
from support import ROOT, distribution_of, label, reference

# The others take seconds each; `make` and the classic table cover them.
QUICK = [row for row in reference("lilliefors-normal") if int(row["n"]) >= 20]


@pytest.mark.one_in(3)
@pytest.mark.parametrize("row", QUICK, ids=label)
def test_reference_values(row):
    law = distribution_of(row)
    assert law.critical_value(row["alpha"]).value == Decimal(row["critical_value"])
    assert law.sf(row["critical_value"]) == pytest.approx(float(row["sf_there"]), abs=2e-7)


def test_the_classic_table_has_the_reference_values():
    with (ROOT / "tables/classic/lilliefors-normal.csv").open() as file:
        table = {(row["n"], row["alpha"]): row["critical_value"] for row in csv.DictReader(file)}
    held = [row for row in reference("lilliefors-normal") if (row["n"], row["alpha"]) in table]
    assert len(held) > 7
    assert [float(table[row["n"], row["alpha"]]) for row in held] == [
        float(row["critical_value"]) for row in held
    ]


@pytest.mark.parametrize(("n", "quantiles"), [(6, [0.02, 0.1]), (9, [0.1, 0.5]), (33, [0.1, 0.5, 0.9, 0.99])])
def test_a_simulation(n, quantiles):
    x, ranks = np.sort(np.random.default_rng(9).normal(3, 2, (DRAWS, n))), np.arange(1, n + 1)
    u = special.ndtr(stats.zscore(x, axis=1, ddof=1))
    statistics = on_side("two-sided", ranks / n - u, u - (ranks - 1) / n)
    for c in np.quantile(statistics, quantiles):
        assert_share(statistics > c, ct.LillieforsNormal(n).sf(c))


def test_floats_and_doubles_enclose_one_value():
    bounds = strip_bounds(40, 40, fmpq(11, 100))
    low, high = Inversion(bounds, FLOATS, 1e-5).inside(math.inf)
    least, most = Inversion(bounds, DOUBLES, 1e-8).inside(math.inf)
    assert low < least < most < high
    assert float(most - least) < 3e-8


@pytest.mark.parametrize(("n", "c"), [(20, "0.025"), (20, "0.0251"), (100, "0.00501")])
def test_the_least_statistic(n, c):
    assert ct.LillieforsNormal(n).sf(c) == pytest.approx(1, abs=1e-7)


def test_a_probability_without_a_digit_is_a_close_bound(crittables):
    assert 0 == ct.LillieforsNormal(40).sf(0.542) < ct.LillieforsNormal(40).sf(0.5) < 1e-7
    assert (
        "P(T > c)        below " in crittables("probability", "lilliefors-normal", "--n", 40, "--c", 0.5).out
    )


def test_an_enclosure_across_a_rounding_boundary_stays_close(monkeypatch):
    monkeypatch.setattr(Inversion, "inside", lambda *_: (1 - fmpq(151, 10**7), 1 - fmpq(143, 10**7)))
    assert 1.51e-5 <= ct.LillieforsNormal(20).sf(0.3) <= 1.52e-5


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: ct.LillieforsNormal(5), "from 6 to 5,000.*normality_test"),
        (lambda: ct.LillieforsNormal(5001), "normality_test"),
        (lambda: ct.LillieforsNormal(30).critical_value(1e-9), "alpha must be from 1e-6"),
        (lambda: ct.LillieforsNormal(10).critical_value(0.05, 12), "digits must be at most"),
        (lambda: ct.LillieforsNormal(30).power(0.05, ct.Lehmann(2)), "exact power is not available"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()


def test_the_largest_statistic():
    n = 2000
    reached = max(
        stats.kstest(stats.zscore(1.0 * (np.arange(n) >= k), ddof=1), "norm").statistic
        for k in range(1880, 1940)
    )
    assert 0.54 < reached < law_of(ct.LillieforsNormal(n)).largest_value
