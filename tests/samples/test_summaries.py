"""Last rows that summarise the others are found, and observations are seldom taken for them."""

import numpy as np
import pytest

from crittables.samples.summaries import summaries_at_the_end

SUMMARIES = {
    "count": len,
    "total": np.sum,
    "mean": np.mean,
    "standard deviation": lambda x: np.std(x, ddof=1),
    "least": np.min,
    "greatest": np.max,
}


@pytest.mark.parametrize(
    "names",
    [["total"], ["mean"], ["count"], ["least", "greatest"], ["mean", "standard deviation"], SUMMARIES],
)
def test_a_block_of_rounded_summaries_is_named(names):
    x = np.random.default_rng(0).normal(168, 7, 30).round(2)
    column = np.append(x, [round(SUMMARIES[name](x), 2) for name in names])
    assert summaries_at_the_end(column, np.arange(len(column))) == [
        f"the {name} of the others" for name in names
    ]


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_observations_are_seldom_asked_about(decimals):
    draw = np.random.default_rng(decimals)
    samples = [draw.gamma(6, size=n).round(decimals) for n in (6, 10, 30, 200) for _ in range(150)]
    assert sum(bool(summaries_at_the_end(x, np.arange(len(x)))) for x in samples) <= 0.005 * len(samples)
