"""The band recursion and the straight-line sum in float64, with non-negative terms only.

Each returns an enclosure; docs/error-bound.md derives it and counts the roundings. Only +, −, ×, ÷, √
and the fused multiply-add are used, so no library's accuracy is assumed. The helpers share this file
because numba's cache notices a change only in the file of the function that it holds.
"""

import math
from decimal import Context, Decimal

import numpy as np
from numba import njit
from numpy.typing import NDArray

from crittables.crossing.lanes import LANES, load, store, times, times_plus

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_compiled = njit(cache=True, error_model="numpy", nogil=True)
# The helpers allocate nothing, so they can do without numba's reference counts, a fifth of the time.
_inlined = njit(forceinline=True, error_model="numpy", _nrt=False)

_UNIT = 2.0**-53 * (1 + 2.0**-10)  # one rounding; the excess covers all terms of second order
_TINIEST = 5e-324
_HEADROOM = 200  # probabilities are carried times 2^200, so that 2^-1100 is a normal float
_SMALL = 2.0**-250
_LONGEST_STEP = 32  # in expected arrivals
_MOST_TAPS = 512  # enough for the longest step at a tolerance of 2^-1200
_RECIPROCALS = 1 / np.maximum(np.arange(_MOST_TAPS + 1.0), 1)
_DECAY = np.array([float(Context(40).exp(Decimal.from_float(-j / 256))) for j in range(257)])  # e^(−j/256)


@_inlined
def _two_to(exponent: int) -> float:
    return np.int64((exponent + 1023) << 52).view(np.float64)


@_inlined
def _split(value: float) -> tuple[float, int]:
    """Mantissa in [1, 2) and binary exponent, exactly, for a value below 2^900. Zero becomes 2^-1123."""
    bits = np.float64(value * 2.0**100).view(np.int64)
    return np.int64(bits & (2**52 - 1) | 1023 << 52).view(np.float64), int(bits >> 52) - 1123


@_inlined
def _scaled(value: float, mantissa: float, exponent: int) -> float:
    """value × mantissa × 2^exponent, without underflow on the way."""
    mantissa, own = _split(mantissa)
    exponent = max(exponent + own, -2044)
    half = exponent >> 1
    return value * mantissa * _two_to(half) * _two_to(exponent - half)


@_inlined
def _power(base: float, count: int) -> tuple[float, int]:
    """base^count as mantissa and binary exponent, for 0 < base ≤ 1, with `count` roundings at most."""
    mantissa, exponent, base_exponent = 1.0, 0, 0
    while count:
        while base < _SMALL:
            base, base_exponent = base / _SMALL, base_exponent - 250
        mantissa *= base if count & 1 else 1.0
        exponent += base_exponent * (count & 1)
        if mantissa < _SMALL:
            mantissa, exponent = mantissa / _SMALL, exponent - 250
        base, base_exponent, count = base * base, 2 * base_exponent, count >> 1
    return mantissa, exponent


@_compiled
def line_times(start: float, step: float, count: int, wall: float, falling: bool) -> Floats:
    """start + j·step for j < count, in rising or `falling` order, then the wall unless it is negative."""
    values = np.empty(count + (wall >= 0))
    for j in range(count):
        values[j] = min(start + (count - 1 - j if falling else j) * step, 1.0)
    if wall >= 0:  # rounding must not put it out of order
        previous = values[count - 1] if count else wall
        values[count] = min(wall, previous) if falling else max(wall, previous)
    return values


@_compiled
def ellipse_times(n: int, first: int, count: int, p: float, q: float, above: bool, wall: float) -> Floats:
    """The roots u of (i/n − u)² = (p/q)·u(1 − u), below i/n or `above` it, in a form that cannot cancel."""
    values = np.empty(count + (wall >= 0))
    latest = 0.0
    for j in range(count):
        y, variance = (first + j) / n, (first + j) * (n - first - j) / (n * n)
        total = 2 * y * q + p + math.sqrt(p) * math.sqrt(p + 4 * variance * q)
        root = total / (2 * (p + q)) if above else 2 * y * y * q / total
        values[j] = latest = max(latest, min(root, 1.0))
    if wall >= 0:
        values[count] = max(wall, latest)
    return values


