"""The statistics against their definitions, evaluated at and beside every point where anything changes."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

import crittables as ct
from crittables.distributions import law_of
from crittables.distributions.suprema import weighted_supremum
from crittables.distributions.two_sample import Pooled

SIGNS = {"greater": [1], "less": [-1], "two-sided": [1, -1]}
WEIGHTS = ["one", "F", "1-F", "Fn", "1-Fn", "sd"]
TINY = Fraction(1, 10**40)


def by_definition(u, n, weight, side, over, a, b):
    def fn(f):
        return sum(each <= f for each in u) / n

    everywhere = [f + shift for f in (0, 1, a, b, *u) for shift in (-TINY, 0, TINY) if 0 <= f + shift <= 1]
    values = []
    for sign in SIGNS[side]:
        points = {
            "F": [f for f in everywhere if a <= f <= b],
            "Fn": [f for f in everywhere if a <= fn(f) <= b],
            "ranks": [f if sign > 0 else f - TINY for f in u if a <= fn(f) <= b],
            "points": [f for f in u if a <= f <= b],
        }[over]
        for f in points:
            divisors = {"one": 1, "F": f, "1-F": 1 - f, "Fn": fn(f), "1-Fn": 1 - fn(f)}
            divisor = math.sqrt(f * (1 - f)) if weight == "sd" else divisors[weight]
            deviation = sign * (fn(f) - f)
            if divisor:
                values.append(float(deviation / divisor))
            elif deviation:
                values.append(math.copysign(math.inf, deviation))
    return max(values, default=0 if side == "two-sided" else -math.inf)


def cases(seed, count):
    """Samples on a grid, so that observations often fall on the ends of the range."""
    chance = random.Random(seed)
    for _ in range(count):
        u = sorted(Fraction(k, 20) for k in chance.sample(range(1, 20), chance.randint(1, 6)))
        ends = [0, 0, 0, 20, 20, 20, *range(21)]
        a, b = sorted(Fraction(k, 20) for k in chance.sample(ends, 2))
        if a < b:
            yield u, a, b


@pytest.mark.parametrize("weight", WEIGHTS)
@pytest.mark.parametrize(
    ("over", "side"),
    [("points", "greater"), *((over, side) for over in ("F", "Fn", "ranks") for side in SIGNS)],
)
def test_one_sample(weight, over, side):
    for u, a, b in cases(f"{weight}{over}{side}", 60):
        n = Fraction(len(u))
        found = weighted_supremum(np.array(u, dtype=float), n, weight, side, over, a, b).value
        assert float(found) == pytest.approx(by_definition(u, n, weight, side, over, a, b), abs=1e-12), (
            u,
            a,
            b,
        )


@pytest.mark.parametrize("side", SIGNS)
def test_kac(side):
    mean = Fraction(7, 2)
    for u, a, b in [([], Fraction(0), Fraction(1)), *cases(side, 60)]:
        found = weighted_supremum(np.array(u, dtype=float), mean, "one", side, "F", a, b).value
        assert float(found) == pytest.approx(by_definition(u, mean, "one", side, "F", a, b), abs=1e-12)


@pytest.mark.parametrize("weight", WEIGHTS)
def test_censoring_hides_nothing_that_the_range_needs(weight):
    for u, a, b in cases(weight, 60):
        n, full = Fraction(len(u)), np.array(u, dtype=float)
        for over, seen in (("F", full[full <= float(b)]), ("ranks", full[: math.floor(n * b)])):
            arguments = (n, weight, "two-sided", over, a, b)
            assert weighted_supremum(seen, *arguments) == weighted_supremum(full, *arguments)


def test_an_atom_is_exact():
    u = np.array([0.01, 0.02, 0.03, 0.9, 0.95])
    arguments = ("greater", "F", Fraction(1, 3), Fraction(1))
    assert weighted_supremum(u, Fraction(5), "F", *arguments).value == Fraction(4, 5)
    assert weighted_supremum(
        u, Fraction(5), "sd", "greater", "F", Fraction(1, 10), Fraction(1)
    ).value == Fraction(5, 3)


@pytest.mark.parametrize("side", SIGNS)
def test_two_samples_with_ties(side):
    chance = random.Random(side)
    for _ in range(100):
        x, y = (sorted(chance.choices(range(8), k=chance.randint(1, 7))) for _ in range(2))
        t = chance.choice([None, chance.randint(1, len(x + y))])
        values = []
        for point in x + y:
            i, j = (sum(each <= point for each in sample) for sample in (x, y))
            weight = 1 if t is None else Fraction(i + j, len(x + y))
            if i + j >= (t or 0):
                values += [
                    sign * (Fraction(i, len(x)) - Fraction(j, len(y))) / weight for sign in SIGNS[side]
                ]
        law = ct.TwoSampleRenyi(len(x), len(y), t, side) if t else ct.Smirnov(len(x), len(y), side)
        assert law_of(law).supremum(Pooled.of(np.array(x), np.array(y))).value == max(values)
