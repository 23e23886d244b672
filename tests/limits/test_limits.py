"""The limit laws against series and quadrature that share no method with them, and against simulation."""

import dataclasses
import math
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import special, stats

from crittables.limits import bridge_law, wiener_law

SIDES = ["greater", "two-sided"]


def law_of(process, side, a, b, scale=1.0):
    a, b = Fraction(a), Fraction(b)
    return wiener_law(side, a, b, scale) if process == "wiener" else bridge_law(process, side, a, b, scale)


def close(value, rel=1e-10):
    return pytest.approx(float(value), rel=rel, abs=0)


@pytest.mark.parametrize("x", [0.1, 0.3, 0.6, 1, 1.36, 3, 10, 18])
def test_whole_range_has_the_classical_laws(x):
    assert law_of("one", "two-sided", 0, 1).sf(x) == close(special.kolmogorov(x))
    assert law_of("one", "less", 0, 1).sf(x) == close(math.exp(-2 * x * x))
    assert law_of("wiener", "greater", 0, 1).sf(x) == close(2 * stats.norm.sf(x))
    assert law_of("F", "greater", "0.2", 1).sf(x) == close(2 * stats.norm.sf(x / 2))


def two_sided_tail_by_cosines(pinned, a, b, x):
    """Expands the motion killed at ±x in its eigenfunctions."""

    def projection(variance, frequency):
        if variance == 0:
            return 1
        edge = (x + 1j * frequency * variance) / mpmath.sqrt(2 * variance)
        return mpmath.exp(-variance * frequency**2 / 2) * mpmath.erf(edge).real

    inside = 0
    for j in range(1, int(10 * x / mpmath.sqrt(b - a)) + 4, 2):
        frequency = j * mpmath.pi / (2 * x)
        if pinned:
            ending = mpmath.sqrt(2 * mpmath.pi) * projection(1 - b, frequency)
        else:
            ending = 2 * mpmath.sin(frequency * x) / frequency
        inside += projection(a, frequency) * ending * mpmath.exp(-(b - a) * frequency**2 / 2) / x
    return 1 - inside


@pytest.mark.parametrize("process", ["one", "wiener"])
@pytest.mark.parametrize(
    ("a", "b"),
    [("0", "0.3"), ("0.7", "1"), ("0.01", "0.99"), ("0.4", "0.41"), ("1e-6", "0.5"), ("0.9", "0.95")],
)
@pytest.mark.parametrize("alpha", [0.99, 0.5, 0.05, 1e-4, 1e-25])
def test_two_sided_points_match_the_cosine_series(process, a, b, alpha):
    x = law_of(process, "two-sided", a, b).isf(alpha)
    with mpmath.workdps(50):
        tail = two_sided_tail_by_cosines(process == "one", mpmath.mpf(a), mpmath.mpf(b), mpmath.mpf(x))
    assert alpha == close(tail, 1e-9)


def one_sided_tail_by_first_passage(pinned, a, b, x):
    """Integrates the density of the first passage over time."""

    def density(elapsed):
        t = a + elapsed
        deviation, gap = mpmath.sqrt(a * elapsed / t), x * elapsed / t
        mean_gap = gap * mpmath.ncdf(gap / deviation) + deviation * mpmath.npdf(gap / deviation)
        pin = mpmath.exp(-x * x / (2 * (1 - t))) / mpmath.sqrt(1 - t) if pinned else 1
        return mpmath.npdf(x, 0, mpmath.sqrt(t)) * mean_gap / elapsed * pin

    starts_above = mpmath.ncdf(-x / mpmath.sqrt(a * (1 - a) if pinned else a))
    return starts_above + mpmath.quad(density, mpmath.linspace(0, b - a, 4))


@pytest.mark.parametrize("process", ["one", "wiener"])
@pytest.mark.parametrize(("a", "b"), [("0.01", "0.99"), ("0.4", "0.41"), ("0.8", "0.95")])
@pytest.mark.parametrize("alpha", [0.999, 0.05, 1e-9])
def test_one_sided_points_match_the_first_passage_density(process, a, b, alpha):
    x = law_of(process, "greater", a, b).isf(alpha)
    with mpmath.workdps(25):
        tail = one_sided_tail_by_first_passage(process == "one", mpmath.mpf(a), mpmath.mpf(b), mpmath.mpf(x))
    assert alpha == close(tail, 1e-9)
    assert (x < 0) == (alpha > 0.99)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("a", "b"), [("0.1", "0.9"), ("0.4", "0.5"), ("1e-9", "0.999")])
@pytest.mark.parametrize("alpha", [0.95, 0.05, 1e-20])
def test_sd_points_match_the_special_functions(side, a, b, alpha):
    x = law_of("sd", side, a, b).isf(alpha)

    def transform(s):
        if side == "greater":
            return mpmath.pcfd(-s - 1, -x) / mpmath.pcfd(-s, -x) / s
        return x * mpmath.hyp1f1(s / 2 + 1, 1.5, x * x / 2) / mpmath.hyp1f1(s / 2, 0.5, x * x / 2) / s

    length = (special.logit(float(b)) - special.logit(float(a))) / 2
    tail = mpmath.ncdf(-x) + mpmath.npdf(x) * mpmath.invertlaplace(transform, length, method="talbot")
    assert alpha == close(tail if side == "greater" else 2 * tail, 1e-9)


