"""The supremum over a range of Brownian motion, free or pinned to 0 at time 1 (the bridge).

Given the value at the start of the range, the method of images gives the chance of reaching the
barrier. That is then integrated over the normal law of the starting value.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, roots_legendre

_NODES, _WEIGHTS = roots_legendre(96)
# Normal mass beyond this many standard deviations is below float64's resolution.
_REACH = 9.0


@dataclass(frozen=True)
class BrownianSupremum:
    """Over the times from `start` to `start + length`; a bridge has `rest` more to run after them."""

    two_sided: bool
    start: float
    length: float
    rest: float | None

    @classmethod
    def of_motion(cls, two_sided: bool, start: Fraction, end: Fraction) -> Self:
        return cls(two_sided, float(start), float(end - start), None)

    @classmethod
    def of_bridge(cls, two_sided: bool, start: Fraction, end: Fraction) -> Self:
        # Reversed in time a bridge is a bridge. Starting at the end nearer its pin keeps start < 1/2.
        return cls(two_sided, float(min(start, 1 - end)), float(end - start), float(max(start, 1 - end)))

    @property
    def spread(self) -> float:
        end = self.start + self.length
        return self._deviation_at(end if self.rest is None else min(end, 0.5))

    @property
    def least(self) -> float:
        return 0.0 if self.two_sided or self.start == 0 else -math.inf

    def tail(self, x: float) -> float:
        # Staying within ±x has a chance near exp(−π² length / 8x²), here below 1e-21.
        if self.two_sided and 40 * x * x < self.length:
            return 1.0
        if self.start == 0:
            return float(self._reaches(x, np.zeros(1))[0])

        deviation = self._deviation_at(self.start)
        # Given the value x at time t, the starting value has mean x·start/t and variance start(1 − start/t).
        end = self.start + self.length
        low = min(x, x * self.start / end) - _REACH * math.sqrt(self.start * self.length / end)
        high = min(x, deviation * math.hypot(_REACH, x / self.spread))
        if self.two_sided:
            low = max(low, 0.0)
        half = (high - low) / 2
        origins = low + half * (_NODES + 1)
        masses = (
            half / (deviation * math.sqrt(math.tau)) * _WEIGHTS * np.exp(-((origins / deviation) ** 2) / 2)
        )
        tail = ndtr(-x / deviation) + (masses * self._reaches(x, origins)).sum()
        return float(2 * tail if self.two_sided else tail)

    def _deviation_at(self, time: float) -> float:
        return math.sqrt(time if self.rest is None else time * (1 - time))

    def _reaches(self, x: float, origins: NDArray[np.float64]) -> NDArray[np.float64]:
        """The chance of reaching the barrier x (or ±x) from each starting value inside it."""
        # From the value y the process ends normal, with mean shrink·y.
        pull = 0.0 if self.rest is None else 1 / (self.length + self.rest)
        shrink = 1.0 if self.rest is None else self.rest * pull
        deviation = math.sqrt(self.length * shrink) or 1e-150  # a whole bridge ends at 0 exactly
        ends_above = ndtr((shrink * origins - x) / deviation)
        if not self.two_sided:
            returns = ndtr((x - shrink * (2 * x - origins)) / deviation)
            return np.asarray(ends_above + np.exp(-2 * pull * x * (x - origins)) * returns)

        orders = np.arange(1, 2 + math.ceil(_REACH / 2 * math.sqrt(self.length) / x))
        orders = np.concatenate([orders, -orders])[:, np.newaxis]
        signs = 1 - 2 * (orders % 2)
        images = np.abs(2 * x * orders + signs * origins)
        ends_inside = ndtr((x - shrink * images) / deviation) - ndtr((-x - shrink * images) / deviation)
        returns = -(signs * np.exp(pull / 2 * (origins**2 - images**2)) * ends_inside).sum(axis=0)
        return np.asarray(ends_above + ndtr((-shrink * origins - x) / deviation) + returns)


@dataclass(frozen=True)
class BridgeRange:
    """The highest point of the bridge less its lowest, by Kuiper's series."""

    two_sided = True
    spread = 0.5
    least = 0.0

    def tail(self, x: float) -> float:
        if x < 0.3:  # so short a range has a chance below 1e-20
            return 1.0
        squares = (np.arange(1, 2 + math.ceil(5 / x)) * x) ** 2
        return float(2 * ((4 * squares - 1) * np.exp(-2 * squares)).sum())
