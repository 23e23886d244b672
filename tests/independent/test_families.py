"""The independent definitions of Kuiper, Berk–Jones, equal local levels and Lilliefors, and their methods."""

from decimal import Context, Decimal
from fractions import Fraction

import mpmath
import pytest

from crittables.independent import expansion, fourier, recheck, tiers
from crittables.independent.enclosure import UndecidedError
from crittables.independent.statistics import statistic
from support import label, reference

READERS = {"side": str, "n": int, "r": int, "a": Fraction, "b": Fraction}
LILLIEFORS, HALF = "lilliefors-exponential", Fraction(1, 2)


def faults(family, parameters, alpha, value, size=None, exact=None):
    row = Fraction(value), 8, float(alpha) if size is None else size, exact is not None, exact
    return recheck.critical_value_faults(family, parameters, Fraction(alpha), *row)


def chance(family, parameters, c):
    return statistic(family, parameters).event(Fraction(c), strict=False).probability()


@pytest.mark.parametrize("row", reference("more-families"), ids=label)
def test_reference_value_passes_and_its_neighbours_fail(row):
    cell = row["family"], {name: read(row[name]) for name, read in READERS.items() if row[name]}, row["alpha"]
    value = Decimal(row["critical_value"])
    assert faults(*cell, value) == []
    assert "too small" in faults(*cell, Context(8).next_minus(value))[0]
    assert "too large" in faults(*cell, Context(8).next_plus(value))[0]


@pytest.mark.parametrize(
    ("family", "parameters", "alpha", "value", "size"),
    [
        ("kuiper", {"n": 1}, "0.05", 1, 0.0),
        ("berk-jones", {"n": 2, "side": "greater", "r": 1}, "0.8", 0, 0.75),
        ("berk-jones", {"n": 3, "a": Fraction(2, 5), "b": HALF}, "0.05", 0, 0.0),
        ("local-levels", {"n": 3, "a": Fraction(2, 5), "b": HALF}, "0.05", 0, 0.0),
    ],
)
def test_atoms(family, parameters, alpha, value, size):
    assert faults(family, parameters, alpha, value, size, Fraction(value)) == []
    assert [fault.split()[0] for fault in faults(family, parameters, alpha, value)] == [
        "atom",
        "exact",
        "size",
    ]


@pytest.mark.parametrize("family", ["berk-jones", "local-levels"])
@pytest.mark.parametrize(("side", "lacks"), [("greater", True), ("less", True), ("two-sided", False)])
def test_a_range_without_ranks(family, side, lacks):
    parameters = {"n": 3, "side": side, "a": Fraction(2, 5), "b": HALF}
    assert recheck.lacks_finite_value(family, parameters, HALF) == lacks


@pytest.mark.parametrize("family", ["renyi", "berk-jones", "local-levels"])
def test_r_stands_for_b(family):
    law = {"n": 18, "over": "ranks"}
    assert statistic(family, law | {"r": 12}) == statistic(family, law | {"b": Fraction(2, 3)})
    assert statistic(family, law | {"r": 12}) != statistic(family, law | {"r": 11})


@pytest.mark.parametrize("family", ["berk-jones", "local-levels"])
def test_power_of_one_observation(family):
    # T > 1 when U < 1/e, which under F² has the chance 1/e².
    cell = family, {"n": 1, "side": "greater"}, Fraction(1), Fraction(2), "max"
    assert recheck.power_faults(*cell, Fraction("0.13533528"), 8) == []
    assert recheck.power_faults(*cell, Fraction("0.13533529"), 8) != []


@pytest.mark.parametrize("family", ["kuiper", LILLIEFORS])
def test_power_is_refused_where_the_event_is_no_band(family):
    with pytest.raises(ValueError, match="no exact power"):
        recheck.power_faults(family, {"n": 5}, HALF, Fraction(2), "max", HALF, 8)


