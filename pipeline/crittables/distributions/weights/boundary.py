"""The bounds that T ≤ c puts on the ordered observations: U(i) ≥ the last u in [a, b] with g(u) < i/n.

Here g(u) = u + c·w(u). A sweep from b down to a proves in which stretch each of those lies, and that g rises
there.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpq

from crittables.crossing.arithmetic import working_precision
from crittables.crossing.fences import BLOCKED, Fence, Time
from crittables.crossing.probability import BeyondReachError, fraction, rational
from crittables.distributions.weights.formula import Tree
from crittables.distributions.weights.intervals import ONE, Interval, point
from crittables.distributions.weights.values import IN_BALLS, Piece, function_of, order, piece

BITS = (96, 384, 1536)
_MOST_STRETCHES, _MOST_BITS_OF_A_ROOT = 3000, 16_000
# A probability can be seen to equal a level only if the bounds are fractions. That is tried for so few
# observations, or once so many bits have not told the two apart.
_FEW, _MAY_BE_A_TIE = 12, 1000
_NEXT_TO_AN_END = Fraction(1, 2**40)

Stretch = tuple[Fraction, Fraction]


class _TooCloseError(Exception):
    """At this precision."""


def halves(left: Fraction, right: Fraction, bits: int) -> list[Stretch]:
    """Cut at a simple fraction, where a corner of the weight is likely to be, or close to a near end."""
    width = right - left
    if left > 1 - right:
        return [(1 - end, 1 - start) for start, end in reversed(halves(1 - right, 1 - left, bits))]
    if width * 2**bits < left or right * 2 ** (4 * bits) < 1:
        raise _TooCloseError
    if right <= Fraction(1, 4) and right > 16 * left:
        middle = (
            Fraction(1, math.isqrt(math.floor(1 / (left * right))))
            if left
            else Fraction(1, math.ceil(1 / right) ** 2)
        )
    else:
        middle = simplest_within(left + width / 3, right - width / 3)
    return [(left, middle), (middle, right)]


def simplest_within(low: Fraction, high: Fraction) -> Fraction:
    """By continued fractions."""
    wholes = []
    while math.ceil(low) > high:
        wholes.append(whole := math.floor(low))
        low, high = 1 / (high - whole), 1 / (low - whole)
    found = Fraction(math.ceil(low))
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found


def first_fault(weight: Tree, a: Fraction, b: Fraction) -> str | None:
    """Where in the range the weight is not positive, in words. It may vanish at 0 and 1."""
    waiting, bits = [(a, b)], BITS[0]
    for _ in range(_MOST_STRETCHES):
        if not waiting:
            return None
        left, right = waiting.pop()
        for end in {left, right} - {0, 1}:
            if not (value := piece(weight, end, end, bits)) or value.values.high <= 0:
                return f"it is {'not positive' if value else 'not defined'} at F = {float(end):.6g}"
        whole, is_at_one_end = piece(weight, left, right, bits), (left == 0) != (right == 1)
        if not ((whole and whole.values.low > 0) or (is_at_one_end and order(weight, left, right, bits))):
            try:
                waiting += reversed(halves(left, right, bits))
            except _TooCloseError:
                break
    return f"that cannot be proved near F = {float(left):.6g}"


def limit_at(weight: Tree, end: int) -> Fraction | float | None:
    """Of v/w, where v is the distance from 0 or from 1, if it is known exactly."""
    near = order(
        weight, *((1 - _NEXT_TO_AN_END, Fraction(1)) if end else (Fraction(0), _NEXT_TO_AN_END)), BITS[0]
    )
    if near and near.power != 1:
        is_sure = near.factor.low > 0 if near.power < 1 else near.factor.is_bounded
        return (Fraction(0) if near.power < 1 else math.inf) if is_sure else None
    there = piece(weight, Fraction(end), Fraction(end), BITS[0])
    slope = there.slopes.low if there and there.slopes.is_a_point else None
    return 1 / abs(slope) if isinstance(slope, Fraction) and slope else None


class _Run(NamedTuple):
    """Ranks whose bounds lie in one stretch. It is a point, or else g rises there."""

    ranks: range
    left: Fraction
    right: Fraction
    line: tuple[Fraction, Fraction] | None = None  # if g is straight, its left value and its slope


class _Sweep(NamedTuple):
    weight: Tree
    n: int
    c: Fraction
    strict: bool
    bits: int

    def runs(self, a: Fraction, b: Fraction) -> Iterator[_Run]:
        """From the last rank down. To the right of the stretch in hand, g does not pass below its level."""
        rank, waiting = self.n, [(a, b)]
        for _ in range(_MOST_STRETCHES):
            if not waiting or rank < 0:
                return
            left, right = waiting.pop()
            is_own_end = (right == 1 and rank == self.n) or (left == 0 and rank == 0)
            run = (
                self._at_its_own_end(left, right, rank) if is_own_end else self._within(left, right, rank, b)
            )
            if run is None:
                waiting += self._halves(left, right, rank)
            elif run.ranks:
                yield run
                rank = run.ranks.start - 1
                waiting += [(left, right)] * (run.left == right or left == rank == 0)
        raise _TooCloseError

    def _halves(self, left: Fraction, right: Fraction, rank: int) -> list[Stretch]:
        """The cut moves aside if g there cannot be told from a level."""
        (_, middle), _ = halves(left, right, self.bits)
        if (g := self.g(middle, middle)) and self._first_rank(g.values, rank) is None:
            middle += min(middle - left, right - middle) / 101
        return [(left, middle), (middle, right)]

    def _passed_by(self, value: Fraction | float) -> int:
        """The least rank whose level lies above this value of g, or for a strict test at it."""
        if isinstance(value, float):
            return 0 if value < 0 else self.n + 1
        return min(
            max(math.ceil(self.n * value) if self.strict else math.floor(self.n * value) + 1, 0), self.n + 1
        )

    def _first_rank(self, value: Interval, rank: int) -> int | None:
        """The same for an enclosure, if that decides it among the ranks up to this one."""
        least, most = (min(self._passed_by(end), rank + 1) for end in value)
        return least if least == most else None

    def g(self, left: Fraction, right: Fraction) -> Piece | None:
        if (w := piece(self.weight, left, right, self.bits)) is None:
            return None
        own = point(left), point(right), Interval(left, right), ONE
        return Piece(*(x.plus(y.times(point(self.c))) for x, y in zip(own, w, strict=True))).tightened(
            right - left
        )

    def _within(self, left: Fraction, right: Fraction, rank: int, b: Fraction) -> _Run | None:
        """None if the stretch must be cut."""
        if (g := self.g(left, right)) is None:
            return None
        if right == b < 1:
            if (first := self._first_rank(g.right, rank)) is None:
                raise _TooCloseError
            if first <= rank:
                return _Run(range(first, rank + 1), b, b)
        if self._passed_by(g.values.low) > rank or (g.slopes.high <= 0 and right < 1):
            return _Run(range(0), left, right)
        if (
            g.slopes.low < 0
            or (first := self._first_rank(g.left, rank)) is None
            or (right == 1 and self.c < 0)
        ):
            return None
        first = max(first, left == 0)  # the rank 0 has a rule of its own there
        is_straight = g.slopes.is_a_point and g.left.is_a_point and g.slopes.low > 0
        line = (Fraction(g.left.low), Fraction(g.slopes.low)) if is_straight else None
        return _Run(range(first, rank + 1), left, right, line)

    def _at_its_own_end(self, left: Fraction, right: Fraction, rank: int) -> _Run | None:
        """The last level meets F at 1, and the first at 0. There the weighted difference is ±v/w."""
        end = Fraction(rank > 0)
        sign, broken = 1 if end else -1, _Run(range(rank, rank + 1), end, end)
        limit = limit_at(self.weight, int(end))
        if (end and self.c <= 0) or (limit is not None and self._breaks(sign * limit)):
            return broken
        if right - left == 1 or not (near := order(self.weight, left, right, self.bits)):
            return None
        with working_precision(self.bits):
            differences = near.over(Fraction(1), right - left).power(Fraction(-1)).times(point(sign))
        if not self._breaks(differences.high):
            return _Run(range(0), left, right)
        return broken if self._breaks(differences.low) else None

    def _breaks(self, difference: Fraction | float) -> bool:
        return difference >= self.c if self.strict else difference > self.c


def fence_for(weight: Tree, n: int, a: Fraction, b: Fraction, c: Fraction, strict: bool) -> Fence | None:
    for bits in BITS:
        try:
            return _fence_of(_Sweep(weight, n, c, strict, bits), a, b)
        except _TooCloseError:
            continue
    raise BeyondReachError(
        f"the boundary of this weight cannot be proved at c = {float(c):.10g}, where it may just touch a "
        "step of Fn"
    )


def _fence_of(sweep: _Sweep, a: Fraction, b: Fraction) -> Fence | None:
    runs = []
    for run in sweep.runs(a, b):
        if run.ranks.start == 0 or run.left == 1:
            return BLOCKED
        runs.append(run)
        if run.ranks.start == 1 and sweep.c > 0:  # g is positive, so the rank 0 is safe
            break
    return _RootsOfG(sweep, runs[::-1]) if runs else None


class _RootsOfG(Fence):
    __slots__ = ("_bits", "_runs", "_sweep", "_times")

    def __init__(self, sweep: _Sweep, runs: Sequence[_Run]) -> None:
        self.first, self._sweep, self._runs = runs[0].ranks.start, sweep, runs
        self._bits, self._times = 0, list[Time]()

    def reaches_end(self) -> bool:
        return False

    def times(self) -> Sequence[Time]:
        if (bits := max(ctx.prec, 200 * (self._sweep.n <= _FEW))) > _MOST_BITS_OF_A_ROOT:
            raise BeyondReachError(
                "with a formula as the weight, this probability cannot be settled; it may be a tie"
            )
        if bits > self._bits:
            with working_precision(bits + 32):
                weight, c = function_of(self._sweep.weight, IN_BALLS), arb(rational(self._sweep.c))
                roots = (self._times_in(run, lambda u: u + c * weight(u), bits - 24) for run in self._runs)
                self._bits, self._times = bits, [time for times in roots for time in times]
        return self._times

    def _times_in(self, run: _Run, g: Callable[[arb], arb], bits: int) -> Iterator[Time]:
        n, left, right = self._sweep.n, rational(run.left), rational(run.right)
        if left == right:  # the first of these ranks binds the others
            yield left
        elif run.line:
            yield from (
                left + (fmpq(i, n) - rational(run.line[0])) / rational(run.line[1]) for i in run.ranks
            )
        else:
            tried: list[tuple[arb, arb]] = []
            for rank in run.ranks:
                root = _root(g, arb(rank) / n, left, right, tried, bits)
                yield self._exactly(root, rank, run, bits) if n <= _FEW or bits > _MAY_BE_A_TIE else root

    def _exactly(self, root: arb, rank: int, run: _Run, bits: int) -> Time:
        """The fraction that it holds, if that is the root."""
        simple = simplest_within(fraction(root.lower().fmpq()), fraction(root.upper().fmpq()))
        is_likely = simple.denominator.bit_length() < bits / 2.2 and run.left <= simple <= run.right
        g = is_likely and self._sweep.g(simple, simple)
        return rational(simple) if g and g.values == point(Fraction(rank, self._sweep.n)) else root


def _root(
    g: Callable[[arb], arb], level: arb, left: fmpq, right: fmpq, tried: list[tuple[arb, arb]], bits: int
) -> arb:
    """The secant method within a bracket, and then the proof by signs. `tried` has g at the last points."""
    low, high, unit = arb(left), arb(right), arb(2) ** -bits
    for step in range(4 * bits + 200):
        x = arb.nan()
        if len(tried) > 1 and (step < 12 or step % 2):
            (before, earlier), (last, value) = tried[-2:]
            x = (last + (level - value) * (last - before) / (value - earlier).mid()).mid()
            if (x - last) ** 4 < unit**3 * x**4:
                near, far = (x - x * unit).mid(), (x + x * unit).mid()
                if (near <= low or (near < high and g(near) < level)) and (
                    far >= high or (far > low and g(far) > level)
                ):
                    return near.union(far)
        if not low < x < high:
            x = (
                (low + high) / 2 if high < 4 * low else (low * high).sqrt() if low > 0 else high * high / 2
            ).mid()
        if (value := g(x)).overlaps(level):  # on the root itself, where the sign says nothing
            value = g(x := (x - x * unit / 4).mid())
        low, high = x if value < level else low, x if value > level else high
        tried[:] = [*tried[-1:], (x, value.mid())]
        if high - low < unit * low:
            break
    return low.union(high)
