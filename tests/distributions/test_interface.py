"""The public functions: their edge cases, the numbers they take, and their errors."""

import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import crittables as ct
from crittables.crossing.probability import rational
from crittables.distributions import Event, law_of
from crittables.distributions.critical import root_of
from crittables.distributions.solver import Target, solve


@pytest.mark.usefixtures("on_both_tiers")
def test_an_atom_is_found_exactly():
    found = ct.Renyi(100, "F", "greater", a=0.2).critical_value(0.05)
    assert (found.value, found.atom, found.exact) == (Decimal("0.4"), True, Fraction(2, 5))
    assert found.size == pytest.approx(0.047295531416216, rel=1e-10)


@pytest.mark.usefixtures("on_both_tiers")
def test_an_irrational_atom_has_no_fraction():
    found = ct.Renyi(17, "sd", "greater", a=0.3, b=0.75).critical_value(0.001)
    assert (found.atom, found.exact) == (True, None)
    assert float(found.value) == pytest.approx((12 / 17 - 0.3) / math.sqrt(0.21), rel=1e-7)


@pytest.mark.parametrize(
    ("law", "alpha", "value", "atom"),
    [
        (ct.Renyi(5000, "F", "greater"), 0.05, "19", False),  # Daniels
        (ct.Renyi(1000, "Fn", "greater", "Fn", b=0.4), 0.001, "0.999", False),  # short of a tie by 1e-1000
        (ct.Renyi(2, "sd", "two-sided", "Fn", 0.4, 0.6), 0.1, "3", False),  # a tie with irrational bounds
        (ct.Renyi(100, "F", "greater"), "1e-400", "1e400", False),
        (ct.Renyi(1, "one", "greater", "points", 0.5, 1), 0.5, "-inf", True),
        (ct.Renyi(2, side="greater", over="ranks", a=0.1, b=0.2), 0.05, "-inf", True),  # an empty range
        (ct.Renyi(2, over="ranks", a=0.1, b=0.2), 0.05, "0", True),
        (ct.Renyi(10, "Fn"), 0.05, "inf", True),
        (ct.Renyi(1, side="greater", over="ranks"), "0.999999999999", "1e-12", False),
        (ct.Pyke(1, "greater"), 0.5, "0", False),
        (ct.Pyke(1, "greater"), 0.75, "-0.25", False),
        (ct.Smirnov(1, 19), 0.1, "0.94736843", True),  # P(T > 18/19) is exactly 1/10
    ],
    ids=str,
)
@pytest.mark.usefixtures("on_both_tiers")
def test_ties_and_odd_values(law, alpha, value, atom):
    found = law.critical_value(alpha)
    assert (found.value, found.atom) == (Decimal(value), atom)


def test_fifty_digits():
    with mpmath.workdps(80):  # 2(1 − c)² = α
        truth = Decimal(int(mpmath.ceil((1 - mpmath.sqrt(mpmath.mpf(1) / 40)) * 10**50)))
    assert ct.Renyi(2).critical_value(0.05, digits=50).value.as_tuple().digits == truth.as_tuple().digits


@settings(max_examples=120)
@given(
    st.sampled_from(
        [
            ct.Renyi(30, "F", "greater", a=0.2),
            ct.Renyi(6, "sd", a=0.25, b=0.5),
            ct.Renyi(4, "F", "greater", a=0.05, b=0.1),
            ct.Kac(7.3, "less", b=0.7),
            ct.Pyke(3, "less"),
            ct.TwoSampleRenyi(9, 12, 4),
        ]
    ),
    st.fractions("1/1000", "999/1000", max_denominator=1000),
    st.integers(1, 12),
    st.floats(-1e6, 1e6),
    st.floats(-100, -0.01),
)
def test_the_root_does_not_depend_on_the_hints(law, alpha, digits, guess, slope):
    assert (
        solve(law_of(law), Target(rational(alpha)), digits, guess, slope)[:3]
        == root_of(law_of(law), alpha, digits)[:3]
    )


@pytest.mark.parametrize("b", [0.29, "0.29", "29/100", Decimal("0.29"), np.float64(0.29), np.float32(0.29)])
def test_every_kind_of_number_is_read_exactly(b):
    law = ct.Renyi(np.int32(100), side="greater", over="Fn", b=b)
    assert law.b == Fraction(29, 100)
    assert law.critical_value(0.05).value == Decimal("0.08447438")


