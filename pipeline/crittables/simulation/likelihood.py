"""One likelihood for exact values, intervals and survivors, and its maximum for many samples at once.

With z = a + b·y the log-likelihood is concave in (a, b) (Pratt 1981). So Newton's method converges from any
start, if each step is halved until the likelihood rises.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from crittables.common.arrays import Floats
from crittables.simulation.shapes import Derivatives, Shape

_MOST_STEPS = 300
_SURELY_RISING = 1e-4  # a step so short gains less than the likelihood's rounding error


class Part(NamedTuple):
    """Observations of one kind, with a row for each sample. A count of 0 only fills a row up."""

    low: Floats
    high: Floats
    counts: Any  # None if each is 1

    def only(self, rows: Any) -> "Part":
        low = self.low[rows]
        high = low if self.high is self.low else self.high[rows]
        return Part(low, high, None if self.counts is None else self.counts[rows])

    def total(self, terms: Any) -> Floats:
        return np.asarray(
            terms.sum(axis=1) if self.counts is None else np.einsum("ij,ij->i", terms, self.counts)
        )

    def size(self) -> Any:
        return self.low.shape[1] if self.counts is None else self.counts.sum(axis=1)

    def middles(self) -> Floats:
        """An interval without an end has its other end in its place."""
        if self.high is self.low:
            return self.low
        return np.where(
            np.isinf(self.low), self.high, np.where(np.isinf(self.high), self.low, (self.low + self.high) / 2)
        )


class Samples(NamedTuple):
    exact: Part | None = None
    intervals: Part | None = None
    survivors: Part | None = None

    def only(self, rows: Any) -> "Samples":
        return Samples(*(part and part.only(rows) for part in self))

    def parts(self) -> Iterator[Part]:
        return filter(None, self)

    def mean(self, function: Callable[[Floats], Any]) -> Floats:
        """Roughly, over all units."""
        total = sum(part.total(function(part.middles())) for part in self.parts())
        return np.asarray(total / sum(part.size() for part in self.parts()))

    def extremes(self) -> tuple[Floats, Floats]:
        ends = [(part.middles(), True if part.counts is None else part.counts > 0) for part in self.parts()]
        least = np.min([y.min(axis=1, initial=np.inf, where=is_real) for y, is_real in ends], axis=0)
        return least, np.max([y.max(axis=1, initial=-np.inf, where=is_real) for y, is_real in ends], axis=0)


def log_likelihood(shape: Shape, samples: Samples, a: Floats, b: Floats) -> Floats:
    """Six rows: its value, its slopes in a and b, and its curvatures in aa, ab and bb."""
    total, columns = np.zeros((6, len(a))), (a[:, None], b[:, None])
    if exact := samples.exact:
        total += _of_points(shape.log_density, exact, *columns)
        total[[0, 2, 5]] += exact.size() * np.array([np.log(b), 1 / b, -1 / b**2])
    if samples.intervals:
        total += _of_intervals(shape, samples.intervals, *columns)
    if samples.survivors:
        total += _of_points(shape.log_survival, samples.survivors, *columns)
    return total


def _of_points(function: Callable[[Floats], Derivatives], part: Part, a: Floats, b: Floats) -> list[Floats]:
    y = part.low
    terms = function(a + b * y)
    value, slope, curvature = (
        terms if part.counts is None else (np.where(part.counts, x * part.counts, 0) for x in terms)
    )
    mixed = curvature * y
    db, dbb = np.einsum("ij,ij->i", slope, y), np.einsum("ij,ij->i", mixed, y)
    return [value.sum(axis=1), slope.sum(axis=1), db, curvature.sum(axis=1), mixed.sum(axis=1), dbb]


def _of_intervals(shape: Shape, part: Part, a: Floats, b: Floats) -> list[Floats]:
    ends = np.array((part.low, part.high))
    is_open = np.isinf(ends)
    y = np.where(is_open, 0, ends)
    z = a + b * y
    log_density, slope, _ = shape.log_density(z)
    # The probability is taken from the tail that keeps its digits.
    is_upper = is_open[1] | ((slope[0] < 0) & ~is_open[0])
    low, high = np.where(is_open, -np.inf, shape.log_tail(z, is_upper))
    value = np.maximum(low, high) + np.log(-np.expm1(-np.abs(low - high)))
    rates = np.where(is_open, 0, np.exp(log_density - value))
    rates[0] *= -1
    bends = rates * slope
    moments = bends * y
    da, db = np.add(*rates), np.add(*(rates * y))
    curvatures = np.add(*bends) - da * da, np.add(*moments) - da * db, np.add(*(moments * y)) - db * db
    return [part.total(terms) for terms in (value, da, db, *curvatures)]


def newton_step(derivatives: Any, free: tuple[bool, bool]) -> Floats:
    """To the top of the parabola with these two slopes and three curvatures."""
    da, db, daa, dab, dbb = derivatives
    if all(free):
        return np.asarray(np.array([dab * db - dbb * da, dab * da - daa * db]) / (daa * dbb - dab**2))
    return np.array([-da / daa, np.zeros_like(da)] if free[0] else [np.zeros_like(db), -db / dbb])


def maximum(
    ascent: Callable[[Samples, Floats], tuple[Floats, Floats]],
    samples: Samples,
    points: Floats,
    settled: float,
) -> Floats:
    """Of a function of two rows, the second positive; NaN where none is found.

    `ascent` gives its value and step. A step shorter than `settled` leaves an error of about its square.
    """
    rows = np.arange(points.shape[1])  # those that have not settled
    best, steps = np.full(len(rows), -np.inf), np.zeros_like(points)
    for _ in range(_MOST_STEPS):
        trials = points[:, rows] + steps
        values, next_steps = ascent(samples, trials)
        length = np.abs(next_steps[0]) + np.abs(next_steps[1] / trials[1])
        rises = ((values >= best) | (length < _SURELY_RISING)) & np.isfinite(length + values)
        is_done = rises & (length < settled)
        points[:, rows[rises]] = trials[:, rises]
        points[:, rows[is_done]] += next_steps[:, is_done]
        best, steps = np.where(rises, values, best), np.where(rises, next_steps, steps / 2)
        points[:, rows[np.isinf(best)]] = np.nan  # not even the start has a likelihood
        if (is_done := is_done | np.isinf(best)).all():
            return points
        if is_done.any():
            rows, best, steps, samples = (
                rows[~is_done],
                best[~is_done],
                steps[:, ~is_done],
                samples.only(~is_done),
            )
    points[:, rows] = np.nan
    return points
