"""Angles and times of day: where the circle is cut, and the observations wrapped into that turn."""

import math
import re
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any

import numpy as np

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted
from crittables.inference.cautions import warn
from crittables.inference.hypothesis import Hypothesis
from crittables.inference.named import given_parameters
from crittables.samples.clock import HOURS_IN_A_DAY
from crittables.samples.observations import as_float

_USUAL_TURNS = {"360": 360.0, "2pi": math.tau, "24": 24.0}
_CIRCULAR_LAWS = {"vonmises": -0.5, "vonmises_line": -0.5, "wrapcauchy": 0.0}  # turns from loc to the cut
_NEARLY = 1e-3  # 6.28 stands for 2π
_STRAY_MASS = 1e-9
_DECIMALS = Context(400)


def read_period(period: Number) -> float:
    """A number, or a multiple of π such as "2pi"."""
    multiple = (
        re.fullmatch(r"\s*(\d*)\s*\*?\s*(pi|π)\s*", period, re.IGNORECASE)
        if isinstance(period, str)
        else None
    )
    length = int(multiple[1] or 1) * math.pi if multiple else as_float("period", period)
    if length <= 0:
        raise ValueError(f"period must be positive, such as 360, 24 or '2pi', not {format_quoted(period)}")
    return length


@dataclass(frozen=True)
class Turn:
    """From the cut once around. It is also the uniform law there."""

    start: float
    period: float

    def cdf(self, x: Any) -> Any:
        return np.clip((x - self.start) / self.period, 0, 1)

    def ppf(self, u: Any) -> Any:
        return self.start + u * self.period

    def wrapped(self, x: Floats) -> Floats:
        """In order. The work is in decimals, so that 370.1 ties with 10.1."""
        x, outside = x.copy(), (x < self.start) | (x >= self.start + self.period)
        strays, places = np.unique(x[outside], return_inverse=True)
        start, period = Decimal(repr(self.start)), Decimal(repr(self.period))

        def moved(stray: Decimal) -> float:
            turns = math.floor(_DECIMALS.divide(_DECIMALS.subtract(stray, start), period))
            return float(_DECIMALS.fma(-turns, period, stray))

        x[outside] = np.array([moved(Decimal(repr(stray))) for stray in strays.tolist()])[places]
        x[x >= self.start + self.period] = self.start
        return np.sort(x)


def placed(hypothesis: Hypothesis | None, period: float | None, x: Floats) -> tuple[Hypothesis, Turn | None]:
    """The hypothesis, uniform if there is none, and the turn that it lies on if it lies on a circle."""
    owner = hypothesis and hypothesis.owner
    name = getattr(getattr(owner, "dist", owner), "name", "")
    if period and (hypothesis is None or (name == "uniform" and not given_parameters(owner))):
        return Hypothesis(turn := Turn(0.0, period)), turn
    assert hypothesis
    if name in _CIRCULAR_LAWS and given_parameters(owner) and hypothesis.is_continuous:
        return _circular_law(owner, period, x)
    return hypothesis, None if period is None else _turn_that_holds(hypothesis, period)


def _circular_law(frozen: Any, period: float | None, x: Floats) -> tuple[Hypothesis, Turn]:
    given, name = given_parameters(frozen), frozen.dist.name
    loc, length = given.get("loc", 0.0), math.tau * given.get("scale", 1.0)
    if period is None:
        _check_units(name, x, loc, length)
    else:
        may_be_radians = "scale" in given or 0 < abs(loc) <= math.tau
        if may_be_radians and not math.isclose(period, length, rel_tol=_NEARLY):
            raise ValueError(
                f"{name} has a period of 2π times its scale, {length:.8g}, "
                f"not {format_float(period)}; give it "
                f"scale={period / math.tau:.10g}, and its loc in the units of the observations"
            )
        frozen, length = frozen.dist(**(given | {"scale": period / math.tau})), period
    return Hypothesis(frozen), Turn(loc + _CIRCULAR_LAWS[name] * length, length)


