"""Families of distributions that can be drawn from and fitted, for many samples at once.

Parameters are arrays with a row for each parameter and a column for each sample. A fit that fails gives NaN.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from crittables.common.arrays import Floats
from crittables.simulation.likelihood import Samples, log_likelihood, maximum, newton_step
from crittables.simulation.shapes import Exponential, LogGamma, Normal, Shape

_SETTLED, _SETTLED_FOR_INTERVALS = 1e-5, 1e-3
_NUDGE = 1e-3  # of the logarithm of a gamma shape, for its derivatives


class Family(ABC):
    is_slow = False  # to fit, so that its simulations are fewer, and share the cores
    is_circular = False  # its F gains 1 with each turn

    @property
    @abstractmethod
    def estimated(self) -> int:
        """How many parameters."""

    @abstractmethod
    def fit(self, samples: Samples, is_complete: bool, near: Floats | None) -> Floats:
        """`near` are the parameters that the samples were drawn from, if they are simulated."""

    @abstractmethod
    def cdf(self, y: Any, parameters: Any) -> Any: ...

    @abstractmethod
    def sf(self, y: Any, parameters: Any) -> Any: ...

    @abstractmethod
    def at_hazard(self, hazard: Floats, parameters: Floats) -> Any:
        """The y at which −log(1 − F) has this value."""

    @abstractmethod
    def draw(self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int]) -> Any: ...

    def smallest(
        self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int], count: int
    ) -> Any:
        """Of each row of that size, in order."""
        return np.sort(self.draw(generator, parameters, size), axis=1)[:, :count]

    def standard(self) -> "tuple[Family, Floats] | None":
        """A family and parameters that stand for any others, if those only shift and stretch the values."""
        return None


@dataclass(frozen=True)
class LocationScale(Family):
    shape: Shape
    location: float | None = None  # if it is fixed, it is 0
    scale: float | None = None

    @property
    def estimated(self) -> int:
        return [self.location, self.scale].count(None)

    def fit(self, samples: Samples, is_complete: bool, near: Floats | None) -> Floats:
        rows, exact = len(next(samples.parts()).low), samples.exact
        if not self.estimated:
            return np.tile([[self.location], [self.scale]], rows)
        if exact and not samples.intervals:
            if (
                self == LocationScale(Normal()) and is_complete and exact.counts is None
            ):  # the divisor is n − 1
                return np.array([exact.low.mean(axis=1), exact.low.std(axis=1, ddof=1)])
            if self.shape == Exponential():  # the total time on test, for each failure
                return np.array(
                    [np.zeros(rows), sum(part.total(part.low) for part in samples.parts()) / exact.size()]
                )

        def ascent(some: Samples, points: Floats) -> tuple[Floats, Floats]:
            value, *derivatives = log_likelihood(self.shape, some, *points)
            return value, newton_step(derivatives, (self.location is None, self.scale is None))

        start = self._start(samples)
        if near is not None and (samples.survivors or samples.intervals):
            location, scale = _centred(np.array([-start[0] / start[1], 1 / start[1]]), near, samples)
            start = np.array([-location / scale, 1 / scale])
        a, b = maximum(ascent, samples, start, _settled(samples, near))
        return np.array([-a / b, 1 / b])

    def _start(self, samples: Samples) -> Floats:
        """Matches the moments, but keeps an outlier within reach, where the density does not underflow."""
        mean, deviation, first, last = _typical(self.shape)
        centre, (least, most) = samples.mean(lambda y: y), samples.extremes()
        if self.shape == Exponential():
            return np.array([0 * centre, 1 / centre])
        if self.location is not None:
            return np.array(
                [0 * centre, np.minimum(samples.mean(np.square) ** -0.5, 3 / np.maximum(most, -least))]
            )
        b = deviation / np.sqrt(samples.mean(lambda y: (y - centre[:, None]) ** 2))
        b = np.minimum(b, np.minimum((mean - first) / (centre - least), (last - mean) / (most - centre)))
        b = b if self.scale is None else np.full_like(b, 1 / self.scale)
        return np.array([mean - b * centre, b])

    def cdf(self, y: Any, parameters: Any) -> Any:
        return self.shape.cdf((y - parameters[0]) / parameters[1])

    def sf(self, y: Any, parameters: Any) -> Any:
        return np.exp(self.shape.log_tail((y - parameters[0]) / parameters[1], True))

    def at_hazard(self, hazard: Floats, parameters: Floats) -> Any:
        return parameters[0] + parameters[1] * self.shape.at_hazard(hazard)

    def draw(self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int]) -> Any:
        return parameters[0] + parameters[1] * self.shape.draw(generator, size)

    def smallest(
        self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int], count: int
    ) -> Any:
        """Rényi's representation spares the sorting, and the values that are never seen."""
        rows, n = size
        spacings = generator.standard_exponential((rows, count)) / np.arange(n, n - count, -1)
        return self.at_hazard(np.cumsum(spacings, axis=1), parameters)

    def standard(self) -> tuple[Family, Floats]:
        return LocationScale(self.shape, self.location, self.scale and 1.0), np.array([0.0, 1.0])


