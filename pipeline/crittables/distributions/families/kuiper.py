"""Kuiper's statistic, max(i/n − U(i)) + max(U(i) − (i − 1)/n). On a circle, it needs no origin."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.circle import CircleProbability
from crittables.crossing.probability import ALWAYS, NEVER, Probability
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Neighbours, SupremumLaw
from crittables.distributions.parameters import LARGEST_SAMPLE, count
from crittables.distributions.suprema import Supremum, weighted_supremum

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

N = count("n", "The sample size.", LARGEST_SAMPLE)
_ONE = fmpq(1)


class KuiperLaw(SupremumLaw):
    family = "kuiper"
    title = "Kuiper's statistic"
    description = "Kuiper's statistic"
    is_circular = True
    largest_value = 1
    parameter_kinds = (N,)

    def __init__(self, n: Number) -> None:
        self.n: int = N(n)

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        if self.n * threshold > 1 > threshold:
            return CircleProbability(self.n, threshold, event.outside)
        # V lies between 1/n and 1, and equals 1 only if n does.
        inside = threshold > 1 or (threshold == 1 and not (event.strict and self.n == 1))
        return NEVER if inside == event.outside else ALWAYS

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        if self.n > 1:
            return None, None
        return (_ONE, None) if threshold > 1 or (threshold == 1 and not strict) else (None, _ONE)

    def supremum(self, sample: Floats) -> Supremum:
        above, below = (
            weighted_supremum(sample, Fraction(self.n), "one", side, "ranks", Fraction(0), Fraction(1))
            for side in ("greater", "less")
        )
        return Supremum(above.value + below.value, 1, above.index, above.level, opposite=below)

    @property
    def effective_size(self) -> float:
        return self.n

    def guess(self, alpha: float) -> float:
        exponent = -math.log(max(alpha, 1e-300))
        return min(math.sqrt((exponent + math.log(4 * exponent + 10)) / 2) / (math.sqrt(self.n) + 0.2), 0.99)

    def limit(self) -> "LimitLaw":
        from crittables.limits import range_law

        return range_law(math.sqrt(self.n))


class Kuiper(Distribution, law=KuiperLaw):
    """The exact distribution of Kuiper's statistic, which suits angles and times of day.

    The statistic is the largest value of Fn − F plus the largest value of F − Fn. On a circle it does not
    depend on where the origin lies. The sample must be complete. Exact power is not available.

    Parameters
    ----------
    n : int
        The sample size, from 1 to 1,000,000.

    References
    ----------
    Kuiper 1960.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.Kuiper(20).critical_value(0.05).value
    Decimal('0.37216166')
    """

    def __init__(self, n: Number) -> None:
        super().__init__(KuiperLaw(n))
