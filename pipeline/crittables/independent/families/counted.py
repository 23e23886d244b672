"""The statistics that are sums over the ranks of two samples, and Birnbaum and Hall's for several.

The first two are counted by Anderson's (1962) integer U = m Σ(r − i)² + n Σ(s − j)², where the i-th X has the
rank r and the j-th Y the rank s. So no height of a path is ever squared.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import ceil, comb, factorial, floor, gcd, lcm, prod
from typing import Any

import numpy as np

from crittables.independent.definition import Event, Extended, Family, Given, Statistic
from crittables.independent.enclosure import Probability


@dataclass(frozen=True)
class _Share:
    count: int
    total: int

    def under(self, k: Fraction, form: str) -> Event:
        raise ValueError("there is no exact power for this statistic")

    def probability(self) -> Probability:
        return Probability.exactly(Fraction(self.count, self.total))


@dataclass(frozen=True)
class _Counted(Statistic):
    """T is a whole number over the `denominator`.

    `window(low, high)` gives the orderings with a number up to `low`, and the numbers in (low, high].
    """

    total: int
    denominator: int
    window: Callable[[int, int], tuple[int, Iterable[int]]]
    widest_listed = Fraction(1, 10**7)

    def event(self, c: Fraction, strict: bool) -> Event | None:
        most = ceil(c * self.denominator) - 1 if strict else floor(c * self.denominator)
        count = self.window(most, most)[0]
        return _Share(count, self.total) if count else None

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        numbers = self.window(floor(low * self.denominator), floor(high * self.denominator))[1]
        return (Fraction(number, self.denominator) for number in numbers)


def _window_of(numbers: list[int], counts: list[int], low: int, high: int) -> tuple[int, Iterable[int]]:
    first = bisect_right(numbers, low)
    return counts[first], numbers[first : bisect_right(numbers, high)]


def _slots(packed: int, size: int) -> Iterator[tuple[int, int]]:
    data = packed.to_bytes(packed.bit_length() // 8 + 1, "little")
    used = np.unique(np.flatnonzero(np.frombuffer(data, np.uint8)) // size).tolist()
    return ((slot, int.from_bytes(data[slot * size : (slot + 1) * size], "little")) for slot in used)


@lru_cache(maxsize=2)
def _by_u(m: int, n: int, room: int) -> tuple[list[int], list[int]]:
    """The values of U within `room` of the least, and the orderings below each."""
    unit, size = gcd(m, n), comb(m + n, m).bit_length() // 8 + 1
    mask, row = (1 << 8 * size * (room // unit + 1)) - 1, [(0, 1)] * (n + 1)
    for i in range(1, m + 1):
        for j in range(1, n + 1):
            (one, by_x), (other, by_y) = sorted(
                ((row[j][0] + m * j * j, row[j][1]), (row[j - 1][0] + n * i * i, row[j - 1][1]))
            )
            row[j] = one, (by_x + (by_y << 8 * size * (min(other - one, room + unit) // unit))) & mask
    slots, counts = zip(*_slots(row[n][1], size), strict=True)
    return [row[n][0] + unit * slot for slot in slots], [0, *accumulate(counts)]


def cramer_von_mises(m: int, n: int) -> Statistic:
    """T = U/(mnN) − (4mn − 1)/(6N)"""
    area, total = m * n, m + n
    shift = area * (4 * area - 1)

    def window(low: int, high: int) -> tuple[int, Iterable[int]]:
        room = min(area * total << (max(high, 0) // (6 * area * total)).bit_length(), area * area)
        count, us = _window_of(*_by_u(n, m, room), (low + shift) // 6, (high + shift) // 6)
        return count, (6 * u - shift for u in us)

    return _Counted(comb(total, m), 6 * area * total, window)


@lru_cache(maxsize=2)
def _by_watsons(m: int, n: int) -> tuple[list[int], list[int]]:
    """12mnN·T, from U and the number W of pairs in which the Y comes first: Σd = N·(1/2 − W/mn)."""
    unit, area, size = gcd(m, n), m * n, 8
    row: list[dict[int, tuple[int, int]]] = [{0: (0, 1)}] * (n + 1)
    for i in range(1, m + 1):
        for j in range(1, n + 1):
            row[j] = {w + j: (u + m * j * j, packed) for w, (u, packed) in row[j].items()}
            for w, (u, packed) in row[j - 1].items():
                (one, first), (other, second) = sorted(
                    (row[j].get(w, (u + n * i * i, 0)), (u + n * i * i, packed))
                )
                row[j][w] = one, first + (second << 8 * size * ((other - one) // unit))
    numbers, counts = [], []
    for w, (least, packed) in row[n].items():
        slots = np.frombuffer(packed.to_bytes(8 * (packed.bit_length() // 64 + 1), "little"), "<i8")
        (used,) = np.nonzero(slots)
        numbers.append(12 * (least + unit * used) - 2 * area * (4 * area - 1) - 3 * (area - 2 * w) ** 2)
        counts.append(slots[used])
    order = np.argsort(every := np.concatenate(numbers))
    distinct, starts = np.unique(every[order], return_index=True)
    return distinct.tolist(), [
        0,
        *accumulate(np.add.reduceat(np.concatenate(counts)[order], starts).tolist()),
    ]


def watson(m: int, n: int) -> Statistic:
    return _Counted(
        comb(m + n, m), 12 * m * n * (m + n), lambda low, high: _window_of(*_by_watsons(m, n), low, high)
    )


@lru_cache(maxsize=1)
def _halves(m: int, n: int) -> tuple[int, list[Any]]:
    """The sums of (N·i − k·m)²/(k(N − k)) from the start and from the end, as they meet at each i.

    Each list is sorted, and has a copy without so many low bits that it fits an array.
    """
    total, unit = m + n, lcm(*range(1, m + n + 1)) ** 2
    shift = max((unit * (m * n) ** 2 * 4).bit_length() - 61, 0)

    def walk(ranks: range, start: int, step: int) -> dict[int, list[int]]:
        sums = {start: [0]}
        for k in ranks:
            nodes = {i for before in sums for i in (before, before + step) if 0 <= i <= m and 0 <= k - i <= n}
            terms = {i: (total * i - k * m) ** 2 * unit // (k * (total - k)) for i in nodes}
            sums = {
                i: [x + terms[i] for before in (i, i - step) for x in sums.get(before, ())] for i in nodes
            }
        return sums

    def listed(sums: Iterable[int]) -> tuple[list[int], Any]:
        return (ordered := sorted(sums)), np.array([x >> shift for x in ordered], np.int64)

    early, late = walk(range(1, total // 2 + 1), 0, 1), walk(range(total - 1, total // 2, -1), m, -1)
    return shift, [(listed(sums), listed(late.get(i, []) + late.get(i + 1, []))) for i, sums in early.items()]


def anderson_darling(m: int, n: int) -> Statistic:
    @lru_cache(maxsize=32)
    def window(low: int, high: int) -> tuple[int, Iterable[int]]:
        (shift, halves), count, found = _halves(m, n), 0, set[int]()
        for (early, short_early), (late, short_late) in halves:
            least, most = (min(max(end >> shift, -9), 2**62) for end in (low, high))
            firsts, lasts = (np.searchsorted(short_late, end - short_early) for end in (least - 2, most + 1))
            count += int(firsts.sum())
            for i in np.flatnonzero(firsts < lasts).tolist():
                first = bisect_right(late, low - early[i])
                count += first - int(firsts[i])
                found.update(early[i] + x for x in set(late[first : bisect_left(late, high - early[i] + 1)]))
        return count, found

    return _Counted(comb(m + n, m), m * n * lcm(*range(1, m + n + 1)) ** 2, window)


@lru_cache(maxsize=64)
def _within(samples: int, n: int, width: int) -> int:
    """The orderings are followed halfway, and each is joined with the reverse of another."""
    layers = [{(0,) * samples: 1}]
    for _ in range((samples * n + 1) // 2):
        following: dict[tuple[int, ...], int] = defaultdict(int)
        for counts, ways in layers[-1].items():
            for place, count in enumerate(counts):
                if counts[place + 1 : place + 2] != (count,) and count < min(counts[0] + width, n):
                    following[(*counts[:place], count + 1, *counts[place + 1 :])] += ways * counts.count(
                        count
                    )
        layers = [layers[-1], following]
    return sum(
        ways
        * layers[1].get(tuple(n - count for count in reversed(counts)), 0)
        * prod(map(factorial, Counter(counts).values()))
        for counts, ways in layers[1 - samples * n % 2].items()
    ) // factorial(samples)


def birnbaum_hall(given: Given) -> Statistic:
    samples, n = int(given["samples"]), int(given["n"])

    def window(low: int, high: int) -> tuple[int, Iterable[int]]:
        return _within(samples, n, min(low, n)) if low > 0 else 0, range(max(low, 0) + 1, min(high, n) + 1)

    return _Counted(factorial(samples * n) // factorial(n) ** samples, n, window)


def _of_sizes(statistic: Callable[[int, int], Statistic]) -> Callable[[Given], Statistic]:
    return lambda given: statistic(*sorted((int(given["m"]), int(given["n"]))))


FAMILIES = (
    Family("cramer-von-mises2", _of_sizes(cramer_von_mises)),
    Family("watson2", _of_sizes(watson)),
    Family("anderson-darling2", _of_sizes(anderson_darling)),
    Family("birnbaum-hall", birnbaum_hall),
)
