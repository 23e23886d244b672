"""How a sample is censored, recorded, fitted and set against F, be it the user's or a simulated one."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from crittables.common.arrays import Floats
from crittables.samples.designs import Design, Units
from crittables.samples.grid import distinct
from crittables.samples.observations import Recording
from crittables.samples.rows import packed
from crittables.simulation.likelihood import Part, Samples
from crittables.simulation.models import Model
from crittables.simulation.statistics import Levels

# Of the most ties at one value, over √n. Beyond it, the unseen part of the last interval would swamp T.
_HEAVY_TIES = 1.5
_NARROW = 1e-5  # of a sample's extent; such an interval's probability is its density times its width


class Batch(NamedTuple):
    """Samples on the model's axis. Each entry of a row is a run of units that were recorded alike."""

    units: Units
    runs: Part
    failed: Any  # for each run; None if all are failures
    samples: Samples  # the same, as the likelihood takes them


@dataclass(frozen=True)
class Experiment:
    """Its `Units` are on the model's axis if they are exact, and otherwise as they would be written down."""

    model: Model
    design: Design
    recording: Recording
    has_jumps: bool = False  # F is taken to jump over each interval, so tied values share their levels

    @property
    def is_invariant(self) -> bool:
        """Whether the statistic has the same distribution, whatever the parameters and the sample."""
        return (
            self.design.is_scale_free and self.recording.is_exact and self.model.family.standard() is not None
        )

    @property
    def is_bootstrap(self) -> bool:
        """Whether the simulation rests on anything that was estimated from the sample."""
        rounding = self.recording.rounding
        is_resampled = self.design.is_resampled or (rounding is not None and not rounding.is_fixed)
        return is_resampled or (self.model.family.estimated > 0 and not self.is_invariant)

    @cached_property
    def _is_cut_short(self) -> bool:
        """Whether the test stopped at a failure within a wide interval, which was then seen only in part."""
        design = self.design
        is_within_one = design.ends_at_a_failure and self.recording.rounding is not None
        return bool(is_within_one and distinct(design.failures)[1].max() >= _HEAVY_TIES * design.n**0.5)

    def seen(self) -> Batch:
        times, failed, survivors = self.design.seen()
        if self.recording.is_exact:
            transformed = self.model.transformed
            return self.batch(
                Units(transformed(times), failed, survivors and (transformed(survivors[0]), survivors[1]))
            )
        return self.batch(
            Units(np.where(failed is None or failed, self.recording.snapped(times), times), failed, survivors)
        )

    def can_be_fitted(self, units: Units) -> Any:
        """For each row, whether it has more distinct failures than there are parameters."""
        estimated = self.model.family.estimated
        if not estimated or (self.recording.is_exact and units.failed is None):
            return np.ones(len(units.times), bool)
        return (_starts(units) & (units.failed is None or units.failed)).sum(axis=1) > estimated

    def batch(self, units: Units) -> Batch:
        if not self.recording.is_exact:
            return self._of_intervals(units)
        times, failed, survivors = units
        exact = runs = Part(times, times, None)
        if failed is not None:
            is_listed, (failures,) = packed(failed, times)
            exact = Part(failures, failures, is_listed)
        return Batch(
            units,
            runs,
            failed,
            Samples(exact, None, survivors and _surviving(*survivors)),
        )

    def _of_intervals(self, units: Units) -> Batch:
        design, transformed, (times, failed, survivors) = self.design, self.model.transformed, units
        starts = _starts(units)
        is_run, (values, *flags) = packed(starts, times, *([] if failed is None else [failed]))
        counts = np.zeros(is_run.shape, np.int64)
        counts[is_run] = np.diff(np.flatnonzero(starts), append=starts.size)
        is_failure = is_run & flags[0] if flags else is_run
        ends = np.array(self.recording.ends(values))
        ends = np.minimum(
            np.where(flags[0], ends, values) if flags else ends,
            math.inf if design.stop is None else design.stop,
        )
        runs = Part(transformed(ends[0]), transformed(ends[1]), counts)
        left = survivors and (transformed(survivors[0]), survivors[1])
        if left and design.ends_at_a_failure:  # the survivors were seen to somewhere within the last interval
            last = np.arange(len(times)), is_run.sum(axis=1) - 1
            left = transformed(Part(ends[0], ends[1], None).middles()[last][:, None]), left[1]
            if self._is_cut_short:  # its failures count as survivors at its start
                is_failure = is_failure.copy()
                is_failure[last], left = False, (runs.low[last][:, None], left[1] + counts[last][:, None])
        samples = _by_width(runs, is_failure)._replace(survivors=left and _surviving(*left))
        return Batch(units, runs, flags[0] if flags else None, samples)

    def fit(self, batch: Batch, near: Floats | None = None) -> Floats:
        return self.model.family.fit(batch.samples, self.design.is_complete, near)

    def levels(self, batch: Batch, parameters: Floats) -> Levels:
        family, columns = self.model.family, parameters[:, :, None]
        before, at = self._values_of(lambda y: family.cdf(y, columns), batch, 1.0)
        if family.is_circular:
            before = at = np.sort(at % 1, axis=1)
        return Levels(
            at,
            before,
            lambda: (
                1 - at
                if family.is_circular
                else self._values_of(lambda y: family.sf(y, columns), batch, 0.0)[1]
            ),
            *self.design.steps(batch.units),
            self.design.n,
            self.design.is_complete,
        )

    def _values_of(self, function: Any, batch: Batch, at_infinity: float) -> tuple[Floats, Floats]:
        """Of F or 1 − F, just before each unit and at it."""
        (lows, highs, counts), shape = batch.runs, batch.units.times.shape
        if counts is None:
            return (function(lows),) * 2
        low, high = function(lows), function(highs)
        if batch.failed is not None:  # a survivor comes after the failures of its own interval
            order = np.maximum if at_infinity else np.minimum
            low, high = (np.where(batch.failed, end, order.accumulate(high, axis=1)) for end in (low, high))

        def spread(one_for_each: Any) -> Floats:
            return np.repeat(one_for_each.ravel(), counts.ravel()).reshape(shape)

        if self.has_jumps:
            return spread(low), spread(high)
        rises = high - low
        if self._is_cut_short:  # the last k failures took their share of what was left, and no more
            last = np.arange(len(counts)), (counts > 0).sum(axis=1) - 1
            share = (at_infinity - low[last]) * counts[last] / (self.design.n - shape[1] + counts[last])
            rises[last] = np.where(np.abs(share) < np.abs(rises[last]), share, rises[last])
        # The j-th of k tied observations lies (j − ½)/k of the way through their interval.
        slopes, firsts = rises / counts, np.cumsum(counts, axis=1) - counts
        return (spread(low + slopes * (0.5 - firsts)) + spread(slopes) * np.arange(shape[1]),) * 2