def test_the_float_r_over_n_stops_at_the_r_th_failure():
    assert [ct.Renyi(30, over="ranks", b=r / 30).b * 30 for r in range(1, 31)] == list(range(1, 31))
    assert ct.Renyi(10, over="Fn", a=0.1 + 0.2).a == Fraction(3, 10)
    assert ct.Renyi(30, over="ranks", b="0.3333333333333333").b < Fraction(1, 3)  # text is exact
    assert ct.Renyi(5).critical_value(np.array(0.05)) == ct.Renyi(5).critical_value(0.05)


@pytest.mark.usefixtures("on_both_tiers")
def test_an_atom_on_which_the_tail_reaches_alpha():
    """T ≥ 9 with probability exactly 0.1, and T > 9 only if both observations are below 0.1."""
    found = ct.Renyi(2, "F", "greater", a=0.05, b=0.1).critical_value(0.1)
    assert (found.exact, found.size) == (9, pytest.approx(0.01))


@pytest.mark.usefixtures("on_both_tiers")
def test_a_float_next_to_an_atom_is_that_atom():
    law = ct.Smirnov(10, 9)
    for c in (8 / 9 - 1 / 10, math.nextafter(71 / 90, 1), math.nextafter(71 / 90, 0)):
        assert (law.pvalue(c), law.sf(c)) == (law.pvalue("71/90"), law.sf("71/90"))
    assert law.pvalue(Fraction(71, 90) + Fraction(1, 10**30)) == law.sf("71/90")
    assert ct.Renyi(2).sf(1 - 2e-16) == pytest.approx(8e-32, rel=1e-9, abs=0)  # 1 is no atom


def test_a_small_float_is_not_drawn_to_an_atom_twice_its_size():
    assert ct.Renyi(20, side="less", b=1e-16).sf(5e-17) == pytest.approx(1)


def test_atoms_beyond_the_floats():
    assert ct.Renyi(20, "F", a=5e-324).sf(3.0) == pytest.approx(1 / 4)
    assert ct.Renyi(20, "F", "greater", a=5e-324).isf("1e-330") == math.inf


def test_few_digits_do_not_mean_many_evaluations():
    for law in (ct.Smirnov(1000, 999), ct.TwoSampleRenyi(300, 299, 30)):
        coarse, fine = (root_of(law_of(law), Fraction(1, 20), digits) for digits in (1, 8))
        assert coarse.threshold == fine.threshold
        assert coarse.evaluations < 50


def test_a_line_that_ends_at_the_wall_is_a_whole_line():
    signs = [
        law_of(ct.Renyi(20, "F", "greater", b=b)).probability_at(Event.ABOVE, 19).compare(Fraction(1, 20))
        for b in (0.049, 0.05)
    ]
    assert signs == [-1, 0]


def test_arrays_in_arrays_out():
    law, grid = ct.Renyi(20), np.array([[0.1, 0.2], [0.3, np.inf]])
    np.testing.assert_allclose(law.cdf(grid), stats.kstwo.cdf(grid, 20), rtol=1e-10)
    np.testing.assert_allclose(law.isf([0.1, "1/20"]), stats.kstwo.isf([0.1, 0.05], 20), rtol=1e-10)
    assert law.ppf(0.95) == law.isf(0.05)
    assert type(law.sf(np.float64(0.3))) is float
    assert law.sf([]).shape == (0,)


def test_infinite_thresholds():
    law = ct.Renyi(3, "Fn", "two-sided", a=0.5)  # infinite if no observation comes before a
    assert law.pvalue(math.inf) == pytest.approx(1 / 8)
    assert (law.sf(math.inf), law.cdf(-math.inf), law.pvalue(-math.inf)) == (0, 0, 1)
    assert ct.Renyi(3, side="greater", over="points", a=0.5).cdf(-math.inf) == pytest.approx(1 / 8)


def test_laws_compare_print_and_pickle():
    law = ct.Renyi(20, "F", "greater", a="1/3")
    assert repr(law) == "Renyi(weight='F', side='greater', over='F', n=20, a='1/3', b=1)"
    assert pickle.loads(pickle.dumps(law)) == law != ct.Renyi(20)


