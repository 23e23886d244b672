"""Each erratum: the form as printed gives `printed`, the truth is `right`, and the command shows it."""

import contextlib
import re
import shlex
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from math import ceil, comb, factorial, floor
from pathlib import Path

import mpmath
import pytest

from crittables.independent.recheck import coverage
from crittables.independent.statistics import statistic
from crittables.papers import allen_beekman, birnbaum_lientz, eicker, steck1971, steck1974
from crittables.papers.errata import ERRATA, Erratum

HALF, THIRD, QUARTER = Fraction(1, 2), Fraction(1, 3), Fraction(1, 4)
REPOSITORY = Path(__file__).parents[2]


def mass(k, n, p):
    return comb(n, k) * p**k * (1 - p) ** (n - k) if 0 <= k <= n else 0


def cdf(k, n, p):
    return sum(mass(j, n, p) for j in range(k + 1))


def truth(family, c, strict=False, **parameters):
    """P(T < c) or P(T <= c) from the statistic's definition."""
    event = statistic(family, parameters).event(Fraction(c), strict)
    return 0 if event is None else event.probability().estimate()


def one_sided(c, strict=True, **parameters):
    return truth("renyi", c, strict, side="greater", **parameters)


def least_decimal(reached, step):
    """The least multiple of step in (0, 1] at which the monotone condition holds."""
    low, high = 0, int(1 / step)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reached(middle * step) else (middle, high)
    return high * step


def five_percent_points():
    level, step = Fraction(19, 20), Fraction(1, 10**8)
    return (
        least_decimal(lambda c: birnbaum_lientz.corollary_2_4(10, "F", c, HALF, points=True) >= 0.95, step),
        least_decimal(lambda c: one_sided(c, strict=False, n=10, weight="F", a=HALF) >= level, step),
    )


def printed_2_4(n, step, d, a):
    return a**n + sum(
        comb(n, k)
        * a**k
        * (1 - n * step - d)
        * comb(n - k, j)
        * ((j + k) * step - a + d) ** j
        * (1 - d - (j + k) * step) ** (n - k - j - 1)
        for k in range(min(floor((1 - d) / step), n))
        for j in range(max(floor((a - d) / step) - k, 0) + 1)
    )


def printed_2_5_from_zero(n, step, d, v):
    rest = 1 - v * step - d
    return rest**n + sum(
        comb(n, i) * rest ** (n - i) * (v - i) * step * (v * step) ** (i - 1) for i in range(v)
    )


def printed_2_5_1(n, v, c):
    x = v * (1 - c) / n
    return (1 - x) ** n + sum(mass(i, n, x) * (v - i) * (1 - c) / n for i in range(1, v))


def printed_2_5_3(n, v, c):
    step = (1 + c) / n
    rest, last = 1 - v * step + c, floor(c / step)
    return sum(comb(n, i) * (v * step) ** i * rest ** (n - i) for i in range(last + 1)) + sum(
        comb(n, i)
        * rest ** (n - i)
        * ((v - i) * step) ** last
        * comb(i, j)
        * (j * step - c) ** j
        * ((v - j) * step) ** (i - j - 1)
        for i in range(last + 1, v)
        for j in range(last + 1)
    )


def printed_2_6(n, step, d, k):
    return 1 - sum(mass(j, n, d + j * step) * d / (d + j * step) for j in range(k + 1))


def printed_1_13a(n, delta, gamma, beta):
    kappa, top = floor(n * delta), n * (delta + gamma * beta)
    last, total = min(n, ceil(top) - 1), 0
    for s in range(kappa + 1):
        room = n * (gamma + delta) - s
        p = (top - s) / room
        bracket = (top - s) * cdf(last - s, n - s, p) - (n - s) * p * cdf(last - s - 1, n - s - 1, p)
        total += comb(kappa, s) * ((s - n * delta) * p) ** s * room**n * (top - s) ** (-s - 1) * bracket
    return total / (n * gamma) ** n


def printed_1_14(n, delta, gamma, beta):
    kappa = floor(n * delta)
    return cdf(kappa, n, beta) + sum(
        comb(n, h)
        * (1 - beta) ** (n - h)
        * (n * gamma) ** -h
        * (n - h)
        * comb(h, s)
        * (s - n * delta) ** s
        * Fraction(n - s) ** (h - s - 1)
        for h in range(kappa + 1, n + 1)
        for s in range(kappa + 1)
    )


