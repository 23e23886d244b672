"""Two samples with ties on a circle, which is cut at each run of equal values in turn."""

from crittables.common.arrays import Integers
from crittables.compiling.arrays import zeros
from crittables.compiling.entries import compiled
from crittables.compiling.helpers import inlined
from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.reals import (
    get,
    head,
    lanes_of,
    like,
    put,
    shape_for,
    store,
    times_plus,
    two_to,
)

HEADROOM = 600
_LANES = 16
_load = lanes_of(_LANES)


@inlined
def _step(row: Reals, low: int, high: int, p: Real, q: Real) -> None:
    """The count i is at the place i + 1. Counts below low hold 0, as do those above high, up to m."""
    for start in range(1 + low + (high - low) // _LANES * _LANES, low, -_LANES):
        store(row, start, times_plus(_load(row, start - 1), p, _load(row, start) * q))


@compiled
def rotations(m: int, runs: Integers, width: int, p: Real, q: Real, bits: int) -> tuple[Real, Real, float]:
    """The weights of the orderings whose height has a range within the width, and of the others; and a loss.

    An X weighs p and a Y q, and all is times 2^HEADROOM. Counts that weigh below 2^-bits are dropped.
    """
    total, inside, outside, lost = 0, like(p, 0), like(p, 0), 0.0
    for run in runs:
        total += run
    for cut in range(len(runs)):
        kept, crossed = zeros(shape_for(p, m + 2 + _LANES)), zeros(shape_for(p, m + 2 + _LANES))
        put(kept, 1, two_to(HEADROOM))
        low, high, most, rank = 0, 0, 0, 0
        for place in range(cut, cut + len(runs)):
            run = runs[place % len(runs)]
            for _ in range(run):
                high = min(high + 1, m)
                _step(kept, low, high, p, q)
                _step(crossed, low, high, p, q)
            rank, reached = rank + run, min(most + run, high)
            # The cut is the first lowest point, so what came before it lies strictly higher.
            floor = 1 if place + 1 >= len(runs) and rank < total else 0
            least, most = (rank * m + floor + total - 1) // total, (rank * m + width) // total
            for count in range(max(most + 1, low), reached + 1):
                put(crossed, count + 1, get(crossed, count + 1) + get(kept, count + 1))
                put(kept, count + 1, 0.0)
            while low < least:
                put(kept, low + 1, 0.0)
                put(crossed, low + 1, 0.0)
                low += 1
            while high > max(most, low) and head(get(crossed, high + 1)) < two_to(HEADROOM - bits):
                lost += head(get(crossed, high + 1))
                put(crossed, high + 1, 0.0)
                high -= 1
            if low > high:
                break
        inside, outside = inside + get(kept, m + 1), outside + get(crossed, m + 1)
    return inside, outside, lost
