"""Rounding for print, and the addresses of pages."""

import hashlib
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crittables.dataset.rounding import Rounding
from crittables.publish import numerals
from crittables.publish.addresses import slug, split
from crittables.publish.entries import critical_cell


def entry(value, digits=8, atom=False, exact=None):
    return critical_cell(
        {"critical_value": value, "atom": atom, "size": 0.04, "exact": exact}, Rounding(digits)
    )


@pytest.mark.parametrize(
    ("value", "digits", "short", "full"),
    [
        (0.12345501, 8, "0.12346", "0.12345501"),
        (0.123455, 8, "0.12345", "0.12345500"),  # the root lies at or below the half
        (0.123465, 8, "0.12346", "0.12346500"),
        (-0.123455, 8, "−0.12346", "−0.12345500"),
        (0.99999951, 8, "1.00000", "0.99999951"),
        (1234.5678, 8, "1234.5678", "1234.5678"),
        (0.13, 2, "0.13", "0.13"),
        (20.0, 1, "20", "20"),
        (1e12, 8, "1.0000000e12", "1.0000000e12"),
        (999999999999.0, 15, "999999999999.000", "999999999999.000"),
        (1.2345678e-9, 8, "1.23e-9", "1.2345678e-9"),
        (0.0, 8, "0.00000", "0.00000000"),
    ],
)
def test_a_critical_value_is_the_nearest_to_the_root_and_shows_only_proved_digits(value, digits, short, full):
    assert entry(value, digits)[:2] == (short, full)


def test_an_atom_is_never_rounded_down():
    assert entry(0.33333334, atom=True, exact="1/3").short == "0.33334"
    assert entry(-0.33333333, atom=True, exact="-1/3").short == "−0.33333"
    assert entry(0.4, atom=True, exact="2/5").short == "0.40000"
    assert entry(2.0, digits=1, atom=True, exact="4/3").short == "4/3"


def test_a_probability_on_a_half_is_not_rounded_twice():
    assert numerals.nearest(Decimal("0.12345500")) == Decimal("0.123455")
    assert numerals.nearest(Decimal("0.12345501")) == Decimal("0.12346")


def test_decimal_points_are_aligned():
    assert numerals.aligned(["199.0", "4.5", ""]) == ["199.0", "\u2007\u20074.5", ""]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Fraction(1, 5), "0.2"),
        (Fraction(1, 3), "1over3"),
        (Fraction(-1, 10**12), "-1e-12"),
        (Fraction(10**300), "1e300"),
        ("<=", "le"),
        ("1-F", "1-F"),
        ("F^2", "formula-" + hashlib.sha256(b"F^2").hexdigest()[:12]),
    ],
)
def test_values_in_addresses(value, expected):
    assert slug(value) == expected


def parts(rows, columns=(1,), most=5):
    return split(("n", "alpha"), sorted(rows), sorted(columns), lambda down, across: down * across <= most)


def test_ranges_are_round():
    suffixes = [part.suffix for part in parts(range(1, 100_001), most=1000).leaves()]
    assert suffixes[:3] == ["_n-0-to-100", "_n-100-to-1000", "_n-1000-to-2000"]
    assert suffixes[-1] == "_n-99000-to-100000"


def test_neighbouring_floats_get_addresses_of_their_own():
    values = [Fraction(1, 10) + Fraction(i, 10**19) for i in range(30)]
    whole = parts(values)
    assert len({part.suffix for part in whole.walk()}) == len(list(whole.walk()))


VALUES = st.sets(st.fractions(-2000, 2000, max_denominator=50), min_size=1, max_size=15)


@given(VALUES, VALUES, VALUES, VALUES)
def test_a_grid_can_grow_without_losing_an_address(rows, columns, more_rows, more_columns):
    before, after = parts(rows, columns), parts(rows | more_rows, columns | more_columns)
    later = {part.suffix: part for part in after.walk()}
    assert len(later) == len(list(after.walk()))
    for part in before.walk():
        assert set(part.rows) <= set(later[part.suffix].rows)
        assert set(part.columns) <= set(later[part.suffix].columns)
    cells = [(row, column) for part in before.leaves() for row in part.rows for column in part.columns]
    assert sorted(cells) == sorted((row, column) for row in rows for column in columns)
    assert all(len(part.rows) * len(part.columns) <= 5 for part in before.leaves())
