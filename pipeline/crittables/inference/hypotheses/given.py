"""A continuous distribution on the line that is fully given."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from crittables.common.arguments import exact
from crittables.common.arrays import Floats
from crittables.distributions.with_jumps import RoundedLaw
from crittables.inference.diagnostics.own_estimates import warn_if_fitted
from crittables.inference.diagnostics.values import warn_if_few_failures, warn_of_outsiders
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.hypotheses.discrete import IntegerLaw
from crittables.inference.hypotheses.function import Function
from crittables.inference.hypotheses.jumps import CdfWithJumps
from crittables.inference.hypotheses.rounded import RoundedCdf
from crittables.inference.places import Proof, locate
from crittables.inference.result import FitResult, details_of
from crittables.samples.grid import Grid
from crittables.samples.observations import Observations
from crittables.simulation.experiment import Experiment
from crittables.simulation.models import given_model

if TYPE_CHECKING:
    from crittables.inference.statistics import Statistic


@dataclass(frozen=True)
class Given(Hypothesis):
    function: Function
    levels: Floats  # of F at the failures

    @classmethod
    def checked(cls, function: Function, data: Observations) -> "Given":
        x, stop = data.design.failures, data.design.stop
        levels = function.at(x if stop is None else np.append(x, stop))
        function.refuse_jumps(x)
        return cls(function, levels[: len(x)])

    def proof(self, data: Observations, statistic: "Statistic", alpha: Fraction) -> Proof | None:
        (design, recording), law = data, statistic.law
        assert law
        if recording.rounding:
            return self._proof_on_a_grid(data, statistic) if _is_discrete(data, statistic) else None
        if recording.has_a_limit:  # the sample is truncated there, as in Rényi's statistics
            if law.span.over != "F" or "a" not in law.parameters:
                return None
            start = max(law.span.a, exact("F at the detection limit", self.level_at(recording.limit)))
            law = law.from_parameters(law.parameters | {"a": start})
        supremum = law.supremum(self.levels)
        ends_at_the_stop = design.stop is not None and law.span.b == design.share_seen(self.level_at)
        place = locate(
            supremum, design.failures, self.function.quantile, design.stop if ends_at_the_stop else None
        )
        return Proof(supremum.value, law, place)

    def _proof_on_a_grid(self, data: Observations, statistic: "Statistic") -> Proof:
        design, grid = data.design, data.recording.rounding
        assert isinstance(grid, Grid)
        x, stop = design.failures, design.stop
        cdf = RoundedCdf(self.function, grid, x, stop)
        numbers, intervals = IntegerLaw(cdf, design.n), np.unique(grid.nearest(x))
        places, gaps = numbers.jumps_up_to(intervals if stop is None else np.append(intervals, cdf.last_seen))
        with_jumps = CdfWithJumps(grid.value(places), gaps, None, True, 0.4 * grid.step, numbers)
        seen = fmpq(1) if stop is None else with_jumps.exact_level(grid.value(cdf.last_seen))
        return with_jumps.proof(
            replace(design, failures=grid.snapped(x)), seen, statistic.shape.side, RoundedLaw
        )

    def experiment(self, data: Observations, statistic: "Statistic") -> tuple[Experiment, Floats]:
        """Only the levels of F at the recorded values and the ends of their intervals matter."""
        design, recording = data
        x, stop = design.failures, [] if design.stop is None else [design.stop]
        knots = np.unique(np.concatenate((*recording.ends(recording.snapped(x)), design.survivors, stop)))
        knots = knots[np.isfinite(knots)]
        reach = np.ptp(knots) + np.abs(knots).max() * 1e-6 or 1.0
        first, last = knots[0] - reach, knots[-1] + reach
        if isinstance(recording.rounding, Grid):
            start, *inner, end = RoundedCdf(self.function, recording.rounding, x, design.stop).knots
            first, last = start if start < knots[0] else first, end if end > knots[-1] else last
            knots = np.union1d(knots, inner)
        below = self.cdf(knots)
        below = np.maximum.accumulate(np.where(np.isnan(below), knots > x.min(initial=math.inf), below))
        above = self.function.above(knots, below)
        model = given_model(np.r_[first, knots, last], np.r_[0, below, 1], np.r_[1, above, 0])
        return Experiment(model, design, recording, _is_discrete(data, statistic)), np.array([0.0, 1.0])

    def review(self, result: FitResult) -> None:
        data = details_of(result).data
        assert data
        x, recording = data.design.failures, data.recording
        outside = x[(self.levels == 0) | (self.levels == 1)]
        if len(outside):  # a rounded value may lie on the edge of the support
            outside = outside[self.shares_of(*recording.ends(recording.snapped(outside))) <= 0]
        warn_of_outsiders(outside, len(x))
        warn_if_few_failures(data.design, 0, result.reject)
        warn_if_fitted(self.function.owner, data.design)


def _is_discrete(data: Observations, statistic: "Statistic") -> bool:
    """A value on a grid has a discrete distribution, for which Kolmogorov and Smirnov's test is exact."""
    is_on_a_grid = isinstance(data.recording.rounding, Grid) and not data.recording.has_a_limit
    return is_on_a_grid and statistic.is_plain and statistic.shape.over == "F"
