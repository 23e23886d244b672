"""Birnbaum and Hall's statistic: the largest difference between any two of several samples of one size."""

import math

from flint import fmpq

from crittables.common.arguments import Number
from crittables.crossing.path_sums import close_orderings
from crittables.crossing.probability import Counted, Probability
from crittables.distributions import cost
from crittables.distributions.distribution import Distribution
from crittables.distributions.law import Event, Law, Neighbours
from crittables.distributions.parameters import count

SAMPLES = count("samples", "The number of samples.", 20, least=2)
N = count("n", "The size of each sample.", 2000)


class BirnbaumHallLaw(Law):
    family = "birnbaum-hall"
    title = "Birnbaum and Hall's statistic for several samples"
    description = title
    parameter_kinds = (SAMPLES, N)
    tests_a_given_law = False
    has_limited_reach = True
    largest_value = 1
    discrete = True

    def __init__(self, samples: Number, n: Number) -> None:
        self.samples: int = SAMPLES(samples)
        self.n: int = N(n)
        cost.refuse_if_too_many(self.family, self.parameters, f"{self.samples} samples of {self.n:,}")

    @property
    def effective_size(self) -> float:
        return self.n

    def _width(self, threshold: fmpq, strict: bool) -> int:
        return min(max((int(threshold.p) * self.n - strict) // int(threshold.q), 0), self.n)

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        total, width = (
            math.factorial(self.samples * self.n) // math.factorial(self.n) ** self.samples,
            self._width(threshold, event.strict),
        )
        close = total if width == self.n else close_orderings(self.samples, self.n, width)
        return Counted(total - close if event.outside else close, total)

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        width = self._width(threshold, strict)
        return fmpq(width, self.n) if width else None, fmpq(width + 1, self.n) if width < self.n else None

    def guess(self, alpha: float) -> float:
        """By Bonferroni's bound over the pairs."""
        return min(
            0.93 * math.sqrt(math.log(self.samples * (self.samples - 1) / max(alpha, 1e-300)) / self.n), 0.99
        )


class BirnbaumHall(Distribution, law=BirnbaumHallLaw):
    """The exact distribution of the Kolmogorov–Smirnov statistic for several samples of one size.

    The statistic is the largest difference between any two of the samples' empirical distribution functions.

    Parameters
    ----------
    samples : int
        The number of samples.
    n : int
        The size of each. It may be up to 200 for three samples, and up to 30 for six.

    Raises
    ------
    ValueError
        If the orderings of such samples are too many to count.

    References
    ----------
    Birnbaum and Hall 1960.

    Examples
    --------
    >>> import crittables as ct
    >>> ct.BirnbaumHall(3, 9).critical_value(0.05).exact
    Fraction(2, 3)
    """

    def __init__(self, samples: Number, n: Number) -> None:
        super().__init__(BirnbaumHallLaw(samples, n))
