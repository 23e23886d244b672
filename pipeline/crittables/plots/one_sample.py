"""One sample against its hypothesis: as distribution functions, or on probability paper."""

import math
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from crittables.common.arrays import Floats
from crittables.distributions import Distribution, Law, law_of
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.result import FitResult, details_of
from crittables.plots.drawing import (
    BLUE,
    GREY,
    draw_region,
    draw_steps,
    mark_supremum,
    padded,
    thinned,
)
from crittables.presentation import shown
from crittables.samples.designs import Steps
from crittables.samples.grid import Grid
from crittables.simulation.distribution import outline_of

_PERCENTAGES = (
    50,
    10,
    90,
    1,
    99,
    0.1,
    99.9,
    0.01,
    99.99,
    0.001,
    5,
    20,
    30,
    70,
    2,
    95,
    80,
    0.5,
    0.2,
)  # by importance
_LEAST_GAP = 0.055  # between two of them, as a share of the axis


class Comparison:
    """A test's sample, hypothesis and band, as curves."""

    def __init__(self, result: FitResult) -> None:
        data, hypothesis, *_ = details_of(result)
        if data is None or hypothesis is None:
            raise ValueError("this result does not hold its sample and hypothesis, so it cannot be drawn")
        self.result, self.hypothesis, self.recording = result, hypothesis, data.recording
        self.design = design = hypothesis.in_order(data.design)
        units = design.seen()
        self.times, self.failed = (
            units.times[0],
            np.ones(design.n, bool)[: units.times.size] if units.failed is None else units.failed[0],
        )
        steps = design.steps(units) if design.n else Steps(np.zeros((1, 1)))
        self.heights, self.divisors = steps.heights[0], steps.divisors
        if mean := design.parameters.get("mean"):
            self.heights = self.heights * design.n / float(mean)
        self.failures = self.recording.snapped(design.failures)
        self.end = math.inf if design.is_complete else float(self.times[-1])

    def extent(self) -> tuple[float, float]:
        last = min(self.end, self.hypothesis.ppf(0.99))
        marks = np.array(
            [self.hypothesis.ppf(0.01), last, *self._tested(), *self.times[:1], *self.times[-1:]]
        )
        return padded(marks[np.isfinite(marks) & (marks <= self.end)])

    def cdf(self, x: Floats, as_recorded: bool) -> Floats:
        """On a grid, that of the recorded values has steps."""
        grid = self.recording.rounding
        if as_recorded and isinstance(grid, Grid):
            x = grid.lower_end(np.floor((x - grid.origin) / grid.step + 1e-6) + 1)
        return np.asarray(self.hypothesis.cdf(x))

    def points(self, left: float, right: float) -> Floats:
        """Even in x and even in F, so that a steep rise is drawn as well as a long tail."""
        hypothesis, grid, jumps = self.hypothesis, self.recording.rounding, self.hypothesis.jumps
        if isinstance(grid, Grid):
            first, last = grid.nearest(np.array([left, right]))
            jumps = grid.value(first + thinned(int(last - first) + 1))
        jumps = np.append(
            jumps[thinned(len(jumps))], [] if self.divisors is None else self.times[thinned(len(self.times))]
        )
        beside_jumps = jumps - 1e-5 * (right - left)  # so that they are drawn upright
        even = np.geomspace(left, right, 200) if left > 0 else np.empty(0)
        points = np.r_[hypothesis.ppf(np.linspace(0, 1, 200)), jumps, beside_jumps, even]
        return np.union1d(np.linspace(left, right, 400), points[(points > left) & (points < right)])

    @property
    def _law(self) -> Law | None:
        distribution = self.result.distribution
        return law_of(distribution) if isinstance(distribution, Distribution) else outline_of(distribution)

    def _tested(self) -> tuple[float, float]:
        return (
            _tested_interval(self._law, self.failures, self.hypothesis)
            if self._law
            else (-math.inf, math.inf)
        )

    def draw_band(
        self, axes: Axes, left: float, right: float, extent: tuple[float, float], as_recorded: bool
    ) -> float:
        """Where Fn may go without a rejection, and how high that is. A sum has no such band."""
        start, end = self._tested()
        start, end = max(start, left, self.recording.limit), min(end, right, self.end)
        if start >= end or (self._law is None and self.divisors is None):
            return 0.0
        points, c = self.points(start, end), float(self.result.critical_value)
        levels = self.cdf(points, as_recorded)
        if self.divisors is not None:
            width = c * self.divisors[0, np.searchsorted(self.times, points, "right")]
            limits: Any = levels - width, levels + width
        elif self._law:
            limits = shown(self._law).limits_on_fn(c, levels, self.cdf(self.failures, as_recorded))
        side = self.result.distribution.parameters.get("side", "two-sided")
        if limits:
            draw_region(axes, points, limits[0], limits[1], side, extent, None)
        return float(np.nanmax(limits[1])) if limits and side != "less" else 0.0

    def positions(self) -> tuple[Floats, Floats]:
        """Of the failures: halfway up each step of Fn, or for an interval at its upper end and its top."""
        before, after = self.heights[:-1][self.failed], self.heights[1:][self.failed]
        low, high = self.recording.ends(self.failures)
        is_exact, is_last = low == high, np.append(np.diff(high) > 0, True)[: len(high)]
        x, levels = np.minimum(high, self.end), np.where(is_exact, (before + after) / 2, after)
        is_top = is_last & (after >= 1) & ~is_exact  # which lies at infinity
        x, levels = (
            np.where(is_top, self.failures, x),
            np.where(is_top, (np.interp(low, high, after, 0) + 1) / 2, levels),
        )
        return x[is_exact | is_last], levels[is_exact | is_last]


