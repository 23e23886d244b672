"""Confidence bands: coverage by Steck's determinant in rationals, Steck's Table 1, and optimality."""

import csv
import dataclasses
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

from crittables.bands import kinds as bands
from crittables.bands import optimal as band_optimal
from crittables.bands.coverage import coverage_and_costs, widened_to_level
from crittables.bands.kinds import KINDS, confidence_band, kac_band
from crittables.bands.steck import steck_table1

with (Path(__file__).parent.parent / "reference" / "steck-1971-table1.csv").open() as file:
    TABLE_1 = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


def determinant(lower, upper):
    """Steck's recurrence 2.1, in the arithmetic of its arguments."""
    minors = [1]
    for m, bound in enumerate(lower, 1):
        minors.append(
            sum(
                (-1) ** (k + 1) * math.comb(m, k) * max(upper[m - k] - bound, 0) ** k * minors[m - k]
                for k in range(1, m + 1)
            )
        )
    return minors[-1]


def decimals(bounds):
    return [Fraction(repr(bound)) for bound in bounds.tolist()]


@pytest.mark.one_in(3)
@pytest.mark.parametrize("n", [1, 2, 3, 11, 32])
@pytest.mark.parametrize("level", ["0.1", "1/3", "0.95", "0.99999"])
def test_every_kind_reaches_its_level_and_none_beats_the_optimal(n, level):
    of_kind = {kind: confidence_band(n, level, kind) for kind in KINDS}
    for kind, band in of_kind.items():
        lower, upper = decimals(band.lower), decimals(band.upper)
        assert (band.n, band.level, band.kind) == (n, float(Fraction(level)), kind)
        assert len(lower) == n
        assert lower == sorted(lower) == [1 - bound for bound in reversed(upper)]
        assert all(bound >= 0 and 10**14 % bound.denominator == 0 for bound in lower)

        coverage = determinant(lower, upper)
        assert 0 <= coverage - Fraction(level) < 1e-4
        assert band.coverage == pytest.approx(float(coverage), rel=1e-10)
        assert band.coverage >= band.level
        assert band.area == float((1 + sum(upper) - sum(lower)) / (n + 1))
        rounding = 2e-6 if kind in ("berk-jones", "local-levels") else 0
        assert of_kind["optimal"].area <= band.area + rounding

    kolmogorov, parallel, ellipse = (of_kind[kind].area for kind in KINDS[:3])
    assert ellipse - 2e-6 <= parallel <= kolmogorov + 2e-6


@pytest.mark.parametrize("kind", KINDS)
def test_one_observation_gets_the_equal_tailed_interval(kind):
    band = confidence_band(1, 0.95, kind)
    assert (band.lower[0], band.upper[0]) == pytest.approx((0.025, 0.975), abs=1e-8)


def test_formula_kinds_follow_their_boundaries():
    heights = np.arange(1, 21) / 20
    kolmogorov = np.maximum(heights - stats.kstwo(20).isf(0.05), 0)
    np.testing.assert_allclose(confidence_band(20, 0.95).lower, kolmogorov, atol=2e-8)
    lower = confidence_band(20, 0.95, "variance").lower
    assert np.ptp((heights - lower) / np.sqrt(lower * (1 - lower))) < 1e-6
    lower = confidence_band(20, 0.95, "pyke").lower
    assert np.ptp((np.arange(1, 21) / 21 - lower)[lower > 0]) < 1e-9


def test_stecks_table_1():
    tolerances = {
        "kolmogorov": 0.001,
        "parallel": 0.001,
        "ellipse": 0.002,
        "modified_kolmogorov": 0.001,
        "modified_ellipse": 0.002,
    }
    for ours, printed in zip(steck_table1(), TABLE_1, strict=True):
        assert list(ours) == ["n", "level", *tolerances, "optimal"]
        assert (ours["n"], ours["level"]) == (printed["n"], printed["level"])
        for column, tolerance in tolerances.items():
            assert ours[column] == pytest.approx(printed[f"printed_{column}"], abs=tolerance), (column, ours)
        assert ours["optimal"] <= printed["free_optimum"] + 1e-5
        assert ours["optimal"] < ours["ellipse"] < ours["parallel"] < ours["kolmogorov"]


@pytest.mark.one_in(3)
@pytest.mark.parametrize(("n", "level"), [(2, 0.3), (2, 0.9), (3, 0.25), (5, 0.5), (6, 0.95)])
def test_a_search_over_asymmetric_bands_finds_the_same_least_area(n, level):
    def coverage(bounds):
        return determinant(
            np.maximum.accumulate(bounds[:n]), np.minimum.accumulate(bounds[: n - 1 : -1])[::-1]
        )

    start = confidence_band(n, level, "variance")
    found = optimize.minimize(
        lambda bounds: (1 + bounds[n:].sum() - bounds[:n].sum()) / (n + 1),
        np.concatenate([0.8 * start.lower, start.upper]),
        method="SLSQP",
        bounds=[(0, 1)] * (2 * n),
        constraints=[
            {"type": "ineq", "fun": lambda bounds: coverage(bounds) - level},
            {
                "type": "ineq",
                "fun": lambda bounds: bounds[n:] - bounds[:n] - 0.1,
            },  # keeps off the plateau at 0
        ],
        options={"ftol": 1e-12, "maxiter": 500},
    )
    assert confidence_band(n, level, "optimal").area == pytest.approx(found.fun, abs=2e-6)


