"""The masses ∫ φ(x)·exp(isx + itx²) dx of cells, for rising s ≥ 0 in lanes and one t ≥ 0.

With f the integrand's logarithm, f′ = −x + i(s + 2tx) and f″ = −1 + 2it. Each function also returns a bound
on its absolute error, which holds in every lane. docs/error-bound-fitted.md derives them.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from crittables.compiling.helpers import inlined, subroutine
from crittables.crossing.arithmetic import Real
from crittables.crossing.kernels.complexes import Complex, cis, minus, plus, product, product_plus, times_real
from crittables.crossing.kernels.elementary import exp
from crittables.crossing.kernels.moduli import Patch, frequencies
from crittables.crossing.kernels.reals import (
    constants,
    head,
    larger,
    like,
    reciprocal,
    shifted,
    smaller,
    unit,
)

_peak = constants([Fraction("0.398942280401432677939946059934381868475858631165")])  # φ(0)
_MOST_RATIO = 1 / 40  # |f″|/|f′|², for the integration by parts


class Nodes(NamedTuple):
    s: Any  # in lanes
    t: float
    patch: Patch  # that holds them
    accuracy: float  # at which a series is cut off, as a share of the cell's mass at s = t = 0
    fast: float  # from this |s + 2tx| on, integrating by parts reaches that accuracy


@subroutine
def _integrand(nodes: Nodes, x: Real) -> tuple[Complex, Complex, float]:
    """At x: its value, f′, and φ."""
    density, turning = exp(shifted(x * x, -0.5)) * _peak(x, 0), nodes.s + x * nodes.t
    slope = nodes.s * 0.0 - x, nodes.s + x * (2 * nodes.t)
    return times_real(cis(turning * x, x), density), slope, head(density)


@inlined
def _steepness(nodes: Nodes, distance: float) -> float:
    """Bounds |f′|, and the terms that it is summed from, so far from 0."""
    return nodes.patch.most_s + (2 * nodes.t + 1) * distance


@inlined
def _panel(nodes: Nodes, middle: Real, h: Real, offset: float, allowed: float) -> tuple[Complex, float]:
    """Over middle ± h, by Taylor's series. `offset` was added to an end of the cell to find the middle."""
    value, slope, density = _integrand(nodes, middle)
    zero, square, half = nodes.s * 0.0, h * h, head(h)
    first, second = times_real(slope, h), (zero - square, zero + square * (2 * nodes.t))
    lowest, highest = frequencies(nodes.patch, head(middle))
    first_size = half * (abs(head(middle)) + max(-lowest, highest))
    second_size, weight = half * half * (1 + 2 * nodes.t), 2 * half * density

    # The terms c_k, and bounds on them, follow (k + 1)·c_(k+1) = first·c_k + second·c_(k−1).
    before, term, total = (zero + 1.0, zero), first, (zero + 1.0, zero)
    size_before, size, sizes, k = 1.0, first_size, 1.0 + first_size, 1
    while weight * (size_before + size) > allowed or k + 1 < 2 * (first_size + second_size):
        k += 1
        following = times_real(product_plus(first, term, product(second, before)), reciprocal(h, k))
        before, term = term, following
        size_before, size = size, (first_size * size + second_size * size_before) * head(reciprocal(h, k))
        sizes += size
        if k % 2 == 0:
            total = plus(total, times_real(term, reciprocal(h, k + 1)))
    distance = abs(head(middle)) + half
    roundings = 8 * (distance + 3 * offset) * _steepness(nodes, distance) + 140 + k
    error = weight * (size_before + size + sizes * roundings * unit(h))
    return times_real(product(value, total), shifted(h, 2.0)), error


@subroutine
def _antiderivative(nodes: Nodes, x: Real, terms: int, slowest: float) -> tuple[Complex, float]:
    """exp(f)/f′ · Σ (2k − 1)!!·(f″/f′²)^k over k < terms. |f′| is at least `slowest`."""
    value, (real, imaginary), density = _integrand(nodes, x)
    zero, norm = nodes.s * 0.0, real * real + imaginary * imaginary
    inverse, one = (real / norm, -imaginary / norm), (zero + 1.0, zero)
    ratio, total = product((zero - 1.0, zero + 2 * nodes.t), product(inverse, inverse)), one
    for k in range(terms - 1, 0, -1):
        total = product_plus(times_real(ratio, 2.0 * k - 1), total, one)
    distance = abs(head(x))
    roundings = 8 * (distance + 1) * _steepness(nodes, distance) + 170
    return product(value, product(inverse, total)), density / slowest * roundings * unit(x)


@inlined
def _piece(nodes: Nodes, start: Real, end: Real, mass: float) -> tuple[Complex, float]:
    """From start to end, within a cell of at most this mass."""
    length, curvature, allowed = head(end - start), 1 + 2 * nodes.t, nodes.accuracy * mass
    (lowest, _), (_, highest) = frequencies(nodes.patch, head(start)), frequencies(nodes.patch, head(end))
    slowest, fastest = max(lowest, -highest), max(-lowest, highest)
    if slowest * length > 2 and slowest > nodes.fast and curvature < _MOST_RATIO * slowest * slowest:
        ratio, rest, terms = curvature / (slowest * slowest), mass, 0
        while rest > allowed and (2 * terms + 1) * ratio < 1:
            rest, terms = rest * (2 * terms + 1) * ratio, terms + 1
        upper, upper_error = _antiderivative(nodes, end, terms, slowest)
        lower, lower_error = _antiderivative(nodes, start, terms, slowest)
        return minus(upper, lower), rest + upper_error + lower_error

    steepest = max(fastest + max(-head(start), head(end)), 2 * math.sqrt(curvature))
    panels, total, error = 1 + int(length * steepest / 4), (nodes.s * 0.0, nodes.s * 0.0), 0.0
    h = (end - start) / (2.0 * panels)
    for panel in range(panels):
        offset = h * (2.0 * panel + 1)
        part, part_error = _panel(nodes, start + offset, h, head(offset), allowed / panels)
        total, error = plus(total, part), error + part_error
    return total, error + panels * mass * unit(h)


@inlined
def cell_mass(nodes: Nodes, start: Real, end: Real, mass: float) -> tuple[Complex, float]:
    """In three pieces: where s + 2tx is well below 0, where it is near 0, and where it is well above."""
    per_frequency, fast = -0.5 / max(nodes.t, 1e-9), 1.01 * nodes.fast
    total, error = (nodes.s * 0.0, nodes.s * 0.0), 2 * mass * unit(start)
    for piece in range(3):
        cut = (nodes.patch.most_s + fast if piece == 0 else nodes.patch.least_s - fast) * per_frequency
        stop = end if piece == 2 else smaller(larger(like(start, cut), start), end)
        if stop > start:
            part, part_error = _piece(nodes, start, stop, mass)
            total, error, start = plus(total, part), error + part_error, stop
    return total, error
