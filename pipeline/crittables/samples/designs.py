"""How a sample was gathered. Each design says what was seen, and censors simulated lives alike."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from crittables.common.arguments import exact
from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact, format_float
from crittables.samples.rows import packed


class Lives(Protocol):
    """A source of simulated lives, a row for each sample, on any scale that rises with time."""

    generator: np.random.Generator
    rows: int

    def smallest(self, count: int) -> Floats:
        """So many of each sample's n, in order."""

    def unordered(self) -> Floats: ...

    def placed(self, times: Any) -> Any:
        """These times on its scale."""

    def written(self, lives: Floats) -> Floats:
        """As they would be recorded."""

    def share_by(self, time: float) -> float:
        """Of the units, that is expected to fail."""


class Units(NamedTuple):
    """Samples with a rising row of times each. A row that ends before the n-th unit leaves survivors."""

    times: Floats
    failed: Any  # for each time; None if all are failures
    survivors: tuple[Floats, Any] | None  # their times, and how many stand at each

    def only(self, rows: Any) -> "Units":
        survivors = self.survivors and (self.survivors[0][rows], self.survivors[1][rows])
        return Units(self.times[rows], None if self.failed is None else self.failed[rows], survivors)


class Steps(NamedTuple):
    """The estimate of F before the first time of each row, and after each."""

    heights: Floats
    divisors: Floats | None = None  # by which a difference from F is divided on each step


@dataclass(frozen=True, eq=False)
class Design(ABC):
    failures: Floats  # rising, as they were recorded
    n: int

    needs: ClassVar[str]  # the ability that a statistic must have; see `Statistic.abilities`
    ranges: ClassVar[tuple[str, ...]] = ("F", "Fn", "ranks", "points")  # the usual one first
    end_in_words: ClassVar[str] = "the end of the range"
    is_complete: ClassVar[bool] = False  # by design, and not merely because every unit failed in time
    is_scale_free: ClassVar[bool] = True  # it names no time, so any shift or stretch leaves it as it is
    is_resampled: ClassVar[bool] = False  # its simulation draws on the sample itself
    ends_at_a_failure: ClassVar[bool] = False

    @property
    @abstractmethod
    def description(self) -> str: ...

    @abstractmethod
    def drawn(self, lives: Lives) -> Units: ...

    def seen(self) -> Units:
        """The sample itself, as one row."""
        return Units(self.failures[None], None, None)

    @property
    def survivors(self) -> Floats:
        """The time of each."""
        return np.empty(0)

    @property
    def stop(self) -> float | None:
        """The time of the end, if one was fixed."""
        return None

    @property
    def parameters(self) -> dict[str, Any]:
        """Those that it gives to a statistic's distribution."""
        return {"n": self.n}

    @property
    def assumption(self) -> str:
        return ""

    def share_seen(self, level_at: Callable[[float], float]) -> Fraction:
        """The end of the range that a statistic can look at, given F."""
        return Fraction(len(self.failures), self.n)

    def steps(self, units: Units) -> Steps:
        if units.failed is None:
            return Steps(np.arange(units.times.shape[1] + 1)[None] / self.n)
        return Steps(_from(0, np.cumsum(units.failed, axis=1) / self.n))


class Complete(Design):
    needs, is_complete = "complete", True

    @property
    def description(self) -> str:
        return f"complete sample of {self.n:,}"

    def drawn(self, lives: Lives) -> Units:
        return Units(lives.written(lives.smallest(self.n)), None, None)


class StoppedAtACount(Design):
    needs, ranges, ends_at_a_failure = "count", ("ranks",), True
    end_in_words = "the share of units that failed"

    @property
    def description(self) -> str:
        return f"stopped at a failure count, {len(self.failures):,} of {self.n:,} units"

    @property
    def survivors(self) -> Floats:
        return np.full(self.n - len(self.failures), self.failures[-1])

    def seen(self) -> Units:
        return self._units(self.failures[None])

    def drawn(self, lives: Lives) -> Units:
        return self._units(lives.written(lives.smallest(len(self.failures))))

    def _units(self, times: Floats) -> Units:
        return Units(times, None, (times[:, -1:], np.full((len(times), 1), self.n - times.shape[1])))


@dataclass(frozen=True, eq=False)
class StoppedAtATime(Design):
    """A row is filled up with the time of the stop, and always ends with it."""

    time: float
    needs, ranges, end_in_words, is_scale_free = "time", ("F", "points"), "F(stopped_at)", False

    @property
    def description(self) -> str:
        failed = f"{len(self.failures):,} of {self.n:,} units had failed"
        return f"stopped at a time, {format_float(self.time)}, when {failed}"

    @property
    def stop(self) -> float:
        return self.time

    @property
    def survivors(self) -> Floats:
        return np.full(self.n - len(self.failures), self.time)

    def share_seen(self, level_at: Callable[[float], float]) -> Fraction:
        return exact(self.end_in_words, level_at(self.time))

    def seen(self) -> Units:
        return self._units(self.failures[None], np.ones((1, len(self.failures)), bool), self.time)

    def drawn(self, lives: Lives) -> Units:
        expected = self.n * lives.share_by(self.time)
        most = min(
            math.ceil(expected + 8 * math.sqrt(expected) + 12), self.n
        )  # in all but one of 10¹⁵ samples
        first, end = lives.smallest(most), lives.placed(self.time)
        return self._units(np.where(first <= end, lives.written(first), end), first <= end, end)

    def _units(self, times: Floats, failed: Any, end: float) -> Units:
        ends, left = np.full((len(times), 1), end), self.n - failed.sum(axis=1, keepdims=True)
        return Units(np.hstack((times, ends)), np.hstack((failed, np.zeros(ends.shape, bool))), (ends, left))


