"""Kuiper's statistic for two samples, max(Fm − Gn) + max(Gn − Fm). On a circle, it needs no origin."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq

from crittables.common.arguments import Number
from crittables.crossing.probability import ALWAYS, NEVER, Probability
from crittables.crossing.ranges import RangeProbability
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Neighbours, SupremumLaw
from crittables.distributions.parameters import count
from crittables.distributions.suprema import Supremum
from crittables.distributions.two_sample import Pooled, TwoSampleLaw

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

M = count("m", "The size of the first sample, the X's.", 5000)
N = count("n", "The size of the second sample, the Y's.", 5000)
_MOST_WORK_WITH_TIES = 20_000_000  # (m + n) × the number of distinct values


class TwoSampleKuiperLaw(TwoSampleLaw, SupremumLaw):
    family = "kuiper2"
    title = "Kuiper's statistic for two samples"
    description = "Kuiper's statistic for two samples"
    also_called = ("kuiper",)
    is_circular = True
    largest_value = 1
    parameter_kinds = (M, N)

    def __init__(self, m: Number, n: Number, ties: Iterable[int] | None = None) -> None:
        super().__init__(M(m), N(n), ties)
        if self.ties and len(self.ties) > (most := _MOST_WORK_WITH_TIES // (self.m + self.n)):
            raise ValueError(
                f"with ties, Kuiper's test of {self.m:,} against {self.n:,} observations takes {most:,} "
                f"distinct values at most, not {len(self.ties):,}; round the observations more coarsely"
            )

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        area = self.m * self.n
        width = (int(threshold.p) * area - event.strict) // int(threshold.q)
        if 0 <= width < area:
            return RangeProbability(self.m, self.n, self.ties, width, event.outside)
        return NEVER if (width >= area) == event.outside else ALWAYS

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        return self._multiples_around(threshold, strict)

    def supremum(self, sample: Pooled) -> Supremum:
        gaps = sample.deviations("greater")  # the last is 0
        below = Supremum(Fraction(-int(gaps.min()), self.m * self.n), index=int(gaps.argmin()))
        value = Fraction(int(gaps.max()), self.m * self.n) + below.value
        return Supremum(value, index=int(gaps.argmax()), opposite=below)

    def guess(self, alpha: float) -> float:
        return min(1.27 * super().guess(alpha), 0.99)

    def limit(self) -> "LimitLaw":
        from crittables.limits import range_law

        if self.ties:
            raise ValueError("no limiting distribution is available with ties")
        return range_law(math.sqrt(self.effective_size))


class TwoSampleKuiper(Distribution, law=TwoSampleKuiperLaw):
    """The exact distribution of Kuiper's statistic for two samples, which suits angles.

    The statistic is the largest value of Fm − Gn plus the largest value of Gn − Fm, where Fm and Gn are the
    samples' empirical distribution functions. Exact power is not available.

    Parameters
    ----------
    m, n : int
        The sizes of the first and the second sample, each from 1 to 5,000.
    ties : sequence of int, optional
        How often each distinct value of the pooled samples occurs, in rising order. The distribution is then
        conditional on these ties. Their number times m + n may be 20 million at most.

    References
    ----------
    Kuiper 1960.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.TwoSampleKuiper(10, 12).critical_value(0.05).exact
    Fraction(13, 20)
    """

    def __init__(self, m: Number, n: Number, *, ties: Iterable[int] | None = None) -> None:
        super().__init__(TwoSampleKuiperLaw(m, n, ties))
