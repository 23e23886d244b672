"""Each statistic, simulated straight from its definition, against the engine."""

from itertools import product

import numpy as np
import pytest

import crittables as ct

DRAWS = 20_000
SIDES = ("greater", "less", "two-sided")


def on_side(side, greater, less):
    return {"greater": greater, "less": less, "two-sided": np.maximum(greater, less)}[side]


def weighted(weight, y, x):
    """(y − x) / weight, with NaN for 0/0."""
    divisor = {"one": 1 + 0 * x, "F": x, "1-F": 1 - x, "Fn": y, "1-Fn": 1 - y, "sd": np.sqrt(x * (1 - x))}[
        weight
    ]
    with np.errstate(all="ignore"):
        return (y - x) / divisor


def largest(values, counted):
    return np.where(counted & ~np.isnan(values), values, -np.inf).max(axis=1)


def renyi(u, weight, side, over, a, b, per=None):
    """Fn is constant between observations, so the supremum is at the ends of those stretches."""
    n = u.shape[1]
    y = np.arange(n + 1) / (per or n) + np.zeros((len(u), 1))
    left, right = np.pad(u, ((0, 0), (1, 0))), np.pad(u, ((0, 0), (0, 1)), constant_values=1)
    left, right = np.maximum(left, 1e-30), np.minimum(right, 1 - 1e-16)
    if over == "F":
        at = before = (left <= b) & (right > a) & (left < right)
        left, right = np.maximum(left, a), np.minimum(right, b)
    elif over == "points":
        at = before = (a <= left) & (left <= b) & (y > 0)
    else:
        at = before = (a - 1e-9 <= y) & (y <= b + 1e-9)
        if over == "ranks":
            at = at & (y > 0)
            before = np.roll(at, -1, axis=1)
    return on_side(side, largest(weighted(weight, y, left), at), largest(-weighted(weight, y, right), before))


def assert_agrees(law, statistics, under_alternative=None, alternative=None):
    """At the quantiles of the simulation, which land on the atoms, to 4.5 standard errors."""
    rounded = np.round(statistics, 7)
    for c in np.quantile(rounded, [0.1, 0.5, 0.8, 0.95], method="lower"):
        exact = float(statistics[rounded == c][0]) if abs(c) > 1e-7 and abs(abs(c) - 1) > 1e-7 else c
        for share, truth in (
            ((rounded > c).mean(), law.sf(exact)),
            ((rounded >= c).mean(), law.pvalue(exact)),
        ):
            assert abs(share - truth) <= 4.5 * np.sqrt(truth * (1 - truth) / DRAWS) + 2 / DRAWS
    if alternative:
        power = law.power(0.1, alternative)
        share = (under_alternative > law.isf(0.1) + 1e-7).mean()
        assert abs(share - power) <= 4.5 * np.sqrt(power * (1 - power) / DRAWS) + 2 / DRAWS


CASES = [
    *product(["one", "F", "1-F", "Fn", "1-Fn", "sd"], SIDES, ["F", "Fn", "ranks"]),
    *product(["one", "F", "1-F"], ["greater"], ["points"]),
]


@pytest.mark.parametrize(("weight", "side", "over"), CASES)
@pytest.mark.parametrize(("a", "b"), [(0, 0.6), (0.25, 0.75), (0.3, 1)])
def test_renyi(weight, side, over, a, b):
    u = np.sort(np.random.default_rng(1).random((DRAWS, 8)))
    statistics = [renyi(x, weight, side, over, a, b) for x in (u, u ** (1 / 1.7))]
    assert_agrees(ct.Renyi(8, weight, side, over, a, b), *statistics, ct.Lehmann(1.7, "max"))


@pytest.mark.parametrize(("side", "mean", "ends"), list(product(SIDES, [0.8, 7.3], [(0, 1), (0.2, 0.75)])))
def test_kac(side, mean, ends):
    u = np.minimum(np.random.default_rng(2).exponential(1 / mean, (DRAWS, 40)).cumsum(axis=1), 1)
    statistics = [renyi(x, "one", side, "F", *ends, per=mean) for x in (u, 1 - (1 - u) ** (1 / 2.5))]
    assert_agrees(ct.Kac(mean, side, *ends), *statistics, ct.Lehmann(2.5, "min"))


@pytest.mark.parametrize("side", SIDES)
def test_pyke(side):
    u = np.sort(np.random.default_rng(3).random((DRAWS, 9)))
    gaps = [np.arange(1, 10) / 10 - x for x in (u, np.arcsin(u) * 2 / np.pi)]
    statistics = [on_side(side, gap.max(axis=1), -gap.min(axis=1)) for gap in gaps]
    assert_agrees(ct.Pyke(9, side), *statistics, lambda x: np.sin(x * np.pi / 2))


@pytest.mark.parametrize(("side", "t", "null"), list(product(SIDES, [None, 1, 5], [1, 3])))
def test_two_samples(side, t, null):
    m, n, statistics = 7, 10, []
    u = np.random.default_rng(4).random((DRAWS, m + n))
    for x in (1 - (1 - u[:, :m]) ** (1 / null), u[:, :m] ** (1 / 0.4)):
        is_x = np.argsort(np.hstack([x, u[:, m:]])) < m
        gap = is_x.cumsum(axis=1) / m - (~is_x).cumsum(axis=1) / n
        gap = (gap / (np.arange(1, m + n + 1) / (m + n)))[:, t - 1 :] if t else gap
        statistics.append(on_side(side, gap.max(axis=1), -gap.min(axis=1)))
    hypothesis = ct.Lehmann(null, "min")
    law = ct.TwoSampleRenyi(m, n, t, side, null=hypothesis) if t else ct.Smirnov(m, n, side, null=hypothesis)
    assert_agrees(law, *statistics, ct.Lehmann(0.4, "max"))
