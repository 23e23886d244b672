"""The two-sample walk in float64, with non-negative terms only (docs/error-bound.md)."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

_UNIT = 2.0**-53 * (1 + 2.0**-10)
_SCALE = 2.0**600  # probabilities are carried times this, so that nothing which matters underflows


@njit(cache=True, error_model="numpy", nogil=True)
def walk(
    m: int, n: int, least: NDArray[np.int64], most: NDArray[np.int64], k: float, bits: int
) -> tuple[float, float, float, float, float]:
    """Encloses the probabilities that least[r] ≤ (X's among the first r) ≤ most[r] for all r, and that not.

    With i X's and j Y's left, the next is an X with probability ki / (ki + j). States below 2^-bits are
    dropped. Returns inside (low, high), outside (low, high), and the mass dropped.
    """
    row, shares = np.zeros(m + 2), np.zeros(m + 3)
    counts = np.arange(m + 2.0)
    negligible = _SCALE
    for _ in range(bits):
        negligible /= 2
    row[0] = _SCALE
    low = high = 0
    outside = lost = 0.0
    for r in range(m + n + 1):
        while low <= high and (low < least[r] or row[low] < negligible):
            if low < least[r]:
                outside += row[low]
            else:
                lost += row[low]
            low += 1
        while low <= high and (high > most[r] or row[high] < negligible):
            if high > most[r]:
                outside += row[high]
            else:
                lost += row[high]
            high -= 1
        if low > high or r == m + n:
            break
        shares[low] = shares[high + 2] = 0  # shares[i + 1] belongs to the state with i X's
        for i in range(np.uint64(low), np.uint64(high + 1)):
            shares[i + np.uint64(1)] = row[i] / (k * (m - counts[i]) + (n - r + counts[i]))
        low, high = max(low, r + 1 - n), min(high + 1, m)
        for i in range(np.uint64(low), np.uint64(high + 1)):
            row[i] = shares[i + np.uint64(1)] * (n - r + counts[i]) + shares[i] * (k * (m + 1 - counts[i]))

    inside = row[m] / _SCALE if low <= high else 0.0
    outside, lost = outside / _SCALE, 2 * lost / _SCALE
    relative, floor = (10 * (m + n) + 10) * _UNIT, 2e-323
    return (
        max(inside * (1 - relative) - floor, 0.0),
        inside * (1 + relative) + lost + floor,
        max(outside * (1 - relative) - floor, 0.0),
        outside * (1 + relative) + lost + floor,
        lost,
    )
