"""The grid of values to which a sample was rounded, and finding it from the sample."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.formatting import format_float

# The share of its interval that lies below a recorded value.
ROUNDINGS = {"nearest": 0.5, "down": 0.0, "up": 1.0}
_MOST = 0.9  # the share of a sample that must lie on a grid; the rest is rounded to it
_BY_CHANCE = 0.01  # a grid is believed if finer values would fall on it no more often than this
_FINEST_PART = 20  # of the least gap between two values; a finer grid is too fine to matter
_SEARCHED = 60  # distinct values around the commonest, in which a converted grid is sought
_NOISE = 1e-4  # of a step, from arithmetic on the recorded values


@dataclass(frozen=True)
class Grid:
    """The values origin + k·step. Each stands for an interval of true values, which is numbered k too."""

    step: float
    origin: float
    rounding: str = "nearest"
    slack: float = _NOISE  # how many steps from its place a recorded value may lie
    is_fixed: ClassVar[bool] = True

    def nearest(self, recorded: Any) -> Any:
        return np.rint((recorded - self.origin) / self.step)

    def interval_of(self, true: Any) -> Any:
        return np.floor((true - self.origin) / self.step + ROUNDINGS[self.rounding])

    def value(self, k: Any) -> Any:
        return self.origin + k * self.step

    def lower_end(self, k: Any) -> Any:
        return self.value(k - ROUNDINGS[self.rounding])

    def holds(self, recorded: Floats) -> Any:
        allowed = self.slack * self.step + 2 * np.spacing(np.abs(recorded))
        return np.abs(recorded - self.value(self.nearest(recorded))) <= allowed

    def written(self, true: Floats) -> Floats:
        return self.value(self.interval_of(true))  # type: ignore[no-any-return]

    def snapped(self, recorded: Floats) -> Floats:
        return self.value(self.nearest(recorded))  # type: ignore[no-any-return]

    def ends(self, recorded: Floats) -> tuple[Floats, Floats]:
        k = self.nearest(recorded)
        return self.lower_end(k), self.lower_end(k + 1)

    def explains(self, values: Floats, counts: Any) -> bool:
        """Whether the ties are those of this grid: a value that is often repeated has near neighbours on it.

        A repeat is w times as likely if its value stands for w steps. By chance, about 1/w of those recur.
        """
        places, merged = np.unique(self.nearest(values), return_inverse=True)
        widths, repeats = (places[2:] - places[:-2]) / 2, np.bincount(merged, counts)[1:-1] - 1
        evidence = (repeats - 1 / widths) * np.log(widths)
        if (np.diff(places) == 1).sum() >= len(places) / 2:  # one gap among so many neighbours is chance
            evidence = np.sort(evidence)[:-2]
        return bool(evidence.sum() < 5 + 0.1 * len(places))

    @property
    def description(self) -> str:
        step = f"{self.step:.6g}"
        if self.rounding == "nearest":
            return f"rounded to the nearest {step}"
        return f"rounded {self.rounding} in steps of {step}"


def distinct(x: Floats) -> tuple[Floats, Any]:
    """The values and their counts. 0.3 and 0.1 + 0.2 are one value, and so are a float32 and its decimal."""
    values, counts = np.unique(x, return_counts=True)
    if len(values) < 2:
        return values, counts
    if _are_float32_of_decimals(values):
        values = values.astype(np.float32).astype(str).astype(np.float64)
    spread = values[-1 - len(values) // 4] / 2 - values[len(values) // 4] / 2
    noise = np.minimum(1e-10 * np.abs(values[1:]), 1e-9 * spread)
    starts = np.flatnonzero(np.append(True, np.diff(values / 2) > noise))
    return values[starts], np.add.reduceat(counts, starts)


def has_ties(x: Floats) -> bool:
    """Of rising values. Most samples have no two that are even near."""
    return bool((np.diff(x / 2) <= 1e-10 * np.abs(x[1:])).any()) and len(distinct(x)[0]) < len(x)


def _are_float32_of_decimals(values: Floats) -> bool:
    """Quarters and the like fit a float32 too, and are meant as they stand."""
    if np.abs(values).max() >= 2**24 or not np.array_equal(values, values.astype(np.float32)):
        return False
    return bool((values % math.ldexp(1, math.frexp(np.diff(values).min())[1] - 3)).any())


def find_grid(x: Floats) -> Grid | None:
    """The coarsest grid that holds most of the sample, and not by chance. None if none explains the ties."""
    values, counts = distinct(x)
    if len(values) < 2 or not 1e-150 < np.abs(values).max() < 1e150:
        return None
    digit, origin = last_digit(values), float(values[counts.argmax()])
    grids = (
        Grid(_tidy(round(step / digit) * digit if digit else step), origin)
        for step in _likely_steps(values, counts, digit)
    )
    plain = next((grid for grid in grids if _is_convincing(grid, values, counts, digit)), Grid(digit, 0.0))
    if not plain.step:
        return None
    is_explained = plain.explains(values, counts)
    if not is_explained or np.diff(values).min() > 1.5 * plain.step:
        converted = _converted_grid(values, counts, plain.step)
        if converted and converted.explains(values, counts):
            return converted
    return plain if is_explained else None


def stated_grid(x: Floats, step: float) -> Grid:
    """The grid of this step through the commonest value. Values that were rounded again may lie beside it."""
    values, counts = distinct(x)
    if not len(values):
        return Grid(step, 0.0)
    if not np.abs(values).max() < 1e14 * step:
        raise ValueError(f"resolution {format_float(step)} is finer than the digits of these values")
    digit = last_digit(values) / step
    slack = max(min(digit, 0.25) if digit < 0.3 else 0.501 * digit if digit < 0.99 else 0, 0.01)
    phase = np.angle(counts @ np.exp(2j * np.pi * (values / step % 1))) / math.tau
    for origin in (0.0, float(values[counts.argmax()]), float(phase * step)):
        if counts[(grid := Grid(step, origin, slack=slack)).holds(values)].sum() >= _MOST * len(x):
            return grid
    grid = Grid(step, float(values[counts.argmax()]), slack=slack)
    stray = values[~grid.holds(values)][0]
    raise ValueError(
        f"the sample is not rounded in steps of {format_float(step)}: {format_float(stray)} and "
        f"{format_float(grid.origin)} are not a whole number of steps apart; leave out the resolution, "
        "and the test looks for one"
    )


def last_digit(values: Floats) -> float:
    """The largest power of ten of which every value is a multiple; 0 if they have a float's full length."""
    if len(values) < 2:
        return 0.0
    largest = math.floor(math.log10(np.diff(values).min() * 1.1))
    for exponent in range(largest, math.ceil(math.log10(np.abs(values).max())) - 14, -1):
        if Grid(float(f"1e{exponent}"), 0.0).holds(values).all():
            return float(f"1e{exponent}")
    return 0.0


