"""Each paper's formulas against the engine, reached through the public interface only."""

from fractions import Fraction
from math import ceil, floor

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crittables as ct
from crittables.independent import recheck
from crittables.papers import allen_beekman, eicker, steck1971, steck1974
from crittables.papers import birnbaum_lientz as bl

seeded = settings(max_examples=40)


def twentieths(low, high):
    return st.integers(low, high).map(lambda k: Fraction(k, 20))


sizes = st.integers(1, 12)
inner = twentieths(1, 19)
ranges = st.lists(twentieths(0, 20), min_size=2, max_size=2, unique=True).map(sorted)
exponents = st.sampled_from([1, 2, 3, Fraction(1, 2), Fraction(5, 2)])
forms = st.sampled_from(["max", "min"])


@st.composite
def rectangles(draw):
    pairs = draw(st.lists(ranges, min_size=1, max_size=10))
    return sorted(low for low, _ in pairs), sorted(high for _, high in pairs)


@st.composite
def segments(draw):
    """(n, delta, gamma, alpha, beta) under Eicker's (1.1)."""
    (alpha, beta), gamma = draw(ranges), draw(twentieths(1, 50))
    return draw(sizes), draw(twentieths(0, 19)) - gamma * alpha, gamma, alpha, beta


@st.composite
def rank_bounds(draw):
    m, n = draw(st.integers(1, 7)), draw(st.integers(1, 7))
    return m, n, sorted(draw(st.permutations(range(1, m + n + 1)))[:m])


def close(formula, engine):
    return float(formula) == pytest.approx(float(engine), rel=1e-11, abs=1e-12)


def below(distribution, c):
    return 1 - distribution.pvalue(c)


def above_line(n, step, d, cut):
    return ct.rectangle_probability(
        [max(min(j * step + d, 1), 0) * (j <= cut) for j in range(1, n + 1)], [1] * n
    )


@seeded
@given(sizes, twentieths(-10, 40), twentieths(0, 20))
def test_pykes_lemma(k, s, d):
    assert close(bl.lemma_2_1(s, d, k), above_line(k, d, -s, k))


@seeded
@given(sizes, twentieths(-15, 15), ranges)
def test_theorems_2_2_to_2_4(n, c, limits):
    a, b = limits
    step = Fraction(1, n)
    assert close(
        bl.theorem_2_2(n, step, -c, a, b), ct.Renyi(n, side="greater", over="points", a=a, b=b).cdf(c)
    )
    assert close(bl.theorem_2_3(n, step, -c, b), ct.Renyi(n, side="greater", over="points", b=b).cdf(c))
    assert close(bl.theorem_2_4(n, step, -c, a), ct.Renyi(n, side="greater", over="points", a=a).cdf(c))


@seeded
@given(sizes, st.sampled_from(["F", "one", "1-F"]), inner, ranges, st.booleans())
def test_corollaries_2_2_to_2_4(n, weight, c, limits, points):
    a, b = limits

    def engine(a, b):
        return below(
            ct.Renyi(n, weight=weight, side="greater", over="points" if points else "F", a=a, b=b), c
        )

    assert close(bl.corollary_2_2(n, weight, c, a, b, points=points), engine(a, b))
    assert close(bl.corollary_2_3(n, weight, c, b), engine(0, b))
    assert close(bl.corollary_2_4(n, weight, c, a, points=points), engine(a, 1))


@seeded
@given(sizes, twentieths(1, 5), twentieths(-5, 8), st.data())
def test_theorems_2_5_and_2_6(n, step, d, data):
    v = data.draw(st.integers(1, n))
    assume(d > 0 or 0 < v * step + d < 1)
    if 0 < v * step + d < 1:
        assert close(bl.theorem_2_5(n, step, d, v), above_line(n, step, d, v))
    if d > 0:
        upper = [min(j * step + d, 1) if j < v else 1 for j in range(n)]
        assert close(bl.theorem_2_6(n, step, d, v - 1), ct.rectangle_probability([0] * n, upper))


@seeded
@given(sizes, st.sampled_from(["Fn", "one", "1-Fn"]), inner, inner)
def test_corollaries_2_5_and_2_6(n, weight, c, end):
    shared = {"weight": weight, "side": "greater", "over": "Fn"}
    assert close(bl.corollary_2_5(n, weight, c, end), below(ct.Renyi(n, b=end, **shared), c))
    if weight != "1-Fn":
        assert close(bl.corollary_2_6(n, weight, c, end), below(ct.Renyi(n, a=end, **shared), c))


@seeded
@given(segments())
def test_eickers_theorem_1_1(segment):
    exact = ct.line_probability(*segment, exact=True)
    assert close(ct.line_probability(*segment), exact)
    for formula in (eicker.formula_1_4, eicker.formula_1_17c, eicker.formula_1_17d):
        assert close(formula(*segment), exact)


@seeded
@given(segments(), st.data())
def test_eickers_theorem_1_2(segment, data):
    a, b = sorted(data.draw(st.integers(0, segment[0])) for _ in range(2))
    assert close(
        eicker.formula_1_29(*segment, a, b), ct.line_probability(*segment, at_most_at_a=a, at_most_at_b=b)
    )


@seeded
@given(segments(), twentieths(0, 20), st.data())
def test_eickers_theorem_1_3(segment, share, data):
    p, k = share * segment[3], data.draw(st.none() | st.integers(0, segment[0]))
    assert close(
        eicker.formula_1_38(*segment, p, k), ct.line_probability(*segment, origin=p, count_at_origin=k)
    )


