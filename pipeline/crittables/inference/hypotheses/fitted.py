"""A family of distributions whose parameters are estimated from the same sample."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.formatting import format_float
from crittables.crossing.probability import rational
from crittables.distributions.families import lilliefors_exponential as exponential
from crittables.distributions.families import lilliefors_normal as normal
from crittables.distributions.law import SupremumLaw
from crittables.inference.diagnostics.values import warn_if_few_failures, warn_if_few_values
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.hypotheses.function import Function
from crittables.inference.hypotheses.named import scipy_family
from crittables.inference.hypotheses.on_a_circle import check_units
from crittables.inference.places import Proof, locate
from crittables.inference.result import FitResult, details_of
from crittables.inference.statistics import Statistic
from crittables.samples.circle import Turn
from crittables.samples.designs import Design
from crittables.samples.grid import distinct
from crittables.samples.observations import Observations
from crittables.simulation.experiment import Experiment
from crittables.simulation.models import EXPONENTIAL, FITS, NORMAL, Fit, Model


@dataclass(frozen=True)
class Fitted(Hypothesis):
    name: str  # SciPy's
    fit: Fit
    fixed: Mapping[str, float]
    model: Model
    estimates: Floats = field(default_factory=lambda: np.empty(0))  # of the model's own parameters

    @classmethod
    @np.errstate(all="ignore")
    def checked(
        cls, name: str, fit: Fit, fixed: Mapping[str, float], data: Observations, is_unrounded: bool
    ) -> "Fitted":
        design, x, count = data.design, data.design.failures, len({*fit.parameters} - {*fixed})
        subject = f"the test of a fitted {fit.title} distribution"
        if len(x) <= count or design.n < 2 * count:
            what = (
                f"{max(count + 1, 2 * count)} observations" if design.is_complete else f"{count + 1} failures"
            )
            raise ValueError(f"{subject} needs {what} or more, but there are only {len(x)}")
        hypothesis = cls(name, fit, fixed, fit.model_for(x, fixed))
        if hypothesis.model.family.is_slow and (not design.is_complete or data.recording.has_a_limit):
            raise ValueError(
                f"{subject} needs a complete sample, but this one was censored ({data.description}); these "
                f"can be fitted to it: {', '.join(FITS)}"
            )
        if hypothesis.model.family.is_circular and "scale" not in fixed:
            check_units(name, x, 0.0, math.tau)
        if x[-1] <= hypothesis.model.start:
            raise hypothesis._outside_the_support(x[0])
        if x[0] == x[-1] and hypothesis.model.family != EXPONENTIAL:
            raise ValueError("all the observations are equal, so there are too few distinct values for a fit")
        if not is_unrounded and (values := len(distinct(x)[0])) <= count:
            raise ValueError(
                f"the sample has too few distinct values for {subject}: it has {values}, and {count} can be "
                "matched whatever they are; record the values with more digits"
            )
        return hypothesis

    @property
    def description(self) -> str:  # type: ignore[override]
        return f"a fitted {self.fit.title} distribution"

    def _outside_the_support(self, value: float) -> ValueError:
        values = f"above {format_float(self.model.start)}" if self.model.start else "positive"
        return ValueError(
            f"the values of this {self.fit.title} distribution are {values}, but the sample has "
            f"{format_float(value)}"
        )

    def needs_rounding(self, data: Observations) -> bool:
        """Only an exponential distribution has a density at its very start."""
        x = data.design.failures[:1]
        low, high = (float(end[0]) for end in data.recording.ends(data.recording.snapped(x)))
        return high < self.model.start or (
            high == self.model.start and (low < high or self.model.family != EXPONENTIAL)
        )

    @np.errstate(all="ignore")
    def settled_on(self, data: Observations) -> tuple[Observations, "Fitted"]:
        if self.needs_rounding(data):
            raise self._outside_the_support(max(data.design.failures[0], data.recording.limit))
        experiment = Experiment(self.model, *data)
        settled = replace(self, estimates=experiment.fit(experiment.seen())[:, 0])
        if np.isnan(settled.estimates).any():
            raise ValueError(
                f"the fit of a {self.fit.title} distribution failed: no maximum of its likelihood was found"
            )
        if not all(map(math.isfinite, settled.fitted.values())):
            raise ValueError("the fit failed: an estimate is too large for a floating-point number")
        return data, settled

    @cached_property
    def fitted(self) -> dict[str, float]:
        named = self.model.named(*self.estimates)
        return {name: float(named[name]) for name in self.fit.parameters if name not in self.fixed}

    @cached_property
    def function(self) -> Function:  # type: ignore[override]
        model, estimates = self.model, self.estimates
        function = Function(
            np.errstate(all="ignore")(lambda x: model.family.cdf(model.transformed(x), estimates))
        )
        function.inverse = lambda u: model.original(model.family.at_hazard(-np.log1p(-u), estimates))
        return function

    def in_order(self, design: Design) -> Design:
        if not self.model.family.is_circular:
            return design
        period = math.tau * self.fixed.get("scale", 1.0)
        return replace(
            design, failures=Turn(float(self.ppf(0.5)) - period / 2, period).wrapped(design.failures)
        )

    @property
    def is_logarithmic(self) -> bool:
        return self.model.start == 0 and self.name not in ("expon", "gamma")

    @property
    def distribution(self) -> Any:
        return scipy_family(self.name)(**self.fixed, **self.fitted)

    @np.errstate(all="ignore")
    def proof(self, data: Observations, statistic: Statistic, alpha: Fraction) -> Proof | None:
        law = self._lillieforss(data.design, statistic.shape.side) if statistic.is_plain else None
        if law is None or not data.recording.is_exact:
            return None
        law.check_question(rational(alpha), 1)
        supremum = law.supremum(self.function.evaluate(data.design.failures))
        return Proof(supremum.value, law, locate(supremum, data.design.failures))

    def _lillieforss(self, design: Design, side: str) -> SupremumLaw | None:
        family, n = self.model.family, design.n
        if family == EXPONENTIAL and design.is_scale_free and n <= exponential.MOST_UNITS:
            return exponential.LillieforsExponentialLaw(n, side, len(design.failures))
        if (
            family == NORMAL
            and design.is_complete
            and side == "two-sided"
            and normal.LEAST_N <= n <= normal.MOST_N
        ):
            return normal.LillieforsNormalLaw(n)
        return None

    def experiment(self, data: Observations, statistic: Statistic) -> tuple[Experiment, Floats]:
        return Experiment(self.model, *data), self.estimates

    def review(self, result: FitResult) -> None:
        data = details_of(result).data
        assert data
        if data.recording.rounding:
            warn_if_few_values(data.design, len(result.fitted), result.reject)
        warn_if_few_failures(data.design, len(result.fitted), result.reject)
