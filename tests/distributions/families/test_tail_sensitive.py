"""Berk–Jones and equal local levels."""

import math

import numpy as np
import pytest
from scipy import special, stats

import crittables as ct
from crittables.crossing import probability
from crittables.crossing.probability import ends_of_ball
from crittables.distributions import Event, law_of
from distributions.simulating import DRAWS, SIDES, assert_agrees, assert_share, on_side


def berk_jones(u, side, ranks):
    n, u = u.shape[1], u[:, ranks - 1]
    above, below = (
        special.rel_entr(y, u) + special.rel_entr(1 - y, 1 - u) for y in (ranks / n, (ranks - 1) / n)
    )
    return on_side(side, above * (u < ranks / n), below * (u > (ranks - 1) / n))


def local_levels(u, side, ranks):
    beta = stats.beta(ranks, u.shape[1] + 1 - ranks)
    scores = on_side(side, -beta.logcdf(u[:, ranks - 1]), -beta.logsf(u[:, ranks - 1]))
    return scores - math.log(2) * (side == "two-sided")


@pytest.mark.one_in(5)
@pytest.mark.parametrize(
    ("family", "definition"), [(ct.BerkJones, berk_jones), (ct.LocalLevels, local_levels)]
)
@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("a", "b", "ranks"), [(0, 1, range(1, 13)), (0.2, 0.5, range(3, 7))])
def test_a_simulation_by_ranks(family, definition, side, a, b, ranks):
    u, law = np.sort(np.random.default_rng(5).random((DRAWS, 12))), family(12, side, a, b)
    statistics, shifted = (definition(x, side, np.array(ranks)) for x in (u, 1 - (1 - u) ** (1 / 1.8)))
    assert_agrees(law, statistics)
    assert_share(shifted > law.isf(0.1), law.power(0.1, ct.Lehmann(1.8, "min")))
    for sample, expected in zip(u[:20], statistics, strict=False):
        assert float(law_of(law).supremum(sample).value) == pytest.approx(expected, rel=1e-9, abs=1e-14)


def test_the_local_level_stands_beside_the_value(crittables):
    assert ct.LocalLevels(1).critical_value(0.05).local_level == pytest.approx(0.05)
    assert "Local level     0.05," in crittables("value", "local-levels", "--n", 1, "--alpha", 0.05).out


def test_r_is_another_way_to_give_b(crittables):
    assert ct.Renyi(18, over="ranks", r=12) == ct.Renyi(18, over="ranks", b="2/3")
    assert ct.BerkJones(18, r=12) == ct.BerkJones(18, b="2/3")
    by_r, by_b = (
        crittables("value", "local-levels", "--n", 18, *end, "--alpha", 0.1)
        for end in (("--r", 12), ("--b", "2/3"))
    )
    assert (by_r.status, by_r.out) == (0, by_b.out)


@pytest.mark.parametrize(
    ("family", "c"),
    [(ct.LocalLevels, "1e-10"), (ct.BerkJones, "1e-12"), (ct.BerkJones, "1e-20"), (ct.BerkJones, "1e-40")],
)
def test_a_threshold_near_zero_needs_no_balls(family, c):
    before = probability.slow_calls["ball"]
    assert family(1000, "greater").sf(c) == pytest.approx(1, abs=1e-9)
    assert probability.slow_calls["ball"] == before


@pytest.mark.parametrize("c", ["1e-9", "1e-11", "1e-18", "1e-21", "1e-30"])
def test_a_nearly_double_root_is_enclosed(c):
    tail = law_of(ct.BerkJones(9, "greater", r=6)).probability_at(Event.ABOVE, c)
    least, most = ends_of_ball(tail.ball, tail.extent, 200)
    low, high = next(tail.enclosures(probability.FLOATS, 26))
    assert low <= float(least) <= float(most) <= high < low + 1e-12
