"""Values computed outside the engine, in exact rationals or by two other recursions."""

from decimal import Decimal
from fractions import Fraction

import pytest

import crittables as ct
from crittables.distributions import Event, law_of
from support import distribution_of, label, reference


@pytest.mark.parametrize("row", reference("critical-values") + reference("critical-values-large"), ids=label)
def test_critical_value(row):
    found = distribution_of(row).critical_value(row["alpha"])
    assert found.value == Decimal(row["critical_value"])
    # One size there is 1.985e-36, the noise of 120-digit arithmetic, where the truth is 0.
    assert found.size == pytest.approx(float(row["size"]), rel=6e-4, abs=1e-30)


@pytest.mark.parametrize("row", reference("more-families"), ids=label)
def test_critical_value_without_its_size(row):
    assert distribution_of(row).critical_value(row["alpha"]).value == Decimal(row["critical_value"])


@pytest.mark.parametrize("row", reference("probabilities"), ids=label)
def test_probabilities(row):
    law = distribution_of(row)
    for c in (row["c"], float(Fraction(row["c"]))):
        for name in ("cdf", "sf", "pvalue"):
            assert getattr(law, name)(c) == pytest.approx(float(row[name]), rel=5e-11, abs=0)


@pytest.mark.parametrize("row", reference("power"), ids=label)
def test_power(row):
    power = distribution_of(row).power(row["alpha"], ct.Lehmann(row["lehmann_k"], row["lehmann_form"]))
    assert power == pytest.approx(float(row["power"]), abs=1e-10)


def test_allen_and_beekman_table_1():
    for row in reference("allen-beekman-1967-table1"):
        below = law_of(ct.Kac(row["lambda"])).probability_at(
            Event.BELOW, Fraction(int(row["k"]), int(row["lambda"]))
        )
        assert float(below) == pytest.approx(float(row["exact"]), rel=5e-11, abs=0)
