"""Holding a law against a seeded simulation from its definition."""

import math

import numpy as np

DRAWS = 40_000
SIDES = ("greater", "less", "two-sided")


def on_side(side, greater, less):
    return {"greater": greater, "less": less, "two-sided": np.maximum(greater, less)}[side].max(axis=1)


def assert_share(happened, truth):
    assert abs(happened.mean() - truth) <= 4.5 * math.sqrt(truth * (1 - truth) / DRAWS) + 1 / DRAWS


def assert_agrees(law, statistics):
    for c in np.quantile(statistics, [0.1, 0.5, 0.9, 0.99], method="lower"):
        assert_share(statistics > c, law.sf(c))