def test_sd_stays_negative_by_the_arcsine_law():
    correlation = math.sqrt(0.2 * 0.3 / (0.7 * 0.8))
    assert law_of("sd", "greater", "0.2", "0.7").cdf(0) == close(math.asin(correlation) / math.pi)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("process", ["one", "F", "1-F", "sd", "wiener"])
def test_simulated_paths_cross_as_often_as_the_law_says(process, side):
    paths, times = 20_000, np.append(np.linspace(0.2, 0.7, 41), 1)
    steps = np.diff(times, prepend=0)
    motion = np.cumsum(np.random.default_rng(1).normal(size=(paths, times.size)) * np.sqrt(steps), axis=1)
    path = (motion if process == "wiener" else motion - times * motion[:, -1:])[:, :-1]
    t = times[:-1]
    weight = {"F": t, "1-F": 1 - t, "sd": np.sqrt(t * (1 - t))}.get(process, 1)
    barrier = law_of(process, side, "0.2", "0.7").isf(0.2) * weight
    stays = np.ones(paths)
    for sign in (1,) if side == "greater" else (1, -1):
        gap = np.maximum(barrier - sign * path, 0)
        stays *= np.prod(-np.expm1(-2 * gap[:, :-1] * gap[:, 1:] / steps[1]), axis=1)  # between grid times
    assert 1 - stays.mean() == pytest.approx(0.2, abs=4 * stays.std() / math.sqrt(paths))


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("process", ["one", "F", "1-F", "sd", "wiener"])
@pytest.mark.parametrize(
    "ends", [("1e-100", "0.5"), ("1e-90", "2e-90"), ("0.5", Fraction(1, 2) + Fraction(1, 10**40))]
)
def test_extreme_ranges_and_tails_invert(process, side, ends):
    law = law_of(process, side, *ends)
    alphas = np.array([0.999999, 0.5, 1e-12, 1e-300])
    np.testing.assert_allclose(law.sf(law.isf(alphas)), alphas, rtol=1e-8)


@pytest.mark.parametrize(("process", "deviation"), [("one", 0.5), ("F", 1), ("sd", 1), ("wiener", 0.5**0.5)])
def test_a_vanishing_range_has_the_normal_law(process, deviation):
    law = law_of(process, "greater", "0.5", Fraction(1, 2) + Fraction(1, 10**30))
    assert law.isf(0.05) == close(deviation * stats.norm.isf(0.05))


def test_units_shapes_and_ends():
    law = law_of("one", "two-sided", 0, 1, scale=10.0)
    assert law.scaled_isf(0.05) == close(special.kolmogi(0.05))
    assert law.isf("1/20") == law.ppf(0.95) == law.scaled_isf(0.05) / 10
    assert type(law.sf(np.float64(0.1))) is float
    assert law.cdf([[0.1, "1/5"]]).tolist() == [[1 - law.sf(0.1), 1 - law.sf(0.2)]]
    assert law.sf([-math.inf, -1, 0, "1e400", math.inf]).tolist() == [1, 1, 1, 0, 0]
    assert law.ppf([0, 1]).tolist() == [0, math.inf]
    assert law.sf([]).shape == (0,)
    assert law_of("one", "less", "0.1", "0.9").ppf(0) == -math.inf
    assert law_of("one", "less", "0.1", 1).ppf(0) == 0


def test_a_law_is_frozen_and_says_that_it_approximates():
    law = law_of("one", "two-sided", 0, 1, scale=10.0)
    assert law.approximate
    assert repr(law) == "<Kolmogorov's limit law for 10·T (an approximation)>"
    with pytest.raises(dataclasses.FrozenInstanceError):
        law.scale = 2


@pytest.mark.parametrize("side", [*SIDES, "less"])
@pytest.mark.parametrize(
    ("weight", "a", "b"), [("F", 0, 0.5), ("1-F", 0.5, 1), ("sd", 0, 0.5), ("sd", 0.5, 1)]
)
def test_no_limit_where_the_weight_vanishes(weight, side, a, b):
    with pytest.raises(ValueError, match=r"no limiting distribution.*vanishes"):
        law_of(weight, side, a, b)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: law_of("Fn", "less", 0.5, 1), "weight must be one of"),
        (lambda: law_of("one", "both", 0, 1), "side must be one of"),
        (lambda: law_of("wiener", "less", 1, 0), "a must be less than b"),
        (lambda: law_of("F", "less", "1e-400", 1), "at least 1e-100"),
        (lambda: law_of("one", "less", 0, 1, scale=0), "scale must"),
        (lambda: law_of("one", "less", 0, 1).sf(math.nan), "c must be a number"),
        (lambda: law_of("one", "less", 0, 1).isf([0.5, 2]), "alpha must be from 0 to 1"),
        (lambda: law_of("one", "less", 0, 1).ppf(1e-12), "q must leave at least"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_importing_loads_no_scipy_solver():
    script = "import sys, crittables.limits; print({'scipy.special', 'scipy.optimize'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").strip() == "set()"
