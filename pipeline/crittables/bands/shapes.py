"""Steck's rotated parallel lines and rotated ellipses of least area (1971, section 4.2).

At the height y of the empirical distribution function, with z = 2y − 1, the lower bound is

    1/2 + slope·z/2 − width·√(1 − (1 − taper²) z²),

cut at 0. Every ellipse about (1/2, 1/2) that spans the heights 0 to 1 has this form; taper 1 gives lines.
The level fixes the width. Cutting at 0 scallops the area, so slope and taper are found by a scan.
They stay on a binary grid, and a point must win by far more than rounding noise, so that every
machine picks the same one.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from crittables.bands.coverage import widened_to_level
from crittables.common.arrays import Floats

_NOISE = 1e-10
_VALLEYS = 3
_FINEST_SLOPE_STEP = 2.0**-12
_FIRST_TAPER_STEP = 2.0**-4
_FINEST_TAPER_STEP = 2.0**-9
# With no width at all at its ends, an ellipse's last bound would not answer to the width.
_LEAST_TAPER = 2.0**-9


def best_parallel(n: int, level: float) -> Floats:
    """The lower bounds of the best pair of parallel lines."""
    return _best_slope(np.arange(1, n + 1) / n, level, taper=1.0)


def best_ellipse(n: int, level: float, *, modified: bool = False) -> Floats:
    """The lower bounds of the best ellipse; `modified` puts U(i) at the height i/(n + 1), not i/n."""
    heights = np.arange(1, n + 1) / (n + 1 if modified else n)

    @cache
    def band(taper: float) -> Floats:
        return _best_slope(heights, level, max(taper, _LEAST_TAPER))

    def loss(taper: float) -> float:
        return -float(band(taper).mean()) if 0 <= taper <= 1 else math.inf

    scan = np.arange(1, -_FIRST_TAPER_STEP, -_FIRST_TAPER_STEP).tolist()
    return band(_deepest(loss, scan, _FIRST_TAPER_STEP, _FINEST_TAPER_STEP))


def _best_slope(heights: Floats, level: float, taper: float) -> Floats:
    n = heights.size
    z = 2 * heights - 1
    profile = np.sqrt(1 - (1 - taper**2) * z**2)
    width = 1 / math.sqrt(n)

    @cache
    def band(slope: float) -> Floats:
        nonlocal width
        lower, width = widened_to_level((1 + slope * z) / 2, profile, level, width)
        return np.asarray(lower)

    def loss(slope: float) -> float:
        return -float(band(slope).mean()) if 0 <= slope <= 2 else math.inf

    # A scallop is about 2/n long and less than 1/n² deep; at high levels n = 3 and 4 have narrower ones.
    step = 2.0 ** -(7 if n in (3, 4) else max(4, n.bit_length()))
    # Walk each way until well out of the valley.
    scan, least = [1.0], loss(1.0)
    for stride in (-step, step):
        slope = 1 + stride
        while loss(slope) < least + 1 / n**2:
            scan.append(slope)
            least = min(least, loss(slope))
            slope += stride
    return band(_deepest(loss, scan, step, _FINEST_SLOPE_STEP))


def _deepest(loss: Callable[[float], float], scan: list[float], step: float, finest: float) -> float:
    """The best point found by halving the step in each of the scan's deepest valleys."""

    def first_best(points: list[float]) -> float:
        least = min(map(loss, points))
        return next(point for point in points if loss(point) <= least + _NOISE)

    valleys = [point for point in scan if first_best([point, point - step, point + step]) == point]
    bottoms: list[float] = []
    while valleys and len(bottoms) < _VALLEYS:
        point, stride = first_best(valleys), step
        valleys.remove(point)
        while stride > finest:
            stride /= 2
            point = first_best([point, point - stride, point + stride])
        bottoms.append(point)
    return first_best([scan[0], *bottoms])