@seeded
@given(sizes, twentieths(0, 19), twentieths(0, 30))
def test_dempster_dwass_pyke(n, delta, surplus):
    gamma = 1 - delta + surplus
    assert close(eicker.dempster_dwass_pyke(n, delta, gamma), ct.line_probability(n, delta, gamma))


@seeded
@given(rectangles())
def test_stecks_determinant_and_recurrence(rectangle):
    lower, upper = rectangle
    exact = ct.rectangle_probability(lower, upper, exact=True)
    assert recheck.coverage(lower, upper) == exact
    assert close(steck1971.determinant(lower, upper), exact)
    assert close(ct.rectangle_probability(lower, upper), exact)
    assert close(steck1971.recurrence_2_3(upper), ct.rectangle_probability([0] * len(upper), upper))


def test_stecks_determinant_keeps_its_digits_where_floats_have_none():
    n, c = 150, Fraction(1, 10)
    lower = [max(Fraction(i + 1, n) - c, 0) for i in range(n)]
    assert close(steck1971.determinant(lower, [1 - u for u in reversed(lower)]), ct.Renyi(n).cdf(c))


@seeded
@given(sizes, twentieths(15, 25), twentieths(0, 8), twentieths(0, 8))
def test_stecks_generating_function(m, a, b, d):
    assume(a - b <= 1 <= a + d and ceil(m * (a - b)) > floor(m * d))
    lower = [max((Fraction(j + 1, m) - d) / a, 0) for j in range(m)]
    upper = [min((Fraction(j, m) + b) / a, 1) for j in range(m)]
    assert close(steck1971.generating_function_3_4(m, a, b, d), ct.rectangle_probability(lower, upper))


@pytest.mark.parametrize("n", [1, 5, 12])
def test_a_band_between_two_curves(n):
    # x^2 - 1/5 <= Fn(x) <= x + 3/10
    lower = [max(Fraction(i + 1, n) - Fraction(3, 10), 0) for i in range(n)]
    upper = [min(Fraction((i / n + 0.2) ** 0.5), 1) for i in range(n)]
    assert close(
        steck1971.determinant(lower, upper),
        ct.between_probability(n, lambda x: x * x - 0.2, lambda x: x + 0.3),
    )


@pytest.mark.parametrize("n", [3, 10])
def test_power_under_any_monotone_function(n):
    def f(x):
        return (x + x**3) / 2

    distribution = ct.Renyi(n)
    c = Fraction(distribution.critical_value(0.1, digits=12).value)
    lower = [max(Fraction(i + 1, n) - c, 0) for i in range(n)]
    power = steck1971.power_4_1(lower, [1 - u for u in reversed(lower)], f)
    assert distribution.power(0.1, f) == pytest.approx(float(power), rel=1e-6)


@pytest.mark.parametrize("kind", ["kolmogorov", "parallel", "variance"])
def test_confidence_bands(kind):
    band = ct.confidence_band(10, 0.9, kind)
    lower, upper = [Fraction(u) for u in band.lower], [Fraction(v) for v in band.upper]
    assert recheck.coverage(lower, upper) >= Fraction(9, 10)
    assert close(steck1971.expected_area(lower, upper), band.area)


@seeded
@given(st.integers(1, 25), st.data())
def test_allen_and_beekman(mean, data):
    k = data.draw(st.integers(1, mean))
    assert close(allen_beekman.theorem_1(mean, k), below(ct.Kac(mean), Fraction(k, mean)))


def test_kacs_law_approaches_its_limit():
    # At c = 2/sqrt(mean) the gap halves when the mean is quadrupled.
    gaps = [
        float(allen_beekman.theorem_1(root**2, 2 * root)) - ct.Kac(root**2).limit().cdf(2 / root)
        for root in (5, 10)
    ]
    assert 0 < gaps[1] < 0.6 * gaps[0] < 0.01


@seeded
@given(rank_bounds(), exponents, forms)
def test_rank_determinants(case, k, form):
    m, n, ranks = case
    alternative = ct.Lehmann(k, form)
    at_most, at_least = steck1974.ranks_at_most(*case, k, form), steck1974.ranks_at_least(*case, k, form)
    assert close(at_most, ct.rank_probability(m, n, None, ranks, alternative))
    assert close(at_least, ct.rank_probability(m, n, ranks, None, alternative, exact=True))


@seeded
@given(rank_bounds(), exponents, forms, st.data())
def test_smirnov_and_renyi_as_rank_bounds(case, k, form, data):
    m, n, _ = case
    r, t = data.draw(st.integers(0, m * n)), data.draw(st.integers(1, m + n))
    c, null = Fraction(r, m * n), ct.Lehmann(k, form)
    greater = steck1974.ranks_at_least(m, n, steck1974.smirnov_greater_bounds(m, n, r), k, form)
    less = steck1974.ranks_at_most(m, n, steck1974.smirnov_less_bounds(m, n, r), k, form)
    renyi = steck1974.ranks_at_least(m, n, steck1974.renyi_bounds(m, n, t, Fraction(r, m)))
    assert close(greater, ct.Smirnov(m, n, side="greater", null=null).cdf(c))
    assert close(less, ct.Smirnov(m, n, side="less", null=null).cdf(c))
    assert close(renyi, ct.TwoSampleRenyi(m, n, t, side="greater").cdf(c * (m + n) / m))
