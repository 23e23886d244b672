"""A formula as the weight, and long values."""

import html
import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crittables as ct
from crittables.distributions import law_of
from crittables.distributions.weights.deviation import weights_at
from crittables.independent import recheck
from crittables.presentation import shown
from crittables.publish.formulas import formula_tree
from support import label, reference

BOWL = "0.05+4*(F-0.5)^2"


@pytest.mark.parametrize("row", reference("formula-weights"), ids=label)
def test_reference_values(row):
    distribution = ct.Renyi(row["n"], row["weight"], row["side"], a=row["a"], b=row["b"])
    assert distribution.critical_value(row["alpha"]).value == Decimal(row["critical_value"])


@pytest.mark.parametrize(
    ("formula", "name"),
    [("(F-F^2)^0.5", "sd"), ("max(F,F/2)", "F"), ("min(1-F,2)", "1-F"), ("exp(0*F)", "one")],
)
def test_a_formula_that_equals_a_named_weight_gives_its_row(formula, name):
    for n, side, (a, b), alpha in itertools.product(
        (1, 6), ("less", "two-sided"), ((0, 1), (0.25, 0.5)), (0.05, 0.5)
    ):
        ours, named = (
            ct.Renyi(n, weight, side, a=a, b=b).critical_value(alpha) for weight in (formula, name)
        )
        assert (ours.value, ours.atom, ours.exact, ours.size) == (
            named.value,
            named.atom,
            named.exact,
            pytest.approx(named.size),
        )


def test_the_supremum_need_not_lie_at_an_observation():
    distribution, u = ct.Renyi(10, BOWL), np.linspace(0, 1, 200_001)
    assert distribution.cdf(4.7) == pytest.approx(0.8209, abs=5e-5)
    for x in np.sort(np.random.default_rng(0).random((20, 10))):
        by_definition = np.abs(np.searchsorted(x, u, "right") / 10 - u) / (0.05 + 4 * (u - 0.5) ** 2)
        assert float(law_of(distribution).supremum(x).value) == pytest.approx(by_definition.max(), abs=5e-4)


def test_a_statistic_at_an_irrational_atom_has_that_atom_in_its_pvalue():
    result = ct.one_sample_test([0.1, 0.2, 0.3, 0.35, 0.9], "uniform", weight=BOWL, side="greater")
    assert result.where.startswith("between observations")
    assert result.pvalue == pytest.approx(result.distribution.sf(result.statistic - 1e-12), rel=1e-4)
    assert result.pvalue > 1.01 * result.distribution.sf(result.statistic + 1e-9)


@pytest.mark.parametrize("row", reference("formula-weights")[1:7:5], ids=label)
def test_the_recheck_agrees_and_sees_a_wrong_row(row):
    distribution = ct.Renyi(row["n"], row["weight"], row["side"], a=row["a"], b=row["b"])
    found = distribution.critical_value(row["alpha"])

    def faults(value, atom):
        question = "renyi", distribution.parameters, Fraction(row["alpha"])
        return recheck.critical_value_faults(*question, Fraction(value), 8, found.size, atom, found.exact)

    assert faults(found.value, found.atom) == []
    assert "too large" in faults(found.value + Decimal("1e-7"), found.atom)[0]


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        ("sqrt(G)", "character 6, 'G\\)'"),
        ("F(1-F)", "character 2.*operator"),
        ("__import__('os')", "character 1"),
        ("min(F)", "',' must come here"),
        ("F+", "its end"),
        ("(" * 30 + "F" + ")" * 30, "nested more than"),
        ("F+" * 100 + "F", "200 characters"),
        ("F^9^9", "between -1000 and 1000"),
        ("0.3-F", "not positive at F = "),
        ("log(F-0.5)+9", "not defined at F = "),
        ("(F-sqrt(0.3))^2", "cannot be proved near F = 0.5477"),
    ],
    ids=range(11),
)
def test_a_refusal_shows_where(weight, message):
    with pytest.raises(ValueError, match=message):
        ct.Renyi(5, weight)