def printed_1_17d_through_origin(n, gamma, beta):
    """With delta = alpha = 0 and the line above 1 at beta; `mass` is 0 for a sample size of -1."""
    total = 1
    for s in range(1, n + 1):
        room = n * gamma - s
        p = (n * gamma * beta - s) / room
        bracket = n * (gamma - 1) / room * cdf(n - s - 1, n - s - 1, p) + (1 - p) * mass(n - s, n - s - 1, p)
        total -= mass(s, n, s / (n * gamma)) * bracket
    return total


def printed_1_25a(n, alpha, beta):
    last = ceil(n * beta) - 1
    terms = (mass(s, last, s / (n * beta)) / (n - s) for s in range(floor(n * alpha) + 1))
    return (n - floor(n * beta)) * mass(last, n, beta) * sum(terms)


def printed_2_21c(n, alpha, beta, a, b):
    outside = 1 - beta + alpha
    return sum(
        mass(k, n, beta - alpha)
        * (cdf(a, n - k, alpha / outside) if k <= b - a else cdf(b - k, n - k, 1 / outside))
        for k in range(b + 1)
    )


def modified_kolmogorov_areas():
    c = least_decimal(lambda c: truth("pyke", c, n=10) >= Fraction(9, 10), Fraction(1, 10**8))
    widths = (min(Fraction(i, 11) + c, 1) - max(Fraction(i, 11) - c, 0) for i in range(1, 11))
    return sum(widths) / 11, 2 * c - c * c


def share_of_orderings(m, n, holds):
    return Fraction(sum(map(holds, combinations(range(1, m + n + 1), m))), comb(m + n, m))


def printed_renyi_maximum(m, n, t, c):
    def holds(ranks):
        leads = (
            (m + n) * (Fraction(k, m) - Fraction(r - k, n)) / r for k, r in enumerate(ranks, 1) if r >= t
        )
        return all(lead <= c for lead in leads)

    return share_of_orderings(m, n, holds)


def printed_renyi_bounds(m, n, t, a):
    first, spacing = ceil(Fraction(t * (m + a), m + n)), Fraction(m + n, m + a)
    return share_of_orderings(
        m, n, lambda ranks: all(r >= k * spacing for k, r in enumerate(ranks, 1) if k >= first)
    )


