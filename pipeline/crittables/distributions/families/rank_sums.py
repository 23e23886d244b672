"""Three statistics for two samples that add up the squared differences d = Fm − Gn at the pooled values."""

import math
from abc import abstractmethod
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from crittables.common.arguments import Number
from crittables.crossing import path_sums
from crittables.crossing.probability import Counted, Probability
from crittables.distributions import cost
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Neighbours
from crittables.distributions.two_sample import M, N, Pooled, TwoSampleLaw


class SumLaw(TwoSampleLaw):
    """T is a whole number over its `denominator`.

    The smaller sample is counted as the first, which changes nothing.
    """

    parameter_kinds = (M, N)
    scale = ""
    has_limited_reach = True

    def __init__(self, m: Number, n: Number) -> None:
        super().__init__(m, n)
        cost.refuse_if_too_many(self.family, self.parameters, f"samples of {self.m:,} and {self.n:,}")

    @property
    def description(self) -> str:
        return self.title

    @property
    @abstractmethod
    def denominator(self) -> int: ...

    @abstractmethod
    def counts(self, m: int, n: int) -> path_sums.Counts: ...

    @abstractmethod
    def _sum_of(self, heights: list[int]) -> int:
        """From mn·d after each observation."""

    def value_of(self, sample: Pooled) -> Fraction:
        return Fraction(self._sum_of(sample.deviations("greater").tolist()), self.denominator)

    def _cut(self, threshold: fmpq, strict: bool) -> path_sums.Cut:
        most = (int(threshold.p) * self.denominator - strict) // int(threshold.q)
        return self.counts(*sorted((self.m, self.n))).cut_at(most)

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        total, count = math.comb(self.m + self.n, self.m), self._cut(threshold, event.strict).paths
        return Counted(total - count if event.outside else count, total)

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        before, after = (
            None if s is None else fmpq(s, self.denominator) for s in self._cut(threshold, strict)[1:]
        )
        return before, after


class CramerVonMisesLaw(SumLaw):
    family = "cramer-von-mises2"
    title = "Cramér–von Mises statistic for two samples"
    also_called = ("cramer-von-mises",)

    @property
    def denominator(self) -> int:
        return self.m * self.n * (self.m + self.n) ** 2

    def counts(self, m: int, n: int) -> path_sums.Counts:
        return path_sums.by_squares(m, n)

    def _sum_of(self, heights: list[int]) -> int:
        return sum(h * h for h in heights)

    def guess(self, alpha: float) -> float:
        return 0.03 - 0.15 * math.log(max(alpha, 1e-300))


class WatsonLaw(SumLaw):
    family = "watson2"
    title = "Watson's statistic for two samples"
    also_called = ("watson",)
    is_circular = True

    @property
    def denominator(self) -> int:
        return self.m * self.n * (self.m + self.n) ** 3

    def counts(self, m: int, n: int) -> path_sums.Counts:
        return path_sums.by_centred_squares(m, n)

    def _sum_of(self, heights: list[int]) -> int:
        return len(heights) * sum(h * h for h in heights) - sum(heights) ** 2

    def guess(self, alpha: float) -> float:
        return math.log(2 / max(alpha, 1e-300)) / (2 * math.pi**2)


class AndersonDarlingLaw(SumLaw):
    family = "anderson-darling2"
    title = "Anderson–Darling statistic for two samples"
    also_called = ("anderson-darling",)

    @cached_property
    def denominator(self) -> int:
        return self.m * self.n * path_sums.denominator_of(self.m + self.n)

    def counts(self, m: int, n: int) -> path_sums.Counts:
        return path_sums.by_weighted_squares(m, n)

    def _sum_of(self, heights: list[int]) -> int:
        total, unit = len(heights), path_sums.denominator_of(len(heights))
        return sum(h * h * unit // (k * (total - k)) for k, h in enumerate(heights[:-1], 1))

    def guess(self, alpha: float) -> float:
        return 0.1 - 0.8 * math.log(max(alpha, 1e-300))


class TwoSampleCramerVonMises(Distribution, law=CramerVonMisesLaw):
    """The exact distribution of the Cramér–von Mises statistic for two samples.

    The statistic is mn/(m + n)² times the sum of (Fm − Gn)² over the pooled values, which have no ties.

    Parameters
    ----------
    m, n : int
        The sizes of the two samples. Any up to 40 are served, equal ones up to 100, and a smaller one against
        a larger.

    Raises
    ------
    ValueError
        If the orderings of such samples are too many to count.

    References
    ----------
    Anderson 1962.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.TwoSampleCramerVonMises(9, 8).critical_value(0.05).exact
    Fraction(577, 1224)
    """

    def __init__(self, m: Number, n: Number) -> None:
        super().__init__(CramerVonMisesLaw(m, n))


class TwoSampleWatson(Distribution, law=WatsonLaw):
    """The exact distribution of Watson's statistic for two samples, which suits angles.

    It is the Cramér–von Mises statistic of Fm − Gn less its mean, and so needs no origin on a circle.

    Parameters
    ----------
    m, n : int
        The sizes of the two samples. Any up to 20 are served, and a smaller one against a larger.

    Raises
    ------
    ValueError
        If the orderings of such samples are too many to count.

    References
    ----------
    Watson 1962.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.TwoSampleWatson(9, 4).critical_value(0.05).exact
    Fraction(5, 26)
    """

    def __init__(self, m: Number, n: Number) -> None:
        super().__init__(WatsonLaw(m, n))


class TwoSampleAndersonDarling(Distribution, law=AndersonDarlingLaw):
    """The exact distribution of the Anderson–Darling statistic for two samples.

    The statistic is mn times the sum of (Fm − Gn)²/(k·(m + n − k)) over the k-th pooled values but the last.

    Parameters
    ----------
    m, n : int
        The sizes of the two samples. Any up to 20 are served, and a smaller one against a larger.

    Raises
    ------
    ValueError
        If the orderings of such samples are too many to count.

    References
    ----------
    Pettitt 1976.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.TwoSampleAndersonDarling(8, 4).critical_value(0.05).exact
    Fraction(17575, 7392)
    """

    def __init__(self, m: Number, n: Number) -> None:
        super().__init__(AndersonDarlingLaw(m, n))