def test_least_n_is_the_first():
    alternative = ct.Lehmann(3, "min")
    least = ct.least_n(lambda n: ct.Smirnov(n, n, "greater"), 0.05, alternative, 0.8)
    powers = [ct.Smirnov(n, n, "greater").power(0.05, alternative) for n in range(1, least + 1)]
    assert max(powers[:-1]) < 0.8 <= powers[-1]
    assert powers != sorted(powers)


def test_a_function_gives_the_power_that_its_lehmann_form_does():
    law = ct.Renyi(15, "sd", a=0.1, b=0.9)
    assert law.power(0.05, lambda u: 1 - (1 - u) ** 2.5) == pytest.approx(
        law.power(0.05, ct.Lehmann(2.5, "min"))
    )


def test_between_two_functions_covers_any_weight():
    def reach(u):
        return 0.6 * math.sqrt(u * (1 - u))

    between = ct.between_probability(25, lambda u: u - reach(u), lambda u: u + reach(u))
    assert between == pytest.approx(ct.Renyi(25, "sd").cdf(0.6), rel=1e-10)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: ct.Renyi(0), "n must be a whole number from 1 to 1,000,000"),
        (lambda: ct.Renyi(2.5), "n must"),
        (lambda: ct.Renyi(True), "n must"),
        (lambda: ct.Renyi(10**5000), "n must"),
        (lambda: ct.Renyi(5, side="twosided"), "did you mean 'two-sided'"),
        (lambda: ct.Renyi(5, a=0.5, b=0.5), "a must be less than b"),
        (lambda: ct.Renyi(5, b=1.5), "b must be from 0 to 1"),
        (lambda: ct.Renyi(5, a=math.nan), "a must be a number"),
        (lambda: ct.Renyi(5, a="1e-999999999"), "a must have an exponent"),
        (lambda: ct.Renyi(5, over="points"), "over='points' needs side='greater'"),
        (lambda: ct.Renyi(5).critical_value(1), "alpha must lie strictly between"),
        (lambda: ct.Renyi(5).critical_value(0.05, digits=51), "digits must"),
        (lambda: ct.Renyi(5).sf([0.1, math.nan]), "c must be a number"),
        (lambda: ct.Renyi(5).ppf(0), "q must"),
        (lambda: ct.Renyi(5).power(0.05, lambda u: 1 - u), "alternative must not decrease"),
        (lambda: ct.Renyi(5).power(0.05, lambda u: u / 2), r"f\(1\) = 1"),
        (lambda: ct.Renyi(5).power(0.05, 2), "alternative must be a Lehmann"),
        (lambda: ct.two_sample_test([2**60 + 1], [2**60 + 2]), "more digits than a float"),
        (lambda: ct.Kac(0), "mean must"),
        (lambda: ct.Lehmann(-1), "k must be a positive number"),
        (lambda: ct.Smirnov(3, 1_000_001), "n must be a whole number from 1 to 1,000,000"),
        (lambda: ct.Smirnov(3, 4).power(0.05, math.sqrt), "alternative must be a Lehmann"),
        (lambda: ct.Smirnov(3, 4, ties=[2, 2]), "ties must add up to"),
        (lambda: ct.TwoSampleRenyi(3, 4, 8), "t must be a whole number from 1 to 7"),
        (lambda: ct.rectangle_probability([0, 0], [1]), "equally long"),
        (lambda: ct.rank_probability(2, 3, [1], None), "lower must hold m = 2 bounds"),
        (lambda: ct.line_probability(5, 0.1, 1, a=0.2, origin=0.3), "origin must"),
        (lambda: ct.least_n(ct.Pyke, 0.05, ct.Lehmann(1), 0.9, largest=5), "no n from 1 to 5"),
    ],
)
def test_bad_arguments_are_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()


def test_a_value_loads_no_publishing_library():
    script = "import sys, crittables as ct; ct.Renyi(9).sf(0.3); "
    give_frames = {"table", "load_table", "simulated_table", "compare_fits", "run_tests"}
    script += f"[getattr(ct, name) for name in set(ct.__all__) - {give_frames}]; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert "crittables.distributions" in loaded
    assert not {"jinja2", "typst", "matplotlib", "polars", "pyarrow", "joblib"}.intersection(loaded)


def test_the_command_line_starts_without_the_numerical_libraries():
    script = "import sys; from crittables.cli import main; main(['--help']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True
    ).stdout
    assert not {"numpy", "flint", "crittables.samples"}.intersection(loaded.split())
