"""The masses of cells and the bounds on the transform, for the normal distribution, against Arb."""

import math
import random

import numpy as np
import pytest
from flint import acb, acb_poly, arb, fmpq

from crittables.compiling.entries import compiled
from crittables.crossing.arithmetic import DOUBLES, FLOATS, exactly, working_precision
from crittables.crossing.checkpoints import strip_bounds
from crittables.crossing.given_moments.blocks import partitions_of
from crittables.crossing.given_moments.cells import cells_of
from crittables.crossing.kernels.complexes import NODES, load_reals, save
from crittables.crossing.kernels.moduli import Patch, patch_bounds
from crittables.crossing.kernels.normal_masses import Nodes, cell_mass
from crittables.crossing.kernels.reals import get


def true_mass(start, end, s, t):
    """∫ φ(x)·exp(isx + itx²) dx, by completing the square."""
    root = acb(0.5, -t).sqrt()
    centre = acb(0, s) / (2 * root)
    difference = (root * start - centre).erfc() - (root * end - centre).erfc()
    if not difference.rel_accuracy_bits() > 150:  # both are near 2
        difference = (centre - root * end).erfc() - (centre - root * start).erfc()
    return (centre**2).exp() * difference / (2 * arb(2).sqrt() * root)


def masses_in_lanes(found, s, t, patch, accuracy, fast, edges, mass):
    value, error = cell_mass(
        Nodes(load_reals(s, 0), t, patch, accuracy, fast), get(edges, 0), get(edges, 1), mass
    )
    save(found, 0, value)
    return error


# It is stored with the kernels that it holds, under a module that can be imported when it is loaded again.
masses_in_lanes.__module__ = "crittables.crossing.kernels.normal_masses"
masses_in_lanes = compiled(masses_in_lanes)


@pytest.mark.one_in(2)
@pytest.mark.parametrize("arithmetic", [FLOATS, DOUBLES], ids=["float64", "double-double"])
def test_a_cells_mass_is_within_its_stated_error(arithmetic):
    draw = random.Random(1)
    for _ in range(150):
        start, length = draw.uniform(-6, 5), 10 ** draw.uniform(-3, 0.7)
        edges = [exactly(start), exactly(start + length)]
        first, t = (draw.choice([0.0, 1.0, 1.0, 1.0]) * 10 ** draw.uniform(-1, 3.5) for _ in "st")
        s = [first + lane / 4 for lane in range(NODES)]
        accuracy = draw.choice([arithmetic.unit, arithmetic.unit, 2.0**-30])
        fast, found = math.sqrt(2 * math.log(2 / accuracy) * (1 + 2 * t)), arithmetic.zeros(2 * NODES)
        with working_precision(400):
            mass = float(true_mass(*edges, 0, 0).real) * (1 + 2.0**-50)
            lanes, patch = arithmetic.array([*map(exactly, s)]), Patch(s[0], s[-1], t, t)
            error = masses_in_lanes(found, lanes, t, patch, accuracy, fast, arithmetic.array(edges), mass)
            parts = [sum(map(exactly, column)) for column in np.atleast_2d(found).T.tolist()]
            for lane in range(NODES):
                assert abs(acb(parts[lane], parts[NODES + lane]) - true_mass(*edges, s[lane], t)) < error
        assert error < 1e9 * accuracy * mass


def true_transform(cells, s, t):
    """G(s, t) times the probability that a Poisson count is its mean, as `patch_bounds` scales it."""
    n, edges, row = cells.n, [-40, *cells.edges[1:-1].tolist(), 40], acb_poly([1])
    for cell in range(len(cells.masses)):
        arrivals = n * true_mass(edges[cell], edges[cell + 1], s, t)
        row *= acb_poly([arrivals**j / arb.fac_ui(j) for j in range(n + 1)])
        least, most = int(cells.least[cell + 1]), int(cells.most[cell + 1])
        row = acb_poly([0] * least + row.coeffs()[least : most + 1])
    return row[n] * arb(-n).exp()


@pytest.mark.parametrize(("n", "c"), [(6, "3/10"), (12, "1/5"), (25, "3/20")])
def test_a_patchs_bound_holds_at_its_corners_and_within(n, c):
    draw, cells = random.Random(n), cells_of(strip_bounds(n, n, fmpq(c)), FLOATS)
    corners = [[draw.choice([0, 1, 1, 1]) * 10 ** draw.uniform(-1, 2.5) for _ in "st"] for _ in range(25)]
    patches = np.array([[s, 1.1 * s + 0.1, t, 1.1 * t + 0.1] for s, t in corners])
    bounds = np.fmin.reduce([patch_bounds(blocks, patches, False)[0] for blocks in partitions_of(cells)])
    shares = []
    for (least_s, most_s, least_t, most_t), bound in zip(patches.tolist(), bounds.tolist(), strict=True):
        for s, t in [(least_s, least_t), (least_s, most_t), (draw.uniform(least_s, most_s), least_t)]:
            with working_precision(300):
                shares.append(float(abs(true_transform(cells, s, t)).upper()) / bound)
    assert 0.3 < max(shares) <= 1 + 1e-9