def _tested_interval(law: Law, x: Floats, hypothesis: Hypothesis) -> tuple[float, float]:
    """The least and greatest x that the statistic looks at."""
    over, a, b = law.span
    if over in ("F", "points"):
        return hypothesis.ppf(float(a)) if a else -math.inf, hypothesis.ppf(float(b)) if b < 1 else math.inf
    first, last = math.ceil(law.parameters["n"] * a), math.floor(law.parameters["n"] * b)
    if first > last:
        return math.inf, -math.inf
    ends = np.concatenate(([-math.inf], x, [math.inf]))
    return ends[first], ends[last + 1 if over == "Fn" else last]


def draw_cdf(axes: Axes, result: FitResult) -> None:
    """The empirical distribution, and the region that it must not leave."""
    seen = Comparison(result)
    (left, right), heights = seen.extent(), seen.heights[1:][seen.failed]
    points = seen.points(left, right)
    axes.plot(points, seen.cdf(points, True), color=GREY, linestyle="--", linewidth=1.2, label="Hypothesis F")
    name = "Sample Fn" if seen.divisors is None else "Kaplan–Meier estimate"
    draw_steps(axes, seen.failures, heights, (left, min(right, seen.end)), BLUE, name)
    top = max(seen.heights[-1], 1.0 if seen.design.is_complete else float(seen.hypothesis.cdf(right)))
    top = max(top, min(seen.draw_band(axes, left, right, (0.0, max(2.0, 2 * top)), True), 1.0)) or 1.0
    mark_supremum(axes, result.location)
    label = "Cumulative count / mean" if "mean" in seen.design.parameters else "Cumulative proportion"
    axes.set(xlim=(left, right), ylim=(-0.02 * top, 1.04 * top), ylabel=label)


def draw_probability_plot(axes: Axes, result: FitResult) -> None:
    """Each percentage stands at the height of its quantile, so the hypothesis is a straight line."""
    seen = Comparison(result)
    hypothesis, (x, levels) = seen.hypothesis, seen.positions()
    if len(hypothesis.jumps) or np.isnan(hypothesis.ppf(0.5)) or not len(x) or levels.max() >= 1:
        raise ValueError(
            "a probability plot needs failures, and a continuous distribution that has quantiles (ppf)"
        )
    is_logarithmic = hypothesis.is_logarithmic and x[0] > 0
    along, back = (np.log, np.exp) if is_logarithmic else (np.asarray, np.asarray)

    def height(level: Any) -> Any:
        return along(hypothesis.ppf(np.clip(level, 1e-9, 1 - 1e-9)))

    left, right = back(padded(along(x)))
    reach = np.r_[
        levels[0] / 2,
        (1 + levels[-1]) / 2 if seen.design.is_complete else min(2 * levels[-1], (1 + levels[-1]) / 2),
    ]
    bottom, top = min(reach[0], max(hypothesis.cdf(x[0]), reach[0] / 10)), reach[1]
    axes.set_yscale("function", functions=(height, lambda y: hypothesis.cdf(back(y))))
    line = np.array([bottom, top])
    axes.plot(hypothesis.ppf(line), line, color=GREY, linestyle="--", linewidth=1.2, label="Hypothesis F")
    seen.draw_band(axes, left, right, (bottom / 10, (9 + top) / 10), False)
    kept = thinned(len(x))
    axes.plot(x[kept], levels[kept], "o", color=BLUE, markersize=3.5, label="Observations", zorder=3)
    if is_logarithmic:
        axes.set_xscale("log")
        decades = math.log10(right / left)
        steps = (1,) if decades > 3 else (1, 2, 5)
        axes.xaxis.set_major_locator(
            ticker.LogLocator(subs=steps) if decades > 0.9 else ticker.MaxNLocator(6)
        )
        axes.xaxis.set(major_formatter="{x:g}", minor_formatter=ticker.NullFormatter())
    ticks = _percentages(height, bottom, top)
    axes.set_yticks(np.array(ticks) / 100, [f"{each:g}%" for each in ticks])
    axes.yaxis.set_minor_locator(ticker.NullLocator())
    axes.grid(color="#e4e4e4")
    axes.set(xlim=(left, right), ylim=(bottom, top), ylabel="Cumulative percentage")


def _percentages(height: Any, bottom: float, top: float) -> list[float]:
    chosen: list[float] = []
    least = _LEAST_GAP * (height(top) - height(bottom))
    for each in _PERCENTAGES:
        if bottom <= each / 100 <= top and all(
            abs(height(each / 100) - height(other / 100)) > least for other in chosen
        ):
            chosen.append(each)
    return sorted(chosen)