def printed_smirnov_less(m, n, s):
    theta = [(i * (m + n) - n + s) // m - i + 1 for i in range(1, m + 1)]
    matrix = [[comb(j, i) * mpmath.rf(theta[i] + i, j - i) for j in range(1, m + 1)] for i in range(m)]
    return mpmath.det(matrix) * factorial(n) / factorial(m + n)


LINE = (2, Fraction(5, 8), Fraction(7, 4))

# where -> (the value of the form as printed, the true value)
DEMONSTRATIONS: dict[str, Callable[[], tuple[object, object]]] = {
    "2.2.1–2.2.3, 2.4.1, 2.4.2": five_percent_points,
    "footnote 2": lambda: (
        birnbaum_lientz.corollary_2_4(3, "F", THIRD, HALF, points=True),
        one_sided(THIRD, n=3, weight="F", a=HALF),
    ),
    "Theorem 2.4": lambda: (
        printed_2_4(3, Fraction(2, 5), 0, HALF),
        birnbaum_lientz.theorem_2_4(3, Fraction(2, 5), 0, HALF),
    ),
    "2.4.3": lambda: (HALF**3, one_sided(HALF, n=3, weight="1-F", a=HALF)),
    "Theorem 2.5": lambda: (
        printed_2_5_from_zero(2, QUARTER, Fraction(1, 8), 2),
        coverage([Fraction(3, 8), Fraction(5, 8)], [1, 1]),
    ),
    "2.5.1": lambda: (printed_2_5_1(4, 2, HALF), one_sided(HALF, n=4, weight="Fn", over="Fn", b=HALF)),
    "2.5.3": lambda: (printed_2_5_3(6, 4, HALF), one_sided(HALF, n=6, weight="1-Fn", over="Fn", b=2 * THIRD)),
    "2.6.1, 2.6.2": lambda: (
        printed_2_6(4, Fraction(1, 8), HALF, min(0, 1)),
        one_sided(HALF, n=4, weight="Fn", over="Fn", a=HALF),
    ),
    "Theorem 2.6, 2.6.2": lambda: (
        printed_2_6(4, QUARTER, Fraction(3, 5), 2),
        one_sided(Fraction(3, 5), n=4, over="Fn", a=QUARTER),
    ),
    "footnote 3": lambda: (
        printed_2_6(4, Fraction(1, 8), HALF, 1),
        one_sided(HALF, n=4, weight="Fn", over="Fn", a=HALF),
    ),
    "1.11, 1.13a": lambda: (
        printed_1_13a(*LINE, Fraction(2, 5)),
        eicker.formula_1_4(*LINE, 0, Fraction(2, 5)),
    ),
    "1.14": lambda: (printed_1_14(*LINE, Fraction(2, 5)), eicker.formula_1_4(*LINE, 0, Fraction(2, 5))),
    "1.17d, 1.38": lambda: (
        printed_1_17d_through_origin(2, Fraction(2), 3 * QUARTER),
        eicker.formula_1_4(2, 0, 2, 0, 3 * QUARTER),
    ),
    "1.25a, 1.25b": lambda: (
        printed_1_25a(2, Fraction(1, 10), HALF),
        eicker.formula_1_4(2, 0, 1, Fraction(1, 10), HALF),
    ),
    "2.21c": lambda: (printed_2_21c(2, QUARTER, HALF, 1, 1), coverage([0, HALF], [1, 1])),
    "section 2, first corollary": lambda: (
        mpmath.det([[1, 1], [1, 1]]),
        steck1971.determinant([0, 0], [1, 1]),
    ),
    "section 4.2": lambda: (1 + (HALF + HALF) / 3, steck1971.expected_area([0, HALF], [HALF, 1])),
    "Table 1, modified Kolmogorov region": modified_kolmogorov_areas,
    "Table 1": lambda: (allen_beekman.theorem_1(5, 2), truth("kac", Fraction(2, 5), mean=5)),
    "Table 1, λ = 35, k = 21": lambda: (printed_kac_cell(35, 21), allen_beekman.theorem_1(35, 21)),
    "section 5, Smirnov's bounds": lambda: (
        printed_smirnov_less(2, 3, 5),
        steck1974.theorem_1(2, 3, steck1974.smirnov_less_bounds(2, 3, 5)),
    ),
    "section 5, R as a maximum": lambda: (
        printed_renyi_maximum(3, 3, 3, HALF),
        truth("renyi2", HALF, side="greater", m=3, n=3, t=3),
    ),
    "section 5, k₀": lambda: (
        printed_renyi_bounds(2, 2, 2, 0),
        truth("renyi2", 0, side="greater", m=2, n=2, t=2),
    ),
}


def printed_kac_cell(mean, k):
    table = (REPOSITORY / "tests/reference/allen-beekman-1967-table1.csv").read_text(encoding="utf-8")
    return Fraction(re.search(rf"^{mean},{k},([\d.]+),", table, re.MULTILINE)[1])


def is_written(text, number):
    """A fraction is exact; a decimal is rounded at its last place."""
    tolerance = 0.5 * 10.0 ** -len(text.partition(".")[2]) if "." in text else 1e-14
    return abs(float(number) - float(Fraction(text))) <= tolerance


each_erratum = pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.where)


def test_every_demonstration_has_one_erratum():
    assert [erratum.where for erratum in ERRATA] == list(DEMONSTRATIONS)


@each_erratum
def test_printed_form_and_truth(erratum: Erratum):
    printed, right = DEMONSTRATIONS[erratum.where]()
    assert is_written(erratum.printed, printed)
    assert is_written(erratum.right, right)
    assert not is_written(erratum.right, printed)


@each_erratum
def test_command_prints_the_right_value(erratum: Erratum, capsys, monkeypatch):
    words = shlex.split(erratum.command)
    if words[:2] == ["python", "-c"]:
        exec(words[2], {})
    else:
        from crittables.cli import main

        monkeypatch.setattr(sys, "argv", words)
        with contextlib.suppress(SystemExit):
            main()
    lines = capsys.readouterr().out.splitlines()
    if words[1] == "probability":
        event = "P(T <=" if "P(T ≤" in erratum.example else "P(T < "
        lines = [line.split()[-1] for line in lines if event in line]
    numbers = re.findall(r"\d+(?:[./]\d+)?", " ".join(lines))
    assert Fraction(erratum.right) in map(Fraction, numbers)


def test_page_lists_the_same_rows():
    page = (REPOSITORY / "docs/errata.md").read_text(encoding="utf-8")
    rows = [line for line in page.splitlines() if line.startswith("| ")][1:]
    assert rows == [
        f"| {e.paper} | {e.where} | {e.finding} | {e.example} | {e.printed}"
        f"{', which is rightly P(T < 2/5)' * e.is_caution} | {e.right} | `{e.command}` |"
        for e in ERRATA
    ]


def test_errata_load_without_mpmath():
    code = "import sys, crittables.papers.errata; sys.exit('mpmath' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