@lru_cache
def _typical(shape: Shape) -> tuple[float, ...]:
    """Its mean and standard deviation, and the ends of a huge sample."""
    z = shape.at_hazard(-np.log((np.arange(1000) + 0.5) / 1000))
    return z.mean(), z.std(), *shape.at_hazard(np.array([1e-7, 20.0]))


def _centred(rough: Floats, near: Floats, samples: Samples) -> Floats:
    """Estimates from the moments are biased, but on average the true ones are `near` the parameters."""
    if samples.survivors or not np.isfinite(rough).all():  # the moments then say little
        return np.tile(near[:, None], rough.shape[1])
    middle = np.median(rough, axis=1)
    return np.array([rough[0] - middle[0] + near[0], rough[1] / middle[1] * near[1]])


def _settled(samples: Samples, near: Floats | None) -> float:
    return _SETTLED_FOR_INTERVALS if samples.intervals and near is not None else _SETTLED


@dataclass(frozen=True)
class Gamma(Family):
    """On the scale of logarithms. The parameters are the logarithm of the mean, and the shape."""

    shape: float | None = None  # if it is fixed

    @property
    def estimated(self) -> int:
        return 2 if self.shape is None else 1

    def fit(self, samples: Samples, is_complete: bool, near: Floats | None) -> Floats:
        log_mean = np.log(samples.mean(np.exp))
        gap = samples.mean(lambda y: np.expm1(y - log_mean[:, None]) - (y - log_mean[:, None]))
        points = np.array(
            [log_mean, _shape_for(gap) if self.shape is None else np.full_like(gap, self.shape)]
        )
        if not (samples.intervals or samples.survivors):
            return points
        if near is not None:
            points = _centred(points, near, samples)
        return maximum(self._ascent, samples, points, _settled(samples, near))

    def _ascent(self, samples: Samples, points: Floats) -> tuple[Floats, Floats]:
        """In log a, by differences, since the incomplete gamma function has no simple derivative in a."""

        def at(nudge: float) -> Floats:
            a = points[1] * np.exp(nudge)
            return log_likelihood(LogGamma(a[:, None]), samples, np.log(a) - points[0], np.ones_like(a))

        value, slope, _, curvature, *_ = at(0)
        if self.shape is not None:
            return value, np.array([np.clip(slope / curvature, -2, 2), np.zeros_like(value)])
        (higher, higher_slope, *_), (lower, lower_slope, *_) = at(_NUDGE), at(-_NUDGE)
        mixed, own = (
            (lower_slope - higher_slope) / (2 * _NUDGE),
            -np.abs(higher + lower - 2 * value) / _NUDGE**2,
        )
        mixed = np.where(mixed**2 < curvature * own, mixed, 0)  # it need not be concave in the shape
        step = newton_step((-slope, (higher - lower) / (2 * _NUDGE), curvature, mixed, own), (True, True))
        step /= np.maximum(np.abs(step).max(axis=0), 1)
        return value, np.array([step[0], points[1] * np.expm1(step[1])])

    def cdf(self, y: Any, parameters: Any) -> Any:
        return LogGamma(parameters[1]).cdf(y - parameters[0] + np.log(parameters[1]))

    def sf(self, y: Any, parameters: Any) -> Any:
        return np.exp(LogGamma(parameters[1]).log_tail(y - parameters[0] + np.log(parameters[1]), True))

    def at_hazard(self, hazard: Floats, parameters: Floats) -> Any:
        return LogGamma(parameters[1]).at_hazard(hazard) + parameters[0] - np.log(parameters[1])

    def draw(self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int]) -> Any:
        return LogGamma(parameters[1]).draw(generator, size) + parameters[0] - np.log(parameters[1])

    def standard(self) -> tuple[Family, Floats] | None:
        return None if self.shape is None else (self, np.array([0.0, self.shape]))


def _shape_for(gap: Floats) -> Floats:
    """Solves log a − ψ(a) = gap, from the start and by the steps of Minka 2002."""
    a = first = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):
        a = 1 / (1 / a + (np.log(a) - special.digamma(a) - gap) / (a - a * a * special.zeta(2, a)))
    return np.where(first > 1e5, first, a)  # there the start is closer than the steps' rounding
