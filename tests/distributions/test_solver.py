"""The decimal rests on its two inequalities alone, whatever the guess and the family's candidates."""

from decimal import Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crittables as ct
from crittables.crossing.probability import rational
from crittables.distributions import Event, law_of
from crittables.distributions.critical import root_of
from crittables.distributions.solver import Target, solve

SIDES = st.sampled_from(["greater", "less", "two-sided"])
SIZES = st.integers(1, 7)
RANGES = st.lists(st.fractions(0, 1, max_denominator=10), min_size=2, max_size=2, unique=True).map(sorted)
WEIGHTS = ["one", "F", "1-F", "Fn", "1-Fn", "sd"]
GUESSES = st.floats(-30, 30) | st.floats(0.01, 2)


def on_a_range(family, *arguments):
    return st.builds(lambda ends, *given: family(*given, *ends), RANGES, *arguments)


LAWS = {
    "renyi": on_a_range(
        ct.Renyi, SIZES, st.sampled_from(WEIGHTS), SIDES, st.sampled_from(["F", "Fn", "ranks"])
    ),
    "points": on_a_range(
        ct.Renyi, SIZES, st.sampled_from(WEIGHTS[:3]), st.just("greater"), st.just("points")
    ),
    "kac": on_a_range(ct.Kac, SIZES, SIDES),
    "pyke": st.builds(ct.Pyke, SIZES, SIDES),
    "smirnov": st.builds(ct.Smirnov, SIZES, SIZES, SIDES),
    "renyi2": st.builds(ct.TwoSampleRenyi, SIZES, SIZES, st.integers(1, 2), SIDES),
    "kuiper": st.builds(ct.Kuiper, st.integers(2, 7)),
    "berk-jones": on_a_range(ct.BerkJones, SIZES, SIDES),
    "local-levels": on_a_range(ct.LocalLevels, SIZES, SIDES),
    "lilliefors-exponential": st.builds(ct.LillieforsExponential, st.integers(2, 4), SIDES),
}


@pytest.mark.parametrize(
    ("law", "alpha", "value"),
    [
        (ct.Renyi(4, "1-F", "greater", b=0.7), "0.2401", "0.75"),
        (ct.Renyi(7, "F", "two-sided", a=0.9), "1e-7", "0.85714286"),
        (ct.Renyi(7, "1-Fn", "greater", b=0.05), "0.000193578125", "0.75"),
    ],
    ids=str,
)
@pytest.mark.parametrize("guess", [-3, 0, 0.1, 0.8, 0.9999, 1, 1.2, 500])
def test_a_level_at_the_height_of_a_flat_stretch(law, alpha, value, guess):
    assert law.critical_value(alpha) == ct.CriticalValue(Decimal(value), float(alpha), False, None)
    root = solve(law_of(law), Target(rational(Fraction(alpha))), 8, guess)
    assert (root.value, root.atom) == (Decimal(value), False)


def tail(law, c):
    return law.probability(Event.ABOVE, law.threshold_of(Fraction(c)))


def a_value_of_the_tail(law, event, c):
    """Exactly if it is rational, and otherwise as near as 25 digits come."""
    chance = law.probability_at(event, c)
    try:
        return chance.exact()
    except ValueError:
        return Fraction(chance.rounded(25))


@pytest.mark.one_in(3)
@pytest.mark.parametrize("family", LAWS)
@settings(max_examples=60)
@given(st.data(), st.sampled_from([Event.ABOVE, Event.AT_LEAST]), st.integers(1, 12), GUESSES, st.booleans())
def test_the_two_inequalities_hold_when_alpha_is_a_value_of_the_tail(
    family, data, event, digits, guess, listed
):
    law = law_of(data.draw(LAWS[family]))
    c = data.draw(
        st.fractions("-1/4", 1, max_denominator=14) if "r" not in law.parameters else st.just("2/5")
    )
    alpha = a_value_of_the_tail(law, event, c)
    assume(1e-9 < alpha < 1 - 1e-9)
    expected = root_of(law, alpha, digits)
    assume(expected.threshold is not None)
    assert tail(law, expected.value).compare(alpha) <= 0
    before = Context(digits).next_minus(expected.value) if expected.value else Fraction(-1, 10**30)
    assert tail(law, before).compare(alpha) > 0

    if listed:
        assert solve(law, Target(rational(alpha)), digits, guess)[:3] == expected[:3]
        return
    law.atoms_around = lambda key, strict: (None, None)  # a family that lists none of its atoms
    if law.discrete and expected.value:
        with pytest.raises(ArithmeticError, match="does not list all of its values"):
            solve(law, Target(rational(alpha)), digits, guess)
    else:
        assert solve(law, Target(rational(alpha)), digits, guess).value == expected.value
