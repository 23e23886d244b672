"""The band recursion on a plane of complex nodes: G(s, t) = E[exp(isΣx + itΣx²); the band is kept]."""

import math

from crittables.common.arrays import Floats, Integers
from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.compiling.helpers import subroutine
from crittables.crossing.arithmetic import Reals
from crittables.crossing.given_moments.cells import Cells
from crittables.crossing.kernels.complexes import (
    NODES,
    Complex,
    cis,
    load,
    load_reals,
    product,
    save,
    slots,
    spread,
    times_real,
)
from crittables.crossing.kernels.moduli import Patch
from crittables.crossing.kernels.normal_masses import Nodes, cell_mass
from crittables.crossing.kernels.reals import get, like, put, shape_for, store, two_to
from crittables.crossing.kernels.row import Window, within


@subroutine
def _transform(
    cells: Cells, counts: Integers, nodes: Nodes, row: Reals, taps: Reals
) -> tuple[Complex, float]:
    """G · n^n/n! · 2^−cells.scale, and the sum of the errors of the cells' masses."""
    window, errors, n = Window(0, 0, 0, 0.0), 0.0, cells.n
    save(row, 0, (nodes.s * 0.0 + 1.0, nodes.s * 0.0))
    for cell in range(len(cells.masses)):
        start, end, mass = get(cells.edges, cell), get(cells.edges, cell + 1), cells.masses[cell]
        value, error = cell_mass(nodes, start, end, mass)
        arrivals = times_real(value, float(n))
        window = spread(row, taps, window, arrivals, n * mass, counts[cell], cells.most[cell + 1])
        window, errors = within(window, cells.least[cell + 1], n), errors + error
    return times_real(load(row, n), two_to(window.shift - cells.scale)), errors


@compiled
def square_sums(
    cells: Cells, counts: Integers, squares: Floats, spacing: tuple[float, float], cutoff: tuple[float, float]
) -> tuple[Reals, Floats]:
    """For each square of nodes, Σ Re G·exp(−it(n − 1)) in NODES parts, and the worst error of the masses.

    A square is the indices of its first s and t, and its side. Nodes on an axis count half. G is scaled as
    `_transform` says, and each cell keeps `counts` terms. `cutoff` is an accuracy and its `Nodes.fast`²/|f″|.
    """
    (s_step, t_step), (accuracy, fast), example = spacing, cutoff, get(cells.edges, 0)
    row, taps = slots(example, cells.n + 1), slots(example, cells.n + 2)
    sums, errors = zeros(shape_for(example, NODES * len(squares))), zeros(len(squares))
    indices, weights = zeros(shape_for(example, NODES)), zeros(shape_for(example, NODES))
    for square in range(len(squares)):
        first_s, first_t, side = int(squares[square, 0]), int(squares[square, 1]), int(squares[square, 2])
        for j in range(first_s, first_s + side, NODES):
            for lane in range(NODES):
                put(indices, lane, float(j + lane))
                put(weights, lane, 1.0 if j + lane else 0.5)
            s = load_reals(indices, 0) * s_step
            for k in range(first_t, first_t + side):
                t = k * t_step
                patch = Patch(j * s_step, (j + NODES - 1) * s_step, t, t)
                nodes = Nodes(s, t, patch, accuracy, math.sqrt(fast * (1 + 2 * t)))
                value, error = _transform(cells, counts, nodes, row, taps)
                term, _ = product(value, cis(s * 0.0 - like(example, t) * float(cells.n - 1), example))
                term = term * load_reals(weights, 0) * (1.0 if k else 0.5)
                store(sums, NODES * square, load_reals(sums, NODES * square) + term)
                errors[square] = max(errors[square], error)
    return sums, errors
