"""From each statistic's definition to the event {T <= c} or {T < c}, as bounds on order statistics or ranks.

An event of probability 0 is None. A statistic's *corners* are the values of c at which a bound jumps, starts
to move or stops. Every atom is a corner, and between two corners P(T > c) is constant or, once it is below 1,
strictly falling.

For weight sd every threshold here is c |c| and not c, which makes its corners rational.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, inf
from typing import Any

from crittables.papers.rectangles import mirrored
from crittables.verification.independent.enclosure import ONE, ZERO, Bound, Surd, rational_root
from crittables.verification.independent.orderings import RankBounds, transposed
from crittables.verification.independent.rectangles import (
    Bounds,
    FreeBelow,
    PoissonRectangle,
    Rectangle,
    leaves_room,
)

Event = Rectangle | FreeBelow | PoissonRectangle | RankBounds
Extended = Fraction | float  # the only floats are the two infinities

MIRROR_WEIGHT = {"one": "one", "F": "1-F", "1-F": "F", "Fn": "1-Fn", "1-Fn": "Fn", "sd": "sd"}


def _breaks(value: Extended, c: Fraction, strict: bool) -> bool:
    return value >= c if strict else value > c


def _deviation(weight: str, p: Fraction, x: Fraction) -> Extended:
    """(Fn - F)/weight at Fn = p and F = x; at x = 0 or 1, its limit from inside. It never rises with x."""
    gap = p - x
    if weight == "one":
        return gap
    if weight == "sd":
        return gap * abs(gap) / (x * (1 - x)) if 0 < x < 1 else ZERO if gap == 0 else inf if gap > 0 else -inf
    divisor = {"F": x, "1-F": 1 - x, "Fn": p, "1-Fn": 1 - p}[weight]
    if divisor:
        return gap / divisor
    if gap:
        return inf if gap > 0 else -inf
    limits: dict[str, Extended] = {"F": -ONE, "1-F": ONE, "Fn": -inf, "1-Fn": inf}
    return limits[weight]


def _crossing(weight: str, p: Fraction, c: Fraction) -> Bound:
    """The x at which a falling deviation equals c."""
    if weight == "one":
        return p - c
    if weight == "F":
        return p / (1 + c)
    if weight == "1-F":
        return (p - c) / (1 - c)
    if weight == "Fn":
        return p * (1 - c)
    if weight == "1-Fn":
        return p - c * (1 - p)
    q, sign = abs(c), -1 if c > 0 else 1
    centre, square = (p + q / 2) / (1 + q), (q * q / 4 + q * p * (1 - p)) / (1 + q) ** 2
    root = rational_root(square)
    return Surd(centre, sign, square) if root is None else centre + sign * root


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

    def span(self, k: int) -> tuple[Extended, Extended]:
        p = Fraction(k, self.divisor)
        return _deviation(self.weight, p, self.a), _deviation(self.weight, p, self.b)

    def lower(self, c: Fraction, strict: bool, unbound: Fraction = ZERO) -> Bounds | None:
        """How early each U(k) may come; `unbound` is for a count that is harmless even at a."""
        if 0 in self.counts and _breaks(self.span(0)[0], c, strict):
            return None
        bounds: list[Bound] = []
        bound: Bound = unbound
        for k in range(1, self.n + 1):
            if k in self.counts:
                at_a, at_b = self.span(k)
                if _breaks(at_a, c, strict):
                    bound = self.b if at_b >= c else _crossing(self.weight, Fraction(k, self.divisor), c)
            bounds.append(bound)
        return tuple(bounds)

    def chance_of_plus_infinity(self) -> Fraction:
        return self.b**self.n if self.weight == "1-Fn" and self.n in self.counts else ZERO

    def chance_of_minus_infinity(self) -> Fraction:
        if not self.counts or (self.weight == "Fn" and self.counts[-1] == 0):
            return ONE
        return (1 - self.b) ** self.n if self.weight == "Fn" else ZERO


class Statistic:
    """What a recheck needs to know of T."""

    def event(self, c: Fraction, strict: bool) -> Event | None:
        """{T < c} if strict, else {T <= c}."""
        raise NotImplementedError

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        raise NotImplementedError

    def corners(self, low: Fraction, high: Fraction) -> list[Fraction]:
        """The corners in (low, high], in order."""
        return sorted({Fraction(z) for z in (ZERO, *self._corners(low, high)) if low < z <= high})

    def chances_of_infinity(self) -> tuple[Fraction, Fraction]:
        """P(T = -inf) and P(T = +inf)."""
        return ZERO, ZERO

    def threshold(self, c: Fraction) -> Fraction:
        """The threshold that stands for c in the other methods."""
        return c

    def value(self, threshold: Fraction) -> Fraction | None:
        """The c that a threshold stands for, if it is rational."""
        return threshold


@dataclass(frozen=True)
class OneSample(Statistic):
    """Rényi's and Pyke's statistics. A side that is not measured is None."""

    n: int
    weight: str
    greater: _Excess | None
    less: _Excess | None

    def event(self, c: Fraction, strict: bool) -> Event | None:
        if self.greater and self.less and _breaks(ZERO, c, strict):
            return None
        lower, from_above = (
            side.lower(c, strict) if side else (ZERO,) * self.n for side in (self.greater, self.less)
        )
        if lower is None or from_above is None:
            return None
        upper = mirrored(from_above)
        return Rectangle(lower, upper) if leaves_room(lower, upper) else None

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        return (z for side in (self.greater, self.less) if side for k in side.counts for z in side.span(k))

    def chances_of_infinity(self) -> tuple[Fraction, Fraction]:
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
        a = self.excess.a
        lower = self.excess.lower(c, strict, unbound=a)
        if lower is None or (a == 0 and lower[-1] == 1):
            return None
        return FreeBelow(lower, a) if a else Rectangle(lower, (ONE,) * len(lower))

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        return (z for k in self.excess.counts for z in self.excess.span(k))

    def chances_of_infinity(self) -> tuple[Fraction, Fraction]:
        return (1 - self.excess.b + self.excess.a) ** self.excess.n, ZERO


@dataclass(frozen=True)
class Kac(Statistic):
    mean: Fraction
    side: str
    a: Fraction
    b: Fraction

    def event(self, c: Fraction, strict: bool) -> Event | None:
        mean, a, b = self.mean, self.a, self.b
        lower, upper = None, []
        if self.side != "less":
            if _breaks(ZERO if self.side == "two-sided" else -a, c, strict):
                return None
            heights = (k / mean for k in range(1, ceil(mean * (b + c))))
            lower = tuple(p - c if _breaks(p - a, c, strict) else ZERO for p in heights)
        if self.side != "greater":
            if a == 0 and c <= 0:
                return None
            heights = (k / mean for k in range(floor(mean * (b - c)) + 1))
            upper = [max(p + c, a) for p in heights if _breaks(b - p, c, strict)]
        if lower is not None and (len(upper) > len(lower) or not leaves_room(lower, upper)):
            return None
        return PoissonRectangle(mean, lower, tuple(upper), b)

    def _corners(self, low: Fraction, high: Fraction) -> Iterator[Extended]:
        for x in (self.a, self.b):
            for sign in {"greater": [1], "less": [-1], "two-sided": [1, -1]}[self.side]:
                first, last = sorted(self.mean * (x + sign * c) for c in (low, high))
                yield from (sign * (k / self.mean - x) for k in range(max(ceil(first), 0), floor(last) + 1))


@dataclass(frozen=True)
class _Lead:
    """How far i of m X's are ahead of j of n Y's: Smirnov's measure if t is None, else Rényi's."""

    m: int
    n: int
    t: int | None

    def at(self, i: int, j: int) -> Fraction:
        gap = Fraction(i, self.m) - Fraction(j, self.n)
        return gap if self.t is None else gap * (self.m + self.n) / (i + j)

    def balance(self, i: int, c: Fraction) -> Fraction:
        """The real j at which the lead, which falls with j, equals c >= 0."""
        if self.t is None:
            return self.n * (Fraction(i, self.m) - c)
        total = self.m + self.n
        return i * (Fraction(total, self.m) - c) / (Fraction(total, self.n) + c)

    def fewest(self, c: Fraction, strict: bool) -> tuple[int, ...]:
        """The fewest Y's before each X. An early lead is harmless if Y's up to place t make it good."""
        counts = []
        for i in range(1, self.m + 1):
            needed = floor(self.balance(i, c)) + 1 if strict else ceil(self.balance(i, c))
            counts.append(needed if needed > max((self.t or 0) - i, 0) else 0)
        return tuple(counts)

    def values(self, low: Fraction, high: Fraction) -> Iterator[Fraction]:
        for i in range(1, self.m + 1):
            first = max(ceil(self.balance(i, max(high, ZERO))), (self.t or 0) - i, 0)
            yield from (self.at(i, j) for j in range(first, ceil(self.balance(i, max(low, ZERO)))))


@dataclass(frozen=True)
class TwoSample(Statistic):
    m: int
    n: int
    t: int | None
    side: str
    k: Fraction
    form: str

    def event(self, c: Fraction, strict: bool) -> Event | None:
        m, n = self.m, self.n
        if _breaks(ZERO, c, strict):  # the lead is 0 after the last observation
            return None
        fewest = (0,) * m if self.side == "less" else _Lead(m, n, self.t).fewest(c, strict)
        most = (n,) * m if self.side == "greater" else transposed(_Lead(n, m, self.t).fewest(c, strict), m)
        if any(low > high for low, high in zip(fewest, most, strict=True)):
            return None
        return RankBounds(n, fewest, most, self.k, self.form)

    def _corners(self, low: Fraction, high: Fraction) -> Iterator[Extended]:
        if self.side != "less":
            yield from _Lead(self.m, self.n, self.t).values(low, high)
        if self.side != "greater":
            yield from _Lead(self.n, self.m, self.t).values(low, high)


def _renyi(n: int, weight: str, side: str, over: str, a: Fraction, b: Fraction) -> Statistic:
    if weight not in MIRROR_WEIGHT:
        raise ValueError(f"weight must be one of {', '.join(MIRROR_WEIGHT)}, not {weight!r}")
    mirror, first, last = MIRROR_WEIGHT[weight], ceil(n * a), floor(n * b)
    if over == "points" and side == "greater" and weight in ("one", "F", "1-F"):
        return Points(_Excess(n, weight, range(1, n + 1), n, a, b))
    if over == "F":
        greater, less = (
            _Excess(n, weight, range(n + 1), n, a, b),
            _Excess(n, mirror, range(n + 1), n, 1 - b, 1 - a),
        )
    elif over in ("Fn", "ranks"):
        # Just before U(i) the mirrored count is n - i + 1.
        first, shift = (max(first, 1), 1) if over == "ranks" else (first, 0)
        greater = _Excess(n, weight, range(first, last + 1), n)
        less = _Excess(n, mirror, range(n - last + shift, n - first + shift + 1), n)
    else:
        raise ValueError("over must be F, Fn or ranks, or points with side greater and weight one, F or 1-F")
    return OneSample(n, weight, None if side == "less" else greater, None if side == "greater" else less)


def statistic(family: str, parameters: Mapping[str, Any]) -> Statistic:
    """The statistic of a table row. A parameter left out has the public interface's default."""
    given = {name: value for name, value in parameters.items() if value is not None}
    side, a, b = given.get("side", "two-sided"), Fraction(given.get("a", 0)), Fraction(given.get("b", 1))
    if side not in ("greater", "less", "two-sided"):
        raise ValueError(f"side must be greater, less or two-sided, not {side!r}")
    if not 0 <= a < b <= 1:
        raise ValueError(f"a and b must satisfy 0 <= a < b <= 1, not a = {a} and b = {b}")
    if family == "renyi":
        return _renyi(int(given["n"]), given.get("weight", "one"), side, given.get("over", "F"), a, b)
    if family == "kac":
        return Kac(Fraction(given["mean"]), side, a, b)
    if family == "pyke":
        n = int(given["n"])
        excess = _Excess(n, "one", range(1, n + 1), n + 1)
        return OneSample(n, "one", None if side == "less" else excess, None if side == "greater" else excess)
    if family in ("smirnov", "renyi2"):
        t = int(given["t"]) if family == "renyi2" else None
        k, form = Fraction(given.get("null_k", 1)), given.get("null_form", "max")
        return TwoSample(int(given["m"]), int(given["n"]), t, side, k, form)
    raise ValueError(f"family must be renyi, kac, pyke, smirnov or renyi2, not {family!r}")