FORMULAS = st.recursive(
    st.sampled_from(["F", "n", "2", "0.5", "1e-1"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("{}{}{}".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("-({})^2".format, inner)
        | st.builds("{}({})".format, st.sampled_from(["sqrt", "log", "exp"]), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner)
    ),
    max_leaves=6,
)


@given(FORMULAS)
def test_a_formula_means_what_it_does_in_python(text):
    names = {
        "F": np.float64(0.3),
        "n": np.float64(7),
        "sqrt": np.sqrt,
        "log": np.log,
        "exp": np.exp,
        "min": np.minimum,
        "max": np.maximum,
    }
    try:
        with np.errstate(all="raise"):
            expected = eval(text.replace("^", "**"), names)
    except ArithmeticError:
        return
    assert weights_at(text, 7, np.array([0.3])) == pytest.approx(expected, abs=1e-12)


@given(FORMULAS | st.text("Fn()+-*/^.,019e sqrtlog<&\\#$\n", max_size=12))
def test_any_text_is_a_weight_or_a_clear_refusal(text):
    try:
        law = law_of(ct.Renyi(3, text, a=0.25, b=0.75))
    except ValueError:
        return
    assert law.weight == html.escape(law.weight) == ct.Renyi(3, law.weight, a=0.25, b=0.75).weight
    assert law.weight[0] not in "=+-@"
    assert formula_tree(shown(law).formula).children


@pytest.mark.parametrize("row", reference("long-probabilities"), ids=label)
def test_long_probabilities(row):
    assert ct.Renyi(row["n"], row["weight"], row["side"], a=row["a"]).probability(
        row["c"], digits=30
    ) == Decimal(row["sf"])


def test_a_probability_far_below_the_floats():
    """Beyond 1 − 1/n, it is 2(1 − c)^n."""
    assert ct.KolmogorovSmirnov(1000).probability("0.9999", digits=20) == Decimal("2e-4000")
    assert ct.KolmogorovSmirnov(1000).probability("0.0001", "<=") == 0


def test_a_family_says_if_it_cannot_reach_the_digits():
    with pytest.raises(ValueError, match="digits at most"):
        ct.LillieforsExponential(30).probability(0.2, digits=40)


@pytest.mark.parametrize(
    ("options", "entries"),
    [
        ("--digits 15", ["<1e-300", "0.000000000000000"]),
        ("--decimals 3", ["<0.001", "0.000"]),
        ("--digits 16", ["1.149287134020811e-491", "0.0000000000000000"]),
    ],
)
def test_only_an_impossible_event_is_printed_as_zero(crittables, options, entries):
    lines = crittables(
        "table", "ks", "--n", 1000, "--c", "0.7,1", "--event", ">", *options.split()
    ).out.splitlines()
    assert [line.split()[1] for line in lines[3:5]] == entries


@pytest.mark.parametrize("n", [2, 4, 8, 16])
@pytest.mark.parametrize("c", [1, 3])
def test_a_bound_that_the_search_hits_exactly_is_enclosed(n, c):
    """Bisection tries 1/8, the root of u + u = 1/4. Above F = 0.01 the weight is Rényi's."""
    cornered, plain = ct.Renyi(n, "max(F, 0.01)", "greater"), ct.Renyi(n, "F", "greater")
    assert cornered.probability(c, digits=30) == plain.probability(c, digits=30)


SPEC = """
[[table]]
name = "weights"
family = "renyi"
weight = ["max(F, 0.1)", "-log(F/2)"]
side = "greater"
n = 4
alpha = 0.05

[[table]]
name = "long"
family = "ks"
n = 10
alpha = 0.05
digits = 30
"""


def test_such_tables_build_verify_and_publish(crittables, tmp_path):
    (tmp_path / "spec.toml").write_text(SPEC, encoding="utf-8")
    assert crittables("build", tmp_path / "spec.toml", "--out", tmp_path / "data").status == 0
    assert "3 cells rechecked" in crittables("verify", tmp_path / "data", "--all").out
    assert crittables("publish", tmp_path / "data", "--out", tmp_path / "site").status == 0
    long = str(ct.KolmogorovSmirnov(10).critical_value(0.05, 30).value)
    assert ct.load_table("long", tmp_path / "data")["value_text"].item() == long
    assert long in (tmp_path / "site/tables/long/index.html").read_text(encoding="utf-8")
    assert ct.load_table("weights", tmp_path / "data")["weight"].to_list() == ["(-log(F/2))", "max(F,0.1)"]
    assert all(
        path.name.replace("-", "").replace("_", "").replace(".", "").isalnum()
        for path in (tmp_path / "site").rglob("*")
    )
