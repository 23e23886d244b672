"""The row of the band recursion: the mass at each count. It is spread, weighed as it leaves, and trimmed."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crittables.compiling.arrays import integer_zeros, zeros
from crittables.compiling.helpers import inlined, subroutine
from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.elementary import decay
from crittables.crossing.kernels.reals import (
    HEADROOM,
    MOST_TAPS,
    get,
    head,
    lanes_of,
    lifted,
    like,
    power,
    put,
    reciprocal,
    scaled,
    shape_for,
    shifted,
    store,
    times_plus,
    two_to,
)
from crittables.crossing.kernels.schedule import LONGEST_STEP

LANES = 32  # several vectors at once hide the latency of a multiply-add
ORIGIN = MOST_TAPS  # the place of the count 0, after zeros that the longest step may read
_load = lanes_of(LANES)


class Row(NamedTuple):
    """mass[ORIGIN + k] = P(k arrivals so far, all in the band) · e^elapsed · 2^(HEADROOM − shift)"""

    mass: Reals
    n: int  # the highest count
    tolerance: float  # what a step may lose, times 2^HEADROOM
    negligible: float  # mass that is trimmed
    taps_by_eighths: NDArray[np.int64]  # for so many eighths of an arrival; 0 until it is needed


class Window(NamedTuple):
    """The counts from `low` to `high` hold all the mass."""

    low: int
    high: int
    shift: int
    elapsed: float  # in expected arrivals; it only chooses the shift


class Falling(NamedTuple):
    """n! / ((n − k)! n^k) for k = 0..n"""

    mantissas: Reals
    exponents: NDArray[np.int64]


@subroutine
def first_row(n: int, rate: Real, bits: int) -> Row:
    mass, tolerance = zeros(shape_for(rate, ORIGIN + n + 1 + LANES)), two_to(HEADROOM - bits)
    put(mass, ORIGIN, two_to(HEADROOM))
    negligible = tolerance / (8 * math.sqrt(head(rate) + 1))
    return Row(mass, n, tolerance, negligible, integer_zeros(8 * LONGEST_STEP + 2))


@subroutine
def falling_factorials(n: int, example: Real) -> Falling:
    mantissas, exponents = zeros(shape_for(example, n + 1)), integer_zeros(n + 1)
    mantissa, exponent = like(example, 1), 0
    for k in range(n + 1):
        put(mantissas, k, mantissa)
        exponents[k] = exponent
        mantissa, exponent = lifted(mantissa * (like(example, n - k) / n), exponent)
    return Falling(mantissas, exponents)


@inlined
def _taps(row: Row, arrivals: float) -> int:
    """The least J with arrivals^J / J! within the tolerance, which bounds P(J or more arrivals)."""
    eighths = np.uint64(int(8 * arrivals) + 1)
    if not row.taps_by_eighths[eighths]:
        term, taps = two_to(HEADROOM + 1), 0
        while term > row.tolerance or taps < 2:
            taps += 1
            term *= eighths / 8 * reciprocal(term, taps)
        row.taps_by_eighths[eighths] = taps
    return int(row.taps_by_eighths[eighths])


@inlined
def spread(row: Row, window: Window, arrivals: Real, stay: float) -> Window:
    """mass[k] ← Σ_j mass[k − j] · arrivals^j / j! by Horner's rule, the term j = 0 times `stay`, 1 or 0."""
    mass, low, elapsed = row.mass, window.low, window.elapsed + head(arrivals)
    taps = max(2, min(_taps(row, head(arrivals)), row.n - low + 1))
    high, shift = min(window.high + taps - 1, row.n), int(elapsed * 1.4426950408889634)
    scale = two_to(window.shift - shift)
    for start in range(ORIGIN + low + (high - low) // LANES * LANES, ORIGIN + low - 1, -LANES):
        sums = _load(mass, start - taps + 1)
        for j in range(taps - 1, 1, -1):
            sums = times_plus(sums, arrivals * reciprocal(arrivals, j), _load(mass, start - j + 1))
        store(mass, start, shifted(times_plus(sums, arrivals, shifted(_load(mass, start), stay)), scale))
    return Window(low, high, shift, elapsed)


@inlined
def take_given_total(row: Row, counts: Window, rest: Real, falling: Falling) -> Real:
    """Empties these counts; returns their probability given n arrivals in all, `rest` before time 1."""
    mass, n, total = row.mass, row.n, like(rest, 0)
    if head(rest) == 0:
        if counts.low <= n <= counts.high:
            total = scaled(
                get(mass, ORIGIN + n), get(falling.mantissas, n), falling.exponents[n] + counts.shift
            )
        clear(row, counts)
        return total
    ratio = 1.0 / (n * rest)
    run = 24 if head(rest) > 2.0**-30 else 1  # so short that no ratio of two weights in it overflows
    for base in range(counts.low, counts.high + 1, run):
        last = min(base + run - 1, counts.high)
        part = get(mass, ORIGIN + last)
        put(mass, ORIGIN + last, 0.0)
        for k in range(last - 1, base - 1, -1):
            part = part * ((n - k) * ratio) + get(mass, ORIGIN + k)
            put(mass, ORIGIN + k, 0.0)
        mantissa, exponent = power(rest, n - base)
        exponent += falling.exponents[np.uint64(base)] + counts.shift
        total = total + scaled(part, mantissa * get(falling.mantissas, base), exponent)
    return total


@inlined
def take_poisson(row: Row, counts: Window, elapsed: Real) -> Real:
    """Empties these counts; returns their probability, which is their sum times e^−elapsed."""
    total = like(elapsed, 0)
    for place in range(ORIGIN + counts.low, ORIGIN + counts.high + 1):
        total = total + get(row.mass, place)
        put(row.mass, place, 0.0)
    mantissa, exponent = decay(elapsed)
    return scaled(total, mantissa, exponent + counts.shift)


@inlined
def clear(row: Row, counts: Window) -> None:
    for place in range(ORIGIN + counts.low, ORIGIN + counts.high + 1):
        put(row.mass, place, 0.0)


@inlined
def within(window: Window, least: int, most: int) -> Window:
    return Window(max(window.low, least), min(window.high, most), window.shift, window.elapsed)


@inlined
def trim(row: Row, window: Window) -> tuple[Window, float]:
    """Drops negligible counts at both ends. Also returns their mass."""
    low, high, trimmed = window.low, window.high, 0.0
    while low <= high and head(get(row.mass, ORIGIN + low)) < row.negligible:
        trimmed += head(get(row.mass, ORIGIN + low))
        put(row.mass, ORIGIN + low, 0.0)
        low += 1
    while low <= high and head(get(row.mass, ORIGIN + high)) < row.negligible:
        trimmed += head(get(row.mass, ORIGIN + high))
        put(row.mass, ORIGIN + high, 0.0)
        high -= 1
    return within(window, low, high), trimmed
