"""A given distribution as it appears once its values are rounded to a grid."""

import math
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.inference.hypotheses.function import Function
from crittables.samples.grid import Grid

_NEGLIGIBLE_TAIL = 1e-15
# How many steps from the sample's middle F is looked up: at every one, and far out at every hundredth part.
_DISTANCES = np.unique(np.rint(np.append(np.arange(4096), np.geomspace(4096, 2.0**50, 2600))))


class RoundedCdf:
    """The distribution of the interval's number, with the methods of SciPy's discrete distributions.

    An interval that holds the stop of a life test ends there, and the next takes all that is left.
    """

    def __init__(self, function: Function, grid: Grid, x: Floats, stop: float | None) -> None:
        self._function, self._grid, self._stop = function, grid, math.inf if stop is None else stop
        middle = x[len(x) // 2] if len(x) else self._stop
        observed = np.unique(grid.nearest(x))
        centre, level = grid.nearest(middle), float(function.at(np.array([middle]))[0])
        ends = np.union1d(np.append(centre - _DISTANCES, centre + _DISTANCES), [*observed, *(observed + 1)])
        below = self._outward(ends[ends <= centre][::-1], level, 0.0)
        self._ends = np.append(below[::-1], self._outward(ends[ends > centre], level, 1.0))
        self.last_seen = max(grid.interval_of(self._stop), observed.max(initial=-math.inf))

    def _outward(self, ends: Floats, level: float, goal: float) -> Floats:
        """These intervals, until F at the lower end of one is at its goal, turns back, or is undefined."""
        levels = np.array([level])
        while len(levels) <= len(ends):
            further = ends[len(levels) - 1 : 2 * len(levels) + 14]
            levels = np.append(levels, self._function.wherever_defined(self._grid.lower_end(further)))
            tails = levels if goal == 0 else 1 - levels
            goes_on = (tails[1:] > _NEGLIGIBLE_TAIL) & (np.diff(tails) < 1e-9)
            if not goes_on.all():
                levels = levels[: int(goes_on.argmin()) + 2]
                break
        return ends[: len(levels) - 1]

    def support(self) -> tuple[float, float]:
        highest = min(self._ends[-1] - 1, self.last_seen + 1)
        return min(self._ends[0], highest), highest

    def cdf(self, k: Floats) -> Any:
        lowest, highest = self.support()
        levels, is_inner = np.where(k < lowest, 0.0, 1.0), (lowest <= k) & (k < highest)
        upper_ends = np.minimum(self._grid.lower_end(k[is_inner] + 1), self._stop)
        levels[is_inner] = np.clip(self._function.evaluate(upper_ends), 0, 1)
        return levels

    def sf(self, k: Floats) -> Any:
        return 1 - self.cdf(k)

    @property
    def knots(self) -> Floats:
        """Ends of intervals, between which F is nearly straight. It is 0 at the first, and 1 at the last."""
        return np.asarray(self._grid.lower_end(self._ends))
