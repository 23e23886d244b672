"""The probability that ordered uniform observations keep between two fences, or that they do not."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq

from crittables.crossing import band_exact, band_kernels, line_kernels, time_kernels
from crittables.crossing.arithmetic import FLOATS, Arithmetic, Real, Reals, exactly, working_precision
from crittables.crossing.fences import Ellipse, Fence, Line, Time, accurately
from crittables.crossing.probability import (
    ALWAYS,
    DEEPEST,
    NEVER,
    TieredProbability,
    deeper,
    nearest_float,
)
from crittables.crossing.tiers import Kernel
from crittables.crossing.warps import Warp, Warped

Times = tuple[Reals, Reals]  # those of the lower fence; then those of the upper one, or the opening
Pass = tuple[Real, Real, float]  # the ends of an enclosure, and the part of its width that is truncation

_LINE, _FIXED_SIZE = Kernel("line", "line_exit", 1.2), Kernel("recursion", "fixed_size", 2.5)
_POISSON_SIZE, _AFTER_OPENING = (
    Kernel("recursion", "poisson_size", 2.5),
    Kernel("recursion", "after_opening", 3),
)


class Band(NamedTuple):
    """`lower` bounds the sample and `upper` its mirror image, in which U(i) has the rank n + 1 − i.

    With a `mean`, the number of observations is Poisson and n serves only to number the mirror image.
    With `opens`, observations before that time are free of `lower`, and there is no `upper`.
    """

    n: int
    lower: Fence | None
    upper: Fence | None
    mean: fmpq | None = None
    opens: Time | None = None

    def probability(self, outside: bool) -> TieredProbability:
        n, lower, upper, mean, opens = self
        if lower is None and upper is None:
            return NEVER if outside else ALWAYS
        every_observation_is_bound = mean is None and opens is None
        lower_blocks = lower and (lower.first == 0 or (every_observation_is_bound and lower.reaches_end()))
        if lower_blocks or (upper and (upper.first == 0 or upper.reaches_end())):
            return ALWAYS if outside else NEVER
        if lower is None and mean is None:
            return _BandProbability(Band(n, upper, None), outside)
        return _BandProbability(self, outside)

    def mapped(self, warp: Warp, mirrored: Warp) -> "Band":
        """The band for a sample from f(F); `mirrored` is s ↦ 1 − f(1 − s)."""
        lower, upper = self.lower, self.upper
        with working_precision(4096):
            opens = None if self.opens is None else warp(self.opens)
        return self._replace(
            lower=lower and Warped(lower, warp), upper=upper and Warped(upper, mirrored), opens=opens
        )


def _count_ceiling(mean: float, bits: int) -> int:
    """A count that a Poisson variable passes with probability below 2^-bits (Bernstein's inequality)."""
    return int(mean + math.sqrt(1.4 * mean * bits) + 0.47 * bits) + 2


class _BandProbability(TieredProbability):
    __slots__ = ("_band", "_outside")

    def __init__(self, band: Band, outside: bool) -> None:
        self._band, self._outside = band, outside

    @property
    def extent(self) -> int:
        return self._band.n if self._band.mean is None else int(self._band.mean.ceil())

    @property
    def kernel(self) -> Kernel:
        _, lower, upper, mean, opens = self._band
        if lower and lower.kernel:
            return lower.kernel
        if mean is not None:
            return _POISSON_SIZE
        if upper is None and self._outside and self._whole_line(lower):
            return _LINE
        return _FIXED_SIZE if opens is None else _AFTER_OPENING

    def ball_seconds(self) -> float:
        _, lower, upper, mean, _ = self._band
        if upper is None and self._whole_line(lower):
            return 6e-6 * self.extent
        is_open = lower is None or upper is None or mean is not None  # then the row is longer
        fences = sum(fence.ball_seconds() for fence in {lower, upper} if fence)
        return fences + band_exact.ball_seconds(self.extent) * (2 if is_open else 1)

    def _whole_line(self, fence: Fence | None) -> Line | None:
        """The fence, if it runs straight to the last observation, so that Eicker's single sum applies."""
        n, _, _, mean, opens = self._band
        if type(fence) is Line and fence.first + fence.count > n and mean is None and opens is None:
            return fence
        return None

    def _line_exit(self, line: Line, arithmetic: Arithmetic) -> tuple[Real, Real]:
        scale, quotient = line.scale, arithmetic.quotient
        start, step = quotient(line.start, scale), quotient(line.step if line.count > 1 else 0, scale)
        ends: tuple[Real, Real] = line_kernels.line_exit(
            self._band.n, line.first, start, step, quotient(line.margin, scale)
        )
        return ends

    def enclosures(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        n, lower, upper, mean, opens = self._band
        outside = self._outside
        if upper is None and (line := self._whole_line(lower)):
            low, high = self._line_exit(line, arithmetic)
            if outside:
                yield low, high
                return
            yield _complement(low, high, arithmetic)

        times, roundings = self._rounded_times(arithmetic)
        if not roundings * n * arithmetic.unit < 2**-12:  # the bound holds to first order only
            return
        bits = min(bits + arithmetic.depth + (n if mean is None else self.extent).bit_length(), DEEPEST)
        low, high, lost = self._recursion(arithmetic, times, bits, roundings)
        yield low, high

        if outside and not arithmetic.is_double and high < 1e-9:
            yield from self._by_harris()
        # One pass bounds the effect of rounded times relative to the chance of leaving an ordinary band.
        one_pass_serves = outside and opens is None
        refined = self._recursion if one_pass_serves else self._between_neighbours
        if not one_pass_serves:
            low, high, lost = refined(arithmetic, times, bits, roundings)
            yield low, high
        while bits := deeper(arithmetic, bits, low, lost):
            low, high, lost = refined(arithmetic, times, bits, roundings)
            yield low, high

    def _by_harris(self) -> Iterator[tuple[float, float]]:
        """Harris's inequality: the exits through two straight lines are negatively correlated."""
        if (one := self._whole_line(self._band.lower)) and (two := self._whole_line(self._band.upper)):
            (low_1, high_1), (low_2, high_2) = self._line_exit(one, FLOATS), self._line_exit(two, FLOATS)
            unit = FLOATS.unit
            yield (low_1 + low_2 - high_1 * high_2) * (1 - 8 * unit), (high_1 + high_2) * (1 + 4 * unit)

    def _rounded_times(self, arithmetic: Arithmetic) -> tuple[Times, float]:
        _, lower, upper, mean, opens = self._band
        lower_times, roundings = lower.rounded(arithmetic) if lower else (arithmetic.nothing, 0.0)
        if upper is None:
            other = arithmetic.nothing if opens is None else accurately(lambda: [opens], arithmetic)
            return (lower_times, other), roundings
        if upper is lower and mean is None:
            return (lower_times, lower_times), roundings
        upper_times, more = upper.rounded(arithmetic) if mean is None else upper.complements(arithmetic)
        return (lower_times, upper_times), max(roundings, more)

    def _recursion(self, arithmetic: Arithmetic, times: Times, bits: int, roundings: float) -> Pass:
        n, lower, upper, mean, opens = self._band
        first, last = lower.first if lower else 1, n + 1 - upper.first if upper else 0
        if mean is not None:
            ceiling = _count_ceiling(nearest_float(mean), bits)
            first, last = min(first, ceiling + 2), min(last, ceiling + 1 + times[1].shape[-1])
            fences = (first, times[0]), (last, times[1])
            inside, outside, lost = band_kernels.poisson_size(
                arithmetic.number(mean), ceiling, fences, bits, roundings
            )
        elif opens is not None:
            inside, outside, lost = band_kernels.after_opening(
                arithmetic.quotient(n, 1), times[1], (first, times[0]), bits, roundings
            )
        else:
            inside, outside, lost = band_kernels.fixed_size(
                arithmetic.quotient(n, 1), (first, times[0]), (last, times[1]), bits, roundings
            )
        low, high = outside if self._outside else inside
        return low, high, lost

    def _between_neighbours(self, arithmetic: Arithmetic, times: Times, bits: int, roundings: float) -> Pass:
        """The enclosure by two rounded bands, one surely narrower than the true band and one wider."""
        band, passes = self._band, []
        # A mirrored upper bound narrows the band by rising; a plain one, or the opening, by falling.
        second_sign = 1 if band.mean is None and band.opens is None else -1
        for sign in (1, -1):
            by = sign * (math.ceil(roundings) + 4)
            lower, second = times[0].copy(), times[1].copy()
            time_kernels.stretch(lower, arithmetic.quotient(by, 1 << arithmetic.bits))
            time_kernels.stretch(second, arithmetic.quotient(second_sign * by, 1 << arithmetic.bits))
            passes.append(self._recursion(arithmetic, (lower, second), bits, 0.0))
        lows, highs, losses = zip(*passes, strict=True)
        return min(lows), max(highs), max(losses)

    def _rational_band(self, precision: int) -> tuple[band_exact.RationalBand, fmpq]:
        """The band with irrational times moved to rational ones, and the sum of the distances moved."""
        n, lower, upper, mean, opens = self._band
        first, last = lower.first if lower else 1, n + 1 - upper.first if upper else 0
        lower_times, lower_moved = _middles(lower.times() if lower else [])
        upper_times, upper_moved = lower_times, lower_moved
        if upper is not lower:
            upper_times, upper_moved = _middles(upper.times() if upper else [])
        start, start_moved = (None, 0) if opens is None else _middle(opens)
        if start is not None:
            lower_times = [max(time, start) for time in lower_times]
            start_moved *= len(lower_times) + 1
        if mean is not None:
            n = _count_ceiling(nearest_float(mean), precision + 2 * self.extent.bit_length() + 40)
        band = band_exact.RationalBand(n, mean, first, lower_times, last, upper_times, start)
        return band, lower_moved + upper_moved + start_moved

    def ball(self, precision: int) -> arb:
        n, lower, upper, _, _ = self._band
        if upper is None and (line := self._whole_line(lower)):
            outside = band_exact.line_exit(n, line.first, [arb(time) for time in line.times()])
            return outside if self._outside else 1 - outside
        if self._outside and (one := self._whole_line(lower)) and (two := self._whole_line(upper)):
            first, second = (
                band_exact.line_exit(n, each.first, [arb(time) for time in each.times()])
                for each in (one, two)
            )
            if min(first.upper(), second.upper()) < arb(2) ** -(
                precision // 4
            ):  # then Harris's bounds are close
                return (first + second - first * second).union(first + second)
        band, moved = self._rational_band(precision)
        inside = arb(0) if band.is_closed() else band.inside_ball(precision)
        # Moving a time changes the event only if an observation lies on the way.
        inside += arb(0, arb(moved * band.n).upper())
        return 1 - inside if self._outside else inside

    def is_zero(self) -> bool:
        """A band that binds anything can be left."""
        return not self._outside and self._rational_band(0)[0].is_closed()

    def rational_value(self) -> fmpq | None:
        n, lower, upper, mean, _ = self._band
        if upper is None and (line := self._whole_line(lower)):
            inside = 1 - (self._daniels() or band_exact.line_exit(n, line.first, line.times()))
        else:
            band, moved = self._rational_band(0)
            if moved or (mean is not None and not band.is_closed()):
                return None
            inside = fmpq(0) if band.is_closed() else band.inside_exactly()
        return 1 - inside if self._outside else inside

    def _daniels(self) -> fmpq | None:
        """n·Δ, if the bounds are U(i) ≥ i·Δ or less: the chance of crossing the whole line (Eicker 1.23)."""
        n, lower, upper, mean, opens = self._band
        plain = upper is None and mean is None and opens is None
        if plain and isinstance(lower, Line) and lower.first == 1 and lower.start == lower.step:
            return fmpq(n * lower.step, lower.scale)
        return None

    def sign_by_theorem(self, level: fmpq) -> int | None:
        daniels = self._daniels()
        if daniels is None or daniels != (level if self._outside else 1 - level):
            return None
        n, line = self._band[:2]
        if line and len(times := line.times()) == n and times[-1] == daniels:
            return 0
        return -1 if self._outside else 1  # part of the line is crossed less often than all of it

    def separation_bits(self, level: fmpq) -> int | None:
        """Liouville's argument: the norm of a non-zero algebraic integer is at least 1."""
        n, lower, upper, mean, _ = self._band
        fences = [fence for fence in (lower, upper) if fence]
        ellipses = [fence for fence in fences if isinstance(fence, Ellipse)]
        if n > 16 or mean is not None or len(ellipses) < len(fences):
            return None
        roots = {radicand for fence in ellipses for radicand in fence.radicands()}
        scale = math.lcm(*(2 * n * (abs(e.p) + e.q) * (e.wall[1] if e.wall else 1) for e in ellipses))
        # P·scale^n is an algebraic integer. The times' conjugates lie in [0, 1], so P's below (2n + 3)^n.
        size: int = (2 * (scale * (2 * n + 3)) ** n * int(level.q)).bit_length()
        return size << len(roots)


def _complement(low: Real, high: Real, arithmetic: Arithmetic) -> tuple[Real, Real]:
    if arithmetic.is_double:
        return 1 - exactly(high), 1 - exactly(low)
    return max(1 - high - arithmetic.unit, 0.0), 1 - low + 2 * arithmetic.unit


def _middle(time: Time) -> tuple[fmpq, fmpq]:
    if isinstance(time, fmpq):
        return time, fmpq(0)
    tiny = arb(2) ** -(2 * ctx.prec)
    if time < tiny:  # its exact middle could have more digits than the memory holds
        return fmpq(0), tiny.fmpq()
    return min(max(time.mid().fmpq(), fmpq(0)), fmpq(1)), max(time.rad(), tiny).fmpq()


def _middles(times: Sequence[Time]) -> tuple[list[fmpq], fmpq]:
    pairs = [_middle(time) for time in times]
    return [middle for middle, _ in pairs], sum((radius for _, radius in pairs), fmpq(0))