def _surviving(times: Floats, counts: Any) -> Part:
    """A unit that was withdrawn before any could fail tells nothing."""
    if (is_idle := times == -math.inf).any():
        times, counts = np.where(is_idle, 0, times), np.where(is_idle, 0, counts)
    return Part(times, times, counts)


def _starts(units: Units) -> Any:
    """Which units differ from the one before."""
    starts = np.ones(units.times.shape, bool)
    starts[:, 1:] = units.times[:, 1:] != units.times[:, :-1]
    if units.failed is not None:
        starts[:, 1:] |= units.failed[:, 1:] != units.failed[:, :-1]
    return starts


def _by_width(runs: Part, is_failure: Any) -> Samples:
    middles = runs.middles()
    extent = middles.max(where=is_failure, initial=-math.inf) - middles.min(
        where=is_failure, initial=math.inf
    )
    is_narrow = runs.high - runs.low <= _NARROW * extent
    is_exact, (points, repeats) = packed(is_failure & is_narrow, middles, runs.counts)
    is_wide, (low, high, counts) = packed(is_failure & ~is_narrow, *runs)
    exact, intervals = Part(points, points, 1.0 * repeats * is_exact), Part(low, high, 1.0 * counts * is_wide)
    return Samples(exact if is_exact.any() else None, intervals if is_wide.any() else None)


@dataclass
class SimulatedLives:
    """The `Lives` of an experiment."""

    experiment: Experiment
    parameters: Floats
    generator: np.random.Generator
    rows: int

    def smallest(self, count: int) -> Floats:
        experiment = self.experiment
        if count == experiment.design.n and not experiment.recording.is_exact:  # this is quicker then
            return np.sort(self.unordered(), axis=1)
        size = self.rows, experiment.design.n
        return self._from_the_axis(
            experiment.model.family.smallest(self.generator, self.parameters, size, count)
        )

    def unordered(self) -> Floats:
        size = self.rows, self.experiment.design.n
        return self._from_the_axis(self.experiment.model.family.draw(self.generator, self.parameters, size))

    def _from_the_axis(self, y: Floats) -> Floats:
        return y if self.experiment.recording.is_exact else self.experiment.model.original(y)

    def placed(self, times: Any) -> Any:
        return self.experiment.model.transformed(times) if self.experiment.recording.is_exact else times

    def written(self, lives: Floats) -> Floats:
        return self.experiment.recording.written(lives)

    def share_by(self, time: float) -> float:
        model = self.experiment.model
        return float(model.family.cdf(model.transformed(time), self.parameters))
