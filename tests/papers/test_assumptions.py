"""The formulas refuse what they do not cover, give the papers' worked numbers, and leave precision alone."""

import csv
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

from crittables.independent import orderings, recheck
from crittables.papers import allen_beekman, birnbaum_lientz, eicker, steck1971, steck1974

HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        (birnbaum_lientz.lemma_2_1, (0, 2, 3)),
        (birnbaum_lientz.theorem_2_2, (3, HALF, 0, HALF, HALF)),
        (birnbaum_lientz.theorem_2_5, (3, HALF, 0, 2)),
        (birnbaum_lientz.theorem_2_6, (3, HALF, HALF, 3)),
        (birnbaum_lientz.corollary_2_3, (3, "1-F", 1, HALF)),
        (birnbaum_lientz.corollary_2_6, (3, "1-Fn", HALF, HALF)),
        (eicker.formula_1_4, (3, 1, 1)),
        (eicker.formula_1_29, (3, 0, 2, 0, 1, 2, 1)),
        (eicker.formula_1_38, (3, 0, 2, 0, 1, HALF)),
        (eicker.dempster_dwass_pyke, (3, 0, HALF)),
        (steck1971.determinant, ([HALF, 0], [1, 1])),
        (steck1971.generating_function_3_4, (3, 1, 1, 1)),
        (allen_beekman.theorem_1, (3, 4)),
        (steck1974.theorem_1, (2, 3, [3, 6])),
        (steck1974.ranks_at_least, (2, 3, [1, 2], 0)),
    ],
)
def test_a_broken_assumption_is_refused(formula, arguments):
    with pytest.raises(ValueError, match="assumes"):
        formula(*arguments)


def test_stecks_four_examples():
    examples = [
        steck1974.ranks_at_most(2, 3, [2, 4], 3, "max"),
        steck1974.ranks_at_least(2, 3, [2, 4], 3, "max"),
        steck1974.ranks_at_least(2, 3, [3, 4], 3, "min"),
        steck1974.ranks_at_most(2, 3, [1, 4], 3, "min"),
    ]
    assert [float(1680 * x) for x in examples] == pytest.approx([308, 1442, 140, 1064], rel=1e-14)


def test_allen_and_beekmans_table_up_to_a_mean_of_25():
    with (Path(__file__).parents[1] / "reference/allen-beekman-1967-table1.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["lambda"]) <= 25]
    found = [float(allen_beekman.theorem_1(int(row["lambda"]), int(row["k"]))) for row in rows]
    assert found == pytest.approx([float(row["exact"]) for row in rows], rel=1e-13)


@pytest.mark.parametrize("form", ["max", "min"])
def test_the_count_of_orderings_agrees_with_the_determinant(form, monkeypatch):
    bounds = orderings.RankBounds(9, (0, 1, 1, 4, 6), (9,) * 5, Fraction(5, 2), form)
    determinant = bounds.probability().estimate()
    monkeypatch.setattr(orderings, "LARGEST_LEHMANN_DETERMINANT", 0)
    assert bounds.probability().compare(determinant) == 0
    assert float(determinant) == pytest.approx(
        float(steck1974.ranks_at_least(5, 9, [1, 3, 4, 8, 11], bounds.k, form))
    )


def test_global_precision_is_left_alone():
    before = mpmath.mp.prec, mpmath.iv.prec
    steck1971.determinant([0, HALF], [HALF, 1])
    recheck.power_faults("kac", {"mean": Fraction(3)}, HALF, HALF, "min", HALF, 1)
    assert (mpmath.mp.prec, mpmath.iv.prec) == before
