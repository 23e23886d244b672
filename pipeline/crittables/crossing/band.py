"""The probability that ordered uniform observations keep between two fences, or that they do not."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from crittables.crossing import band_exact, band_kernels
from crittables.crossing.fences import Ellipse, Fence, Floats, Line, Mapped, Steps, Time
from crittables.crossing.probability import ALWAYS, DEEPEST, NEVER, Probability, deeper, nearest_float

_NO_TIMES = np.empty(0)
_UNIT = 2.0**-53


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

    def probability(self, outside: bool) -> Probability:
        lower, upper = self.lower, self.upper
        if lower is None and upper is None:
            return NEVER if outside else ALWAYS
        if (upper and (upper.first == 0 or upper.reaches_end())) or (
            lower and (lower.first == 0 or (self.mean is None and self.opens is None and lower.reaches_end()))
        ):
            return ALWAYS if outside else NEVER
        if lower is None and self.mean is None:
            return _BandProbability(Band(self.n, upper, None), outside)
        return _BandProbability(self, outside)

    def mapped(self, function: Callable[[Time], Time], mirrored: Callable[[Time], Time]) -> "Band":
        """The band for a sample from f(F); `mirrored` is s ↦ 1 − f(1 − s)."""
        lower, upper = self.lower, self.upper
        with ctx.workprec(4096):
            opens = None if self.opens is None else function(self.opens)
        return self._replace(
            lower=lower and Mapped(lower, function), upper=upper and Mapped(upper, mirrored), opens=opens
        )


def _count_ceiling(mean: float, bits: int) -> int:
    """A count that a Poisson variable passes with probability below 2^-bits (Bernstein's inequality)."""
    return int(mean + math.sqrt(1.4 * mean * bits) + 0.47 * bits) + 2


class _BandProbability(Probability):
    __slots__ = ("_band", "_outside")

    def __init__(self, band: Band, outside: bool) -> None:
        self._band, self._outside = band, outside

    @property
    def extent(self) -> int:
        return self._band.n if self._band.mean is None else int(self._band.mean.ceil())

    def _whole_line(self, fence: Fence | None) -> Line | None:
        """The fence, if it runs straight to the last observation, so that Eicker's single sum applies."""
        n, _, _, mean, opens = self._band
        if type(fence) is Line and fence.first + fence.count > n and mean is None and opens is None:
            return fence
        return None

    def _line_exit(self, line: Line) -> tuple[float, float]:
        step = line.step / line.scale if line.count > 1 else 0.0
        ends: tuple[float, float] = band_kernels.line_exit(
            self._band.n, line.first, line.start / line.scale, step, line.margin / line.scale
        )
        return ends

    def float_enclosures(self, bits: int) -> Iterator[tuple[float, float]]:
        n, lower, upper, mean, opens = self._band
        outside = self._outside
        if upper is None and (line := self._whole_line(lower)):
            low, high = self._line_exit(line)
            if outside:
                yield low, high
                return
            yield max(1 - high - _UNIT, 0.0), 1 - low + 2 * _UNIT

        lower_times = lower.floats() if lower else _NO_TIMES
        if upper is None:
            upper_times = _NO_TIMES
        elif mean is not None:
            upper_times = upper.complements()
        else:
            upper_times = lower_times if upper is lower else upper.floats()
        roundings = max(lower.roundings if lower else 0, upper.roundings if upper else 0)
        bits = min(bits + 32 + (n if mean is None else self.extent).bit_length(), DEEPEST)
        start = -1.0 if opens is None else _start(opens)
        low, high, lost = self._recursion(lower_times, upper_times, start, bits, roundings)
        yield low, high

        if outside and high < 1e-9 and (one := self._whole_line(lower)) and (two := self._whole_line(upper)):
            # Harris's inequality: the two exits are negatively correlated.
            (low_1, high_1), (low_2, high_2) = self._line_exit(one), self._line_exit(two)
            yield (low_1 + low_2 - high_1 * high_2) * (1 - 8 * _UNIT), (high_1 + high_2) * (1 + 4 * _UNIT)
        # One pass bounds the effect of rounded times relative to the chance of leaving an ordinary band.
        if not outside or opens is not None:
            low, high, lost = self._between_neighbours(lower_times, upper_times, bits, roundings)
            yield low, high
        while bits := deeper(bits, low, lost):
            if outside and opens is None:
                low, high, lost = self._recursion(lower_times, upper_times, start, bits, roundings)
            else:
                low, high, lost = self._between_neighbours(lower_times, upper_times, bits, roundings)
            yield low, high

    def _recursion(
        self, lower_times: Floats, upper_times: Floats, opens: float, bits: int, roundings: int
    ) -> tuple[float, float, float]:
        n, lower, upper, mean, _ = self._band
        first, last, rate = lower.first if lower else 1, n + 1 - upper.first if upper else 0, 0.0
        if mean is not None:
            rate = nearest_float(mean)
            n = _count_ceiling(rate, bits)
            first, last = min(first, n + 2), min(last, n + 1 + len(upper_times))
        result = band_kernels.band_recursion(
            n, rate, first, lower_times, last, upper_times, opens, bits, roundings
        )
        return result[2:] if self._outside else (result[0], result[1], result[4])

    def _between_neighbours(
        self, lower_times: Floats, upper_times: Floats, bits: int, roundings: int
    ) -> tuple[float, float, float]:
        """The enclosure by two bands of floats, one surely narrower than the true band and one wider."""
        band, results = self._band, []
        opens = None if band.opens is None else _start(band.opens)
        for sign in (1, -1):
            toward, away = 1 + sign * (roundings + 4) * _UNIT, 1 - sign * (roundings + 4) * _UNIT
            lower = np.minimum(lower_times * toward, 1)
            upper = np.minimum(upper_times * (toward if band.mean is None else away), 1)
            start = -1.0 if opens is None else min(opens * away, 1.0)
            results.append(self._recursion(lower, upper, start, bits, 0))
        lows, highs, losses = zip(*results, strict=True)
        return min(lows), max(highs), max(losses)

    def _rational_band(self, precision: int) -> tuple[band_exact.RationalBand, fmpq]:
        """The band with irrational times moved to rational ones, and the sum of the distances moved."""
        n, lower, upper, mean, opens = self._band
        first, last = lower.first if lower else 1, n + 1 - upper.first if upper else 0
        lower_times, lower_moved = _middles(lower.times() if lower else [])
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
        band, moved = self._rational_band(precision)
        inside = arb(0) if band.is_closed() else band.inside_ball(precision)
        # Moving a time changes the event only if an observation lies on the way.
        inside += arb(0, arb(moved * band.n).upper())
        return 1 - inside if self._outside else inside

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


def _start(opens: Time) -> float:
    return nearest_float(opens) if isinstance(opens, fmpq) else float(Steps(1, [opens]).floats()[0])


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
