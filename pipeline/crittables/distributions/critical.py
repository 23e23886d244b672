"""A law's critical value, and the size and power of the test that it gives."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from crittables.common import activity
from crittables.crossing.probability import NEVER, Probability, rational
from crittables.distributions import cost
from crittables.distributions.alternatives import Alternative
from crittables.distributions.law import Event, Law
from crittables.distributions.solver import Root, Target, solve


@dataclass(frozen=True)
class CriticalValue:
    """A critical value: the least c with P(T > c) ≤ alpha. The test rejects when T is greater.

    `Distribution.critical_value` returns one, and ``float()`` converts it.

    Attributes
    ----------
    value : decimal.Decimal
        The critical value, rounded up. It is infinite if no finite value will do.
    size : float
        The test's chance of rejecting a true hypothesis. It is alpha, unless `atom` is true.
    atom : bool
        Whether T can equal the critical value exactly. A T that does so does not reject.
    exact : fractions.Fraction or None
        The critical value as a fraction, if it is an atom and rational.

    Examples
    --------
    >>> import crittables as ct
    >>> critical = ct.Smirnov(6, 6).critical_value(0.05)
    >>> critical.value, critical.exact, round(critical.size, 4)
    (Decimal('0.66666667'), Fraction(2, 3), 0.026)
    """

    value: Decimal
    size: float
    atom: bool
    exact: Fraction | None

    def __float__(self) -> float:
        return float(self.value)

    @property
    def rule(self) -> str:
        """The rejection rule in words.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.Smirnov(6, 6).critical_value(0.05).rule
        'reject when T > 2/3, but not when T equals it'
        """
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
    """The `CriticalValue` of `LocalLevels`.

    Attributes
    ----------
    local_level : float
        The level at which each ordered observation is tested, exp(−value).

    Examples
    --------
    >>> import crittables as ct
    >>> round(ct.LocalLevels(10).critical_value(0.05).local_level, 6)
    0.007385
    """

    local_level: float


def root_of(law: Law, alpha: Fraction, digits: int) -> Root:
    activity.begin("finding the critical value", 2 * cost.cell_seconds(law.family, law.parameters, digits))
    return solve(law, Target(rational(alpha)), digits, law.guess(float(alpha)))


def digits_for(law: Law, alpha: Fraction) -> int:
    """Of a critical value, if the user names no number."""
    return law.affordable_digits(rational(alpha), law.usual_digits)


def critical_value(law: Law, alpha: Fraction, digits: int | None = None) -> CriticalValue:
    root = root_of(law, alpha, digits or digits_for(law, alpha))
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