def _check_units(name: str, x: Floats, loc: float, length: float) -> None:
    """Degrees or hours would wrap as well as radians, and give nonsense."""
    turns = np.abs(x - loc).max(initial=0) / length
    if turns > 2:
        doubt = (
            f"the observations reach {turns:.3g} turns from the loc of {name}, whose period is {length:.8g}; "
            "if they are degrees or hours, give period=360 or 24 (--period)"
        )
        if turns > 20 or np.array_equal(x, x.round(2)):
            raise ValueError(
                f"{doubt}, and if not, the period {'2pi' if length == math.tau else format_float(length)}"
            )
        warn(doubt)


def _turn_that_holds(hypothesis: Hypothesis, period: float) -> Turn:
    lowest, middle = _support(hypothesis)[0], hypothesis.quantile(0.5) or 0.0
    for start in (lowest, 0.0, -period / 2, middle - period / 2):
        try:
            ends = hypothesis.evaluate(np.array([start, start + period])) if math.isfinite(start) else [0, 0]
        except (ValueError, ArithmeticError):  # it need not be defined there
            continue
        if abs(ends[0]) + abs(1 - ends[1]) < _STRAY_MASS:
            return Turn(start, period)
    raise ValueError(
        f"the hypothesis does not lie within one turn of {format_float(period)}, "
        "so it is no law on that circle"
    )


def _support(hypothesis: Hypothesis) -> tuple[float, float]:
    try:
        lowest, highest = hypothesis.owner.support()
    except (AttributeError, TypeError):
        return -math.inf, math.inf
    return float(lowest), float(highest)


def refuse_unwrapped(hypothesis: Hypothesis, x: Floats, is_circular: bool) -> None:
    """Angles that fall outside a support of one full turn. A statistic of the line needs more evidence."""
    lowest, highest = _support(hypothesis)
    outside, length = x[(x < lowest) | (x > highest)], highest - lowest
    period = next(
        (key for key, turn in _USUAL_TURNS.items() if math.isclose(length, turn, rel_tol=_NEARLY)), None
    )
    if period is None or not outside.size:
        return
    other_start = -length / 2 if lowest == 0 else 0.0 if lowest == -highest else math.nan
    if is_circular or (period != "24" and other_start <= x.min() and x.max() <= other_start + length):
        raise ValueError(
            f"{len(outside):,} of {len(x):,} observations (the first is {format_float(outside[0])}) lie "
            "outside the "
            f"turn from {lowest:.8g} to {highest:.8g}; to wrap them, give --period {period}, "
            "or in Python period=" + (period if period.isdecimal() else repr(period))
        )


def warn_of_two_origins(x: Floats, y: Floats) -> None:
    """One sample of angles may be given within ± half a turn, and the other from 0 to a whole turn."""
    signed, unsigned = sorted((x, y), key=lambda each: each[0])
    for period in ("360", "2pi"):
        half = _USUAL_TURNS[period] / 2
        if (
            -half <= signed[0]
            and signed[-1] <= half
            and unsigned[0] >= 0
            and 0 <= 2 * half - unsigned[-1] < -signed[0]
        ):
            warn(
                f"one sample goes down to {format_float(signed[0])} and the other up to "
                f"{format_float(unsigned[-1])}; "
                f"if they are angles, the verdict is void unless they are wrapped with --period {period}"
            )


def check_period(period: float, x: Floats, are_times_of_day: bool) -> None:
    """Observations in another unit would wrap as well, and give nonsense."""
    if are_times_of_day and HOURS_IN_A_DAY % period:
        raise ValueError(
            f"times of day are hours, so the period must be 24 or a part of it, not {period:.8g}"
        )
    are_whole = bool((x % 1 == 0).all())
    if (
        period == HOURS_IN_A_DAY
        and are_whole
        and len(x) >= 8
        and x.min() >= 0
        and 100 <= x.max() < 2400
        and (x % 100 < 60).all()
    ):
        raise ValueError(
            f"values such as {x.max():04.0f} look like times of day without a colon; write them as in 7:05, "
            "or if they are hours, less whole days"
        )
    if period == 360 and not are_whole and 1 < np.ptp(x) <= np.abs(x).max() * 2 <= 2 * math.tau:
        warn("no angle exceeds 2π, though the period is 360; if they are radians, the period is 2pi")


def warn_of_the_cut(start: float) -> None:
    warn(
        f"this statistic depends on where the circle is cut, which is at {start:.8g}; "
        "Kuiper's does not (--statistic kuiper)"
    )
