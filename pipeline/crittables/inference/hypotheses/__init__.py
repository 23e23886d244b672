"""What a sample is tested against."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.inference.hypotheses.function import Function
from crittables.inference.places import Proof
from crittables.samples.designs import Design
from crittables.samples.observations import Observations, Rounding
from crittables.simulation.experiment import Experiment

if TYPE_CHECKING:
    from crittables.inference.result import FitResult
    from crittables.inference.statistics import Statistic


class Hypothesis(ABC):
    """What follows `settled_on` may be asked only of the hypothesis that it returns."""

    description = "a given distribution"
    function: Function
    jumps: Floats = np.empty(0)  # where F does

    def continuous_part(self, x: Floats) -> Floats:
        """The observations that would not be tied, had they not been rounded."""
        return x

    def needs_rounding(self, data: Observations) -> bool:
        """Whether an observation is impossible unless it was rounded."""
        return False

    def adapted(self, rounding: Rounding, data: Observations) -> Rounding | None:
        """The rounding as this hypothesis can allow for it, if it can."""
        return rounding

    @abstractmethod
    def review(self, result: "FitResult") -> None:
        """Warns of whatever casts doubt on the verdict."""

    def settled_on(self, data: Observations) -> tuple[Observations, "Hypothesis"]:
        """The two as they are compared: with the parameters estimated, or the circle cut open."""
        return data, self

    @abstractmethod
    def proof(self, data: Observations, statistic: "Statistic", alpha: Fraction) -> Proof | None:
        """The statistic and its proved distribution, if it has one here."""

    @abstractmethod
    def experiment(self, data: Observations, statistic: "Statistic") -> tuple[Experiment, Floats]:
        """How to simulate such data, and the parameters to draw them with."""

    @property
    def fitted(self) -> Mapping[str, float]:
        return {}

    @property
    def distribution(self) -> Any:
        """SciPy's, if there is one."""
        return self.function.owner

    def in_order(self, design: Design) -> Design:
        """With its failures in the order of their levels of F."""
        return design

    @property
    def is_logarithmic(self) -> bool:
        """Whether its probability paper has a logarithmic axis."""
        family = getattr(self.function.owner, "dist", None)
        return getattr(family, "name", "") in ("weibull_min", "lognorm", "fisk") and self.ppf(0) == 0

    def level_at(self, x: float) -> float:
        return float(self.function.at(np.array([x]))[0])

    def cdf(self, x: Any) -> Any:
        """For any shape. It is NaN where a user's function is not defined."""
        return np.clip(self.function.wherever_defined(np.ravel(x).astype(float)), 0, 1).reshape(np.shape(x))[
            ()
        ]

    def ppf(self, u: Any) -> Any:
        """For any shape. It is NaN where the distribution cannot tell."""
        return self.function.quantiles(np.ravel(u).astype(float)).reshape(np.shape(u))[()]

    def shares_of(self, lows: Floats, highs: Floats) -> Floats:
        """The probability of each interval."""
        return np.asarray(np.nan_to_num(self.cdf(highs), nan=1) - np.nan_to_num(self.cdf(lows)))
