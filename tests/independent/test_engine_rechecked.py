"""Random cells of every family: what the engine says must pass the recheck."""

from decimal import Context
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import crittables as ct
from crittables.distributions import Distribution
from crittables.independent import recheck

seeded = settings(max_examples=100)

sizes = st.integers(1, 14)
sides = st.sampled_from(["greater", "less", "two-sided"])
forms = st.sampled_from(["max", "min"])
ends = st.sampled_from([Fraction(x) for x in ("0", "1", "1/2", "0.05", "0.2", "0.29", "1/3", "0.8", "0.99")])
ranges = st.lists(ends, min_size=2, max_size=2, unique=True).map(sorted)
alphas = st.sampled_from(["0.05", "0.01", "0.2", "0.25", "0.5", "0.9", "0.999", "1e-9"]).map(Fraction)
exponents = st.sampled_from(["1", "2", "1/2", "5/2"]).map(Fraction)


CLASSES = {each.family: each for each in Distribution.__subclasses__()}


@st.composite
def cells(draw):
    family = draw(st.sampled_from(["renyi"] * 6 + ["kac", "pyke", "smirnov", "renyi2"]))
    n, side, (a, b) = draw(sizes), draw(sides), draw(ranges)
    if family == "renyi":
        weight = draw(st.sampled_from(["one", "F", "1-F", "Fn", "1-Fn", "sd"]))
        points = ["points"] if side == "greater" and weight in ("one", "F", "1-F") else []
        over = draw(st.sampled_from(["F", "Fn", "ranks", *points]))
        return family, {"n": n, "weight": weight, "side": side, "over": over, "a": a, "b": b}
    if family == "kac":
        return family, {"mean": Fraction(draw(st.integers(1, 60)), 4), "side": side, "a": a, "b": b}
    if family == "pyke":
        return family, {"n": n, "side": side}
    m = draw(sizes)
    if family == "smirnov":
        return family, {"m": m, "n": n, "side": side, "null_k": draw(exponents), "null_form": draw(forms)}
    return family, {"m": m, "n": n, "t": draw(st.integers(1, m + n)), "side": side}


@st.composite
def tail_sensitive_cells(draw):
    a, b = draw(ranges)
    parameters = {"n": draw(sizes), "side": draw(sides), "a": a, "b": b}
    return draw(st.sampled_from(["berk-jones", "local-levels"])), parameters


@st.composite
def cells_without_power(draw):
    n = draw(sizes)
    if n == 1 or draw(st.booleans()):
        return "kuiper", {"n": n}
    return "lilliefors-exponential", {"n": n, "side": draw(sides), "r": draw(st.integers(2, min(n, 7)))}


def distribution(family, parameters):
    arguments = dict(parameters)
    if "null_k" in arguments:
        arguments["null"] = ct.Lehmann(arguments.pop("null_k"), arguments.pop("null_form"))
    return CLASSES[family](**arguments)


def rounded(x, digits):
    return Fraction(Context(prec=digits).create_decimal(float(x)))


@seeded
@given(cells() | tail_sensitive_cells(), alphas, st.sampled_from([8, 1, 3, 12]))
def test_critical_values(cell, alpha, digits):
    found = distribution(*cell).critical_value(alpha, digits=digits)
    assert recheck.lacks_finite_value(*cell, alpha) == found.value.is_infinite()
    if found.value.is_finite():
        row = Fraction(found.value), digits, found.size, found.atom, found.exact
        assert recheck.critical_value_faults(*cell, alpha, *row) == []


@settings(seeded, max_examples=40)
@given(cells_without_power(), alphas.filter(lambda alpha: alpha > 1e-3))
def test_critical_values_of_the_families_without_power(cell, alpha):
    found = distribution(*cell).critical_value(alpha)
    row = Fraction(found.value), 8, found.size, found.atom, found.exact
    assert recheck.critical_value_faults(*cell, alpha, *row) == []


@seeded
@given(cells() | tail_sensitive_cells(), st.integers(-12, 24).map(lambda k: Fraction(k, 12)))
@example(("renyi2", {"m": 1, "n": 1, "t": 1, "side": "less"}), Fraction(3))  # beyond the largest value
def test_probabilities(cell, c):
    law = distribution(*cell)
    for event, probability in (("<=", law.cdf(c)), (">", law.sf(c)), (">=", law.pvalue(c))):
        assert recheck.probability_faults(*cell, c, event, rounded(probability, 7), 7) == []


@settings(seeded, max_examples=50)
@given(cells() | tail_sensitive_cells(), exponents, forms)
def test_power(cell, k, form):
    law, alpha = distribution(*cell), Fraction(1, 10)
    found = law.critical_value(alpha, digits=12)
    assert recheck.lacks_finite_value(*cell, alpha) == found.value.is_infinite()
    if found.value.is_finite():
        threshold = Fraction(found.value) if found.exact is None else found.exact
        power = rounded(law.power(alpha, ct.Lehmann(k, form)), 4)
        assert recheck.power_faults(*cell, threshold, k, form, power, 4) == []


@pytest.mark.parametrize("wanted", [0.5, 0.7])
def test_least_n_is_the_first_to_reach_the_power(wanted):
    n = ct.least_n(lambda n: ct.Renyi(n), 0.05, ct.Lehmann(2, "max"), wanted)
    for size in range(1, n + 1):
        law = ct.Renyi(size)
        power = rounded(law.power(0.05, ct.Lehmann(2, "max")), 5)
        threshold = Fraction(law.critical_value(0.05, digits=12).value)
        assert recheck.power_faults("renyi", {"n": size}, threshold, Fraction(2), "max", power, 5) == []
        assert (power >= wanted) == (size == n)
