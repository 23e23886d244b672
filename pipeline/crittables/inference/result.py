"""What a test of fit reports."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from crittables.common.arguments import written
from crittables.distributions import CriticalValue, Distribution, Event, law_of
from crittables.distributions.suprema import Extended

# Further than this from alpha, relatively, the p-value's rounding cannot change the verdict.
_CLOSE_CALL = 1e-6


@dataclass(frozen=True)
class FitResult:
    """The outcome of a test. It rejects when the statistic exceeds the unrounded critical value."""

    statistic: float
    pvalue: float
    distribution: Distribution
    alpha: float
    design: str  # how the data were gathered, in words
    location: float | None  # the x at which the supremum is reached, if there is one and it is known
    where: str  # the same in words
    exact_statistic: Extended  # a Fraction unless it is infinite or irrational
    exact_alpha: Fraction

    @classmethod
    def of(
        cls,
        statistic: Extended,
        distribution: Distribution,
        alpha: Fraction,
        design: str,
        location: float | None,
        where: str,
    ) -> "FitResult":
        rounded = float(statistic) if statistic <= sys.float_info.max else math.inf
        pvalue = float(distribution.pvalue(statistic))
        return cls(rounded, pvalue, distribution, float(alpha), design, location, where, statistic, alpha)

    @cached_property
    def critical_value(self) -> CriticalValue:
        """Found on first use, since it costs several p-values."""
        return self.distribution.critical_value(self.exact_alpha)

    @property
    def reject(self) -> bool:
        if not math.isclose(self.pvalue, self.alpha, rel_tol=_CLOSE_CALL):
            return self.pvalue < self.alpha
        critical = self.critical_value
        if critical.exact is not None:
            return self.exact_statistic > critical.exact
        if not critical.value.is_finite():
            return critical.value < 0 and self.statistic > -math.inf
        if self.exact_statistic > Fraction(critical.value):
            return True
        # The critical value is rounded up, so the true one may still lie below the statistic.
        return (
            law_of(self.distribution).chance(Event.AT_LEAST, self.exact_statistic).compare(self.exact_alpha)
            < 0
        )

    @property
    def verdict(self) -> str:
        level = f"at the {written(100 * self.exact_alpha)}% level"
        if self.reject:
            return f"Reject the hypothesis {level}."
        return f"Do not reject the hypothesis {level}."

    def __repr__(self) -> str:
        return (
            f"FitResult(statistic={self.statistic!r}, pvalue={self.pvalue!r}, "
            f"distribution={self.distribution!r})"
        )
