"""Bounds on |G(s, t)| over patches of the plane, in floats. docs/error-bound-fitted.md derives them."""

import math
from typing import NamedTuple

from crittables.common.arrays import Floats
from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.compiling.helpers import inlined, subroutine
from crittables.crossing.given_moments.blocks import Blocks
from crittables.crossing.kernels.elementary import exp

_PEAK = 0.39895  # above φ(0)
_FRESNEL = 2.556  # above |∫ exp(iy²) dy| over any interval


class Patch(NamedTuple):
    least_s: float
    most_s: float
    least_t: float
    most_t: float


@inlined
def frequencies(patch: Patch, x: float) -> tuple[float, float]:
    """Encloses s + 2tx over the patch, also for an x that is off by a rounding."""
    slack = 2.0**-50 * (patch.most_s + 2 * patch.most_t * abs(x))
    lower_t, upper_t = (patch.least_t, patch.most_t) if x > 0 else (patch.most_t, patch.least_t)
    return patch.least_s + 2 * lower_t * x - slack, patch.most_s + 2 * upper_t * x + slack


@subroutine
def _modulus(patch: Patch, start: float, end: float, densities: tuple[float, float], mass: float) -> float:
    """Bounds |∫ φ(x)·exp(isx + itx²) dx| from start to end. φ has these densities, and at most this mass."""
    (at_start, at_end), curvature = densities, 1 + 2 * patch.most_t
    (start_low, start_high), (end_low, end_high) = frequencies(patch, start), frequencies(patch, end)
    peak, slowest = _PEAK if start < 0 < end else max(at_start, at_end), max(start_low, -end_high)
    bound = min(mass, peak * _FRESNEL / math.sqrt(patch.least_t))
    if slowest > 0:  # the phase turns one way only
        turn = mass * slowest / (2 * peak)
        bound = min(bound, mass / math.sqrt(1 + turn * turn / 3), mass / turn)
        at_the_ends = at_start / max(start_low, -start_high) + at_end / max(end_low, -end_high)
        return min(bound, at_the_ends + mass * curvature / (slowest * slowest))
    # The whole line, less the two sides. Beyond the last edges, where φ is given as 0, there is no side.
    before = (at_start if start < 0 else _PEAK) * 2 / abs(min(start_high, 0.0)) if at_start else 0.0
    after = (at_end if end > 0 else _PEAK) * 2 / abs(max(end_low, 0.0)) if at_end else 0.0
    damping = exp(-patch.least_s * patch.least_s / (2 + 8 * patch.most_t * patch.most_t))
    whole = damping / math.sqrt(math.sqrt(1 + 4 * patch.least_t * patch.least_t))
    return min(bound, whole + before + after)


@compiled
def patch_bounds(blocks: Blocks, patches: Floats, with_errors: bool) -> tuple[Floats, Floats]:
    """Two bounds for each patch, both times P(a Poisson count is its mean n).

    The first is on |G|. The second, if asked for, is on what an error of 1 in any one block changes in G.
    """
    width = blocks.inside.shape[2]
    bounds, effects, powers = zeros(len(patches)), zeros(len(patches)), zeros(2 * width)
    row, erring, following, carried, arising = (
        zeros(width),
        zeros(width),
        zeros(width),
        zeros(width),
        zeros(width),
    )
    for index in range(len(patches)):
        patch = Patch(patches[index, 0], patches[index, 1], patches[index, 2], patches[index, 3])
        row[0], erring[0] = 1.0, 0.0
        for block in range(len(blocks.masses)):
            densities, mass = (blocks.densities[block], blocks.densities[block + 1]), blocks.masses[block]
            shrinkage = _modulus(patch, blocks.edges[block], blocks.edges[block + 1], densities, mass) / mass
            # From the place i of a row to the place j of the next, j − i + `gained` observations arrive.
            starts, ends = blocks.sizes[block], blocks.sizes[block + 1]
            gained, shrunk = blocks.least[block + 1] - blocks.least[block], 1.0
            for arrivals in range(gained + ends):
                if arrivals - gained + width >= 0:
                    powers[arrivals - gained + width] = shrunk
                shrunk *= shrinkage
            for j in range(ends):
                following[j] = carried[j] = arising[j] = 0.0
            for i in range(starts):
                for j in range(max(i - gained, 0), ends):
                    free, inside = blocks.free[block, j - i + width], blocks.inside[block, i, j]
                    factor = min(inside, free * powers[j - i + width] + blocks.exits[block, i, j])
                    following[j] += row[i] * factor
                    if with_errors:
                        carried[j] += erring[i] * factor
                        arising[j] += row[i] * (free + blocks.free[block, j - i + width - 1])
            for j in range(ends):
                row[j], erring[j] = following[j], max(carried[j], arising[j])
        bounds[index], effects[index] = row[0], erring[0]
    return bounds, effects
