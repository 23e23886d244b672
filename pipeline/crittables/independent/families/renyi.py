"""Rényi's and Pyke's statistics: the supremum of a weighted deviation of Fn from F.

For weight sd every threshold here is c |c| and not c, which makes its corners rational.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, inf, lcm
from operator import lt
from typing import TypeVar

from crittables.independent.definition import (
    Event,
    Extended,
    Family,
    Given,
    Statistic,
    breaks,
    mirrored_ranks,
    range_of,
    ranks_within,
)
from crittables.independent.enclosure import ONE, ZERO, Bound, Surd, rational_root
from crittables.independent.families.formula import weighted
from crittables.independent.rectangles import (
    Bounds,
    FreeBelow,
    RationalRectangle,
    in_units,
    rectangle_between,
)

Number = TypeVar("Number")

MIRROR_WEIGHT = {"one": "one", "F": "1-F", "1-F": "F", "Fn": "1-Fn", "1-Fn": "Fn", "sd": "sd"}


def _deviation(weight: str, p: int, x: int, whole: int) -> Extended:
    """(Fn - F)/weight at Fn = p/whole and F = x/whole; at F = 0 or 1, its limit from inside.

    It never rises with x, and never falls as p rises.
    """
    gap = p - x
    if weight == "sd":
        top, divisor = gap * abs(gap), x * (whole - x)
    else:
        top, divisor = gap, {"one": whole, "F": x, "1-F": whole - x, "Fn": p, "1-Fn": whole - p}[weight]
    if divisor:
        return Fraction(top, divisor)
    if gap:
        return inf if gap > 0 else -inf
    limits: dict[str, Extended] = {"F": -ONE, "1-F": ONE, "Fn": -inf, "1-Fn": inf, "sd": ZERO}
    return limits[weight]


def _straight_crossing(weight: str, c: Fraction) -> tuple[Fraction, Fraction]:
    """At Fn = p, a falling deviation equals c at x = intercept + slope p."""
    if weight == "one":
        return -c, ONE
    if weight == "F":
        return ZERO, 1 / (1 + c)
    if weight == "1-F":
        return -c / (1 - c), 1 / (1 - c)
    if weight == "Fn":
        return ZERO, 1 - c
    return -c, 1 + c


def _elliptic_crossing(p: Fraction, c: Fraction) -> Bound:
    """The same x for weight sd."""
    q, sign = abs(c), -1 if c > 0 else 1
    centre, square = (p + q / 2) / (1 + q), (q * q / 4 + q * p * (1 - p)) / (1 + q) ** 2
    root = rational_root(square)
    return Surd(centre, sign, square) if root is None else centre + sign * root


class _Deviations(dict[int, Extended]):
    """The deviation at one x for each count, worked out when it is first wanted."""

    def __init__(self, weight: str, divisor: int, x: Fraction) -> None:
        self._weight, self._whole = weight, divisor * x.denominator
        self._step, self._x = x.denominator, divisor * x.numerator

    def __missing__(self, count: int) -> Extended:
        self[count] = _deviation(self._weight, count * self._step, self._x, self._whole)
        return self[count]


@dataclass(frozen=True)
class _Excess:
    """The supremum of (Fn - F)/weight where a <= F <= b and Fn = k/divisor for a k in `counts`.

    The side `less` is the same thing for the sample 1 - U.
    """

    n: int
    weight: str
    counts: range
    divisor: int
    a: Fraction = ZERO
    b: Fraction = ONE

    @cached_property
    def at_a(self) -> Callable[[int], Extended]:
        return _Deviations(self.weight, self.divisor, self.a).__getitem__

    @cached_property
    def at_b(self) -> Callable[[int], Extended]:
        return _Deviations(self.weight, self.divisor, self.b).__getitem__

    def corners(self, low: Extended, high: Fraction) -> Iterator[Extended]:
        for deviation in (self.at_a, self.at_b):
            for k in self.counts[bisect_right(self.counts, low, key=deviation) :]:
                if deviation(k) > high:
                    break
                yield deviation(k)

    def _harmful_counts(self, c: Extended, strict: bool) -> tuple[range, range]:
        """Those that break c up to some x before b, and those that break it all the way to b."""
        first = (bisect_left if strict else bisect_right)(self.counts, c, key=self.at_a)
        harmful = self.counts[first:]
        throughout = bisect_left(harmful, c, key=self.at_b)
        return harmful[:throughout], harmful[throughout:]

    def _for_every_rank(self, bounds: list[Number], unbound: Number) -> tuple[Number, ...]:
        """From the bounds of the harmful counts, which are the last of `counts`."""
        if not bounds:
            return (unbound,) * self.n
        last = self.counts[-1]
        return (*[unbound] * (last - len(bounds)), *bounds, *bounds[-1:] * (self.n - last))

    def elliptic_lower(self, c: Fraction, strict: bool) -> Bounds | None:
        """How early each U(k) may come, for weight sd."""
        crossing, throughout = self._harmful_counts(c, strict)
        if 0 in crossing or 0 in throughout:
            return None
        bounds = [_elliptic_crossing(Fraction(k, self.divisor), c) for k in crossing]
        return self._for_every_rank([*bounds, *[self.b] * len(throughout)], ZERO)

    def straight_lower(self, c: Fraction, strict: bool) -> tuple[tuple[int, ...], int] | None:
        """The same for any other weight, as numerators and their denominator."""
        crossing, throughout = self._harmful_counts(c, strict)
        if 0 in crossing or 0 in throughout:
            return None
        intercept, slope = _straight_crossing(self.weight, c) if crossing else (ZERO, ZERO)
        (start, step, end), denominator = in_units((intercept, slope / self.divisor, self.b))
        bounds = [start + k * step for k in crossing] + [end] * len(throughout)
        return self._for_every_rank(bounds, 0), denominator

    def chance_of_plus_infinity(self) -> Fraction:
        return self.b**self.n if self.weight == "1-Fn" and self.n in self.counts else ZERO

    def chance_of_minus_infinity(self) -> Fraction:
        if not self.counts or (self.weight == "Fn" and self.counts[-1] == 0):
            return ONE
        return (1 - self.b) ** self.n if self.weight == "Fn" else ZERO


@dataclass(frozen=True)
class OneSample(Statistic):
    """A side that is not measured is None."""

    n: int
    weight: str
    greater: _Excess | None
    less: _Excess | None

    def event(self, c: Fraction, strict: bool) -> Event | None:
        if self.greater and self.less and breaks(ZERO, c, strict):
            return None
        return self._elliptic_event(c, strict) if self.weight == "sd" else self._straight_event(c, strict)

    def _elliptic_event(self, c: Fraction, strict: bool) -> Event | None:
        lower, from_above = (
            side.elliptic_lower(c, strict) if side else (ZERO,) * self.n for side in (self.greater, self.less)
        )
        return None if lower is None or from_above is None else rectangle_between(lower, from_above)

    def _straight_event(self, c: Fraction, strict: bool) -> Event | None:
        greater, less = (
            side.straight_lower(c, strict) if side else ((0,) * self.n, 1)
            for side in (self.greater, self.less)
        )
        if greater is None or less is None:
            return None
        denominator = lcm(greater[1], less[1])
        lower_scale, upper_scale = denominator // greater[1], denominator // less[1]
        lower = tuple([u * lower_scale for u in greater[0]])
        upper = tuple([denominator - u * upper_scale for u in reversed(less[0])])
        return RationalRectangle(lower, upper, denominator) if all(map(lt, lower, upper)) else None

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        return (z for side in (self.greater, self.less) if side for z in side.corners(low, high))

    def probabilities_of_infinity(self) -> tuple[Fraction, Fraction]:
        sides = [side for side in (self.greater, self.less) if side]
        minus = sides[0].chance_of_minus_infinity() if len(sides) == 1 else ZERO
        return minus, max(side.chance_of_plus_infinity() for side in sides)  # a weight allows it on one side

    def threshold(self, c: Fraction) -> Fraction:
        return c * abs(c) if self.weight == "sd" else c

    def value(self, threshold: Fraction) -> Fraction | None:
        if self.weight != "sd":
            return threshold
        root = rational_root(abs(threshold))
        return -root if root is not None and threshold < 0 else root


@dataclass(frozen=True)
class Points(Statistic):
    """The maximum over the observations in [a, b] alone."""

    excess: _Excess

    def event(self, c: Fraction, strict: bool) -> Event | None:
        a, found = self.excess.a, self.excess.straight_lower(c, strict)
        if found is None:
            return None
        lower, denominator = found
        if a == 0:
            upper = (denominator,) * len(lower)
            return RationalRectangle(lower, upper, denominator) if lower[-1] < denominator else None
        return FreeBelow(tuple(Fraction(u, denominator) if u else a for u in lower), a)

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        return self.excess.corners(low, high)

    def probabilities_of_infinity(self) -> tuple[Fraction, Fraction]:
        return (1 - self.excess.b + self.excess.a) ** self.excess.n, ZERO


def _on_sides(side: str, greater: _Excess, less: _Excess) -> Statistic:
    return OneSample(
        greater.n, greater.weight, None if side == "less" else greater, None if side == "greater" else less
    )


def renyi(n: int, weight: str, side: str, over: str, a: Fraction, b: Fraction) -> Statistic:
    if weight not in MIRROR_WEIGHT:
        if over != "F":
            raise ValueError(f"weight must be one of {', '.join(MIRROR_WEIGHT)}, not {weight!r}")
        return weighted(n, weight, side, a, b)
    mirror = MIRROR_WEIGHT[weight]
    if over == "points" and side == "greater" and weight in ("one", "F", "1-F"):
        return Points(_Excess(n, weight, range(1, n + 1), n, a, b))
    if over == "F":
        counts = range(n + 1)
        return _on_sides(
            side, _Excess(n, weight, counts, n, a, b), _Excess(n, mirror, counts, n, 1 - b, 1 - a)
        )
    if over == "Fn":
        first, last = ceil(n * a), floor(n * b)
        counts, from_above = range(first, last + 1), range(n - last, n - first + 1)
    elif over == "ranks":
        counts = ranks_within(n, a, b)
        from_above = mirrored_ranks(n, counts)  # the count of 1 - U just before U(i)
    else:
        raise ValueError("over must be F, Fn or ranks, or points with side greater and weight one, F or 1-F")
    return _on_sides(side, _Excess(n, weight, counts, n), _Excess(n, mirror, from_above, n))


def pyke(n: int, side: str) -> Statistic:
    excess = _Excess(n, "one", range(1, n + 1), n + 1)
    return _on_sides(side, excess, excess)


def _renyi_of(given: Given) -> Statistic:
    over = given.get("over", "F")
    if "r" in given and over != "ranks":
        raise ValueError(f"r needs over = ranks, not {over!r}")
    return renyi(int(given["n"]), given.get("weight", "one"), given["side"], over, *range_of(given))


FAMILIES = (
    Family("renyi", _renyi_of),
    Family("pyke", lambda given: pyke(int(given["n"]), given["side"])),
)