@_compiled
def line_exit(n: int, first: int, start: float, step: float, margin: float) -> tuple[float, float]:
    """Encloses P(U(i) < u_i for some i ≥ first), u_i = start + (i − first)·step, margin = 1 − u_n.

    Eicker 1.15: a sum over the last crossing, after which the ballot theorem applies.
    """
    count = n - first + 1  # the term j has i = n − j, and holds u_i^i (1 − u_i)^j
    powers, exponents = np.ones(count), np.zeros(count, np.int64)
    for bit in range(math.frexp(n)[1] - 1, -1, -1):  # squaring, for all terms at once
        for j in range(count):
            bound, bound_exponent = _split(start + (count - 1 - j) * step if (n - j) >> bit & 1 else 1.0)
            rest, rest_exponent = _split(margin + j * step if j >> bit & 1 else 1.0)
            powers[j], exponent = _split(powers[j] * powers[j] * (bound * rest))
            exponents[j] = 2 * exponents[j] + exponent + bound_exponent + rest_exponent
    total, binomial, binomial_exponent = 0.0, 1.0, _HEADROOM
    for j in range(count):
        ballot = margin / (margin + j * step) if j else 1.0
        total += _scaled(ballot, binomial * powers[j], binomial_exponent + exponents[j])
        binomial, exponent = _split(binomial * ((n - j) / (j + 1)))
        binomial_exponent += exponent
    total *= _two_to(-_HEADROOM)
    error = total * (9 * n + 20) * _UNIT + (n + 2.0) ** 3 * _TINIEST
    return max(total - error, 0.0), total + error


@_inlined
def _gap(earlier: float, earlier_from_end: bool, later: float, later_from_end: bool) -> float:
    """later − earlier within three roundings and with the right sign; each is measured from 0 or from 1."""
    if earlier_from_end == later_from_end:
        return earlier - later if later_from_end else later - earlier
    larger, smaller = max(earlier, later), min(earlier, later)
    rest = 1 - larger
    between = (rest - smaller) + ((1 - rest) - larger)
    return between if later_from_end else -between


@_inlined
def _taps(arrivals: float, tolerance: float) -> int:
    """The least J with arrivals^J / J! within the tolerance, which bounds P(J or more arrivals)."""
    term, taps = _two_to(_HEADROOM + 1), 0
    while term > tolerance or taps < 2:
        taps += 1
        term *= arrivals * _RECIPROCALS[taps]
    return taps