def _likely_steps(values: Floats, counts: Any, digit: float) -> Iterator[float]:
    """The least gap between common values, which a stray value cannot shrink, and then parts of any gap."""
    common = values[counts >= max(2, counts.max() / 4)]
    gaps = [np.diff(each).min() for each in (common, values[counts > 1], values) if len(each) > 1]
    steps = {float(gap / parts) for gap in gaps for parts in range(1, _FINEST_PART + 1)}
    return (step for step in sorted(steps, reverse=True) if step > 1.5 * digit)


def _converted_grid(values: Floats, counts: Any, digit: float) -> Grid | None:
    """Values that were converted to other units, and rounded again, lie within half a digit of their grid."""
    if len(values) < 5:
        return None
    start = max(int(counts.argmax()) - _SEARCHED // 2, 0)
    near = values[start : start + _SEARCHED]
    units = (near - near[0]) / digit
    gap = round(np.diff(units).min())
    # Steps in digits, so close together that one of them errs by a twentieth of a digit at the far end.
    steps = np.linspace(
        gap + 1, max(gap - 1, 1.1), min(math.ceil(20 * (gap + 1) * units[-1] / max(gap, 1) ** 2), 5000)
    )
    phases = np.sort(units % steps[:, None], axis=1)
    free = np.diff(phases, append=phases[:, :1] + steps[:, None], axis=1)
    spread = steps - free.max(axis=1)
    fitting = np.flatnonzero(spread <= 1.1)
    for stretch in np.split(fitting, np.flatnonzero(np.diff(fitting) > 1) + 1)[:5] if len(fitting) else ():
        best = stretch[spread[stretch].argmin()]
        first = phases[best, free[best].argmax()] + free[best].max()
        step, origin = np.polyfit(np.rint((units - first - 0.5) / steps[best]), near, 1)
        grid = _line_through(Grid(step, origin).nearest(values), values, digit)
        # Each distinct value is evidence, and all the repeats must outweigh the many grids that were tried.
        chance = math.log(min(digit / grid.step, 1))
        is_rare = max((len(values) - 2) * chance, counts.sum() * chance + 2 * math.log(units[-1])) < math.log(
            _BY_CHANCE
        )
        if is_rare and grid.holds(values).all() and np.diff(grid.nearest(values)).all():
            return grid
    return None


def _line_through(places: Floats, values: Floats, digit: float) -> Grid:
    """Through 0 if it can be, since most units are proportional, and the step is then known more closely."""
    step, origin = map(float, np.polyfit(places, values, 1))
    multiples = places + round(origin / step)
    proportional = float(multiples @ values / (multiples @ multiples))
    if np.abs(values - multiples * proportional).max() <= 0.55 * digit:
        step, origin = proportional, 0.0
    return Grid(step, origin, slack=min(0.75 * digit / step, 0.5))


def _tidy(step: float) -> float:
    """0.30000000000000004 stands for 0.3, and a sixtieth has no decimal."""
    for simple in (float(f"{step:.6g}"), float(Fraction(step).limit_denominator(3600))):
        if math.isclose(simple, step, rel_tol=1e-9):
            return simple
    return step


def _is_convincing(grid: Grid, values: Floats, counts: Any, digit: float) -> bool:
    """Two values can be put on a grid whatever they are, and so they are no evidence."""
    held = grid.holds(values)
    if held.sum() < 3 or counts[held].sum() < _MOST * counts.sum():
        return False
    # A tie is evidence that the last digit is too fine, but not that a grid beside the decimals exists.
    total, hits = (counts.sum(), counts[held].sum()) if digit else (len(values), held.sum())
    ways = math.lgamma(total + 1) - math.lgamma(hits + 1) - math.lgamma(total - hits + 1)
    return bool(ways + (hits - 2) * math.log(max(digit / grid.step, 2 * _NOISE)) < math.log(_BY_CHANCE))
