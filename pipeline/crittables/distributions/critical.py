"""A law's critical value, and the size and power of the test that it gives."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from crittables.common import activity
from crittables.crossing.probability import NEVER, Probability, rational
from crittables.distributions.alternatives import Alternative
from crittables.distributions.law import Event, Law
from crittables.distributions.solver import Root, Target, solve


@dataclass(frozen=True)
class CriticalValue:
    """c* = inf{c : P(T > c) ≤ α}. The test rejects when T > c*."""

    value: Decimal  # c* rounded up
    size: float  # P(T > c*)
    atom: bool  # whether P(T = c*) > 0
    exact: Fraction | None  # c*, if it is a rational atom

    def __float__(self) -> float:
        return float(self.value)

    @property
    def rule(self) -> str:
        """The rejection rule in words."""
        if self.value == math.inf:
            return "never reject: T is infinite too often for a test at this level"
        if self.value == -math.inf:
            return "reject whenever T is finite: it is almost always minus infinity"
        if self.exact is None:
            return f"reject when T > {self.value}"
        threshold = self.value if self.exact == self.value else self.exact
        return f"reject when T > {threshold}, but not when T equals it"


@dataclass(frozen=True)
class LocalCriticalValue(CriticalValue):
    local_level: float  # exp(−value)


def root_of(law: Law, alpha: Fraction, digits: int) -> Root:
    activity.begin("finding the critical value", 2 * law.seconds(law.parameters, digits))
    return solve(law, Target(rational(alpha)), digits, law.guess(float(alpha)))


def critical_value(law: Law, alpha: Fraction, digits: int | None = None) -> CriticalValue:
    root = root_of(law, alpha, digits or law.affordable_digits(rational(alpha), law.usual_digits))
    size = min(float(size_at(law, root)), float(alpha)) if root.atom else float(alpha)
    fields = root.value, size, root.atom, exact_at(law, root)
    local_level = law.local_level(float(root.value))
    return CriticalValue(*fields) if local_level is None else LocalCriticalValue(*fields, local_level)


def quantile(law: Law, alpha: Fraction) -> float:
    root = root_of(law, alpha, law.affordable_digits(rational(alpha), law.float_digits))
    return law.float_of(root.threshold) if root.atom and root.threshold is not None else float(root.value)


def exact_at(law: Law, root: Root) -> Fraction | None:
    return law.fraction_of(root.threshold) if root.atom and root.threshold is not None else None


def size_at(law: Law, root: Root) -> Probability:
    if root.threshold is not None:
        return law.probability(Event.ABOVE, root.threshold)
    return NEVER if root.value > 0 else law.at_infinity(Event.ABOVE)


def power_at(law: Law, root: Root, alternative: Alternative) -> Probability:
    tail = law.tail_under(root.threshold, alternative)  # checks the alternative, even if no test can reject
    return NEVER if root.value == math.inf else tail


def power(law: Law, alpha: Fraction, alternative: Alternative) -> float:
    return float(power_at(law, root_of(law, alpha, law.float_digits), alternative))