@_inlined
def _spread(row: Floats, low: int, high: int, arrivals: float, taps: int, stay: float, scale: float) -> None:
    """row[k] ← scale · Σ_j row[k − j] · arrivals^j / j! by Horner's rule, the term j = 0 times `stay`."""
    for start in range(low + (high - low) // LANES * LANES, low - 1, -LANES):
        sums = load(row, start - taps + 1)
        for j in range(taps - 1, 1, -1):
            sums = times_plus(sums, arrivals * _RECIPROCALS[np.uint64(j)], load(row, start - j + 1))
        store(row, start, times(times_plus(sums, arrivals, times(load(row, start), stay)), scale))


@_inlined
def _take_given_total(
    row: Floats, low: int, high: int, n: int, rest: float, shift: int, falling: Floats, exponents: Integers
) -> float:
    """Empties counts low..high; returns their probability given n arrivals in all, `rest` before time 1."""
    total = 0.0
    if rest == 0:
        if low <= n <= high:
            total = _scaled(row[_MOST_TAPS + n], falling[n], exponents[n] + shift)
        for k in range(low, high + 1):
            row[_MOST_TAPS + k] = 0
        return total
    ratio = 1 / (n * rest)
    for base in range(low, high + 1, 24):  # short runs, so that the weights' ratios cannot overflow
        last = min(base + 23, high)
        part, row[_MOST_TAPS + last] = row[_MOST_TAPS + last], 0.0
        for k in range(last - 1, base - 1, -1):
            part = part * ((n - k) * ratio) + row[np.uint64(_MOST_TAPS + k)]
            row[np.uint64(_MOST_TAPS + k)] = 0
        mantissa, exponent = _power(rest, n - base)
        total += _scaled(part, mantissa * falling[base], exponent + exponents[base] + shift)
    return total


@_inlined
def _take_poisson(row: Floats, low: int, high: int, elapsed: float, shift: int) -> float:
    """Empties counts low..high; returns their probability, which is their sum times e^−elapsed."""
    total = 0.0
    for k in range(_MOST_TAPS + low, _MOST_TAPS + high + 1):
        total, row[k] = total + row[k], 0.0
    ticks, series = int(256 * elapsed), 1.0
    for j in range(6, 0, -1):
        series = 1 + series * ((elapsed - ticks / 256) * _RECIPROCALS[j])
    mantissa, exponent = _power(_DECAY[256], ticks >> 8)
    return _scaled(total, mantissa * _DECAY[ticks & 255] / series, exponent + shift)


@_compiled
def _falling_factorials(n: int) -> tuple[Floats, Integers]:
    """n! / ((n − k)! n^k) for k = 0..n, as mantissas and binary exponents."""
    mantissas, exponents = np.empty(n + 1), np.empty(n + 1, np.int64)
    mantissa, exponent = 1.0, 0
    for k in range(n + 1):
        mantissas[k], exponents[k] = mantissa, exponent
        mantissa *= (n - k) / n
        if mantissa < _SMALL:
            mantissa, exponent = mantissa / _SMALL, exponent - 250
    return mantissas, exponents


@_compiled
def band_recursion(
    n: int,
    mean: float,
    first: int,
    lower: Floats,
    last: int,
    upper: Floats,
    opens: float,
    bits: int,
    roundings: int,
) -> tuple[float, float, float, float, float]:
    """Encloses the probabilities that U(first + j) ≥ lower[j] and U(last − j) ≤ v_j for all j, and that not.

    With mean = 0 there are n observations and upper[j] = 1 − v_j. Otherwise their number is Poisson, n
    is a count that it passes with probability below 2^-bits, and upper[j] = v_j. If opens ≥ 0, only the
    observations after that time are bound. Each time may be off by `roundings`, and each step may lose
    2^-bits. Returns inside (low, high), outside (low, high), and the part of their width due to that loss.
    """
    given_total = mean == 0
    rate = float(n) if given_total else mean
    falling, exponents = _falling_factorials(n if given_total else 1)
    tolerance = _two_to(_HEADROOM - bits)
    negligible = tolerance / (8 * math.sqrt(rate + 1))
    taps_by_eighths = np.zeros(8 * _LONGEST_STEP + 2, np.int16)

    # row[_MOST_TAPS + k] = P(k arrivals so far, all in the band) · e^elapsed · 2^(_HEADROOM − shift)
    row = np.zeros(_MOST_TAPS + n + 1 + LANES)
    waiting = np.zeros(len(row) if opens >= 0 else 0)
    row[_MOST_TAPS] = _two_to(_HEADROOM)
    low = high = shift = steps = 0
    elapsed = outside = inside = trimmed = 0.0
    now, now_from_end = 0.0, False
    next_lower, next_upper, opened = 0, len(upper) - 1, opens < 0

    while low <= high:
        # The next time that bounds the count: from above if it is a lower bound on U(i), else from below.
        is_lower = next_lower < len(lower) and (
            next_upper < 0 or _gap(lower[next_lower], False, upper[next_upper], given_total) >= 0
        )
        least, most = 0, min(first + next_lower - 1, n) if opened and next_lower < len(lower) else n
        time = opens if not opened else max(lower[next_lower], opens) if is_lower else upper[next_upper]
        from_end = opened and given_total and not is_lower
        arrivals = rate * _gap(now, now_from_end, time, from_end)
        waits = opened and opens >= 0
        if arrivals > _LONGEST_STEP:  # stop on the way
            stride = (_LONGEST_STEP - 1) / rate
            time, from_end = now - stride if now_from_end else now + stride, now_from_end
            arrivals = rate * _gap(now, now_from_end, time, from_end)
        elif not opened:
            opened = True
        elif is_lower:
            next_lower += 1
        else:
            least = last - next_upper
            next_upper -= 1
        now, now_from_end = time, from_end

        eighths = int(8 * arrivals) + 1
        if not taps_by_eighths[eighths]:
            taps_by_eighths[eighths] = _taps(eighths / 8, tolerance)
        taps = max(2, min(int(taps_by_eighths[eighths]), n - low + 1))
        elapsed += arrivals
        growth = int(elapsed * 1.4426950408889634) - shift
        shift, steps, scale = shift + growth, steps + 1, _two_to(-growth)
        waiting_high, high = high, min(high + taps - 1, n)
        if waits:
            for k in range(np.uint64(_MOST_TAPS + low), np.uint64(_MOST_TAPS + waiting_high + 1)):
                waiting[k] = row[k] * scale
        _spread(row, _MOST_TAPS + low, _MOST_TAPS + high, arrivals, taps, 1.0 - waits, scale)

        finished = opened and next_lower == len(lower) and next_upper < 0
        for part in range(3 if finished else 2):  # too many, too few, and at the end all that is left
            if part == 0:
                start, stop, high = max(low, most + 1), high, min(high, most)
            elif part == 1:
                start, stop, low = low, min(high, least - 1), max(low, least)
                if waits:  # a count above the fence is no crossing until the next arrival
                    for k in range(np.uint64(_MOST_TAPS + low), np.uint64(_MOST_TAPS + waiting_high + 1)):
                        row[k] += waiting[k]
                    high = max(high, waiting_high)
            else:
                start, stop = low, high
            if start > stop:
                continue
            if given_total:
                rest = now if now_from_end else 1 - now
                taken = _take_given_total(row, start, stop, n, rest, shift, falling, exponents)
            else:
                taken = _take_poisson(row, start, stop, rate * now, shift)
            if part == 2:
                inside = taken
            else:
                outside += taken
        if finished:
            break

        while low <= high and row[_MOST_TAPS + low] < negligible:
            trimmed, row[_MOST_TAPS + low], low = trimmed + row[_MOST_TAPS + low], 0.0, low + 1
        while low <= high and row[_MOST_TAPS + high] < negligible:
            trimmed, row[_MOST_TAPS + high], high = trimmed + row[_MOST_TAPS + high], 0.0, high - 1

    if not math.isfinite(inside + outside):
        return 0.0, 1.0, 0.0, 1.0, 0.0
    unscale = _two_to(-_HEADROOM)
    inside, outside = inside * unscale, outside * unscale
    lost = ((steps + 2) * tolerance + 6 * math.sqrt(rate + 1) * trimmed) * unscale
    floor = (n + 2.0) ** 2 * (steps + 2) * _TINIEST
    relative = (11 * n + 4 * steps + 200) * _UNIT
    moved = 2 * roundings * n * _UNIT * (outside + lost + floor + (opens >= 0))
    moved += 0 if given_total else 4 * tolerance * unscale
    inside_error, outside_error = inside * relative + moved + floor, outside * relative + moved + floor
    return (
        max(inside - inside_error, 0.0),
        inside + inside_error + lost,
        max(outside - outside_error, 0.0),
        outside + outside_error + lost,
        lost,
    )
