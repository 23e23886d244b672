"""The band of least expected area among all bounds on the order statistics.

Coverage is log-concave in the bounds and the area is linear, so the problem is convex and has a
symmetric solution. Sliding the first interval down to 0 loses no coverage, so u_1 = 0. At the optimum,
raising any other lower bound costs the same coverage. Newton's method solves these conditions.
"""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import betaincinv

from crittables.bands.coverage import coverage_and_costs
from crittables.common.arrays import Floats

_DIFFERENCE = 1e-6
_MOST_STEPS = 100
_MOST_HALVINGS = 20
# Steps continue until rounding noise stops them; they must have come at least this far by then.
_TOLERANCE = 1e-8


def least_area(n: int, level: float) -> Floats:
    """The lower bounds of the symmetric band of least area with the given coverage."""
    # Disjoint intervals have the coverage n!·∏ widths, which no others of those widths exceed.
    if level <= (most_when_disjoint := math.factorial(n) / n**n):
        return np.asarray((np.arange(n) + (1 - (level / most_when_disjoint) ** (1 / n)) / 2) / n, np.float64)

    unknowns = _first_guess(n, level)
    residual = _residual(unknowns, level)
    jacobian = _jacobian(unknowns, level)
    for _ in range(_MOST_STEPS):
        size = math.hypot(*residual)
        step = _solve(jacobian, -residual)
        step /= max(1.0, np.abs(step).max())
        for _ in range(_MOST_HALVINGS):
            trial = _residual(unknowns + step, level)
            if math.hypot(*trial) < size:
                break
            step /= 2
        else:
            break
        unknowns, residual = unknowns + step, trial
        if size > _TOLERANCE:
            jacobian = _jacobian(unknowns, level)
    if not math.hypot(*residual) < _TOLERANCE:
        raise ArithmeticError(f"the search for the optimal band did not settle at n = {n}, level = {level}")
    return _bounds(unknowns)


def _bounds(unknowns: Floats) -> Floats:
    """The unknowns are the logarithms of the gaps u_i − u_(i−1), then that of the common cost."""
    return np.append(0.0, np.cumsum(np.exp(unknowns[:-1])))


def _residual(unknowns: Floats, level: float) -> Floats:
    coverage, costs = coverage_and_costs(_bounds(unknowns))
    if not (0 < coverage < 1 and costs[1:].min() > 0):
        return np.full_like(unknowns, math.inf)
    return np.append(np.log(costs[1:]) - unknowns[-1], math.log(math.log(coverage) / math.log(level)))


def _jacobian(unknowns: Floats, level: float) -> Floats:
    here = _residual(unknowns, level)
    nudged = [_residual(unknowns + nudge, level) for nudge in _DIFFERENCE * np.eye(unknowns.size)]
    return (np.array(nudged) - here).T / _DIFFERENCE


def _solve(matrix: Floats, right: Floats) -> Floats:
    """Gauss–Jordan elimination. LAPACK's threads would cost more CPU time than the whole search."""
    rows = np.column_stack([matrix, right])
    for k in range(right.size):
        pivot = k + int(np.abs(rows[k:, k]).argmax())
        rows[[k, pivot]] = rows[[pivot, k]]
        unit_row = rows[k, k:] / rows[k, k]
        rows[:, k:] -= np.outer(rows[:, k], unit_row)
        rows[k, k:] = unit_row
    return rows[:, -1]


def _first_guess(n: int, level: float) -> Floats:
    """The band that gives each order statistic the same chance of falling outside, stretched to u_1 = 0."""
    ranks = np.arange(1, n + 1)

    def band(log_chance: float) -> Floats:
        lower = betaincinv(ranks, n + 1 - ranks, math.exp(log_chance))
        return np.asarray((lower - lower[0]) / (1 - 2 * lower[0]))

    def surplus(log_chance: float) -> float:
        return float(coverage_and_costs(band(log_chance))[0] - level)

    lower = band(brentq(surplus, math.log((1 - level) / (4 * n)), math.log(0.5)))
    costs = coverage_and_costs(lower)[1]
    return np.log(np.append(np.diff(lower), np.median(costs[1:])))
