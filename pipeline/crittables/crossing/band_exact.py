"""The band recursion in ball arithmetic and in rationals, for what float64 cannot decide."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from flint import arb, arb_poly, fmpq, fmpq_poly

from crittables.crossing.fences import Time


@dataclass(frozen=True)
class RationalBand:
    """U(first + j) ≥ lower[j] and U(last − j) ≤ 1 − upper[j]. See `band.Band` for the other fields."""

    n: int
    mean: fmpq | None
    first: int
    lower: Sequence[fmpq]
    last: int
    upper: Sequence[fmpq]
    opens: fmpq | None

    def checkpoints(self) -> list[tuple[fmpq, int, int]]:
        """(time, least count, greatest count), in order of time."""
        caps = [(time, 0, self.first + j - 1) for j, time in enumerate(accumulate(self.lower, max))]
        floors = [(1 - time, self.last - j, self.n) for j, time in enumerate(accumulate(self.upper, max))]
        opening = [] if self.opens is None else [(self.opens, 0, self.n)]
        return sorted(opening + caps + floors[::-1], key=lambda checkpoint: checkpoint[0])

    def is_closed(self) -> bool:
        """Whether some U(i) has no room."""
        needed = 0
        for time, least, most in sorted(self.checkpoints(), key=lambda point: (point[0], -point[1])):
            needed = max(needed, least)
            if (needed > most and least == 0) or (needed and time <= 0):
                return True
        return False

    def inside_exactly(self) -> fmpq:
        row, low, now = fmpq_poly([1]), 0, fmpq(0)
        for index, (time, least, most) in enumerate(self.checkpoints()):
            taps = fmpq_poly(list(_poisson_terms(self.n * (time - now), self.n - low + 1)))
            row, low = self._advance(row, low, taps, least, most, index)
            now = time
        return fmpq(self._given_total(row.coeffs(), low, 1 - now))

    def inside_ball(self, precision: int) -> arb:
        rate = fmpq(self.n) if self.mean is None else self.mean
        tolerance = arb(2) ** -(precision + 2 * self.n.bit_length() + 4)
        taps_of: dict[fmpq, arb_poly] = {}
        row, low, now, losses = arb_poly([1]), 0, fmpq(0), 1
        for index, (time, least, most) in enumerate(self.checkpoints()):
            step, now = time - now, time
            if step not in taps_of:
                if len(taps_of) > 8:
                    taps_of.clear()
                taps_of[step] = _poisson_taps(arb(rate * step), self.n, tolerance)
            row, low = self._advance(row, low, taps_of[step], least, most, index)
            start, stop = 0, row.length()
            while start < stop and row[start] < tolerance:
                start += 1
            while start < stop and row[stop - 1] < tolerance:
                stop -= 1
            losses += 1 + row.length() - (stop - start)
            row, low = row.truncate(stop).right_shift(start), low + start
        if self.mean is None:
            inside = self._given_total(row.coeffs(), low, arb(1 - now)) * arb(rate * now).exp()
        else:
            inside = sum(row.coeffs(), arb(0))
        # Conditioning on the total multiplies a probability by e√n at most.
        return inside + arb(0, (3 * losses * (math.isqrt(self.n) + 1) * tolerance).upper())

    def _advance(
        self,
        row: arb_poly | fmpq_poly,
        low: int,
        taps: arb_poly | fmpq_poly,
        least: int,
        most: int,
        index: int,
    ) -> tuple[arb_poly | fmpq_poly, int]:
        room = max(min(most, self.n) + 1 - low, 0)
        if self.opens is not None and index:  # a count above the fence survives while nothing arrives
            return (row * taps).truncate(room) + row.right_shift(room).left_shift(room) * taps[0], low
        return (row * taps).truncate(room).right_shift(max(least - low, 0)), max(least, low)

    def _given_total(self, row: Sequence[Time], low: int, rest: Time) -> Time:
        """Σ_k row[k − low] · n! / ((n − k)! n^k) · rest^(n − k)"""
        n, total = self.n, 0 * rest
        if not row:
            return total
        falling = (total + 1) * math.perm(n, low) / n**low if isinstance(rest, fmpq) else _falling(n, low)
        for k, mass in enumerate(row, low):
            total += mass * falling * rest ** (n - k)
            falling = falling * (n - k) / n
        return total


def _falling(n: int, k: int) -> arb:
    return arb.fac_ui(n) / arb.fac_ui(n - k) / arb(n) ** k


def _poisson_terms(arrivals: Time, count: int) -> Iterator[Time]:
    term: Time = 0 * arrivals + 1
    for j in range(1, count + 1):
        yield term
        term = term * arrivals / j


def _poisson_taps(arrivals: arb, most: int, tolerance: arb) -> arb_poly:
    """Poisson probabilities up to the J with arrivals^J / J! below the tolerance, which bounds the rest."""
    terms = []
    for term in _poisson_terms(arrivals, most + 1):
        if term < tolerance:
            break
        terms.append(term)
    return arb_poly(terms) * (-arrivals).exp()


def line_exit(n: int, first: int, bounds: Sequence[Time]) -> Time:
    """Eicker 1.15, for equally spaced bounds on U(first), ..., U(n)."""
    margin = 1 - bounds[-1]
    total: Time = bounds[-1] ** n
    binomial: Time = 0 * margin + n
    for i in range(n - 1, first - 1, -1):
        bound = bounds[i - first]
        total += binomial * bound**i * (1 - bound) ** (n - i - 1) * margin
        binomial = binomial * i / (n - i + 1)
    return total


def ball_seconds(n: int) -> float:
    """Roughly the CPU time of `inside_ball` between two fences."""
    return n * (5e-5 + 3e-6 * math.sqrt(n))