@dataclass(frozen=True, eq=False)
class PoissonCount(Design):
    mean: Fraction
    needs, is_complete, ranges = "poisson", True, ("F",)

    @property
    def description(self) -> str:
        return f"Poisson count, {self.n:,} observed where the mean is {format_exact(self.mean)}"

    @property
    def parameters(self) -> dict[str, Any]:
        return {"mean": self.mean}

    def share_seen(self, level_at: Callable[[float], float]) -> Fraction:
        return Fraction(1)

    def drawn(self, lives: Lives) -> Units:
        raise ValueError("a sample of a Poisson size is never simulated")


@dataclass(frozen=True, eq=False)
class Scattered(Design):
    """Units were withdrawn at times of their own. It is simulated by the conditional bootstrap."""

    withdrawals: Floats  # rising
    needs, ranges, is_scale_free, is_resampled = "scattered", ("F",), False, True

    @property
    def description(self) -> str:
        return f"censored at scattered times, with {len(self.failures):,} failures among {self.n:,} units"

    @property
    def assumption(self) -> str:
        return "units were withdrawn independently of how long they would have lived"

    @property
    def survivors(self) -> Floats:
        return self.withdrawals

    def share_seen(self, level_at: Callable[[float], float]) -> Fraction:
        return Fraction(1)

    def seen(self) -> Units:
        times = np.concatenate((self.failures, self.withdrawals))
        return _in_order(times[None], (np.arange(self.n) < len(self.failures))[None])

    def drawn(self, lives: Lives) -> Units:
        """A survivor keeps its time of withdrawal.

        A failed unit draws one that is no earlier than its failure.
        """
        hazards, at_the_failures = self._hazards_of_withdrawal
        later = at_the_failures + lives.generator.standard_exponential((lives.rows, len(self.failures)))
        times = np.append(lives.placed(self.withdrawals), math.inf)
        ends = np.hstack((times[np.searchsorted(hazards, later)], np.tile(times[:-1], (lives.rows, 1))))
        own = lives.unordered()
        return _in_order(np.where(own <= ends, lives.written(own), ends), own <= ends)

    @cached_property
    def _hazards_of_withdrawal(self) -> tuple[Floats, Floats]:
        """−log of Kaplan and Meier's chance of not being withdrawn: after each withdrawal and failure."""
        before = np.arange(len(self.withdrawals)) + np.searchsorted(self.failures, self.withdrawals, "right")
        with np.errstate(divide="ignore"):
            hazards = np.cumsum(-np.log1p(-1 / (self.n - before)))
        return hazards, np.append(0, hazards)[np.searchsorted(self.withdrawals, self.failures)]

    def steps(self, units: Units) -> Steps:
        """Kaplan and Meier's estimate 1 − S, and Hall and Wellner's divisor S·(1 + C)."""
        at_risk = np.arange(self.n, 0, -1)
        survival = _from(1, np.cumprod(1 - units.failed / at_risk, axis=1))
        variance = _from(
            0, np.cumsum(units.failed * (self.n / (at_risk * np.maximum(at_risk - 1, 1))), axis=1)
        )
        divisors = survival * (1 + variance)
        divisors[:, -1] = np.where(
            units.failed[:, -1], self.n * survival[:, -2], divisors[:, -1]
        )  # its limit
        return Steps(1 - survival, divisors)


def _from(first: float, rows: Floats) -> Floats:
    return np.hstack((np.full((len(rows), 1), first), rows))


def _in_order(times: Floats, failed: Any) -> Units:
    """A failure comes before a survivor of the same time, whatever noise the arithmetic has added."""
    order = np.argsort(np.where(failed, times, times + 1e-9 * np.abs(times) + 1e-300), axis=1)
    times, failed = np.take_along_axis(times, order, axis=1), np.take_along_axis(failed, order, axis=1)
    is_listed, (withdrawals,) = packed(~failed, times)
    return Units(times, failed, (withdrawals, is_listed))


def design_of(failures: Floats, n: int, stop: float | None) -> Design:
    """From the failures alone, which rise."""
    if stop is not None:
        return StoppedAtATime(failures, n, stop)
    return Complete(failures, n) if len(failures) == n else StoppedAtACount(failures, n)


def design_shown_by(failures: Floats, survivors: Floats, stop: float | None) -> Design:
    """From every unit's time. Whatever happened after a stated `stop` is left out.

    Survivors that all stand at the last failure mean a stop at a failure count.
    """
    n, failures, survivors = len(failures) + len(survivors), np.sort(failures), np.sort(survivors)
    if stop is not None:
        survivors = np.append(np.minimum(survivors, stop), np.full(np.count_nonzero(failures > stop), stop))
        failures = failures[failures <= stop]
    if not len(survivors):
        return design_of(failures, n, stop)
    last_failure, end = failures.max(initial=-math.inf), float(survivors[0])
    if end < max(last_failure, survivors[-1] if stop is None else stop):
        return Scattered(failures, n, survivors)
    return design_of(failures, n, None if stop is None and end == last_failure else end)
