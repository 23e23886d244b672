"""One-sample events, as bounds on the order statistics, and which formula encloses each one's probability."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from math import ceil, factorial, lcm
from typing import Any

from crittables.independent import steck, tiers
from crittables.independent.enclosure import (
    FIRST_BITS,
    ONE,
    ZERO,
    Bound,
    Enclosure,
    Power,
    Probability,
    as_interval,
    ends,
    intervals,
    is_below,
    near,
)

Bounds = tuple[Bound, ...]


def lehmann(k: Fraction, form: str) -> Callable[[Bound], Bound]:
    """What an alternative does to a bound (Steck's 4.1.1)."""

    def power(x: Bound) -> Bound:
        if k == 1 or x in (0, 1):
            return x
        return x**k.numerator if isinstance(x, Fraction) and k.denominator == 1 else Power(x, k)

    return power if form == "max" else lambda x: ONE - power(ONE - x)


def _rationals(bounds: Sequence[Bound]) -> list[Fraction] | None:
    found = [x for x in bounds if isinstance(x, Fraction)]
    return found if len(found) == len(bounds) else None


def in_units(numbers: Sequence[Fraction]) -> tuple[tuple[int, ...], int]:
    """Their numerators over a common denominator, and that."""
    denominator = lcm(*(x.denominator for x in numbers))
    return tuple([x.numerator * (denominator // x.denominator) for x in numbers]), denominator


def _grid_bits(n: int, bits: int) -> int:
    """A grid that moves a probability by less than 2^-(bits + 1).

    Each of the 2n bounds moves by at most 2 grid steps, and no U(i) has a density above n.
    """
    return bits + 2 * n.bit_length() + 4


def _on_grid(bounds: Sequence[Bound], grid_bits: int) -> list[int]:
    points = (near(x, grid_bits) for x in bounds)
    return sorted(min(max((x.numerator << grid_bits) // x.denominator, 0), 1 << grid_bits) for x in points)


def _rounded(lower: Bounds, upper: Bounds, bits: int) -> tuple[list[int], list[int], int]:
    """Numerators and their denominator, for a rectangle whose probability is within 2^-(bits + 1)."""
    grid_bits = _grid_bits(len(lower), bits)
    lows, highs = _on_grid(lower, grid_bits), _on_grid(upper, grid_bits)
    return lows, list(map(max, lows, highs)), 1 << grid_bits


def _widened(enclosure: Enclosure, bits: int) -> Enclosure:
    return enclosure[0] - Fraction(1, 2 << bits), enclosure[1] + Fraction(1, 2 << bits)


def _short_rationals(lower: Bounds, upper: Bounds, bits: int) -> "RationalRectangle | None":
    """The same bounds in integers, unless a grid would be much cheaper."""
    exact = _rationals(lower + upper)
    if exact is None:
        return None
    (numerators, denominator), n = in_units(exact), len(lower)
    if denominator.bit_length() > 2 * _grid_bits(n, bits):
        return None
    return RationalRectangle(numerators[:n], numerators[n:], denominator)


def _prefixes(lower: Bounds, upper: Bounds, bits: int) -> tuple[list[int], int, Fraction]:
    """`steck.prefixes` for any bounds."""
    if exact := _short_rationals(lower, upper, bits):
        return steck.prefixes(exact.lower, exact.upper, exact.denominator, bits)
    found, scale, _ = steck.prefixes(*_rounded(lower, upper, bits), bits)
    return found, scale, Fraction(1, 1 << bits)


@dataclass(frozen=True)
class RationalRectangle:
    """A `Rectangle` whose bounds are held as numerators, since integers are far faster than fractions."""

    lower: tuple[int, ...]
    upper: tuple[int, ...]
    denominator: int

    def under(self, k: Fraction, form: str) -> "Rectangle":
        lower, upper = (
            tuple(Fraction(x, self.denominator) for x in side) for side in (self.lower, self.upper)
        )
        return Rectangle(lower, upper).under(k, form)

    def _single_line(self) -> tuple[int, int, int] | None:
        """The start, step and count of the only bounds, as upper bounds, if they lie on a line."""
        whole = self.denominator
        if self.lower[-1] == 0:
            line = [v for v in self.upper if v != whole]
        elif self.upper[0] == whole:
            line = [whole - u for u in reversed(self.lower) if u]
        else:
            return None
        steps = {y - x for x, y in pairwise(line)}
        return (line[0], min(steps, default=0), len(line)) if len(steps) <= 1 else None

    def in_floats(self) -> Enclosure:
        from crittables.independent import noe

        return noe.rectangle(self.lower, self.upper, self.denominator)

    def in_integers(self, bits: int) -> Enclosure:
        return steck.rectangle(self.lower, self.upper, self.denominator, bits)

    def probability(self) -> Probability:
        n = len(self.lower)
        if self.lower[-1] == 0 and self.upper[0] == self.denominator:
            return Probability.exactly(ONE)
        if line := self._single_line():
            return Probability(
                lambda bits: steck.under_a_line(n, *line, self.denominator, bits), rational=True
            )
        return Probability(tiers.floats_first(n, self.in_floats, self.in_integers), rational=True)


@dataclass(frozen=True)
class Rectangle:
    """The event lower[i] <= U(i) <= upper[i], for non-decreasing bounds that leave room for each U(i)."""

    lower: Bounds
    upper: Bounds

    def under(self, k: Fraction, form: str) -> "Rectangle":
        f = lehmann(k, form)
        return Rectangle(tuple(map(f, self.lower)), tuple(map(f, self.upper)))

    def probability(self) -> Probability:
        lower, upper = self.lower, self.upper
        if exact := _short_rationals(lower, upper, FIRST_BITS):
            return exact.probability()

        def in_floats() -> Enclosure:
            from crittables.independent import noe

            return _widened(noe.rectangle(*_rounded(lower, upper, FIRST_BITS)), FIRST_BITS)

        def in_integers(bits: int) -> Enclosure:
            if exact := _short_rationals(lower, upper, bits):
                return exact.in_integers(bits)
            return _widened(steck.rectangle(*_rounded(lower, upper, bits), bits), bits)

        enclose = tiers.floats_first(len(lower), in_floats, in_integers)
        return Probability(enclose, rational=_rationals(lower + upper) is not None)


def leaves_room(lower: Sequence[Bound], upper: Sequence[Bound]) -> bool:
    return all(map(is_below, lower, upper))


def mirrored(bounds: Sequence[Any]) -> tuple[Any, ...]:
    """The bounds on 1 - U, whose order is reversed (Eicker's Lemma 1.1)."""
    return tuple(ONE - x for x in reversed(bounds))


def rectangle_between(lower: Bounds, from_above: Bounds) -> Rectangle | None:
    """From the lower bounds of the sample U and those of 1 - U; None if they leave no room."""
    upper = mirrored(from_above)
    return Rectangle(lower, upper) if leaves_room(lower, upper) else None


@dataclass(frozen=True)
class FreeBelow:
    """The event that each U(i) is below a or at least lower[i], where lower[i] >= a."""

    lower: Bounds
    a: Bound

    def under(self, k: Fraction, form: str) -> "FreeBelow":
        f = lehmann(k, form)
        return FreeBelow(tuple(map(f, self.lower)), f(self.a))

    def probability(self) -> Probability:
        if self.lower[-1] == self.a:
            return Probability.exactly(ONE)
        n = len(self.lower)

        def enclose(bits: int) -> Enclosure:
            # The j largest observations keep their bounds and the rest lie below a.
            found, scale, error = _prefixes((ZERO,) * n, mirrored(self.lower), bits + n)
            a_bits = bits + n + n.bit_length() + 1
            a = min(max(near(self.a, a_bits), ZERO), ONE)
            if not isinstance(self.a, Fraction):
                error += Fraction(2 * n, 1 << a_bits)
            total, weight = 0, 1
            for j, value in enumerate(found):
                total = total * a.numerator + weight * value
                weight = weight * a.denominator * (n - j) // (j + 1)
            middle = Fraction(total, scale * a.denominator**n)
            return middle - error * 2**n, middle + error * 2**n

        return Probability(enclose, rational=_rationals([*self.lower, self.a]) is not None)


@dataclass(frozen=True)
class PoissonRectangle:
    """Bounds on the arrivals of a Poisson process that is watched up to the time `end`.

    One arrival must come for each upper bound. Unless `lower` is None, at most one may come for each lower.
    """

    mean: Fraction
    lower: Bounds | None
    upper: Bounds
    end: Bound

    def under(self, k: Fraction, form: str) -> "PoissonRectangle":
        f = lehmann(k, form)
        lower = None if self.lower is None else tuple(map(f, self.lower))
        return replace(self, lower=lower, upper=tuple(map(f, self.upper)), end=f(self.end))

    def probability(self) -> Probability:
        if self.lower is None and not self.upper:
            return Probability.exactly(ONE)
        return Probability(
            tiers.floats_first(ceil(self.mean), self._in_floats, self._enclose), rational=False
        )

    def _in_floats(self) -> Enclosure:
        from crittables.independent import noe

        lower = self.lower or ()
        bits = _grid_bits(max(len(lower), len(self.upper), ceil(self.mean)), FIRST_BITS)
        lows, highs, (end,) = (_on_grid(bounds, bits) for bounds in (lower, self.upper, (self.end,)))
        lows, highs = ([min(x, end) for x in bounds] for bounds in (lows, highs))
        found = noe.poisson_rectangle(self.mean, None if self.lower is None else lows, highs, end, 1 << bits)
        return _widened(found, FIRST_BITS)

    def _enclose(self, bits: int) -> Enclosure:
        fewest = len(self.upper)
        if self.lower is None:
            # Sum the ways to fail: j arrivals in time, and no further one by its bound.
            lower: Bounds = (ZERO,) * fewest
            counts_and_times = list(enumerate(self.upper))
        else:
            lower = self.lower
            counts_and_times = [(j, self.end) for j in range(fewest, len(lower) + 1)]
        bits += ceil(self.mean * 3 / 2)  # the weights mean^j/j! add up to less than 2^(1.5 mean)
        found, scale, error = _prefixes(lower, self.upper + (self.end,) * (len(lower) - fewest), bits)
        context = intervals(bits + 2 * len(lower).bit_length() + 8)
        mean, unit = as_interval(context, self.mean), context.mpf([-1, 1])
        slack = unit / context.mpf(2) ** bits
        silence = {
            time: context.exp(-mean * (as_interval(context, near(time, bits)) + slack))
            for time in {time for _, time in counts_and_times}
        }
        total = context.mpf(0)
        for j, time in counts_and_times:
            volume = context.mpf(found[j]) / scale + unit * as_interval(context, error)
            total += volume * mean**j / factorial(j) * silence[time]
        return ends(1 - total if self.lower is None else total)
