"""What each recorded value stands for: itself, or an interval of true values."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.formatting import format_float
from crittables.samples.designs import Design


class Rounding(Protocol):
    @property
    def description(self) -> str: ...

    @property
    def is_fixed(self) -> bool:
        """Whether another sample would have been rounded to the same intervals."""

    def written(self, true: Floats) -> Floats:
        """What would be recorded of these values."""

    def snapped(self, recorded: Floats) -> Floats:
        """With one number for all the values that stand for one interval."""

    def ends(self, recorded: Floats) -> tuple[Floats, Floats]:
        """Of the interval that each stands for. They are equal for an exact value."""


@dataclass(frozen=True, eq=False)
class Intervals:
    """Each of some values stands for an interval (low, high], and these do not overlap. All else is exact."""

    values: Floats  # rising
    lows: Floats
    highs: Floats
    description: str
    is_fixed: ClassVar[bool] = False

    @classmethod
    def of_ties(cls, values: Floats, counts: Any, direction: str) -> "Intervals":
        """For rounding to no even grid. `values` are the distinct ones, of which there are at least two."""
        if direction == "up":
            words = "found at uneven inspections, or otherwise rounded up to the next of its values"
            return cls(values, np.append(-math.inf, values[:-1]), values, words)
        if direction == "down":
            return cls(values, values, np.append(values[1:], math.inf), "rounded down in uneven steps")
        middles, is_tied = values[:-1] / 2 + values[1:] / 2, counts > 1
        lows, highs = (
            np.append(2 * values[0] - middles[0], middles),
            np.append(middles, 2 * values[-1] - middles[-1]),
        )
        return cls(
            values[is_tied], lows[is_tied], highs[is_tied], "rounded in uneven steps, as its ties show"
        )

    def written(self, true: Floats) -> Floats:
        place = np.minimum(np.searchsorted(self.highs, true), len(self.highs) - 1)
        return np.where((self.lows[place] <= true) & (true <= self.highs[place]), self.values[place], true)

    def snapped(self, recorded: Floats) -> Floats:
        """Only the noise of arithmetic can set a recorded value apart from its own."""
        nearest = self.values[np.searchsorted(self.values[:-1] / 2 + self.values[1:] / 2, recorded)]
        return np.where(np.isclose(recorded, nearest, rtol=2e-7, atol=0), nearest, recorded)

    def ends(self, recorded: Floats) -> tuple[Floats, Floats]:
        place = np.minimum(np.searchsorted(self.values, recorded), len(self.values) - 1)
        is_listed = self.values[place] == recorded
        return np.where(is_listed, self.lows[place], recorded), np.where(
            is_listed, self.highs[place], recorded
        )


@dataclass(frozen=True)
class Recording:
    """How true values become recorded ones. One below the detection `limit` is recorded as just below it."""

    rounding: Rounding | None = None
    limit: float = -math.inf

    @property
    def has_a_limit(self) -> bool:
        return self.limit > -math.inf

    @property
    def is_exact(self) -> bool:
        return self.rounding is None and not self.has_a_limit

    @property
    def undetected(self) -> float:
        return math.nextafter(self.limit, -math.inf)

    def written(self, true: Floats) -> Floats:
        return self._above_the_limit(true, self.rounding.written(true) if self.rounding else true)

    def snapped(self, recorded: Floats) -> Floats:
        return self._above_the_limit(recorded, self.rounding.snapped(recorded) if self.rounding else recorded)

    def _above_the_limit(self, given: Floats, rounded: Floats) -> Floats:
        if not self.has_a_limit:
            return rounded
        return np.where(given < self.limit, self.undetected, np.maximum(rounded, self.limit))

    def ends(self, recorded: Floats) -> tuple[Floats, Floats]:
        low, high = self.rounding.ends(recorded) if self.rounding else (recorded, recorded)
        if not self.has_a_limit:
            return low, high
        is_below = recorded < self.limit
        return np.where(is_below, -math.inf, np.maximum(low, self.limit)), np.where(
            is_below, self.limit, high
        )


class Observations(NamedTuple):
    """One sample: what was seen of it, and what each value stands for."""

    design: Design
    recording: Recording = Recording()

    def rounded(self, rounding: Rounding | None) -> "Observations":
        return Observations(self.design, Recording(rounding, self.recording.limit))

    @property
    def detected(self) -> Floats:
        return self.design.failures[self.design.failures >= self.recording.limit]

    @property
    def description(self) -> str:
        below = len(self.design.failures) - len(self.detected)
        limit = f", of which {below:,} lie below the detection limit {format_float(self.recording.limit)}"
        return self.design.description + (limit if self.recording.has_a_limit else "")
