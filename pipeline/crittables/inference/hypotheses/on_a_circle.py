"""A given distribution of angles or times of day, and where its circle is cut."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from crittables.common.arrays import Floats, mostly
from crittables.common.cautions import CircleWarning, warn
from crittables.common.formatting import format_float
from crittables.inference.diagnostics.own_estimates import warn_if_fitted
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.hypotheses.function import Function, with_an_inverse
from crittables.inference.hypotheses.given import Given
from crittables.inference.hypotheses.named import given_parameters
from crittables.inference.result import FitResult
from crittables.samples.circle import USUAL_TURNS, Turn, warn_of_the_cut
from crittables.samples.designs import Design
from crittables.samples.grid import ROUNDINGS, Grid
from crittables.samples.observations import Observations, Rounding

_CIRCULAR_LAWS = {"vonmises": -0.5, "vonmises_line": -0.5, "wrapcauchy": 0.0}  # turns from loc to the cut
_NEARLY = 1e-3  # 6.28 stands for 2π
_STRAY_MASS = 1e-9


@dataclass(frozen=True)
class OnACircle(Given):
    turn: Turn
    wrapped: Design
    may_move: bool  # the statistic does not depend on the cut
    is_cut_in_doubt: bool

    def adapted(self, rounding: Rounding, data: Observations) -> Rounding | None:
        if not isinstance(rounding, Grid):
            return rounding if np.array_equal(self.wrapped.failures, data.design.failures) else None
        grid = _closed(rounding, self.turn.period)
        return grid if self._turn_for(grid, data.design) else None

    def _turn_for(self, grid: Grid, design: Design) -> Turn | None:
        return _cut_for(grid, self.turn, design.failures, self.may_move) if design.is_complete else self.turn

    def settled_on(self, data: Observations) -> tuple[Observations, Hypothesis]:
        """With a grid, the circle is cut between two of its intervals."""
        design, grid = data.design, data.recording.rounding
        if not isinstance(grid, Grid) or not (turn := self._turn_for(grid, design)):
            return data._replace(design=self.wrapped), self
        data = data._replace(design=replace(design, failures=_within(turn, grid, design.failures)))
        return data, Given.checked(_cut_at(turn, self.turn, self.function), data)

    def review(self, result: FitResult) -> None:
        """F is 0 at the cut, which is a place like any other."""
        if self.is_cut_in_doubt:
            warn_of_the_cut(self.turn.start)
        warn_if_fitted(self.function.owner, self.wrapped)


def on_a_line_or_circle(
    function: Function | None, period: float | None, data: Observations, is_circular: bool
) -> Given:
    """Without a function it is uniform. `is_circular` says whether the statistic is one for angles."""
    x = data.design.failures
    function, turn = _placed(function, period, x)
    if turn is None:
        _refuse_unwrapped(function, x, is_circular)
        return Given.checked(function, data)
    design = replace(data.design, failures=turn.wrapped(x))
    was_moved = not np.array_equal(design.failures, x)
    if was_moved and not (design.is_complete and data.recording.is_exact):
        raise ValueError(
            f"only a complete sample can be wrapped around a circle, but this test was {data.description}"
        )
    levels = Given.checked(function, data._replace(design=design)).levels
    return OnACircle(
        function, levels, turn, design, is_circular, bool(period or was_moved) and not is_circular
    )


def _closed(grid: Grid, period: float) -> Grid:
    """With a whole number of steps in a turn, if it has very nearly that."""
    steps = round(period / grid.step)
    fits = steps and abs(period / grid.step - steps) <= max(grid.slack, 1e-3)
    return replace(grid, step=period / steps) if fits else grid


def _closes(grid: Grid, period: float) -> bool:
    return math.isclose(period / grid.step, round(period / grid.step), rel_tol=1e-12)


def _cut_for(grid: Grid, turn: Turn, x: Floats, may_move: bool) -> Turn | None:
    """A turn in which no rounding interval of the rising x is cut in two. None if there is no such turn."""
    if _closes(grid, turn.period):
        first = math.ceil((turn.start - grid.origin) / grid.step - 1e-6)
        return Turn(float(grid.lower_end(first)), turn.period)
    # Radians to one decimal do not close the circle, so the cut must be where they were cut themselves.
    lowest, highest = grid.lower_end(grid.nearest(x[[0, -1]]) + np.array([1, 0]))
    starts = (turn.start, 0.0, -turn.period / 2) if may_move else (turn.start,)
    fitting = (start for start in starts if start < lowest and highest < start + turn.period)
    return next((Turn(start, turn.period) for start in fitting), None)


def _within(turn: Turn, grid: Grid, x: Floats) -> Floats:
    """The observations in a turn that `_cut_for` has chosen."""
    if not _closes(grid, turn.period):
        return x
    first_value = turn.start + ROUNDINGS[grid.rounding] * grid.step
    return Turn(first_value - grid.step / 2, turn.period).wrapped(x)


def _cut_at(new: Turn, old: Turn, function: Function) -> Function:
    """The same distribution on the circle, with F counted from the new cut."""

    def unrolled(x: Floats) -> Any:
        laps, rest = np.divmod(x - old.start, old.period)
        return laps + function.evaluate(old.start + rest)

    at_the_cut = unrolled(np.array([new.start]))
    points = np.linspace(new.start, new.start + new.period, 1000)
    cut = with_an_inverse(lambda x: unrolled(np.clip(x, points[0], points[-1])) - at_the_cut, points)
    cut.is_continuous = True  # the old one has been probed
    return cut


def _placed(function: Function | None, period: float | None, x: Floats) -> tuple[Function, Turn | None]:
    """The hypothesis, uniform if there is none, and the turn that it lies on if it lies on a circle."""
    owner = function and function.owner
    name = getattr(getattr(owner, "dist", owner), "name", "")
    if period and (function is None or (name == "uniform" and not given_parameters(owner))):
        return Function(turn := Turn(0.0, period)), turn
    assert function
    if name in _CIRCULAR_LAWS and given_parameters(owner) and function.is_continuous:
        return _circular_law(owner, period, x)
    return function, None if period is None else _turn_that_holds(function, period)


def _circular_law(frozen: Any, period: float | None, x: Floats) -> tuple[Function, Turn]:
    given, name = given_parameters(frozen), frozen.dist.name
    loc, length = given.get("loc", 0.0), math.tau * given.get("scale", 1.0)
    if period is None:
        check_units(name, x, loc, length)
    else:
        may_be_radians = "scale" in given or 0 < abs(loc) <= math.tau
        if may_be_radians and not math.isclose(period, length, rel_tol=_NEARLY):
            raise ValueError(
                f"{name} has a period of 2π times its scale, {length:.8g}, not {format_float(period)}; give "
                f"it scale={period / math.tau:.10g}, and its loc in the units of the observations"
            )
        frozen, length = frozen.dist(**(given | {"scale": period / math.tau})), period
    return Function(frozen), Turn(loc + _CIRCULAR_LAWS[name] * length, length)


def check_units(name: str, x: Floats, loc: float, length: float) -> None:
    """Degrees or hours would wrap as well as radians, and give nonsense."""
    turns = np.abs(x - loc).max(initial=0) / length
    if turns > 2:
        doubt = (
            f"the observations reach {turns:.3g} turns from the loc of {name}, whose period is {length:.8g}; "
            "if they are degrees or hours, give --period 360 or 24, or in Python period=360, or for a fit "
            "fixed={{'scale': 57.29578}}"
        )
        if turns > 20 or mostly(x == x.round(2)):
            raise ValueError(
                f"{doubt}, and if not, the period {'2pi' if length == math.tau else format_float(length)}"
            )
        warn(doubt, CircleWarning)


def _turn_that_holds(function: Function, period: float) -> Turn:
    lowest, middle = _support(function)[0], function.quantile(0.5) or 0.0
    for start in (lowest, 0.0, -period / 2, middle - period / 2):
        try:
            ends = function.evaluate(np.array([start, start + period])) if math.isfinite(start) else [0, 0]
        except (ValueError, ArithmeticError):  # it need not be defined there
            continue
        if abs(ends[0]) + abs(1 - ends[1]) < _STRAY_MASS:
            return Turn(start, period)
    raise ValueError(
        f"the hypothesis does not lie within one turn of {format_float(period)}, "
        "so it is no distribution on that circle"
    )


def _support(function: Function) -> tuple[float, float]:
    try:
        lowest, highest = function.owner.support()
    except (AttributeError, TypeError):
        return -math.inf, math.inf
    return float(lowest), float(highest)


def _refuse_unwrapped(function: Function, x: Floats, is_circular: bool) -> None:
    """Angles that fall outside a support of one full turn. A statistic of the line needs more evidence."""
    lowest, highest = _support(function)
    outside, length = x[(x < lowest) | (x > highest)], highest - lowest
    period = next(
        (key for key, turn in USUAL_TURNS.items() if math.isclose(length, turn, rel_tol=_NEARLY)), None
    )
    if period is None or not outside.size:
        return
    other_start = -length / 2 if lowest == 0 else 0.0 if lowest == -highest else math.nan
    if is_circular or (period != "24" and mostly((other_start <= x) & (x <= other_start + length))):
        raise ValueError(
            f"{len(outside):,} of {len(x):,} observations (the first is {format_float(outside[0])}) lie "
            f"outside the turn from {lowest:.8g} to {highest:.8g}; to wrap them, give --period {period}, "
            "or in Python period=" + (period if period.isdecimal() else repr(period))
        )