def test_at_n_100_every_free_bound_of_the_optimum_costs_the_same():
    lower = band_optimal.least_area(100, 0.95)
    coverage, costs = coverage_and_costs(lower)
    assert coverage == pytest.approx(0.95, abs=1e-12)
    np.testing.assert_allclose(costs[1:], costs[1], rtol=1e-10)
    assert costs[0] > costs[1]
    band = confidence_band(100, 0.95, "optimal")
    np.testing.assert_array_equal(band.lower, np.floor(lower * 1e6) / 1e6)
    assert band.area < confidence_band(100, 0.95, "ellipse").area


def test_the_optimum_does_not_depend_on_the_path_to_it(monkeypatch):
    usual = band_optimal.least_area(50, 0.99)
    monkeypatch.setattr(band_optimal, "_DIFFERENCE", 1e-4)
    np.testing.assert_allclose(band_optimal.least_area(50, 0.99), usual, rtol=0, atol=1e-13)


def test_the_search_gradient_is_the_determinants():
    lower = [Fraction(hundredths, 100) for hundredths in (1, 4, 15, 33, 52, 70)]

    def coverage(bounds):
        return determinant(bounds, [1 - bound for bound in reversed(bounds)])

    nudge = Fraction(1, 10**30)
    raised = [[*lower[:i], lower[i] + nudge, *lower[i + 1 :]] for i in range(6)]
    value, costs = coverage_and_costs(np.array(lower, dtype=float))
    assert value == pytest.approx(float(coverage(lower)), rel=1e-13)
    assert costs == pytest.approx([float((coverage(lower) - coverage(one)) / nudge) for one in raised])


def test_every_ellipse_on_a_grid_reaches_the_level_and_none_beats_the_chosen_one():
    z = 2 * np.arange(1, 12) / 11 - 1
    chosen = confidence_band(11, 0.999, "ellipse").lower.sum()
    for slope in np.linspace(0.3, 1.1, 41):
        for taper in np.linspace(0.05, 1, 20):
            lower, _ = widened_to_level((1 + slope * z) / 2, np.sqrt(1 - (1 - taper**2) * z**2), 0.999, 0.3)
            assert coverage_and_costs(lower)[0] == pytest.approx(0.999, abs=1e-10)
            assert lower.sum() <= chosen + 11e-6


def test_a_proposal_that_falls_short_is_widened_or_refused():
    unit, level = Fraction(1, 1000), Fraction("0.95")
    assert bands._proved([Fraction("0.026")], unit, level, "optimal").lower.tolist() == [0.025]
    with pytest.raises(ArithmeticError, match="falls short"):
        bands._proved([Fraction("0.027")], unit, level, "optimal")


def test_a_band_cannot_be_changed():
    band = confidence_band(5, 0.9)
    with pytest.raises(dataclasses.FrozenInstanceError):
        band.area = 0
    for bounds in (band.lower, band.upper):
        with pytest.raises(ValueError, match="read-only"):
            bounds[0] = 0.5


def test_kacs_band_covers_as_often_as_it_says():
    band, rng, trials = kac_band(7.5, 0.9), np.random.default_rng(2), 4000
    lower, upper = band.limits(np.arange(60))
    covered = 0
    for size in rng.poisson(7.5, trials):
        knots = np.concatenate([[0], np.sort(rng.uniform(size=size)), [1]])
        covered += (
            (lower[: size + 1] <= knots[:-1]).all()
            and (knots[1:] <= upper[: size + 1]).all()
            and (size / 7.5 <= 1 + band.half_width)
        )
    assert band.coverage >= band.level == 0.9
    assert covered / trials == pytest.approx(band.coverage, abs=4 * math.sqrt(0.09 / trials))


def test_kacs_limits_are_cut_to_the_unit_interval():
    band = kac_band(100, 0.95)
    width = float(band.half_width)
    assert band.limits(0) == (0, width)
    assert band.limits(50) == (0.5 - width, 0.5 + width)
    assert band.limits(200) == (1, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: confidence_band(0, 0.9), "n must be a whole number"),
        (lambda: confidence_band(2.5, 0.9, "pyke"), "n must be a whole number"),
        (lambda: confidence_band(501, 0.9, "optimal"), "n for kind 'optimal' must be .* to 500"),
        (lambda: confidence_band(5, 95), "level must lie strictly between"),
        (lambda: confidence_band(5, 0.05, "ellipse"), "level must be from 0.1 to 0.99999"),
        (lambda: confidence_band(5, 0.9, "elipse"), "did you mean 'ellipse'"),
        (lambda: confidence_band(5, 0.9, "kac"), "call kac_band"),
        (lambda: kac_band(-1, 0.9), "mean must"),
        (lambda: kac_band(5, 1), "level must"),
        (lambda: kac_band(5, 0.9).limits([1, -1]), "count must be a whole number"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
