"""Kuiper's statistic for two samples, max(Fm − Gn) + max(Gn − Fm). On a circle, it needs no origin."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number
from crittables.crossing.lattice import Corridor
from crittables.crossing.probability import ALWAYS, NEVER, Probability
from crittables.crossing.ranges import RangeProbability
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Neighbours
from crittables.distributions.parameters import count
from crittables.distributions.regions import Limits, Region
from crittables.distributions.suprema import Supremum
from crittables.distributions.two_sample import Pooled, TwoSampleLaw

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

M = count("m", "The size of the first sample, the X's.", 5000)
N = count("n", "The size of the second sample, the Y's.", 5000)
_MOST_WORK_WITH_TIES = 20_000_000  # (m + n) × the number of distinct values


class TwoSampleKuiperLaw(TwoSampleLaw):
    family = "kuiper2"
    title = "Kuiper's statistic for two samples"
    description = "Kuiper's statistic for two samples"
    also_called = ("kuiper",)
    is_circular = True
    largest_value = 1
    parameter_kinds = (M, N)
    formula = r"\sup_{x} \left(F_m(x) - G_n(x)\right) + \sup_{x} \left(G_n(x) - F_m(x)\right)"
    source = "Kuiper 1960"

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

    def region(self, threshold: fmpq) -> Region:
        m, total = self.m, self.m + self.n
        half, expected = int((threshold * m * self.n / 2).floor()), np.arange(total + 1) * m
        strip = Corridor(m, self.n, -((half - expected) // total), (half + expected) // total)
        return Region(strip, "if no shift of the grey strip up or down makes it hold the whole path")

    def limits_on_gap(self, c: float, sample: Pooled) -> Limits:
        """A strip as wide as c, on which the samples' difference rests."""
        lower = np.full(len(sample.values), sample.deviations("greater").min() / (self.m * self.n))
        return lower, lower + c

    def guess(self, alpha: float) -> float:
        return min(1.27 * super().guess(alpha), 0.99)

    @classmethod
    def seconds(cls, values: Mapping[str, Any], digits: int) -> float:
        total = values["m"] + values["n"]
        return float(total * (3e-5 + 1e-10 * total**1.6) * (1 + len(values.get("ties", ())) / 100))

    def limit(self) -> "LimitLaw":
        from crittables.limits import range_law

        if self.ties:
            raise ValueError("there is no limit law here for ties")
        return range_law(math.sqrt(self.effective_size))


class TwoSampleKuiper(Distribution, law=TwoSampleKuiperLaw):
    """For samples of m X's and n Y's, on a line or a circle.

    `ties` lists how often each distinct pooled value occurs, in rising order; the law is then the one
    conditional on them.
    """

    def __init__(self, m: Number, n: Number, *, ties: Iterable[int] | None = None) -> None:
        super().__init__(TwoSampleKuiperLaw(m, n, ties))