@pytest.mark.parametrize("c", ["1e-30", "1e-6", "3", "600", "1e30"])
@pytest.mark.parametrize("rank", [1, 4, 9])
def test_a_single_local_level_is_exponential(rank, c):
    parameters = {"n": 9, "side": "less", "a": Fraction(2 * rank - 1, 18), "r": rank}
    with mpmath.workdps(60):
        truth = Fraction(mpmath.nstr(mpmath.exp(-mpmath.mpf(c)), 40)) if float(c) < 1000 else 0
    tail = Fraction(Context(12).divide(*Fraction(truth).as_integer_ratio()))
    assert recheck.probability_faults("local-levels", parameters, Fraction(c), ">", tail, 12) == []


@pytest.mark.parametrize("side", ["greater", "less", "two-sided"])
@pytest.mark.parametrize(("n", "r", "c"), [(13, 13, "0.28"), (20, 14, "0.2"), (100, 13, "0.04")])
def test_the_fourier_inversion_is_well_within_its_tolerance(side, n, r, c):
    event = statistic(LILLIEFORS, {"n": n, "r": r, "side": side}).event(Fraction(c), strict=False)
    truth, _ = expansion.band_given_total(n, event.lower, event.upper, 80)
    for finely in (False, True):
        low, high = fourier.band_given_total(n, event.lower, event.upper, finely)
        assert abs((low + high) / 2 - truth) * 20 < high - low < 1e-10


def test_what_the_fourier_inversion_cannot_tell_is_undecided():
    level = 1 - chance(LILLIEFORS, {"n": 30}, "0.2").estimate()
    with pytest.raises(UndecidedError):
        faults(LILLIEFORS, {"n": 30}, level, "0.2")


@pytest.mark.parametrize(
    ("family", "parameters", "c"),
    [
        ("renyi", {"n": 40, "a": Fraction(1, 5), "b": HALF}, "0.15"),
        ("renyi", {"n": 130, "weight": "sd", "side": "less"}, "0.3"),
        ("renyi", {"n": 60}, "0.5"),
        ("renyi", {"n": 60}, "0.04"),
        ("kac", {"mean": Fraction(61, 2), "b": HALF}, "0.3"),
        ("kac", {"mean": Fraction(20), "side": "less", "a": HALF}, "0.3"),
        ("kac", {"mean": Fraction(20), "side": "greater"}, "0.3"),
        ("kuiper", {"n": 50}, "0.3"),
        ("berk-jones", {"n": 30}, "0.2"),
    ],
)
def test_noes_recursion_encloses_stecks(family, parameters, c, monkeypatch):
    in_integers = chance(family, parameters, c).estimate(30)
    monkeypatch.setattr(tiers, "LARGEST_WITHOUT_FLOATS", 0)
    in_floats = chance(family, parameters, c)
    assert in_floats.low < in_integers < in_floats.high
    assert in_floats.high - in_floats.low < 1e-12 * min(in_floats.low, 1 - in_floats.high) + 1e-15


def test_a_sample_leaves_a_large_near_tie_undecided():
    probability = chance("renyi", {"n": 1001}, "0.04")
    with tiers.in_a_hurry(), pytest.raises(UndecidedError):
        probability.compare((probability.low + probability.high) / 2)


@pytest.mark.one_in(2)
@pytest.mark.parametrize(
    "row", [row for row in reference("lilliefors-normal") if 30 <= int(row["n"]) <= 40], ids=label
)
def test_the_second_opinion_on_the_normal_law(row):
    law, value = ("lilliefors-normal", {"n": int(row["n"])}), Fraction(row["critical_value"])
    tail = statistic(*law).event(value, strict=False).probability().complement()
    assert tail.low < Fraction(row["sf_there"]) < tail.high < tail.low + Fraction(1, 10**5)
    alpha = Fraction(row["alpha"])
    found = [
        recheck.critical_value_faults(
            *law, alpha, value + Fraction(step, 10**5), 5, float(alpha), False, None
        )
        for step in (-1, 0, 1)
    ]
    assert list(map(len, found)) == [1, 0, 1]


@pytest.mark.parametrize(
    "row",
    [row for row in reference("two-sample-kuiper") if not row["ties"] and int(row["n"]) < 30],
    ids=label,
)
def test_the_second_definition_of_kuipers_two_sample_statistic(row):
    size = chance("kuiper2", {"m": int(row["m"]), "n": int(row["n"])}, Fraction(row["exact"])).complement()
    assert float(size.estimate()) == pytest.approx(float(row["size"]), rel=1e-7)
