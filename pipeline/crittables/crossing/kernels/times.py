"""The bounds of a fence, rounded."""

from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.crossing.arithmetic import Double, Real, Reals
from crittables.crossing.kernels.elementary import EXPM1_ROUNDINGS, LOG_ROUNDINGS, exp, expm1, log, log1p
from crittables.crossing.kernels.reals import get, head, larger, like, put, shape_for, shape_of, smaller, sqrt


@compiled
def line(start: Real, step: Real, count: int, wall: Real, falling: bool) -> Reals:
    """start + j·step for j < count, in rising or `falling` order, then the wall unless it is negative."""
    times, one = zeros(shape_for(start, count + (head(wall) >= 0))), like(start, 1)
    for j in range(count):
        put(times, j, smaller(start + (count - 1 - j if falling else j) * step, one))
    if head(wall) >= 0:  # rounding must not put it out of order
        previous = get(times, count - 1) if count else wall
        put(times, count, smaller(wall, previous) if falling else larger(wall, previous))
    return times


@compiled
def ellipse(n: int, ranks: tuple[int, int], p: Real, q: Real, above: bool, wall: Real) -> Reals:
    """The roots u of (i/n − u)² = (p/q)·u(1 − u), below i/n or `above` it, in a form that cannot cancel."""
    first, count = ranks
    times, latest = zeros(shape_for(p, count + (head(wall) >= 0))), like(p, 0)
    for j in range(count):
        y, variance = like(p, first + j) / n, like(p, (first + j) * (n - first - j)) / (n * n)
        total = 2 * y * q + p + sqrt(p) * sqrt(p + 4 * variance * q)
        root = total / (2 * (p + q)) if above else 2 * y * y * q / total
        latest = larger(latest, smaller(root, like(p, 1)))
        put(times, j, latest)
    if head(wall) >= 0:
        put(times, count, larger(wall, latest))
    return times


@compiled
def powers(doubles: Reals, roundings: float, k: Double, mirrored: bool, example: Real) -> tuple[Reals, float]:
    """u^k, or 1 − (1 − u)^k if `mirrored`, for rising 0 < u < 1; and their roundings as Doubles."""
    times, latest, worst = zeros(shape_for(example, doubles.shape[1])), Double(0.0, 0.0), 0.0
    for j in range(doubles.shape[1]):
        u = get(doubles, j)
        if mirrored:
            value = -expm1(k * log1p(-u))
            error = roundings / head(1.0 - u) + LOG_ROUNDINGS + 2 + EXPM1_ROUNDINGS
        else:
            logarithm = k * log(u)
            value = exp(logarithm)
            error = k.head * roundings + min(-head(logarithm), 800) * (LOG_ROUNDINGS + 6) + 70
        latest, worst = larger(latest, smaller(value, Double(1.0, 0.0))), max(worst, error)
        put(times, j, latest)
    return times, worst


@compiled
def stretched(times: Reals, by: Real) -> Reals:
    """Each time × (1 + by), and at most 1."""
    moved, factor = zeros(shape_of(times)), by + 1.0
    for j in range(times.shape[-1]):
        put(moved, j, smaller(get(times, j) * factor, like(by, 1)))
    return moved


@compiled
def ordered(times: Reals, falling: bool) -> Reals:
    """The same array, where rounding has put no time out of order."""
    for j in range(1, times.shape[-1]):
        previous, time = get(times, j - 1), get(times, j)
        put(times, j, smaller(previous, time) if falling else larger(previous, time))
    return times
