"""What a test of fit reports."""

import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from crittables.common import activity
from crittables.common.formatting import format_exact
from crittables.crossing.probability import Probability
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
    location: Any  # the x at which the supremum is reached, if there is one and it is known
    where: str  # the same in words
    exact_statistic: Extended  # a Fraction unless it is infinite or irrational
    exact_alpha: Fraction
    pvalue_is_bound: bool = False  # the p-value is too small to be told, and is below `pvalue`
    fitted: Mapping[str, float] = field(
        default_factory=dict, hash=False
    )  # parameters that the test estimated
    _digits: int = field(default=10, repr=False, compare=False)  # of the p-value, that are proved

    @classmethod
    def of(
        cls,
        statistic: Extended,
        distribution: Distribution,
        alpha: Fraction,
        design: str,
        location: Any,
        where: str,
    ) -> "FitResult":
        law = law_of(distribution)
        rounded = float(statistic) if statistic <= sys.float_info.max else math.inf
        activity.begin("finding the p-value", law.seconds(law.parameters, 8) / 2)
        tail = law.probability_at(Event.AT_LEAST, statistic)
        pvalue, digits = tail.estimate()
        is_bound = not digits and pvalue >= tail.floor
        return cls(
            rounded,
            pvalue,
            distribution,
            float(alpha),
            design,
            location,
            where,
            statistic,
            alpha,
            is_bound,
            {},
            digits,
        )

    def __iter__(self) -> Iterator[float]:
        """So that `statistic, pvalue = result` works, as in SciPy."""
        return iter((self.statistic, self.pvalue))

    def __getitem__(self, index: int) -> float:
        return (self.statistic, self.pvalue)[index]

    @cached_property
    def critical_value(self) -> CriticalValue:
        """Found on first use, since it costs several p-values."""
        return self.distribution.critical_value(self.exact_alpha)

    @property
    def reject(self) -> bool:
        doubt = max(_CLOSE_CALL, 10.0 ** (1 - self._digits)) if self._digits else 0
        is_clear = not math.isclose(self.pvalue, self.alpha, rel_tol=doubt)
        if is_clear and (self._digits or self.pvalue < self.alpha):
            return self.pvalue < self.alpha
        tail = law_of(self.distribution).probability_at(Event.AT_LEAST, self.exact_statistic)
        if sign := tail.compare(self.exact_alpha):
            return sign < 0
        critical = self.critical_value
        return bool(self.exact_statistic > (critical.value if critical.exact is None else critical.exact))

    @property
    def verdict(self) -> str:
        level = f"at the {format_exact(100 * self.exact_alpha)}% level"
        if self.reject:
            return f"Reject the hypothesis {level}."
        return f"Do not reject the hypothesis {level}."

    def __repr__(self) -> str:
        relation = "<" if self.pvalue_is_bound else "="
        return (
            f"FitResult(statistic={self.statistic!r}, pvalue{relation}{self.pvalue!r}, "
            f"distribution={self.distribution!r})"
        )


def pvalue_in_words(result: FitResult, digits: int) -> str:
    if result.pvalue_is_bound or result.pvalue < Probability.floor:
        return f"below {max(result.pvalue, Probability.floor)}"
    return f"{result.pvalue:.{min(digits, result._digits)}g}"  # noqa: SLF001
