"""The papers' formulas neither depend on mpmath's global precision nor change it."""

import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import cycle

import mpmath
import pytest

from crittables.papers import allen_beekman, birnbaum_lientz, eicker, recheck, steck1971, steck1974

THIRD = Fraction(1, 3)
LOWER = [max(Fraction(i, 40) - Fraction(1, 5), 0) for i in range(1, 41)]
UPPER = [1 - u for u in reversed(LOWER)]
CALLS = [
    lambda: steck1971.determinant(LOWER, UPPER),
    lambda: steck1971.recurrence_2_3(UPPER),
    lambda: steck1971.power_4_1(LOWER, UPPER, lambda x: x.context.sqrt(x)),
    lambda: steck1974.ranks_at_most(3, 4, [2, 5, 7], THIRD, "min"),
    lambda: eicker.formula_1_4(12, THIRD, 1, Fraction(1, 10), Fraction(4, 5)),
    lambda: birnbaum_lientz.corollary_2_3(12, "one", THIRD, Fraction(4, 5)),
    lambda: allen_beekman.theorem_1(9, 4),
    lambda: recheck.power_faults("kac", {"mean": Fraction(3)}, THIRD, THIRD, "min", THIRD, 15),
]


def test_threads_agree_while_the_global_precision_changes():
    expected, interval = [call() for call in CALLS], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with mpmath.workprec(53), ThreadPoolExecutor(4) as pool:
            running = [pool.submit(call) for call in CALLS * 4]
            for bits in cycle([7, 900]):
                mpmath.mp.prec = bits
                if all(each.done() for each in running):
                    break
                assert mpmath.mp.prec == bits
    finally:
        sys.setswitchinterval(interval)
    assert [each.result() for each in running] == expected * 4


@pytest.mark.parametrize(
    ("call", "truth"),
    [
        (lambda: steck1971.determinant([0], [THIRD]), "1/3"),
        (lambda: steck1971.power_4_1([0], [THIRD**2], mpmath.sqrt), "2/3"),
        (lambda: birnbaum_lientz.corollary_2_5(2, "one", 1, THIRD), "1"),
    ],
)
def test_a_result_is_an_ordinary_number_with_all_its_digits(call, truth):
    result = call()
    assert (type(result), mpmath.mp.prec) == (mpmath.mpf, 53)
    with mpmath.workdps(80):
        assert abs(result - mpmath.mpf(truth)) < 1e-60
