"""The probability that the ordering of m X's and n Y's keeps within bounds, or that it does not."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq, fmpz_poly
from numpy.typing import NDArray

from crittables.crossing import lattice_kernels
from crittables.crossing.fences import Time
from crittables.crossing.probability import DEEPEST, Probability, deeper, nearest_float


class Corridor(NamedTuple):
    """least[r] ≤ (the number of X's among the r smallest) ≤ most[r], for r = 0..m + n."""

    m: int
    n: int
    least: NDArray[np.int64]
    most: NDArray[np.int64]

    def probability(self, outside: bool, k: fmpq, from_top: bool) -> Probability:
        """Under F = G^k if `from_top`, otherwise under F = 1 − (1 − G)^k."""
        m, n, least, most = self
        if from_top and k != 1:
            return _WalkProbability(Corridor(m, n, m - most[::-1], m - least[::-1]), outside, k)
        return _WalkProbability(self, outside, k)


class _WalkProbability(Probability):
    __slots__ = ("_corridor", "_k", "_outside")

    def __init__(self, corridor: Corridor, outside: bool, k: fmpq) -> None:
        self._corridor, self._outside, self._k = corridor, outside, k

    @property
    def extent(self) -> int:
        return self._corridor.m + self._corridor.n

    def cheap_exactly(self) -> bool:
        return self.extent <= (2000 if self._k == 1 else 20)

    def float_enclosures(self, bits: int) -> Iterator[tuple[float, float]]:
        if self._k.height_bits() > 400:  # the shares could overflow
            return
        k, bits = nearest_float(self._k), min(bits + 48 + self.extent.bit_length(), DEEPEST)
        while bits:
            result = lattice_kernels.walk(*self._corridor, k, bits)
            (low, high), lost = result[2:4] if self._outside else result[:2], result[4]
            yield low, high
            bits = deeper(bits, low, lost)

    def ball(self, precision: int) -> arb:
        return arb(self.rational_value()) if self._k == 1 else arb(self._walk(arb(self._k)))

    def rational_value(self) -> fmpq:
        return self._count() if self._k == 1 else fmpq(self._walk(self._k))

    def _ranges(self) -> Iterator[tuple[int, int, int]]:
        m, n, least, most = self._corridor
        for r, (low, high) in enumerate(zip(least.tolist(), most.tolist(), strict=True)):
            yield r, max(low, r - n), min(high, m)

    def _count(self) -> fmpq:
        """All orderings are equally likely, so count them."""
        paths, low = fmpz_poly([1]), 0
        for r, least, most in self._ranges():
            if r:
                paths += paths.left_shift(1)
            paths = paths.truncate(max(most + 1 - low, 0)).right_shift(max(least - low, 0))
            low = max(low, least)
        inside = fmpq(paths[0], math.comb(self.extent, self._corridor.m))
        return 1 - inside if self._outside else inside

    def _walk(self, k: Time) -> Time:
        m, n = self._corridor[:2]
        zero = 0 * k
        row, outside = {0: zero + 1}, zero
        for r, least, most in self._ranges():
            following: dict[int, Time] = {}
            for i, mass in row.items():
                if not least <= i <= most:
                    outside += mass
                elif r == m + n:
                    return outside if self._outside else mass
                else:
                    share = mass / (k * (m - i) + (n - r + i))
                    if n - r + i:
                        following[i] = following.get(i, zero) + share * (n - r + i)
                    if i < m:
                        following[i + 1] = following.get(i + 1, zero) + share * k * (m - i)
            row = following
        return outside if self._outside else zero
