"""The orderings of m X's and n Y's, counted by a sum along them. Every count is an exact integer.

After i X's and j Y's the path has the height h = i·n − j·m, which is mn·(Fm − Gn).
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache, reduce
from itertools import accumulate
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np
from flint import fmpz

Sums = TypeVar("Sums")
_TOLERANCE = 1e-14  # of a float sum, relatively; nearer ones are compared as integers


class Cut(NamedTuple):
    """How many paths have a sum of s or less, and the nearest sums on either side."""

    paths: int
    before: int | None
    after: int | None


class Counts(Protocol):
    def cut_at(self, s: int) -> Cut: ...


def _diagonals(
    m: int, n: int, start: Sums, step: Callable[[list[Sums], int, int], Sums], last: int
) -> Iterator[dict[int, Sums]]:
    """For k = 0 to `last` observations, the sums at each number of X's. `step` gets those before, k and h."""
    row = {0: start}
    yield row
    for k in range(1, last + 1):
        nodes = range(max(k - n, 0), min(k, m) + 1)
        row = {i: step([row[x] for x in (i - 1, i) if x in row], k, i * (m + n) - k * m) for i in nodes}
        yield row


def _halves(
    m: int, n: int, start: Sums, step: Callable[[list[Sums], int, int], Sums]
) -> Iterator[tuple[Sums, Sums, int]]:
    """For each node in the middle: the sums up to it, those of the reversed paths back to it, and its height.

    Both have the node's own term.
    """
    total = m + n
    rows = {
        k: row for k, row in enumerate(_diagonals(m, n, start, step, total - total // 2)) if k >= total // 2
    }
    return (
        (sums, rows[total - total // 2][m - i], i * total - total // 2 * m)
        for i, sums in rows[total // 2].items()
    )


class _Listed:
    def __init__(self, sums: Any, counts: list[int]) -> None:
        self._sums, self._counts = sums.tolist(), [0, *accumulate(counts)]

    def cut_at(self, s: int) -> Cut:
        place = bisect_right(self._sums, s)
        return Cut(
            self._counts[place],
            self._sums[place - 1] if place else None,
            self._sums[place] if place < len(self._sums) else None,
        )


class _Polynomial(NamedTuple):
    """Its coefficients are the counts of the sums least, least + stride, …, packed into one long integer."""

    least: int
    packed: Any


class _Packing:
    """Two paths to one node differ in Σh² by a multiple of (m + n)·gcd(m, n) (Anderson 1962)."""

    def __init__(self, m: int, n: int) -> None:
        self.stride, self.width = (m + n) * math.gcd(m, n), math.comb(m + n, m).bit_length() // 8 + 1

    def added(self, parts: list[_Polynomial], term: int = 0) -> _Polynomial:
        least, total = min(parts, key=lambda part: part.least)
        for part in sorted(parts, key=lambda part: part.least)[1:]:
            total += part.packed << (8 * self.width * ((part.least - least) // self.stride))
        return _Polynomial(least + term, total)

    def unpacked(self, polynomial: _Polynomial) -> tuple[Any, Any]:
        """The sums that occur, and their counts as rows of bytes."""
        packed = int(polynomial.packed)
        slots = np.frombuffer(
            packed.to_bytes((packed.bit_length() // 8 // self.width + 1) * self.width, "little"), np.uint8
        )
        slots = slots.reshape(-1, self.width)
        (used,) = np.nonzero(slots.any(axis=1))
        return polynomial.least + self.stride * used, slots[used]


def _as_integers(rows: Any) -> Any:
    if rows.shape[1] <= 8:
        return np.pad(rows, ((0, 0), (0, 8 - rows.shape[1]))).view("<i8")[:, 0]
    return np.array([int.from_bytes(row, "little") for row in map(bytes, rows)], dtype=object)


@lru_cache(maxsize=2)
def by_squares(m: int, n: int) -> Counts:
    """By Σh²."""
    packing = _Packing(m, n)
    halves = _halves(m, n, _Polynomial(0, fmpz(1)), lambda parts, k, h: packing.added(parts, h * h))
    products = (
        _Polynomial(one.least + other.least - h * h, one.packed * other.packed) for one, other, h in halves
    )
    sums, counts = packing.unpacked(reduce(lambda total, part: packing.added([total, part]), products))
    return _Listed(sums, _as_integers(counts).tolist())


@lru_cache(maxsize=2)
def by_centred_squares(m: int, n: int) -> Counts:
    """By (m + n)·Σh² − (Σh)². Each node has a polynomial for each Σh."""
    packing = _Packing(m, n)

    def step(parts: list[dict[int, _Polynomial]], k: int, h: int) -> dict[int, _Polynomial]:
        return {
            key + h: packing.added([part[key] for part in parts if key in part], h * h)
            for key in set().union(*parts)
        }

    for row in _diagonals(m, n, {0: _Polynomial(0, fmpz(1))}, step, m + n):
        last = row
    found = [(heights, *packing.unpacked(polynomial)) for heights, polynomial in last[m].items()]
    every = np.concatenate([(m + n) * squares - heights**2 for heights, squares, _ in found])
    sums, places = np.unique(every, return_inverse=True)
    counts = np.zeros(len(sums), np.int64)
    np.add.at(counts, places, np.concatenate([_as_integers(rows) for *_, rows in found]))
    return _Listed(sums, counts.tolist())


def denominator_of(total: int) -> int:
    """Of the weights 1/(k·(total − k))."""
    return math.lcm(*(k * (total - k) for k in range(1, total)))


class _Half(NamedTuple):
    sums: list[int]  # rising
    floats: Any  # the same, over the denominator
    counts: Any


class _Paired:
    """Nearly all the sums differ, so the two halves of a path are listed apart, and their pairs counted."""

    def __init__(self, m: int, n: int) -> None:
        total, self._unit = m + n, denominator_of(m + n)

        def term(k: int, h: int) -> int:
            return h * h * (self._unit // (k * (total - k)))

        def step(parts: list[list[int]], k: int, h: int) -> list[int]:
            own = term(k, h)
            return [each + own for part in parts for each in part]

        self._pairs = [
            (self._half(one, term(total // 2, h)), self._half(other, 0))
            for one, other, h in _halves(m, n, [0], step)
        ]
        self.cut_at = lru_cache(maxsize=64)(self._cut_at)

    def _half(self, sums: list[int], less: int) -> _Half:
        counted = Counter(sums)
        distinct = sorted(counted)
        own = [each - less for each in distinct] if less else distinct
        return _Half(
            own, np.array([each / self._unit for each in own]), np.array([counted[each] for each in distinct])
        )

    def _cut_at(self, s: int) -> Cut:
        count, before, after = 0, list[int](), list[int]()
        for one, other in self._pairs:
            limit = min(max(s, -1), 2 * (one.sums[-1] + other.sums[-1])) / self._unit
            doubt, rest = _TOLERANCE * abs(limit), limit - one.floats
            places = np.searchsorted(other.floats, rest + doubt, "right")
            for i in np.flatnonzero((places > 0) & (other.floats[places - 1] >= rest - doubt)).tolist():
                places[i] = bisect_right(other.sums, s - one.sums[i])
            count += int(one.counts @ np.append(0, np.cumsum(other.counts))[places])
            before += _extreme_sums(one, other, places - 1, 1)
            after += _extreme_sums(one, other, places, -1)
        return Cut(count, max(before, default=None), min(after, default=None))


def _extreme_sums(one: _Half, other: _Half, partners: Any, sign: int) -> list[int]:
    """Those that may be the greatest, or for a sign of −1 the least, of each sum with its partner."""
    (rows,) = np.nonzero((partners >= 0) & (partners < len(other.sums)))
    sums = sign * (one.floats[rows] + other.floats[partners[rows]])
    best = sums.max(initial=-math.inf)
    return [
        one.sums[i] + other.sums[partners[i]] for i in rows[sums >= best - _TOLERANCE * abs(best)].tolist()
    ]


@lru_cache(maxsize=1)
def by_weighted_squares(m: int, n: int) -> Counts:
    """By Σ h²/(k·(m + n − k)) over k < m + n, times `denominator_of(m + n)`."""
    return _Paired(m, n)


@lru_cache(maxsize=256)
def close_orderings(samples: int, n: int, width: int) -> int:
    """Of so many samples of n, in which no sample's count ever leads another's by more than the width.

    A state is the sorted tuple of the counts, the largest first, and stands for all its rearrangements.
    """
    units = (n + 1) ** np.arange(samples)
    states, paths = np.zeros(1, np.int64), np.ones(1, object)
    for _ in range(samples * n):
        counts = states[:, None] // units % (n + 1)
        leads_its_run = np.diff(counts, axis=1, prepend=n + 1) < 0
        rows, places = np.nonzero(leads_its_run & (counts < n) & (counts < counts[:, -1:] + max(width, 0)))
        if not len(rows):
            return 0
        alike = (counts[rows] == counts[rows, places][:, None]).sum(axis=1)
        following = states[rows] + units[places]
        order = np.argsort(following, kind="stable")
        states, starts = np.unique(following[order], return_index=True)
        paths = np.add.reduceat((paths[rows] * alike.astype(object))[order], starts)
    return int(paths[0])
